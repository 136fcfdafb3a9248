"""Compiles the kernels."""

import sys

from plan.kernels import compile_to
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        compile_to(job.output("library"), log=sys.stdout)
