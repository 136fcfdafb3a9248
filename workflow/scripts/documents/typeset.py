"""Typesets a document from its declared results, and records what it was made from."""

import os
import warnings
from pathlib import Path

from blocktau._typesetting import compile_document, provenance
from blocktau.storage import read_facts
from scripts.job import Job, running, tell


def results_of(job: Job, out: Path) -> dict[Path, Path]:
    """Return the inputs that are no Typst source, by the names under which the text reads them."""
    source = {job.input.main, *job.input.text, *job.input.get("report_text", [])}
    printed = job.input.get("printed")
    files = [Path(file) for file in job.data if file not in source and file != printed]
    results = {file.relative_to(out): file for file in files}
    return results | ({Path("printed_tables.csv"): Path(printed)} if printed else {})


def checksums_of_prices(results: dict[Path, Path], markets: list[str]) -> dict[str, str]:
    checksums = {}
    for name in markets:
        if source := results.get(Path("markets", name, "market/source.json")):
            for what, sha256 in read_facts(source)["sha256"].items():
                checksums[what if name == markets[0] else f"{what}, {name}"] = sha256
    return checksums


if __name__ == "__main__":
    with running(globals()) as job:
        main, record = Path(job.input.main), Path(job.declared.provenance)
        results = results_of(job, record.parent)
        data = job.params.checksums | checksums_of_prices(results, job.params.markets)
        facts = provenance(job.params.config, data, results, ("cython", "snakemake"))
        facts |= {name: job.params.get(name) for name in ("markets", "departures", "makers")}
        quoted = job.input.get("report_text")  # the supplement quotes the risk report's sections
        folders = {"report": Path(os.path.commonpath(quoted))} if quoted else {}
        with warnings.catch_warnings(record=True) as caught:
            pdf = compile_document(
                main, results, facts, job.output("provenance"), record.name, folders
            )
        for warning in caught:
            tell(str(warning.message))
        job.output("pdf").write_bytes(pdf)
