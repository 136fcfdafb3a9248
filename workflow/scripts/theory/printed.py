"""The paper's variance formulas exactly as printed, beside the right ones and the simulation."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.simulation import Cell, Design
from blocktau.storage import read_table, write_table
from scripts.job import running
from scripts.theory import laws
from scripts.theory.scores import relative_gap


@dataclass(frozen=True)
class Averages:
    """The paper's averages of P, Q and S, by the number of columns that two pairs share."""

    cell: Cell
    concordances: theory.Concordances

    def of(self, values: Floats, estimator: str, over: str | None = None) -> list[Floats]:
        """Indexed by shared columns. With over="block", these are its weighted averages."""
        shared = laws.shared_columns(laws.block_quadruples(self.cell)).sum(axis=1)
        taken, counted = (
            laws.inclusion(self.cell, e).ravel() for e in (estimator, over or estimator)
        )
        return [
            values @ (taken * (shared == k)) / max(1, counted @ (shared == k)) for k in range(3)
        ]

    def terms(self, estimator: str, over: str | None = None) -> list[Floats]:
        """P - S + 2 (n - 2) (Q - S), which every part of the theorem is made of."""
        P, Q, S = self.concordances
        return self.of(P - S + 2 * (self.cell["n"] - 2) * (Q - S), estimator, over)

    def excess(self, estimator: str, over: str | None = None) -> list[Floats]:
        """Q - P^2, which every part of the corollary is made of."""
        squared = self.concordances.S[:, 0]
        return [Q - squared for Q in self.of(self.concordances.Q, estimator, over)]


Formulas = Callable[[Averages], Iterator[tuple[str, str, Floats]]]


def printed_formulas(averages: Averages) -> Iterator[tuple[str, str, Floats]]:
    """Each part's name, the estimator that tests it, and its value. Row and diag serve as W."""
    cell = averages.cell
    (b1, b2), n = cell.sizes, cell["n"]
    N, size, factor = cell.n_pairs or min(b1, b2), b1 * b2, 8 / (n * (n - 1))
    drawn = (N - 1) / max(1, size - 1)
    spread = laws.pair_taus(averages.concordances).var()

    def whole(t: list[Floats], others: float = 1) -> Floats:
        return t[2] + others * ((b1 + b2 - 2) * t[1] + (b1 - 1) * (b2 - 1) * t[0])

    for name, of, scale in (
        ("theorem", averages.terms, factor),
        ("corollary", averages.excess, 16 / n),
    ):
        row, diag, block = of("row"), of("diag"), of("block")
        yield f"{name} (i)", "naive", scale * of("naive")[2]
        yield f"{name} (ii)", "block", scale / size * whole(block)
        yield f"{name} (iii)", "row", scale / N * (row[2] + (N - 1) * row[1])
        yield f"{name} (iv)", "diag", scale / N * (diag[2] + (N - 1) * diag[0])
        for W in ("row", "diag"):
            yield (
                f"{name} (v)",
                W,
                scale / (size if name == "theorem" else N) * whole(of(W, "block")),
            )
    yield "theorem (vi)", "random", spread + factor / size * whole(averages.terms("block"), drawn)
    yield (
        "theorem (vi), factor mended",
        "random",
        spread + factor / N * whole(averages.terms("block"), drawn),
    )
    yield "corollary (vi)", "random", 16 / n / N * whole(averages.excess("block"), drawn)


def corrected_formulas(averages: Averages) -> Iterator[tuple[str, str, Floats]]:
    """Parts (v) and (vi) as the errata print them."""
    cell, (_, Q, S) = averages.cell, averages.concordances
    (b1, b2), n = cell.sizes, cell["n"]
    N, size = cell.n_pairs or min(b1, b2), b1 * b2
    counts = np.array([(b1 - 1) * (b2 - 1), b1 + b2 - 2, 1])
    for W in ("row", "diag"):
        terms, excess = averages.terms(W, "block"), averages.of(Q - S, W, "block")
        yield "theorem (v)", W, 8 * size / (N**2 * n * (n - 1)) * (counts @ terms)
        yield "corollary (v)", W, 16 * size / N**2 / n * (counts @ excess)
    spread = (size - N) / (N * max(1, size - 1)) * laws.pair_taus(averages.concordances).var()
    drawn = counts * np.array([*[(N - 1) / max(1, size - 1)] * 2, 1])
    yield "theorem (vi)", "random", spread + 8 / (N * n * (n - 1)) * drawn @ averages.terms("block")


def compare_cell(
    design: Design, cell: Cell, check: pd.DataFrame, batches: int, formulas: Formulas
) -> Iterator[dict[str, Any]]:
    averages = Averages(cell, laws.block_concordances(design, cell, batches))
    simulated = check.set_index("estimator").to_dict("index")
    for part, estimator, values in formulas(averages):
        is_limit = part.startswith("corollary")
        has_exact_limit = cell.traits.gaussian and "asymptotic" in check
        if estimator not in simulated or (is_limit and not has_exact_limit):
            continue
        found, printed = simulated[estimator], theory.Estimate.from_batches(values)
        row = {"experiment": design.name, "n": cell["n"], "b1": cell.sizes[0], "b2": cell.sizes[1]}
        row |= {"part": part, "estimator": estimator, "printed": printed.value}
        if is_limit:
            yield row | {"right": found["asymptotic"]}
            continue
        gap, se = relative_gap(found["variance"], found["variance_se"], *printed)
        yield row | {
            "right": found["exact"],
            "simulated": found["variance"],
            "simulated_se": found["variance_se"],
            "gap": gap,
            "gap_se": se,
            "z_printed": gap / se,
            "z_right": found["z_score"],
        }


def compare(
    design: Design, check: pd.DataFrame, batches: int, formulas: Formulas = printed_formulas
) -> pd.DataFrame:
    by_cell = check.groupby(np.arange(len(check)) // len(design.labels))
    return pd.DataFrame(
        row
        for cell, (_, rows) in zip(design.cells, by_cell, strict=True)
        for row in compare_cell(design, cell, rows, batches, formulas)
    )


if __name__ == "__main__":
    with running(globals()) as job:
        for name, formulas in ("table", printed_formulas), ("corrected", corrected_formulas):
            tables = [
                compare(Design(**design), read_table(check), job.params.batches, formulas)
                for design, check in zip(job.params.designs, job.input.checks, strict=True)
            ]
            write_table(pd.concat(tables), job.output(name))
