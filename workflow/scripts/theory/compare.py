"""Sets the theory's variances beside an experiment's summary."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau.storage import read_table, write_table
from scripts.job import running
from blocktau.simulation import Cell, Design
from scripts.theory.laws import block_concordances, inclusion, kinds_of, pair_taus, right_variance
from scripts.theory.scores import relative_gap

Row = dict[str, float]
# The asymptotic variances need a constant block, up to the error of the integration.
CONSTANT = 1e-9


def finite_sample(design: Design, cell: Cell, batches: int) -> Iterator[Row]:
    if cell.model.pair_taus:
        block = block_concordances(design, cell, batches)
        for name in design.estimators:
            exact = right_variance(block, cell, name)
            row = {"exact": exact.value, "exact_se": exact.se}
            if np.ptp(pair_taus(block)) < CONSTANT:
                limit = theory.asymptotic_variance(block, inclusion(cell, name).ravel())
                row["asymptotic"] = limit.value / cell["n"]
            yield row
        return
    kinds, n = kinds_of(design, cell, batches), cell["n"]
    for name in design.estimators:
        shares = theory.kind_shares(name, *cell.sizes, cell.n_pairs)
        exact = theory.variance(kinds, n, shares)
        yield {
            "exact": exact.value,
            "exact_se": exact.se,
            "asymptotic": theory.asymptotic_variance(kinds, shares).value / n,
            "large_block": theory.variance(kinds, n, theory.large_block_shares(name)).value,
        }


def conditional(design: Design, cell: Cell) -> Iterator[Row]:
    """`theorem` takes the whole kernel, as the paper does. `asymptotic` cuts it at the edges."""
    at = design.points[:, 0]
    laws = [theory.gaussian_kinds(t[0, 0], t[1, 1], t[0, 1]) for t in cell.sampler.given(at).tau]

    def scaled(shares: np.ndarray, support: tuple[float, float]) -> list[float]:
        values = [
            theory.conditional_variance(
                theory.asymptotic_variance(kinds, shares).value,
                cell["n"],
                cell["bandwidth"],
                kernel=cell.kernel,
                at=z,
                support=support,
            )
            for z, kinds in zip(at, laws, strict=True)
        ]
        return [*values, float(np.mean(values))]

    for name in design.estimators:
        shares = theory.kind_shares(name, *cell.sizes, cell.n_pairs)
        columns = {
            "theorem": scaled(shares, (-np.inf, np.inf)),
            "asymptotic": scaled(shares, (0, 1)),
            "roughness": [theory.kernel_roughness(cell.kernel)] * (len(at) + 1),
        }
        yield from ({key: v[point] for key, v in columns.items()} for point in range(len(at) + 1))


def compare(design: Design, summary: pd.DataFrame, batches: int) -> pd.DataFrame:
    """The rows come in the summary's own order: cell, estimator, point."""
    if design.at and not design.cells[0].model.gaussian:
        return summary
    predicted = pd.DataFrame(
        row
        for cell in design.cells
        for row in (
            conditional(design, cell) if design.at else finite_sample(design, cell, batches)
        )
    )
    assert len(predicted) == len(summary)
    table = summary.join(predicted)
    if "exact" in table:
        gap, se = relative_gap(
            table["variance"], table["variance_se"], table["exact"], table["exact_se"]
        )
        table = table.assign(gap=gap, gap_se=se, z_score=gap / se)
        if "asymptotic" in table and "large_block" not in table:  # after the released columns
            table["asymptotic"] = table.pop("asymptotic")
    return table


if __name__ == "__main__":
    with running(globals()) as job:
        table = compare(
            Design(**job.params.design), read_table(job.input.summary), job.params.batches
        )
        write_table(table, job.output("check"))
