"""Typesets a document from its declared results, and records what it was made from."""

import json
from pathlib import Path

from blocktau.report.provenance import provenance
from blocktau.report.typeset import typeset
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        main, record = Path(job.input.main), Path(job.declared.provenance)
        results = {Path(file).relative_to(record.parent): Path(file) for file in job.input.results}
        source = json.loads(results[Path("market/source.json")].read_bytes())
        data = source["sha256"] | job.params.checksums
        facts = provenance(job.params.config, data, results, ("cython", "snakemake"))
        pdf = typeset(main, results, facts, job.output("provenance"), record.name)
        job.output("pdf").write_bytes(pdf)
