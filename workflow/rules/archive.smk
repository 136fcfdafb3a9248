# One file with all that a journal needs to check a run.


rule archive:
    """The results, config, provenance, environment and source, without any prices."""
    input:
        results=[
            *rules.all.input,
            *rules.supplement.input,
            *rules.claims.input,
            *rules.manuscript.input,
            *rules.supplement_pdf.input,
            *expand(rules.summarise.output, experiment=config["experiments"]),
        ],
        records=[
            rules.paper.output.provenance,
            rules.manuscript.output.provenance,
            rules.errata.output.provenance,
            rules.supplement_pdf.output.provenance,
        ],
    output:
        archive=f"{OUT}/archive.zip",
    log:
        f"{OUT}/logs/archive.log",
    conda:
        ENVIRONMENT
    params:
        own={
            file: checksum(file)
            for name in config["experiments"]
            for file in own_files(design(config, name))
        },
        # The archive holds the source as it is written, so even a comment counts.
        source=lambda wildcards: {name: checksum(file) for name, file in source_files().items()},
    script:
        "../scripts/archive/pack.py"
