"""Tries a user's functions on the files of an archive alone, before the archive is written.

Run as a program in an unpacked archive, it writes down what they do there.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import yaml

from blocktau.simulation import Design, ReplicationError, replicate
from plan.config import load_config, locate_own_code
from plan.own_use import Watch
from plan.setup_error import SetupError
from plan.witness import ABSOLUTE_ROUNDING, RELATIVE_ROUNDING, is_repeated, value_names
from scripts.archive.own_files import OwnFiles, is_hidden, own_code_by_job

# Each experiment repeats as many of its stored replications as take about this long.
SECONDS = 10
# A stranger's shell has none of the user's other variables.
KEPT_VARIABLES = re.compile(
    r"PATH|HOME|LANG|LC_.*|TMPDIR|(LD|DYLD)_.*|PYTHON.*|BLOCKTAU_KERNELS|.*_NUM_THREADS"
)
WAY_OUT = (
    "List each file that your functions read under `inputs`, which publishes it. In the code and "
    "the settings, give its path relative to your code, as in Path(__file__).with_name(...). Turn "
    "any variable of the environment into a setting. After --touch, add --forcerun shard."
)


def stored_replications(own: OwnFiles, out: Path) -> dict[str, Any]:
    """Return the first replications of each experiment that has functions of the user's."""
    found = {}
    for receipt in own.receipts:
        (name, _), seconds = receipt["outputs"][0], receipt["cost"][1]
        if receipt["job"] in own.jobs and re.fullmatch(r"shards/.*/0-\d+\.npy", name):
            shard = np.load(out / name, mmap_mode="r")
            count = int(SECONDS * shard.shape[2] / seconds) if seconds else 1
            found[receipt["job"]] = shard[:, :, : max(1, count)]
    return found


def are_equal(stored: Any, repeated: Any) -> bool:
    return stored.shape == repeated.shape and all(
        name in repeated.dtype.names
        and np.allclose(
            stored[name], repeated[name], RELATIVE_ROUNDING, ABSOLUTE_ROUNDING, equal_nan=True
        )
        for name in value_names(stored)
        if not np.isnan(stored[name]).all()
    )


def faults(own: OwnFiles, folder: Path, stored: dict[str, Any]) -> list[str]:
    variables = {name: v for name, v in os.environ.items() if KEPT_VARIABLES.fullmatch(name)}
    counts = json.dumps({job: results.shape[2] for job, results in stored.items()})
    command = [sys.executable, "-m", __name__, str(folder), counts]
    work = folder / own.working_folder
    done = subprocess.run(command, cwd=work, env=variables, capture_output=True, text=True)
    if done.returncode:
        cause = done.stderr.rpartition("blocktau: ")[2].strip().replace(f"{folder}/", "")
        return [f"From its files alone, your functions fail:\n  {cause}"]
    found = json.loads((folder / "rehearsal.json").read_bytes())
    words = [f"Your functions read {file}, which is outside it." for file in found["outside"]]
    for job, (code, records) in own.jobs.items():
        trials = zip(records[0]["witnesses"], found["witnesses"][job], strict=False)
        is_same = all(then is None or is_repeated(then, now) for then, now in trials)
        if job in stored:
            is_same &= are_equal(stored[job], np.load(folder / f"{job}.npy"))
        if not is_same:
            name = code.designs[0]["name"]
            words.append(f"From its files alone, your functions in {name} give other numbers.")
    return words


def rehearse(own: OwnFiles, config: bytes, out: Path) -> None:
    with TemporaryDirectory() as name:
        folder = Path(name).resolve()
        (folder / own.working_folder).mkdir(parents=True)
        for file, content in (own.contents() | {"config.yaml": config}).items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_bytes(content)
        for fault in faults(own, folder, stored_replications(own, out)):
            raise ValueError(f"The archive would not repeat. {fault}\n  {WAY_OUT}")


def main(folder: Path, counts: dict[str, int]) -> None:
    file = folder / "config.yaml"
    config = load_config(yaml.safe_load(file.read_bytes()), files=[file])
    locate_own_code(config, [file])
    watch, jobs = Watch(), own_code_by_job(config)
    results = {job: replicate(Design(**jobs[job].designs[0]), 0, n) for job, n in counts.items()}
    witnesses = {job: own.witnesses() for job, own in jobs.items()}
    read = (Path(name).resolve() for name in watch.files(given=[]))
    outside = [str(p) for p in read if not (p.is_relative_to(folder) or is_hidden(p, [folder]))]
    (folder / "rehearsal.json").write_text(json.dumps({"witnesses": witnesses, "outside": outside}))
    for job, repeated in results.items():
        np.save(folder / f"{job}.npy", repeated)


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]), json.loads(sys.argv[2]))
    except (ValueError, ReplicationError, SetupError) as error:
        sys.exit(f"blocktau: {error}")
