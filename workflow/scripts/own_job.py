"""Makes sure that a job which runs a user's functions runs one version of them throughout."""

import os
import sys
from pathlib import Path
from typing import Any

from plan.own_record import OwnCode, first_witness
from plan.own_use import Watch, mentioned
from plan.packages import installed
from plan.receipts import receipt_of_shard


class OwnJob:
    """It is made when the job starts, and `record` is called when the job has done its work."""

    def __init__(self, job: Any, own: OwnCode) -> None:
        self.job, self.own = job, own
        self.inputs = own.fingerprints_of_inputs()
        self.watch, self.began = Watch(), Path(sys.argv[0]).stat().st_ctime_ns
        self.witnesses = own.witnesses()
        self.files: dict[str, Path] = {}

    def record(self) -> dict[str, Any]:
        read = [*self.watch.files(given=list(self.job.input)), *map(str, self.own.files)]
        named = mentioned(list(map(Path, read)), self.own.designs)
        # A file that has changed since Snakemake wrote this job's script is one of its outputs.
        unchanged = [file for file in named if Path(file).stat().st_ctime_ns <= self.began]
        self.files = {os.path.relpath(file): Path(file) for file in read}
        packages = () if os.environ.get("BLOCKTAU_CONDA") else sorted(self.watch.packages())
        record = {
            "files": self.own.fingerprints_of(read),
            "mentioned": self.own.fingerprints_of(unchanged),
            "inputs": self.inputs,
            "packages": {package: installed(package) for package in packages},
            "witnesses": self.witnesses,
        }
        self.require_shards_of_this_version()
        first_witness.cache_clear()
        for change in self.own.changes(record, with_trial=None not in self.witnesses):
            raise RuntimeError(
                f"While the job ran, {change}. Run the command again. If nothing has changed, a "
                "function of yours draws random numbers that do not come from its argument rng."
            )
        return record

    def require_shards_of_this_version(self) -> None:
        for shard in self.job.input.get("shards", []):
            receipt = receipt_of_shard(shard)
            if receipt and receipt["own"] and not receipt.get("touched"):
                for change in self.own.changes(receipt["own"]):
                    raise RuntimeError(
                        f"Since {shard} was simulated, {change}. A table must not mix two "
                        "versions, so run the command again. With --sdm conda or --rerun-triggers, "
                        "add --forcerun shard. To keep the shards as they are, use --touch."
                    )
