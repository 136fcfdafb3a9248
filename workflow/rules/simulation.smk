# The paper's section 4: every experiment of the config, in shards, and the timings.


wildcard_constraints:
    experiment=r"\w+",
    start=r"\d+",
    stop=r"\d+",


rule shard:
    """Some replications of every cell of one experiment."""
    input:
        code=code_of("simulation/shard.py"),
    output:
        estimates=f"{OUT}/shards/{{experiment}}/{{start}}-{{stop}}.npy",
    log:
        f"{OUT}/logs/shard/{{experiment}}/{{start}}-{{stop}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        design=design_of_experiment,
    script:
        "../scripts/simulation/shard.py"


rule summarise:
    """Bias, variance and MSE of each estimator, with Monte Carlo errors."""
    input:
        shards=shards_of_experiment,
        code=code_of("simulation/summarise.py"),
    output:
        summary=summary("{experiment}"),
        contrasts=f"{OUT}/summaries/contrasts/{{experiment}}.csv",
        design=f"{OUT}/summaries/designs/{{experiment}}.json",
    log:
        f"{OUT}/logs/summarise/{{experiment}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=1000, minutes=2),
    params:
        design=design_of_experiment,
    script:
        "../scripts/simulation/summarise.py"


rule time_estimators:
    """Time pair-by-pair code and ours, with the cores to itself."""
    input:
        code=code_of("simulation/timing.py"),
    output:
        times=timing("{experiment}"),
    log:
        f"{OUT}/logs/timing/{{experiment}}.log",
    conda:
        ENVIRONMENT
    threads: ALL_CORES
    resources:
        **needs(megabytes=500, minutes=3),
    params:
        design=lambda wildcards: design(config, wildcards.experiment, "timings"),
        replications=lambda wildcards: replications(config, wildcards.experiment, "timings"),
        pair_by_pair=lambda wildcards: config["timings"][wildcards.experiment].get(
            "pair_by_pair", True
        ),
        precision=config["timing_precision"],
    script:
        "../scripts/simulation/timing.py"


rule best_bandwidths:
    """The bandwidth with the least MISE, for each estimator and frequency."""
    input:
        shards=shard_files("bandwidth_precise"),
        code=code_of("simulation/best_bandwidths.py"),
    output:
        table=f"{OUT}/tables/best_bandwidths.csv",
    log:
        f"{OUT}/logs/best_bandwidths.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        design=design(config, "bandwidth_precise"),
    script:
        "../scripts/simulation/best_bandwidths.py"
