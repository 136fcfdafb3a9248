"""The DAG's results, as a claim reads them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from blocktau.storage import read_facts, read_table
from scripts.claims.verdicts import CURVE_RESOLUTION, LEVEL, Cases, Untestable, intervals, left_open

AVERAGED = ["block", "row", "diag", "random"]
ESTIMATORS = ["naive", *AVERAGED]
OF_EXPERIMENTS = ("checks/", "contrasts/", "tables/quantiles_of_", "tables/best_bandwidths")


class Results:
    """Only the files that the rule declares can be read, each by its folder and stem.

    `markets` names the markets, with the main one first, and a market's file is read from that one.
    `departures` says where the config's settings are not those that a verdict needs.
    """

    def __init__(
        self,
        paths: Iterable[str],
        markets: Sequence[str] = (),
        departures: Mapping[str, Mapping[str, str]] | None = None,
    ) -> None:
        self.declared, self.market_names = list(map(Path, paths)), markets
        self.departures = departures or {}
        others = [("markets", name) for name in markets[1:]]
        own = (path for path in self.declared if path.parts[-4:-2] not in others)
        self.paths = {f"{path.parent.name}/{path.stem}": path for path in own}
        self.table = cache(self.read)

    def read(self, name: str) -> pd.DataFrame:
        """Read a table. An estimator that a user added is left out, since no claim is about it."""
        table = read_table(self.paths[name])
        if not name.startswith(OF_EXPERIMENTS):
            return table
        is_papers = table.filter(["estimator", "versus"]).isin(ESTIMATORS).all(axis=1)
        return table[is_papers].reset_index(drop=True)

    @cached_property
    def markets(self) -> dict[str, "Results"]:
        """Each market's results, as if it were the main one."""
        main, *others = self.market_names
        return {main: self} | {
            name: Results(str(p) for p in self.declared if p.parts[-4:-2] == ("markets", name))
            for name in others
        }

    def facts(self, name: str) -> Any:
        return read_facts(self.paths[name])

    def rows(self, name: str, **wanted: Any) -> pd.DataFrame:
        """The rows with the wanted values; a list asks for each of its own."""
        if (table := self.table(name)).empty:
            raise ValueError(f"{name} is empty.")
        for key, value in wanted.items():
            values = value if isinstance(value, list) else [value]
            if missing := [one for one in values if not (table[key] == one).any()]:
                raise Untestable(f"{key} {missing[0]} in {name}, which this config leaves out")
            table = table[table[key].isin(values)]
        return table

    def grid(self, name: str, value: str, index: str | list[str], **wanted: Any) -> pd.DataFrame:
        """One value, with a column for each estimator; by default, for the paper's five."""
        rows = self.rows(name, **{"estimator": ESTIMATORS} | wanted)
        return rows.pivot_table(value, index, "estimator")

    def by_estimator(self, name: str, **wanted: Any) -> pd.DataFrame:
        """The rows of a table that has a column for each of the five."""
        table = self.rows(name, **wanted)
        if missing := [estimator for estimator in ESTIMATORS if estimator not in table]:
            raise Untestable(f"the estimator {missing[0]}, which this config leaves out")
        return table

    def if_simulation_agrees(self, name: str, cases: Cases) -> Cases:
        """Cases from exact values stand only where a table's simulation confirms those values."""
        check = self.rows(name)
        low, high = intervals(check["gap"], check["gap_se"])
        is_precise = np.median(high - low) <= 2 * CURVE_RESOLUTION
        cases = cases.copy()
        cases["miss"] = LEVEL / len(cases) if is_precise else 1
        return cases if is_precise and np.all((low <= 0) & (high >= 0)) else left_open(cases)


def slope(x: Any, y: Any, y_se: Any) -> tuple[float, float]:
    """The least-squares slope of log y on log x, for independent y, and its error."""
    centred = np.log(np.asarray(x, dtype=float))
    centred -= centred.mean()
    if len(centred) < 2:
        raise Untestable("two cells for a slope")
    weights = centred / (centred @ centred)
    return float(weights @ np.log(y)), float(np.linalg.norm(weights * y_se / y))


def slopes(table: pd.DataFrame, x: str, y: str) -> tuple[Any, Any]:
    """One slope for each estimator, and their errors."""
    found = [slope(rows[x], rows[y], rows[f"{y}_se"]) for _, rows in table.groupby("estimator")]
    return tuple(np.array(found).T)
