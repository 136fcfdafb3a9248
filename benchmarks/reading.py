"""What reading a large file costs beside `pandas.read_csv`, and what refusing an archive costs."""

import gzip
import json
import os
import resource
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.targets import Target
from blocktau.prices import read_prices
from scripts.machine import peak_megabytes

MEMORY_CAP = 2**30


def closes(days: int, assets: int) -> pd.DataFrame:
    steps = np.random.default_rng(0).normal(0, 0.015, (days, assets))
    dates = pd.bdate_range("2000", periods=days, name="Date").strftime("%Y-%m-%d")
    return pd.DataFrame(60 * np.exp(steps.cumsum(0)), dates, [f"S{k}" for k in range(assets)])


def write_files(folder: Path) -> dict[str, Path]:
    """Each holds about 100 MB."""
    long = (
        closes(5000, 910).round(2).melt(var_name="Ticker", value_name="Close", ignore_index=False)
    )
    tables = {"wide": closes(5000, 2500).round(4), "long": long.sort_index(kind="stable")}
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv")
    return {name: folder / f"{name}.csv" for name in tables}


def write_archives(folder: Path) -> dict[str, Path]:
    """Each unpacks to 2 GB."""
    lines, paths = b"2024-03-13,10.5\n" * 2**20, {k: folder / f"prices.{k}" for k in ("gz", "zip")}
    with (
        gzip.open(paths["gz"], "wb", 1) as packed,
        zipfile.ZipFile(paths["zip"], "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("prices.csv", "w", force_zip64=True) as member,
    ):
        for _ in range(120):
            packed.write(lines)
            member.write(lines)
    return paths


def in_a_process(task: str, path: Path) -> list[float]:
    """Seconds, and peak megabytes above those after the imports."""
    command = [sys.executable, "-m", "benchmarks.reading", task, str(path)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def targets() -> Iterator[Target]:
    with TemporaryDirectory() as folder:
        for name, path in write_files(Path(folder)).items():
            runs = [[in_a_process(task, path) for task in ("ours", "pandas")] for _ in range(3)]
            (seconds, megabytes), (theirs, _) = np.min(runs, axis=0)
            size = path.stat().st_size / 1e6
            work = f"read_prices, {size:.0f} MB, {name}"
            yield Target(work, seconds / theirs, "times pandas.read_csv's time", "at most", 3)
            yield Target(work, megabytes / size, "times its size in memory", "at most", 6)
        for name, path in write_archives(Path(folder)).items():
            seconds = in_a_process("refusal", path)[0]
            yield Target(
                f"refusing a .{name} of 2 GB", seconds, "seconds, within 1 GB", "at most", 2
            )


def refuse(path: str) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    try:
        read_prices(path)
    except ValueError as error:
        if "too large" in str(error):
            return
    raise AssertionError(f"{path} was not refused for its size.")


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):  # one core, as for every other peer
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    before, start = peak_megabytes(), time.perf_counter()
    tasks = {"ours": read_prices, "pandas": pd.read_csv, "refusal": refuse}
    tasks[sys.argv[1]](sys.argv[2])  # type: ignore[operator]
    print(json.dumps([time.perf_counter() - start, peak_megabytes() - before]))
