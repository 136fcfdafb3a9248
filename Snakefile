# Rebuilds van der Spek and Derumigny's paper on fast Kendall's tau matrices from raw inputs.
# Its settings are in config.yaml.


include: "workflow/rules/setup.smk"
include: "workflow/rules/lookups.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/evidence.smk"
include: "workflow/rules/calibration.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/prices.smk"
include: "workflow/rules/risk.smk"
include: "workflow/rules/forecasts.smk"
include: "workflow/rules/carry_over.smk"
include: "workflow/rules/comparisons.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/my_experiments.smk"


if not INSTALLED:

    include: "workflow/rules/kernels.smk"
    include: "benchmarks/rules.smk"


include: "workflow/rules/pooling.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/reruns.smk"


rule all:
    """The whole paper."""
    default_target: True
    input:
        rules.main_market_tables.output,
        rules.supplement.output,
        rules.errata.output,
        rules.manuscript.output,


rule risk:
    """The risk study alone: the report, and the paper's tables beside it."""
    input:
        for_main(*RISK_RESULTS),
        for_main(*rules.beside_the_paper.output) if MARKETS.main.source == "stocks" else [],
        rules.risk_report.output,
