# The paper's sections 2 and 3: its formulas against exact values and against simulation.

THEOREM_EXPERIMENTS = [
    "variance_gaussian",
    "variance_student",
    "variance_uneven",
    "normality",
    "normality_uneven",
]
PAPER_TABLES = ROOT / "workflow/data/paper_tables.csv"
DRAWN = capped(config, config["experiments"]["normality"]["replications"])
CHECKING = {
    "replications": capped(config, config["theory"]["replications"]),
    "seed": config["seed"],
}


rule compare_with_theory:
    """An experiment's summary, with the theory's variances and z-scores beside it."""
    input:
        summary=summary("{experiment}"),
    output:
        check=check("{experiment}"),
    log:
        f"{OUT}/logs/compare_with_theory/{{experiment}}.log",
    conda:
        ENVIRONMENT
    params:
        design=design_of_experiment,
        batches=config["theory"]["batches"],
    script:
        "../scripts/theory/compare.py"


rule agreement:
    """Fail if our own exact and simulated values disagree."""
    input:
        checks=[check(name) for name in config["experiments"]],
    output:
        table=table("agreement"),
    log:
        f"{OUT}/logs/agreement.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/theory/agreement.py"


rule printed_formulas:
    """The variance theorem and its corollary as printed, part by part."""
    input:
        checks=[check(name) for name in THEOREM_EXPERIMENTS],
    output:
        table=table("printed_formulas"),
        corrected=table("corrected_formulas"),
    log:
        f"{OUT}/logs/printed_formulas.log",
    conda:
        ENVIRONMENT
    params:
        designs=[design(config, name) for name in THEOREM_EXPERIMENTS],
        batches=config["theory"]["batches"],
    script:
        "../scripts/theory/printed.py"


rule normality:
    """Quantiles and coverage of the standardised errors."""
    input:
        shards=shards_of_experiment,
        check=check("{experiment}"),
    output:
        table=table("quantiles_of_{experiment}"),
    log:
        f"{OUT}/logs/normality/{{experiment}}.log",
    conda:
        ENVIRONMENT
    resources:
        **sized_by_estimates("normality", 1),
    params:
        design=design_of_experiment,
    script:
        "../scripts/theory/normality.py"


rule estimator_map:
    """Exact variances over a grid of taus."""
    output:
        table=table("estimator_map"),
    log:
        f"{OUT}/logs/estimator_map.log",
    conda:
        ENVIRONMENT
    params:
        estimators=shipped_only(config["estimators"]),
        map=config["theory"]["map"],
    script:
        "../scripts/theory/estimator_map.py"


rule propositions:
    """The conditions for a block correlation matrix, against eigenvalues."""
    output:
        facts=f"{OUT}/facts/propositions.json",
    log:
        f"{OUT}/logs/propositions.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/theory/propositions.py"


rule identities:
    """The paper's smaller formulas, as printed and as they should be."""
    output:
        facts=f"{OUT}/facts/identities.json",
    log:
        f"{OUT}/logs/identities.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
    script:
        "../scripts/theory/identities.py"


rule uneven_groups:
    """Exact variances under the paper's own assumption, and what the best weights would gain."""
    output:
        table=table("uneven_groups"),
    log:
        f"{OUT}/logs/uneven_groups.log",
    conda:
        ENVIRONMENT
    params:
        design=design(config, "uneven_groups"),
        random_groups=config["random_groups"],
    script:
        "../scripts/theory/uneven_groups.py"


rule row_effect:
    """Row against diag in several copulas: the first open problem."""
    output:
        table=table("row_effect"),
    log:
        f"{OUT}/logs/row_effect.log",
    conda:
        ENVIRONMENT
    params:
        settings={
            "n": config["theory"]["map"]["n"],
            "tau_step": 2 * config["theory"]["map"]["tau_step"],
            "batches": max(2, config["theory"]["batches"] // 4),
            "seed": config["seed"],
        },
    script:
        "../scripts/theory/row_effect.py"


rule shuffling:
    """The estimators before and after shuffling, in models that are not exchangeable."""
    output:
        table=batched_table("shuffling", table("shuffling")),
    log:
        batched(f"{OUT}/logs/shuffling.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("shuffling", CHECKING["replications"], 1000),
    params:
        settings=CHECKING | part(config["theory"], "batches"),
    script:
        "../scripts/theory/shuffling.py"


rule linked_groups:
    """The taus and the tails of the model that is neither elliptical nor exchangeable."""
    output:
        facts=f"{OUT}/facts/linked_groups.json",
    log:
        f"{OUT}/logs/linked_groups.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
    script:
        "../scripts/theory/linked_groups.py"


rule uneven_limits:
    """The large-block limits where part of a group is a clique."""
    output:
        table=batched_table("uneven_limits", table("uneven_limits")),
    log:
        batched(f"{OUT}/logs/uneven_limits.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("uneven_limits", CHECKING["replications"], 1000),
    params:
        settings=CHECKING,
    script:
        "../scripts/theory/uneven_limits.py"


rule conditional_factors:
    """Theorem 8 for a covariate that is not uniform, in one dimension and in two."""
    output:
        table=batched_table("conditional_factors", table("conditional_factors")),
    log:
        batched(f"{OUT}/logs/conditional_factors.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("conditional_factors", CHECKING["replications"], 1000),
    params:
        settings=CHECKING,
    script:
        "../scripts/theory/conditional_factors.py"


rule feasible_quantiles:
    """Whether any data could give the quantiles of the paper's Table 1."""
    input:
        paper=PAPER_TABLES,
    output:
        table=table("feasible_quantiles"),
    log:
        f"{OUT}/logs/feasible_quantiles.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/theory/feasible_quantiles.py"


rule drawn_pairs:
    """The limit law of the random estimator, over the draw of its pairs."""
    output:
        table=batched_table("drawn_pairs", table("drawn_pairs")),
    log:
        batched(f"{OUT}/logs/drawn_pairs.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("drawn_pairs", DRAWN),
    params:
        settings={"replications": DRAWN, "seed": config["seed"]},
    script:
        "../scripts/theory/drawn_pairs.py"
