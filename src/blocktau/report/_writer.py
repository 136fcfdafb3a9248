"""Writes the risk report and its tables from a user's files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from runpy import run_path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib.style

from blocktau.checksums import checksum
from blocktau.prices import read_prices
from blocktau.report._figures import backtest_figure
from blocktau.report._matching import groups_for, weights_for
from blocktau.report._provenance import provenance
from blocktau.report._style import STYLE, save_figure
from blocktau.report._typeset import REPORT, typeset
from blocktau.risk import Assessment, PositionSizing, assess, audit_prices, rank_forecasts
from blocktau.storage import write_facts, write_table

RECORD = "report_provenance.json"


def write_report(
    prices: Path | str,
    out: Path | str,
    *,
    weights: Path | str | None = None,
    groups: Path | str | None = None,
    method: Any = "dynamic",
    alphas: Sequence[float] | None = None,
    horizon: int | None = None,
    as_of: str | None = None,
    portfolio_value: float | None = None,
    read_weights: Mapping[str, Any] | None = None,
    read_groups: Mapping[str, Any] | None = None,
    **reading: Any,
) -> Assessment:
    """Write the risk report of a portfolio from its files, as the command `blocktau risk` does.

    Nothing in `out` is replaced until the whole report is ready. It needs the extra `report`.

    Args:
        prices: A file or folder of daily closing prices.
        out: The folder for `report.pdf` and its `tables/`.
        weights: A file with a ticker and a weight in each row. By default all are equal.
        groups: A file with a ticker and a group in each row. By default the groups are found.
        method: The headline method: a name, a `blocktau.risk.Forecaster` class, or the text
            "FILE.py:NAME" for the class of that name in a file.
        alphas: The probabilities of a loss above the VaR; by default 1%, 2.5%, 5% and 10%.
        horizon: The number of days of the second, longer VaR; by default 10.
        as_of: The last day whose prices are used, such as "2020-03-13".
        portfolio_value: The value to which the weights are scaled. By default, given weights are
            the amounts held, and equal weights are worth 100 together.
        read_weights: Keyword arguments for `blocktau.read_weights`.
        read_groups: Keyword arguments for `blocktau.read_groups`.
        **reading: Keyword arguments for `blocktau.read_prices`, such as `date_format`.

    Returns:
        The tables and facts that the report shows.

    Raises:
        ValueError: If a file is ambiguous or wrong, or if the files do not match each other.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (60, 2))
        >>> dates = pd.bdate_range("2024-01-01", periods=60)
        >>> pd.DataFrame(np.exp(steps.cumsum(0)), dates, ["A", "B"]).to_csv("prices.csv")
        >>> bt.report.write_report("prices.csv", "report").facts["days"]
        59
    """
    prices, out = Path(prices), Path(out)
    files = {"Prices": prices, "Weights": weights, "Groups": groups}
    config = {name.lower(): path and str(path) for name, path in files.items()} | reading
    config |= {"headline": getattr(method, "__name__", str(method)), "as_of": as_of}
    config |= {
        "forecast_alphas": alphas,
        "horizon_days": horizon,
        "portfolio_value": portfolio_value,
    }
    config |= {"read_weights": read_weights, "read_groups": read_groups}
    if isinstance(method, str) and ".py:" in method:
        files["Method"], _, name = method.rpartition(":")
        if (method := run_path(str(files["Method"])).get(name)) is None:
            raise ValueError(f"{files['Method']} defines no {name}.")
    chosen: Any = {"alphas": alphas, "horizon": horizon, "method": method, "as_of": as_of}
    settings = {key: value for key, value in chosen.items() if value is not None}

    closes = read_prices(prices, **reading)
    of_weights = {"decimal": reading.get("decimal"), **(read_weights or {})}
    amounts = weights_for(weights, list(closes.columns), **of_weights) if weights else None
    tickers = [ticker for ticker in closes.columns if amounts is None or ticker in amounts]
    labels = groups_for(groups, closes[tickers], **(read_groups or {})) if groups else None
    data = {name: checksum(path) for name, path in files.items() if path}

    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".draft", dir=out) as folder:
        assessment = assess(closes, PositionSizing(amounts, portfolio_value), labels, **settings)
        assets, jumps, overview = audit_prices(closes.loc[: assessment.facts["last"]], tickers)
        source = {"kind": "file", "name": prices.resolve().name, "failed": {}}
        tables = {
            "audit_assets": assets,
            "audit_jumps": jumps,
            "backtests": rank_forecasts(assessment.daily),
        }
        draft = Path(folder)
        write_results(draft, assessment, tables, {"audit": overview, "source": source})
        results = {file.relative_to(draft): file for file in sorted(draft.glob("*/*"))}
        record = provenance(config, data, results)
        (draft / "report.pdf").write_bytes(typeset(REPORT, results, record, draft / RECORD, RECORD))
        # An old report must never sit beside new tables.
        (out / "report.pdf").unlink(missing_ok=True)
        for result in [*results, Path(RECORD), Path("report.pdf")]:
            (out / result).parent.mkdir(exist_ok=True)
            (draft / result).replace(out / result)
    return assessment


def write_results(
    folder: Path, assessment: Assessment, tables: dict[str, Any], facts: dict[str, Any]
) -> None:
    for kind in ("tables", "market", "figures"):
        (folder / kind).mkdir()
    for name, table in (assessment.tables | tables).items():
        write_table(table, folder / f"tables/{name}.csv")
    for name, content in (facts | {"next_day": assessment.facts}).items():
        write_facts(content, folder / f"market/{name}.json")
    with matplotlib.style.context(STYLE):
        save_figure(
            backtest_figure(assessment.tables["backtest_days"]), [folder / "figures/backtest.pdf"]
        )
