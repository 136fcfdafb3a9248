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
        shards=lambda wildcards: SHARDS.files(f"calibration-{wildcards.family}-{wildcards.case}"),
    output:
        table=f"{OUT}/calibration/{{family}}/{{case}}.csv",
    log:
        f"{OUT}/logs/calibration/{{family}}/{{case}}.log",
    conda:
        ENVIRONMENT
    params:
        case=lambda wildcards: CALIBRATED[wildcards.family][wildcards.case],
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
