# Beyond the paper: does each of the library's own methods do what it says?


rule evidence_coverage:
    """Coverage of the intervals."""
    output:
        table=table("coverage"),
    log:
        f"{OUT}/logs/evidence_coverage.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        runtime=growing(4),
    params:
        settings=evidence_settings("coverage", "seed", "estimators"),
    script:
        "../scripts/evidence/coverage.py"


rule evidence_structure_test:
    """Size and power of the structure test."""
    output:
        table=table("structure_test"),
    log:
        f"{OUT}/logs/evidence_structure_test.log",
    conda:
        ENVIRONMENT
    params:
        settings=evidence_settings("structure_test", "seed"),
    script:
        "../scripts/evidence/structure_test.py"


rule evidence_find_groups:
    """Recovery of shuffled groups."""
    output:
        table=table("find_groups"),
    log:
        f"{OUT}/logs/evidence_find_groups.log",
    conda:
        ENVIRONMENT
    params:
        settings=evidence_settings("find_groups", "seed"),
    script:
        "../scripts/evidence/find_groups.py"


rule evidence_bent_blocks:
    """The error of averaging as its assumption is bent."""
    output:
        table=table("bent_blocks"),
    log:
        f"{OUT}/logs/evidence_bent_blocks.log",
    conda:
        ENVIRONMENT
    params:
        settings=evidence_settings("bent_blocks", "estimators", "seed"),
    script:
        "../scripts/evidence/bent_blocks.py"


EVIDENCE = [table(name) for name in config["evidence"]]
