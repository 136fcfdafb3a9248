"""A user's own file or folder of prices."""

from pathlib import Path

from blocktau.prices import read_prices
from blocktau.storage import write_facts
from scripts.job import require_unchanged, running

if __name__ == "__main__":
    with running(globals()) as job:
        path = Path(job.params.path)
        prices = read_prices(path, **job.params.reading)
        require_unchanged(path, job.params.sha256)
        prices.to_parquet(job.output("prices"))
        source = {"kind": "file", "name": path.name, "listed": prices.shape[1], "groups": None}
        write_facts(
            source | {"failed": {}, "sha256": {"Prices": job.params.sha256}}, job.output("source")
        )
