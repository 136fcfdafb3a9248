# A verdict on every claim of the paper.

EXPERIMENT_RESULTS = expand(
    [
        check("{experiment}"),
        rules.summarise.output.contrasts,
        rules.summarise.output.design,
    ],
    experiment=config["experiments"],
)
STUDY_RESULTS = [
    *EXPERIMENT_RESULTS,
    *[timing(name) for name in config["timings"]],
    *rules.best_bandwidths.output,
    *rules.best_bandwidths_by_size.output,
    *rules.uneven_groups.output,
    *rules.row_effect.output,
    *rules.agreement.output,
    *rules.printed_formulas.output,
    *rules.estimator_map.output,
    *rules.propositions.output,
    *rules.identities.output,
    *map(table, ("shuffling", "uneven_limits", "drawn_pairs", "conditional_factors")),
    *rules.linked_groups.output,
    *rules.feasible_quantiles.output,
    table("quantiles_of_normality"),
    table("quantiles_of_normality_uneven"),
    table("quantiles_of_conditional_normality"),
]


rule beside_the_paper:
    """The paper's four tables, value by value, with ours."""
    input:
        paper=PAPER_TABLES,
        estimates=rules.value_at_risk.output.estimates,
    output:
        table=market_table("beside_the_paper"),
    log:
        f"{AT}/logs/beside_the_paper.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/risk/beside_the_paper.py"


rule block_fit:
    """How even the blocks of the real tau matrix are."""
    input:
        **MARKET_DATA,
    output:
        facts=f"{MARKET}/block_fit.json",
    log:
        f"{AT}/logs/block_fit.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/article/block_fit.py"


rule claims:
    """Apply each claim's decision rule. A refuted claim is a finding, and fails nothing."""
    input:
        results=[
            *STUDY_RESULTS,
            *for_main(*rules.beside_the_paper.output),
            *for_each_market(
                *rules.value_at_risk.output,
                *rules.block_fit.output,
                *rules.window_contrasts.output,
                rules.groups.output.groups,
                PRICE_FILES["source"],
            ),
            PAPER_TABLES,
        ],
    output:
        claims=report(f"{OUT}/claims.csv", caption="../captions/claims.rst", category="Claims"),
        facts=f"{OUT}/facts/claims.json",
    log:
        f"{OUT}/logs/claims.log",
    conda:
        ENVIRONMENT
    params:
        markets=MARKET_FOLDERS,
    script:
        "../scripts/claims/judge.py"
