# Speed and memory beside other libraries. Outside the default target: ./run benchmark.


rule measure_speed:
    """Time every contender, with the cores to itself."""
    input:
        returns=expand(rules.returns.output.returns, market=MARKETS),
    output:
        lead=f"{OUT}/benchmark/lead.csv",
        times=f"{OUT}/benchmark/times.csv",
        choices=f"{OUT}/benchmark/method_choices.csv",
        targets=f"{OUT}/benchmark/targets.csv",
    log:
        f"{OUT}/logs/measure_speed.log",
    conda:
        ENVIRONMENT
    threads: 10_000  # Snakemake lowers this to the cores that it was given
    resources:
        mem_mb=growing(3000),
        runtime=growing(75),
    params:
        markets=list(MARKETS),
    script:
        "race.py"


rule figure_benchmark:
    """The times, on one axis."""
    input:
        data=[rules.measure_speed.output.times],
    output:
        multiext(f"{OUT}/benchmark/times", ".pdf", ".png"),
    log:
        f"{OUT}/logs/figures/benchmark.log",
    conda:
        ENVIRONMENT
    script:
        "figure.py"


rule figure_lead:
    """The lead over the rivals, against the number of rows."""
    input:
        data=[rules.measure_speed.output.lead],
    output:
        multiext(f"{OUT}/benchmark/lead", ".pdf", ".png"),
    log:
        f"{OUT}/logs/figures/lead.log",
    conda:
        ENVIRONMENT
    script:
        "lead_figure.py"


rule speed:
    """The benchmark."""
    input:
        rules.figure_benchmark.output,
        rules.figure_lead.output,
