# One file with all that a journal needs to check a run, and to repeat it.

OWN_RESULTS = (
    [*rules.my_experiments.output, *rules.my_experiments.input] if ADDED_EXPERIMENTS else []
)
OWN_SETTINGS = part(config, "seed", "replication_cap", "replication_factor") | {
    **{key: None for key in USER_FILES if config[key]},  # in case config.yaml names them
    "experiments": {
        name: config["experiments"][name] | part(own, "estimators")
        for name, own in ADDED_DESIGNS.items()
    },
}
PRIVATE = [
    *(file for market in MARKETS.values() for file in market.files.values() if file),
    *(market.settings["snapshots"] for market in MARKETS.values() if market.source == "stocks"),
    *(str(fetched(file)) for file in MARKETS.downloads),
]


rule archive:
    """The results, config, provenance, environment and source, without prices or positions."""
    input:
        results=[
            *rules.all.input,
            *rules.supplement.input,
            *rules.claims.input,
            *rules.paper.input,
            *rules.manuscript.input,
            *rules.supplement_pdf.input,
            *expand(rules.summarise.output, experiment=config["experiments"]),
            *OWN_RESULTS,
        ],
        records=[
            rules.manuscript.output.provenance,
            rules.paper.output.provenance,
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
        title="A run of the blocktau study",
        targets="all supplement my_experiments" if ADDED_EXPERIMENTS else "all supplement",
        config=RECORD_SETTINGS,
        settings=RECORD_SETTINGS,
        added=OWN_SETTINGS["experiments"],
        markets=lambda wildcards: list(MARKETS.values()),
        private=lambda wildcards: list(map(Located, PRIVATE)),
        # The archive holds the source as it is written, so even a comment counts.
        source=lambda wildcards: source_checksums(with_reference=True),
        own=lambda wildcards: [
            checksum(file) for file in files_named_in(config) if file.endswith(".py")
        ],
    script:
        "../scripts/archive/pack.py"


use rule archive as my_archive with:
    input:
        results=[*rules.my_experiments.output, *rules.my_experiments.input],
        records=[rules.my_experiments.output.provenance],
    output:
        archive=f"{OUT}/my_archive.zip",
    log:
        f"{OUT}/logs/my_archive.log",
    params:
        title="A simulation study, run with blocktau",
        targets="my_experiments",
        settings=OWN_SETTINGS,
        markets=[],
        source=lambda wildcards: source_checksums(with_reference=False),
