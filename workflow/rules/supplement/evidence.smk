# Does each of the library's own methods do what it says?

EVIDENCE = {
    "coverage": evidence_settings(config, "coverage", "seed", "estimators"),
    "structure_test": evidence_settings(config, "structure_test", "seed"),
    "find_groups": evidence_settings(config, "find_groups", "seed"),
    "bent_blocks": evidence_settings(config, "bent_blocks", "estimators", "seed"),
}


rule evidence_coverage:
    """Coverage of the intervals."""
    output:
        table=batched_table("evidence_coverage", f"{OUT}/tables/coverage.csv"),
    log:
        batched(f"{OUT}/logs/evidence_coverage.log"),
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_coverage", EVIDENCE["coverage"]["replications"]),
    params:
        settings=EVIDENCE["coverage"],
    script:
        "../../scripts/supplement/coverage.py"


rule evidence_structure_test:
    """Size and power of the structure test."""
    output:
        table=batched_table("evidence_structure_test", f"{OUT}/tables/structure_test.csv"),
    log:
        batched(f"{OUT}/logs/evidence_structure_test.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_structure_test", EVIDENCE["structure_test"]["replications"]),
    params:
        settings=EVIDENCE["structure_test"],
    script:
        "../../scripts/supplement/structure_test.py"


rule evidence_find_groups:
    """Recovery of shuffled groups."""
    output:
        table=batched_table("evidence_find_groups", f"{OUT}/tables/find_groups.csv"),
    log:
        batched(f"{OUT}/logs/evidence_find_groups.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_find_groups", EVIDENCE["find_groups"]["replications"]),
    params:
        settings=EVIDENCE["find_groups"],
    script:
        "../../scripts/supplement/find_groups.py"


rule evidence_bent_blocks:
    """The error of averaging as its assumption is bent."""
    output:
        table=batched_table("evidence_bent_blocks", f"{OUT}/tables/bent_blocks.csv"),
    log:
        batched(f"{OUT}/logs/evidence_bent_blocks.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_bent_blocks", EVIDENCE["bent_blocks"]["replications"]),
    params:
        settings=EVIDENCE["bent_blocks"],
    script:
        "../../scripts/supplement/bent_blocks.py"


rule figure_interval_coverage:
    """The coverage of the 95% intervals."""
    input:
        table=f"{OUT}/tables/coverage.csv",
    output:
        figure(f"{OUT}/figures/interval_coverage"),
    log:
        f"{OUT}/logs/figure_interval_coverage.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/supplement/interval_coverage.py"


rule figure_bent_blocks:
    """The error over a block whose taus are not all equal."""
    input:
        table=f"{OUT}/tables/bent_blocks.csv",
    output:
        figure(f"{OUT}/figures/bent_blocks"),
    log:
        f"{OUT}/logs/figure_bent_blocks.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/supplement/bent_blocks_figure.py"
