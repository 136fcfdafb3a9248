"""The benchmark's families of rows. `./run benchmark --only NAME...` runs some, and prints them."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TextIO

import numpy as np
import pandas as pd

from benchmarks import (
    corrected,
    correlation,
    dependence,
    extensions,
    levels,
    limits,
    peers,
    reading,
    shards,
    small,
    weights,
    wide,
)
from benchmarks.targets import Target


class Benchmark:
    """`markets` holds real returns. `tables` gathers the measurements behind the targets."""

    def __init__(self, markets: dict[str, pd.DataFrame], console: TextIO) -> None:
        self.markets, self.console, self.started = markets, console, time.monotonic()
        self.tables: dict[str, pd.DataFrame] = {}
        self.families: dict[str, Callable[[], Iterable[Target]]] = {
            "peers": self.against_peers,
            "levels": levels.targets,
            "small": small.targets,
            "messy": lambda: limits.messy_over_clean(markets),
            "limits": self.against_limits,
            "weights": weights.targets,
            "wide": wide.targets,
            "corrected": corrected.targets,
            "rolling": extensions.rolling,
            "tests": lambda: chain(extensions.testing(), extensions.testing_a_covariate()),
            "errors": lambda: chain(extensions.errors(), extensions.coverage_when_pooled()),
            "dependence": dependence.targets,
            "correlation": correlation.targets,
            "groups": extensions.finding_groups,
            "books": extensions.changing_books,
            "reading": reading.targets,
            "shards": shards.targets,
        }

    def say(self, words: str) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self.started), 60)
        print(f"[{minutes:2}:{seconds:02}] {words}", file=self.console, flush=True)

    def against_peers(self) -> Iterator[Target]:
        races = {name: peers.timed(name, race) for name, race in peers.RACES.items()}
        races |= {name: peers.on_real_returns(name, table) for name, table in self.markets.items()}
        times, lead = list[peers.Row](), []
        for name, rows in races.items():
            self.say(f"  timing {name}")
            times += rows
        for n in peers.LENGTHS:
            self.say(f"  timing columns of {n:,} rows")
            lead.append(peers.lead_at(n))
        self.tables |= {"times": pd.DataFrame(times), "lead": pd.DataFrame(lead)}
        return peers.targets(self.tables["times"], self.tables["lead"])

    def against_limits(self) -> Iterator[Target]:
        self.tables["choices"] = pd.DataFrame(limits.method_choices(np.random.default_rng(0)))
        return limits.targets(self.tables["choices"])

    def run(self, names: list[str]) -> list[Target]:
        found = []
        for number, name in enumerate(names, 1):
            self.say(f"{name} (family {number} of {len(names)})")
            for target in self.families[name]():
                self.say(f"  {target}")
                found.append(target)
        return found


if __name__ == "__main__":
    benchmark, names = Benchmark({}, sys.stdout), sys.argv[1:]
    if not names or not {*names} <= benchmark.families.keys():
        sys.exit(f"blocktau: --only takes one or more of {', '.join(benchmark.families)}.")
    benchmark.run(names)
