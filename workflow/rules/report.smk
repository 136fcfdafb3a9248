# The PDFs. Typst sees only the results that these rules declare.

REPORT = PACKAGES["blocktau"] / "blocktau/report/typst"
REPORT_TEXT = files(REPORT, "**/[!.]*.*")
REPORT_TEXT += files(PACKAGES["blocktau"] / "blocktau/_typesetting/typst", "[!.]*.*")
TEXT = [*files(ROOT / "manuscript", "**/[!.]*.*"), *REPORT_TEXT]
USER_CHECKSUMS = {key.title(): digest for key, digest in MARKETS.main.checksums.items() if digest}


rule manuscript:
    """The replication paper, with a record of what it was made from."""
    input:
        results=[
            *STUDY_RESULTS,
            *EVIDENCE,
            *FIGURES,
            *for_main(*RISK_RESULTS, *rules.beside_the_paper.output),
            *MARKET_RESULTS,
            *rules.claims.output,
        ],
        main=ROOT / "manuscript/manuscript.typ",
        text=TEXT,
    output:
        pdf=report(f"{OUT}/manuscript.pdf", caption="../captions/manuscript.rst", category="Paper"),
        provenance=f"{OUT}/provenance.json",
    log:
        f"{OUT}/logs/manuscript.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1000),
    params:
        config=dict(config),
        checksums=USER_CHECKSUMS,
        markets=MARKET_FOLDERS,
    script:
        "../scripts/documents/typeset.py"


use rule manuscript as supplement with:
    input:
        results=[
            *EVIDENCE,
            *rules.figure_interval_coverage.output,
            *rules.figure_bent_blocks.output,
            *for_main(*REPORT_RESULTS, *rules.backtests.output, *rules.market_structure.output),
            *for_each_market(*RIVALS, PRICE_FILES["source"]),
        ],
        main=ROOT / "manuscript/supplement.typ",
        text=TEXT,
    output:
        pdf=f"{OUT}/supplement.pdf",
        provenance=f"{OUT}/supplement_provenance.json",
    log:
        f"{OUT}/logs/supplement.log",


use rule manuscript as risk_report with:
    input:
        # It waits for the tables that it does not show, so that none beside it is of another book.
        results=for_main(*REPORT_RESULTS, *BOOKS_TABLES),
        main=REPORT / "report.typ",
        text=REPORT_TEXT,
    output:
        pdf=f"{OUT}/report.pdf",
        provenance=f"{OUT}/report_provenance.json",
    log:
        f"{OUT}/logs/risk_report.log",


use rule manuscript as errata with:
    input:
        results=[rules.claims.output.facts],
        main=ROOT / "manuscript/errata.typ",
        text=TEXT,
    output:
        pdf=f"{OUT}/errata.pdf",
        provenance=f"{OUT}/errata_provenance.json",
    log:
        f"{OUT}/logs/errata.log",
