# Beyond the paper: does each of the library's own methods do what it says?


rule evidence_coverage:
    """Coverage of the intervals."""
    input:
        code=code_of("evidence/coverage.py"),
    output:
        table=table("coverage"),
    log:
        f"{OUT}/logs/evidence_coverage.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=4),
    params:
        settings=evidence_settings("coverage", "seed", "estimators"),
    script:
        "../scripts/evidence/coverage.py"


rule evidence_structure_test:
    """Size and power of the structure test."""
    input:
        code=code_of("evidence/structure_test.py"),
    output:
        table=table("structure_test"),
    log:
        f"{OUT}/logs/evidence_structure_test.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        settings=evidence_settings("structure_test", "seed"),
    script:
        "../scripts/evidence/structure_test.py"


rule evidence_find_groups:
    """Recovery of shuffled groups."""
    input:
        code=code_of("evidence/find_groups.py"),
    output:
        table=table("find_groups"),
    log:
        f"{OUT}/logs/evidence_find_groups.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        settings=evidence_settings("find_groups", "seed"),
    script:
        "../scripts/evidence/find_groups.py"


rule evidence_bent_blocks:
    """The error of averaging as its assumption is bent."""
    input:
        code=code_of("evidence/bent_blocks.py"),
    output:
        table=table("bent_blocks"),
    log:
        f"{OUT}/logs/evidence_bent_blocks.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=500, minutes=2),
    params:
        settings=evidence_settings("bent_blocks", "estimators"),
    script:
        "../scripts/evidence/bent_blocks.py"


EVIDENCE = [table(name) for name in config["evidence"]]
