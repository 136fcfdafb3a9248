# The experiments that a config adds: their figures, and a report on them alone.

ADDED_EXPERIMENTS = [name for name in config["experiments"] if name not in SHIPPED_EXPERIMENTS]
ADDED_DESIGNS = {name: design(config, name) for name in ADDED_EXPERIMENTS}


rule figure_of_experiment:
    """Each measure of each estimator, against the first setting that varies."""
    input:
        table=f"{OUT}/checks/{{experiment}}.csv",
        design=rules.summarise.output.design,
    output:
        multiext(f"{OUT}/figures/experiment_{{experiment}}", ".pdf", ".png"),
        multiext(f"{OUT}/figures/bias_in_{{experiment}}", ".pdf", ".png"),
        f"{OUT}/figures/measures_in_{{experiment}}.pdf",
    log:
        f"{OUT}/logs/figures/experiment_{{experiment}}.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/own_studies/any_experiment.py"


use rule agreement as my_agreement with:
    input:
        checks=lambda wildcards: expand(
            rules.compare_with_theory.output, experiment=required(ADDED_EXPERIMENTS)
        ),
    output:
        table=f"{OUT}/tables/my_agreement.csv",
    log:
        f"{OUT}/logs/my_agreement.log",


rule my_experiments:
    """The design and the results of each added experiment."""
    input:
        summaries=expand(rules.summarise.output, experiment=ADDED_EXPERIMENTS),
        figures=expand(rules.figure_of_experiment.output, experiment=ADDED_EXPERIMENTS),
        agreement=rules.my_agreement.output,
        main=ROOT / "manuscript/my_experiments.typ",
        text=TEXT,
    output:
        pdf=f"{OUT}/my_experiments.pdf",
        provenance=f"{OUT}/my_experiments_provenance.json",
    log:
        f"{OUT}/logs/my_experiments.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1000),
    params:
        config=lambda wildcards: part(config, "seed", "replication_cap", "replication_factor")
        | {"descriptions": {name: descriptions(own) for name, own in ADDED_DESIGNS.items()}},
        checksums={
            f"{name}: {Path(file).name}": checksum(file)
            for name, own in ADDED_DESIGNS.items()
            for file in own_files(own)
        },
        markets=[],
    script:
        "../scripts/documents/typeset.py"
