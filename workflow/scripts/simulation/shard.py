"""Simulates a range of replications of every cell of an experiment."""

import os
import shlex
import sys
from functools import partial
from pathlib import Path
from pprint import pformat

import numpy as np

from blocktau.simulation import ReplicationError, replicate
from scripts.job import running
from scripts.machine import keep_freed_memory
from scripts.progress import with_progress
from scripts.simulation.stored import design_of

REPEAT = '''"""Repeats a failed replication. With python -m pdb -c c, it stops at the failure."""

import os
import sys

os.chdir({folder!r})
os.environ["BLOCKTAU_KERNELS"] = {kernels!r}
sys.path[:0] = {path!r}

from blocktau.simulation import repeat
from scripts.simulation.stored import design_of

design = design_of({design}, **{inputs!r})
sample, estimates = repeat(design, cell={cell}, replication={replication})
print(estimates)
'''


def write_repetition(
    design: dict[str, object], inputs: dict[str, str], failure: ReplicationError, script: Path
) -> str:
    """Write a script that repeats the failed replication, and return the command that runs it."""
    text = REPEAT.format(
        folder=str(Path.cwd()),
        kernels=os.environ["BLOCKTAU_KERNELS"],
        path=os.environ["PYTHONPATH"].split(os.pathsep),
        design=pformat(design, sort_dicts=False),
        inputs=inputs,
        cell=failure.cell,
        replication=failure.replication,
    )
    script.write_text(text, encoding="utf-8")
    return shlex.join([sys.executable, str(script.resolve())])


if __name__ == "__main__":
    with running(globals()) as job:
        keep_freed_memory()
        inputs = {"returns": str(job.input.returns[0])} if job.input.returns else {}
        design = design_of(job.params.design, **inputs)
        start, stop = int(job.wildcards.start), int(job.wildcards.stop)
        progress = partial(with_progress, what=f"{design.name} {start}-{stop}")
        try:
            results = replicate(design, start, stop, progress=progress)
        except ReplicationError as failure:
            command = write_repetition(
                job.params.design, inputs, failure, job.log.with_suffix(".py")
            )
            raise RuntimeError(f"{failure}\n  To repeat it alone: {command}") from failure
        np.save(job.output("estimates"), results)
