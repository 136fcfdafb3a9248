"""Times one contender on one input, in a process of its own so that its memory can be read."""

import json
import os
import shutil
import subprocess
import sys
import time
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from benchmarks.contenders import CALLS, Call
from blocktau._types import Floats
from blocktau.kernels import available_instruction_sets
from scripts.machine import peak_megabytes

LEAST_RUNS, LEAST_SECONDS = 3, 0.7
PCAPP = """
library(pcaPP); given <- commandArgs(TRUE); size <- as.integer(given[2:3]); setwd(given[1])
x <- matrix(readBin("X", "double", prod(size)), size[1], byrow = TRUE)
seconds <- sapply(1:3, function(run) system.time(tau <<- cor.fk(x))[["elapsed"]])
writeBin(as.vector(tau), "answer"); cat(sprintf("[%f, NaN]", min(seconds)))
"""


class Measurement(NamedTuple):
    """`megabytes` is the peak above what the process held with its input loaded."""

    seconds: float
    megabytes: float
    answer: Floats


def best_time(
    call: Call, least_seconds: float = LEAST_SECONDS, least_runs: int = LEAST_RUNS
) -> float:
    times: list[float] = []
    while len(times) < least_runs or sum(times) < least_seconds:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def rscript() -> str | None:
    """The R of envs/peers.yaml, which ./run benchmark installs beside this Python; or any other."""
    return shutil.which("Rscript", path=f"{sys.prefix}/peers/bin{os.pathsep}{os.environ['PATH']}")


@cache
def is_present(contender: str) -> bool:
    if contender == "pcaPP":
        found = rscript()
        return (
            found is not None
            and not subprocess.run([found, "-e", "library(pcaPP)"], capture_output=True).returncode
        )
    return contender != "wdm" or find_spec("pyvinecopulib") is not None


def blas_kernels() -> list[dict[str, str]]:
    """OpenBLAS may take a virtual CPU for an older one, so each kernel that can run is tried."""
    wanted = {"avx2": "Haswell", "avx512": "SkylakeX"}
    named = [wanted[simd] for simd in available_instruction_sets() if simd in wanted]
    return [{}, *({"OPENBLAS_CORETYPE": name} for name in named)]


def measure(
    contender: str,
    X: Floats,
    work: str = "matrix",
    threads: int = 1,
    once: bool = False,
    simd: str = "",
) -> Measurement:
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
    environment = os.environ | one_thread | ({"BLOCKTAU_SIMD": simd} if simd else {})
    runs = [
        in_a_process(X, (contender, work, threads, once), environment | kernel)
        for kernel in (blas_kernels() if contender == "NumPy" else [{}])
    ]
    return min(runs, key=lambda run: run.seconds)


def in_a_process(
    X: Floats, options: tuple[str, str, int, bool], environment: dict[str, str]
) -> Measurement:
    with TemporaryDirectory() as folder:
        X.tofile(Path(folder, "X"))
        arguments = [folder, *map(str, X.shape)]
        if options[0] == "pcaPP":
            Path(folder, "time.R").write_text(PCAPP)
            command = [str(rscript()), str(Path(folder, "time.R")), *arguments]
        else:
            command = [sys.executable, "-m", "benchmarks.measure", *arguments, json.dumps(options)]
        printed = subprocess.check_output(command, env=environment)
        seconds, megabytes = json.loads(printed)
        return Measurement(seconds, megabytes, np.fromfile(Path(folder, "answer")))


def main(folder: str, n: str, p: str, options: str) -> None:
    contender, work, threads, once = json.loads(options)
    call = CALLS[contender](np.fromfile(Path(folder, "X")).reshape(int(n), int(p)), work, threads)
    before, start = peak_megabytes(), time.perf_counter()
    answer = call()
    seconds, megabytes = time.perf_counter() - start, peak_megabytes() - before
    np.asarray(answer).tofile(Path(folder, "answer"))
    print(
        json.dumps(
            [
                seconds if once else min(seconds, best_time(call, least_runs=LEAST_RUNS - 1)),
                megabytes,
            ]
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
