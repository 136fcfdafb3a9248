"""Simulates a range of replications of every cell of an experiment."""

import os
import shlex
import sys
from functools import partial
from pathlib import Path
from pprint import pformat

import numpy as np

from blocktau.simulation import Design, ReplicationError, replicate
from scripts.job import running
from scripts.machine import keep_freed_memory
from scripts.progress import with_progress

REPEAT = '''"""Repeats a failed replication. With python -m pdb -c c, it stops at the failure."""

import os
import sys

os.chdir({folder!r})
os.environ["BLOCKTAU_KERNELS"] = {kernels!r}
sys.path[:0] = {path!r}

from blocktau.simulation import Design, repeat

design = Design(**{design})
sample, estimates = repeat(design, cell={cell}, replication={replication})
print(estimates)
'''


def write_repetition(design: dict[str, object], failure: ReplicationError, script: Path) -> str:
    """Write a script that repeats the failed replication, and return the command that runs it."""
    text = REPEAT.format(
        folder=str(Path.cwd()),
        kernels=os.environ["BLOCKTAU_KERNELS"],
        path=os.environ["PYTHONPATH"].split(os.pathsep),
        design=pformat(design, sort_dicts=False),
        cell=failure.cell,
        replication=failure.replication,
    )
    script.write_text(text, encoding="utf-8")
    return shlex.join([sys.executable, str(script.resolve())])


if __name__ == "__main__":
    with running(globals()) as job:
        keep_freed_memory()
        design = Design(**job.params.design)
        start, stop = int(job.wildcards.start), int(job.wildcards.stop)
        progress = partial(with_progress, what=f"{design.name} {start}-{stop}")
        try:
            results = replicate(design, start, stop, progress=progress)
        except ReplicationError as failure:
            command = write_repetition(job.params.design, failure, job.log.with_suffix(".py"))
            raise RuntimeError(f"{failure}\n  To repeat it alone: {command}") from failure
        np.save(job.output("estimates"), results)
