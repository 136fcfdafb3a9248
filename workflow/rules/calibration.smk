# Does each of the library's tests and intervals keep its level on hard data? Not part of `all`.


wildcard_constraints:
    family="cases|backtests",
    case=r"\w+",


rule calibration_case:
    """Size, power and coverage in one case."""
    output:
        table=batched_table("calibration_case", f"{OUT}/calibration/{{family}}/{{case}}.csv"),
    log:
        batched(f"{OUT}/logs/calibration/{{family}}/{{case}}.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("calibration_case", capped(config, config["calibration"]["replications"])),
    params:
        settings=calibration_settings,
    script:
        "../scripts/calibration/measure.py"


rule calibration:
    """Every test and interval of the library, in every hard case."""
    input:
        cases=[
            f"{OUT}/calibration/{family}/{case}.csv"
            for family in ("cases", "backtests")
            for case in config["calibration"][family]
        ],
    output:
        table=table("calibration"),
        page=f"{OUT}/calibration.md",
    log:
        f"{OUT}/logs/calibration.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/calibration/page.py"
