# Does each of the library's own methods do what it says?


rule evidence_coverage:
    """Coverage of the intervals."""
    input:
        shards=SHARDS.files("study-coverage"),
    output:
        table=f"{OUT}/tables/coverage.csv",
    log:
        f"{OUT}/logs/evidence_coverage.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("evidence_coverage", 1, "study-coverage"),
    params:
        design=design(config, "study-coverage"),
    script:
        "../../scripts/supplement/coverage.py"


rule evidence_structure_test:
    """Size and power of the structure test."""
    input:
        shards=SHARDS.files("study-structure_test"),
    output:
        table=f"{OUT}/tables/structure_test.csv",
    log:
        f"{OUT}/logs/evidence_structure_test.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("evidence_structure_test", 1, "study-structure_test"),
    params:
        design=design(config, "study-structure_test"),
    script:
        "../../scripts/supplement/structure_test.py"


rule evidence_find_groups:
    """Recovery of shuffled groups."""
    input:
        shards=SHARDS.files("study-find_groups"),
    output:
        table=f"{OUT}/tables/find_groups.csv",
    log:
        f"{OUT}/logs/evidence_find_groups.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("evidence_find_groups", 1, "study-find_groups"),
    params:
        design=design(config, "study-find_groups"),
    script:
        "../../scripts/supplement/find_groups.py"


rule evidence_bent_blocks:
    """The error of averaging as its assumption is bent."""
    input:
        shards=SHARDS.files("study-bent_blocks"),
    output:
        table=f"{OUT}/tables/bent_blocks.csv",
    log:
        f"{OUT}/logs/evidence_bent_blocks.log",
    conda:
        ENVIRONMENT
    resources:
        **SHARDS.resources_to_read("evidence_bent_blocks", 1, "study-bent_blocks"),
    params:
        design=design(config, "study-bent_blocks"),
        estimators=shipped_only(config["estimators"]),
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
