# Speed and memory beside other libraries. Outside the default target: ./run benchmark.


rule measure_speed:
    """Time every contender, with the cores to itself."""
    output:
        times=f"{OUT}/benchmark/times.csv",
        choices=f"{OUT}/benchmark/method_choices.csv",
        targets=f"{OUT}/benchmark/targets.csv",
    log:
        f"{OUT}/logs/measure_speed.log",
    conda:
        ENVIRONMENT
    threads: ALL_CORES
    resources:
        mem_mb=growing(3000),
        runtime=growing(34),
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


rule speed:
    """The benchmark."""
    input:
        rules.figure_benchmark.output,
