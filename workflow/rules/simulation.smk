# The paper's section 4: every experiment of the study, in shards, and the timings.


rule shard:
    """Some replications of every cell of one experiment."""
    input:
        returns=lambda wildcards: expand(
            rules.returns.output.returns, market=SHARDS.market_of(wildcards.experiment)
        ),
    output:
        estimates=f"{OUT}/shards/{{experiment}}/{{start}}-{{stop}}.npy",
    log:
        f"{OUT}/logs/shard/{{experiment}}/{{start}}-{{stop}}.log",
    wildcard_constraints:
        experiment=r"[\w-]+",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_simulate(),
    params:
        design=lambda wildcards: design(config, wildcards.experiment),
        inputs=lambda wildcards: entry(config, wildcards.experiment).get("inputs", []),
    script:
        "../scripts/simulation/shard.py"


rule summarise:
    """Bias, variance and MSE of each estimator, with Monte Carlo errors."""
    input:
        shards=lambda wildcards: SHARDS.files(wildcards.experiment),
    output:
        summary=f"{OUT}/summaries/{{experiment}}.csv",
        contrasts=f"{OUT}/summaries/contrasts/{{experiment}}.csv",
        design=f"{OUT}/summaries/designs/{{experiment}}.json",
    log:
        f"{OUT}/logs/summarise/{{experiment}}.log",
    conda:
        ENVIRONMENT
    threads: SHARDS.cores_to_summarise
    resources:
        **SHARDS.resources_to_read("summarise", copies=0),
    params:
        design=lambda wildcards: design(config, wildcards.experiment),
        inputs=lambda wildcards: entry(config, wildcards.experiment).get("inputs", []),
    script:
        "../scripts/simulation/summarise.py"


rule time_estimators:
    """Time pair-by-pair code and ours, by the CPU time of one core."""
    output:
        times=f"{OUT}/timings/{{experiment}}.csv",
    log:
        f"{OUT}/logs/timing/{{experiment}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=growing(3),
    params:
        design=lambda wildcards: design(config, wildcards.experiment, "timings"),
        inputs=lambda wildcards: config["timings"][wildcards.experiment].get("inputs", []),
        replications=lambda wildcards: replications(config, wildcards.experiment, "timings"),
        pair_by_pair=lambda wildcards: config["timings"][wildcards.experiment].get(
            "pair_by_pair", True
        ),
        precision=config["timing_precision"],
        wdm=installed("pyvinecopulib"),  # it is optional, and its arrival adds a curve
    script:
        "../scripts/simulation/timing.py"


rule best_bandwidths:
    """The bandwidth with the least MISE, for each estimator and frequency."""
    input:
        shards=SHARDS.files("bandwidth_precise"),
    output:
        table=f"{OUT}/tables/best_bandwidths.csv",
    log:
        f"{OUT}/logs/best_bandwidths.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("best_bandwidths", 0.3, "bandwidth_precise"),
    params:
        design=design(config, "bandwidth_precise"),
        by=["omega"],
    script:
        "../scripts/simulation/best_bandwidths.py"


use rule best_bandwidths as best_bandwidths_by_size with:
    input:
        shards=SHARDS.files("bandwidth_sizes"),
    output:
        table=f"{OUT}/tables/best_bandwidths_by_size.csv",
    log:
        f"{OUT}/logs/best_bandwidths_by_size.log",
    resources:
        **SHARDS.resources_to_read("best_bandwidths_by_size", 0.6, "bandwidth_sizes"),
    params:
        design=design(config, "bandwidth_sizes"),
        by=["n", "block_size"],
