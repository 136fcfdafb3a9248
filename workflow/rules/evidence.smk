# Beyond the paper: does each of the library's own methods do what it says?


rule evidence_coverage:
    """Coverage of the intervals."""
    output:
        table=batched_table("evidence_coverage", table("coverage")),
    log:
        batched(f"{OUT}/logs/evidence_coverage.log"),
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_coverage", evidence_settings("coverage")["replications"]),
    params:
        settings=evidence_settings("coverage", "seed", "estimators"),
    script:
        "../scripts/supplement/coverage.py"


rule evidence_structure_test:
    """Size and power of the structure test."""
    output:
        table=batched_table("evidence_structure_test", table("structure_test")),
    log:
        batched(f"{OUT}/logs/evidence_structure_test.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_structure_test", evidence_settings("structure_test")["replications"]),
    params:
        settings=evidence_settings("structure_test", "seed"),
    script:
        "../scripts/supplement/structure_test.py"


rule evidence_find_groups:
    """Recovery of shuffled groups."""
    output:
        table=batched_table("evidence_find_groups", table("find_groups")),
    log:
        batched(f"{OUT}/logs/evidence_find_groups.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_find_groups", evidence_settings("find_groups")["replications"]),
    params:
        settings=evidence_settings("find_groups", "seed"),
    script:
        "../scripts/supplement/find_groups.py"


rule evidence_bent_blocks:
    """The error of averaging as its assumption is bent."""
    output:
        table=batched_table("evidence_bent_blocks", table("bent_blocks")),
    log:
        batched(f"{OUT}/logs/evidence_bent_blocks.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("evidence_bent_blocks", evidence_settings("bent_blocks")["replications"]),
    params:
        settings=evidence_settings("bent_blocks", "estimators", "seed"),
    script:
        "../scripts/supplement/bent_blocks.py"


EVIDENCE = [table(name) for name in config["evidence"]]
