# The paper's sections 2 and 3: its formulas against exact values and against simulation.

THEOREM_EXPERIMENTS = [
    "variance_gaussian",
    "variance_student",
    "variance_uneven",
    "normality",
    "normality_uneven",
]


rule compare_with_theory:
    """An experiment's summary, with the theory's variances and z-scores beside it."""
    input:
        summary=f"{OUT}/summaries/{{experiment}}.csv",
    output:
        check=f"{OUT}/checks/{{experiment}}.csv",
    log:
        f"{OUT}/logs/compare_with_theory/{{experiment}}.log",
    conda:
        ENVIRONMENT
    params:
        design=lambda wildcards: design(config, wildcards.experiment),
        batches=config["theory"]["batches"],
    script:
        "../scripts/theory/compare.py"


rule agreement:
    """Fail if our own exact and simulated values disagree."""
    input:
        checks=[f"{OUT}/checks/{name}.csv" for name in config["experiments"]],
    output:
        table=f"{OUT}/tables/agreement.csv",
    log:
        f"{OUT}/logs/agreement.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/theory/agreement.py"


rule printed_formulas:
    """The variance theorem and its corollary as printed, part by part."""
    input:
        checks=[f"{OUT}/checks/{name}.csv" for name in THEOREM_EXPERIMENTS],
    output:
        table=f"{OUT}/tables/printed_formulas.csv",
        corrected=f"{OUT}/tables/corrected_formulas.csv",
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
        shards=lambda wildcards: SHARDS.files(wildcards.experiment),
        check=f"{OUT}/checks/{{experiment}}.csv",
    output:
        table=f"{OUT}/tables/quantiles_of_{{experiment}}.csv",
    log:
        f"{OUT}/logs/normality/{{experiment}}.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("normality", 1),
    params:
        design=lambda wildcards: design(config, wildcards.experiment),
    script:
        "../scripts/theory/normality.py"


rule estimator_map:
    """Exact variances over a grid of taus."""
    output:
        table=f"{OUT}/tables/estimator_map.csv",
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
        table=f"{OUT}/tables/uneven_groups.csv",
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
        table=f"{OUT}/tables/row_effect.csv",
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
    input:
        shards=SHARDS.files("study-shuffling"),
    output:
        table=f"{OUT}/tables/shuffling.csv",
    log:
        f"{OUT}/logs/shuffling.log",
    conda:
        ENVIRONMENT
    resources:
        # Most of its time goes to the exact values, and so does not grow with the replications.
        **SHARDS.resources_to_read("shuffling", 1, "study-shuffling") | {"runtime": growing(20)},
    params:
        design=design(config, "study-shuffling"),
        batches=config["theory"]["batches"],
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
    input:
        shards=SHARDS.files("study-uneven_limits"),
    output:
        table=f"{OUT}/tables/uneven_limits.csv",
    log:
        f"{OUT}/logs/uneven_limits.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("uneven_limits", 1, "study-uneven_limits"),
    params:
        design=design(config, "study-uneven_limits"),
    script:
        "../scripts/theory/uneven_limits.py"


rule conditional_factors:
    """Theorem 8 for a covariate that is not uniform, in one dimension and in two."""
    input:
        shards=SHARDS.files("study-conditional_factors"),
    output:
        table=f"{OUT}/tables/conditional_factors.csv",
    log:
        f"{OUT}/logs/conditional_factors.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("conditional_factors", 1, "study-conditional_factors"),
    params:
        design=design(config, "study-conditional_factors"),
    script:
        "../scripts/theory/conditional_factors.py"


rule feasible_quantiles:
    """Whether any data could give the quantiles of the paper's Table 1."""
    input:
        paper=PRINTED_TABLES,
    output:
        table=f"{OUT}/tables/feasible_quantiles.csv",
    log:
        f"{OUT}/logs/feasible_quantiles.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/theory/feasible_quantiles.py"


rule drawn_pairs:
    """The limit law of the random estimator, over the draw of its pairs."""
    input:
        shards=SHARDS.files("study-drawn_pairs"),
    output:
        table=f"{OUT}/tables/drawn_pairs.csv",
    log:
        f"{OUT}/logs/drawn_pairs.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("drawn_pairs", 1, "study-drawn_pairs"),
    params:
        design=design(config, "study-drawn_pairs"),
    script:
        "../scripts/theory/drawn_pairs.py"


CORRECTED_SOURCES = {name.removeprefix(CORRECTED): name for name in corrected_experiments(config)}


rule corrected_table:
    """The variances of the shuffled and the corrected diagonal over block's, in every experiment."""
    input:
        **{source: SHARDS.files(name) for source, name in CORRECTED_SOURCES.items()},
    output:
        table=f"{OUT}/tables/corrected_diag.csv",
    log:
        f"{OUT}/logs/corrected_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read(
            "corrected_table", 1, max(CORRECTED_SOURCES.values(), key=SHARDS.megabytes_in)
        ),
    params:
        designs={source: design(config, name) for source, name in CORRECTED_SOURCES.items()},
    script:
        "../scripts/theory/corrected.py"
