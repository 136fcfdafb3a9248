# The paper's sections 2 and 3: its formulas against exact values and against simulation.

THEOREM_EXPERIMENTS = ["variance_gaussian", "variance_student", "variance_uneven"]


rule compare_with_theory:
    """An experiment's summary, with the theory's variances and z-scores beside it."""
    input:
        summary=summary("{experiment}"),
        code=code_of("theory/compare.py"),
    output:
        check=check("{experiment}"),
    log:
        f"{OUT}/logs/compare_with_theory/{{experiment}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        design=design_of_experiment,
        batches=config["theory"]["batches"],
    script:
        "../scripts/theory/compare.py"


rule agreement:
    """Fail if our own exact and simulated values disagree."""
    input:
        checks=[check(name) for name in config["experiments"]],
        code=code_of("theory/agreement.py"),
    output:
        table=table("agreement"),
    log:
        f"{OUT}/logs/agreement.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    script:
        "../scripts/theory/agreement.py"


rule printed_formulas:
    """The variance theorem and its corollary as printed, part by part."""
    input:
        checks=[check(name) for name in THEOREM_EXPERIMENTS],
        code=code_of("theory/printed.py"),
    output:
        table=table("printed_formulas"),
    log:
        f"{OUT}/logs/printed_formulas.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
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
        code=code_of("theory/normality.py"),
    output:
        table=table("quantiles_of_{experiment}"),
    log:
        f"{OUT}/logs/normality/{{experiment}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        design=design_of_experiment,
    script:
        "../scripts/theory/normality.py"


rule estimator_map:
    """Exact variances over a grid of taus."""
    input:
        code=code_of("theory/estimator_map.py"),
    output:
        table=table("estimator_map"),
    log:
        f"{OUT}/logs/estimator_map.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        estimators=config["estimators"],
        map=config["theory"]["map"],
    script:
        "../scripts/theory/estimator_map.py"


rule propositions:
    """The conditions for a block correlation matrix, against eigenvalues."""
    input:
        code=code_of("theory/propositions.py"),
    output:
        facts=f"{OUT}/facts/propositions.json",
    log:
        f"{OUT}/logs/propositions.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    script:
        "../scripts/theory/propositions.py"


rule identities:
    """The paper's smaller formulas, as printed and as they should be."""
    input:
        code=code_of("theory/identities.py"),
    output:
        facts=f"{OUT}/facts/identities.json",
    log:
        f"{OUT}/logs/identities.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        estimators=config["estimators"],
        seed=config["seed"],
    script:
        "../scripts/theory/identities.py"
