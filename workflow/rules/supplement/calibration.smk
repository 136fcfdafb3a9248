# Does each of the library's tests and intervals keep its level on hard data? A target of its own.

CALIBRATED = {
    family: {
        name: case
        for name, case in config["calibration"][family].items()
        if case.get("market", MAIN) in MARKETS
    }
    for family in ("cases", "backtests")
}


wildcard_constraints:
    family="cases|backtests",
    case=r"\w+",


rule calibration_case:
    """Size, power and coverage in one case."""
    input:
        returns=lambda wildcards: expand(
            rules.returns.output.returns,
            market=CALIBRATED[wildcards.family][wildcards.case].get("market", []),
        ),
    output:
        table=batched_table("calibration_case", f"{OUT}/calibration/{{family}}/{{case}}.csv"),
    log:
        batched(f"{OUT}/logs/calibration/{{family}}/{{case}}.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("calibration_case", capped(config, config["calibration"]["replications"])),
    params:
        settings=lambda wildcards: {
            "name": wildcards.case,
            "case": CALIBRATED[wildcards.family][wildcards.case],
            "family": wildcards.family,
            "seed": config["seed"],
            "replications": capped(config, config["calibration"]["replications"]),
        },
    script:
        "../../scripts/calibration/measure.py"


rule calibration:
    """Every test and interval of the library, in every hard case."""
    input:
        cases=[
            f"{OUT}/calibration/{family}/{case}.csv"
            for family, cases in CALIBRATED.items()
            for case in cases
        ],
    output:
        table=f"{OUT}/tables/calibration.csv",
        page=f"{OUT}/calibration.md",
    log:
        f"{OUT}/logs/calibration.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/calibration/page.py"
