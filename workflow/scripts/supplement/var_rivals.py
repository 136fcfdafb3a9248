"""The dynamic VaR, with and without averaging, beside its rivals on three kinds of book."""

from functools import partial

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.risk import ESTIMATION_DAYS, backtest, score_forecasts
from blocktau.simulation import stream
from blocktau.storage import write_table
from scripts.article.sample import read_returns, well_traded
from scripts.job import running

LEAST_DAYS = 100
# Nobody holds these books. Every method is to be scored on the same returns, flaws included.
FLAWS = (
    *("wrong_price", "large_move", "possible_split", "stale_prices", "sparse_prices"),
    *("repeated_rows", "missing_days", "not_daily"),
)


def books(returns: Floats, seed: int) -> dict[str, Floats]:
    """Returns three books of the assets that trade before the backtest begins.

    The hedged pair holds the two most correlated assets, long in the first and short in the second.
    """
    before = returns[: min(ESTIMATION_DAYS, len(returns) // 2)]
    long, mixed, pair = np.zeros((3, returns.shape[1]))
    if len(returns) < LEAST_DAYS or len(kept := well_traded(before)) < 2:
        return {}
    long[kept], mixed[kept] = 1, stream(seed, "long-short book").standard_normal(len(kept))
    # The two triangles differ by rounding, which would let the CPU choose the long asset.
    first, second = np.triu_indices(len(kept), 1)
    correlation = np.asarray(np.corrcoef(np.nan_to_num(before[:, kept]).T))
    closest = correlation[first, second].argmax()
    pair[kept[[first[closest], second[closest]]]] = 1, -1
    return {"long": long, "long-short": mixed, "hedged pair": pair}


def compare(returns: pd.DataFrame, alphas: list[float], seed: int) -> pd.DataFrame:
    prices, tables = returns.cumsum().transform(np.exp), []
    for book, amounts in books(returns.to_numpy(), seed).items():
        tested = partial(backtest, prices, amounts, alphas=alphas, dismiss=FLAWS)
        daily = tested().daily
        if np.count_nonzero(amounts) > 2:
            plain = tested(methods="dynamic", groups=None).daily
            daily = pd.concat([daily, plain.assign(method="dynamic, no averaging")])
        table = score_forecasts(daily, 1)
        rank = table.groupby("alpha")["quantile_loss"].rank(method="min")
        tables.append(table.assign(book=book, rank=rank))
    return pd.concat(tables) if tables else pd.DataFrame(columns=["method", "alpha", "book"])


if __name__ == "__main__":
    with running(globals()) as job:
        returns = read_returns(job.input.returns, **job.params.extent)
        write_table(compare(returns, **job.params.settings), job.output("table"))
