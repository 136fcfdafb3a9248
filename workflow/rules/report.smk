"""The PDFs. Typst sees only the results that these rules declare."""

TEXT = files(ROOT / "manuscript", "**/*.typ", "*.yaml")


rule manuscript:
    """The replication paper."""
    input:
        results=[*STUDY_RESULTS, *FIGURES, *RISK_RESULTS, *rules.claims.output, *rules.beside_the_paper.output],
        main=ROOT / "manuscript/manuscript.typ",
        text=TEXT,
        code=code_of("report/typeset.py"),
    output:
        pdf=f"{OUT}/manuscript.pdf",
    log:
        f"{OUT}/logs/manuscript.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/report/typeset.py"


use rule manuscript as risk_report with:
    input:
        results=RISK_RESULTS,
        main=ROOT / "manuscript/report.typ",
        text=TEXT,
        code=code_of("report/typeset.py"),
    output:
        pdf=f"{OUT}/report.pdf",
    log:
        f"{OUT}/logs/risk_report.log",
