"""Typesets a document from its declared results, and records what it was made from."""

import warnings
from pathlib import Path

from blocktau.report import provenance, typeset
from blocktau.storage import read_facts
from scripts.job import running, tell

if __name__ == "__main__":
    with running(globals()) as job:
        main, record = Path(job.input.main), Path(job.declared.provenance)
        results = {Path(file).relative_to(record.parent): Path(file) for file in job.input.results}
        markets, data = dict[str, str](), dict(job.params.checksums)
        for name, folder in job.params.markets.items():
            if source := results.get(Path(f"{folder}market/source.json")):
                markets[name] = folder
                for what, sha256 in read_facts(source)["sha256"].items():
                    data[f"{what}, {name}" if folder else what] = sha256
        facts = provenance(job.params.config, data, results, ("cython", "snakemake"))
        with warnings.catch_warnings(record=True) as caught:
            pdf = typeset(
                main, results, facts | {"markets": markets}, job.output("provenance"), record.name
            )
        for warning in caught:
            tell(str(warning.message))
        job.output("pdf").write_bytes(pdf)
