"""Writes the risk report and its tables from a user's files."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from runpy import run_path
from typing import Any

from blocktau.checksums import checksum
from blocktau.prices import read_prices
from blocktau.report._folder import write_assessment
from blocktau.report._matching import groups_for
from blocktau.report._positions import rates_in, sizing_of, statement_in
from blocktau.report._publishing import folder_for, require_own_folder
from blocktau.risk import Assessment, assess, audit_prices


def write_report(
    prices: Path | str,
    out: Path | str | None = None,
    *,
    weights: Path | str | None = None,
    quantities: Path | str | None = None,
    fx: Path | str | None = None,
    currency: str | None = None,
    groups: Path | str | None = None,
    method: Any = "dynamic",
    alphas: Sequence[float] | None = None,
    horizon: int | None = None,
    as_of: str | None = None,
    portfolio_value: float | None = None,
    weights_as: str | None = None,
    replays: Sequence[tuple[str, str]] = (),
    trades: Mapping[str, float] | None = None,
    dismiss: Iterable[str] = (),
    strict: bool = False,
    limit: float | None = None,
    report: bool = True,
    progress: Callable[[str], None] = lambda stage: None,
    read_weights: Mapping[str, Any] | None = None,
    read_quantities: Mapping[str, Any] | None = None,
    read_fx: Mapping[str, Any] | None = None,
    read_groups: Mapping[str, Any] | None = None,
    **reading: Any,
) -> Assessment:
    """Write the risk report of a portfolio from its files, as the command `blocktau risk` does.

    Nothing in `out` is replaced until the whole report is ready, and then only what an earlier
    report put there. The PDF needs the extra `report`.

    Args:
        prices: A file or folder of daily closing prices.
        out: The folder for `report.pdf` and its `tables/`. By default it is `risk/NAME` for prices
            in NAME.csv, or `risk/NAME-BOOK` for a second book, in BOOK.csv.
        weights: A file with a ticker and a weight in each row. By default all are equal.
        quantities: A file with a ticker and a number of shares in each row, in place of `weights`.
            Either file may also give sides, accounts, currencies and dates.
        fx: A file of exchange rates, with a row for each day and a column for each currency.
        currency: The portfolio's own currency, in which `fx` prices the others.
        groups: A file with a ticker and a group in each row. By default the groups are found.
        method: The headline method: a name, a `blocktau.risk.Forecaster` class, or the text
            "FILE.py:NAME" for the class of that name in a file.
        alphas: The probabilities of a loss above the VaR; by default 1%, 2.5%, 5% and 10%.
        horizon: The number of days of the second, longer VaR; by default 10.
        as_of: The last day whose prices are used, such as "2020-03-13".
        portfolio_value: The value to which the weights are scaled. By default, given weights are
            the amounts held, and equal weights are worth 100 together.
        weights_as: "fractions", "percent" or "gross": how the weights relate to that value. Or
            "local" or "amounts": whether each is in its row's currency, or in the portfolio's.
        replays: The first and last day of each past period to replay on today's amounts.
        trades: Amounts by ticker, whose effect on the VaR is to be shown.
        dismiss: The alerts that you have checked, as `blocktau.risk.forecast` takes them.
        strict: Whether to refuse a fault in any position, however small its effect.
        limit: The limit that the VaR is to be compared with, as `blocktau.risk.assess` takes it.
        report: If False, skip the rival methods and the PDF, and remove an earlier PDF.
        progress: A function that is told, in a few words, how far the work has come.
        read_weights: Keyword arguments for `blocktau.read_weights`.
        read_quantities: The same for the quantities, with `quantity_column` for their column.
        read_fx: Keyword arguments with which `blocktau.read_prices` reads the rates.
        read_groups: Keyword arguments for `blocktau.read_groups`.
        **reading: Keyword arguments for `blocktau.read_prices`, such as `date_format`.

    Returns:
        The tables and facts that the report shows. The fact `folder` says where they are.

    Raises:
        DataError: If a fault in the input could move the forecast or the backtest by a tenth.
        ValueError: If a file is ambiguous or wrong, if the files do not match each other, or if a
            file of yours is in the way.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (60, 2))
        >>> dates = pd.bdate_range("2024-01-01", periods=60)
        >>> pd.DataFrame(np.exp(steps.cumsum(0)), dates, ["A", "B"]).to_csv("prices.csv")
        >>> bt.report.write_report("prices.csv", "report").facts["days"]
        59
    """
    prices, dismiss = Path(prices), list(dismiss)
    if out is not None:
        require_own_folder(Path(out))
    if weights and quantities:
        raise ValueError("Give either weights or quantities, and not both.")
    files = {
        "Prices": prices,
        "Weights": weights,
        "Groups": groups,
        "Quantities": quantities,
        "FX": fx,
    }
    config = {name.lower(): path and str(path) for name, path in files.items()} | reading
    config |= {
        "headline": getattr(method, "__name__", str(method)),
        "as_of": as_of,
        "forecast_alphas": alphas,
        "horizon_days": horizon,
        "portfolio_value": portfolio_value,
        "weights_as": weights_as,
        "currency": currency,
        "dismiss": dismiss,
        "read_weights": read_weights,
        "read_quantities": read_quantities,
        "read_fx": read_fx,
        "read_groups": read_groups,
    }
    if isinstance(method, str) and ".py:" in method:
        files["Method"], _, name = method.rpartition(":")
        if (method := run_path(str(files["Method"])).get(name)) is None:
            raise ValueError(f"{files['Method']} defines no {name}.")

    progress("reading the files")
    closes, statement = read_prices(prices, **reading), None
    kind, own = ("quantities", read_quantities) if quantities else ("weights", read_weights)
    if held := weights or quantities:
        if Path(held).resolve() == prices.resolve():
            raise ValueError(f"{held} is the file of prices, and cannot hold the {kind} too.")
        settings = {"decimal": reading.get("decimal"), **(own or {})}
        statement = statement_in(held, kind, [*closes.columns], settings)
    rates = rates_in(fx, read_fx or {}) if fx else None
    money = {"value": portfolio_value, "weights_as": weights_as, "fx": rates, "currency": currency}
    sizing = sizing_of(statement, kind, closes, **money)
    tickers = [ticker for ticker in closes.columns if not statement or ticker in statement.sizes]
    grouped = closes.loc[:, closes.columns.isin([*tickers, *(trades or ())])]
    labels = groups_for(groups, grouped, **(read_groups or {})) if groups else None
    data = {name: checksum(path) for name, path in files.items() if path}

    chosen: Any = {"alphas": alphas, "horizon": horizon, "method": method, "as_of": as_of}
    assessment = assess(
        closes,
        sizing,
        labels,
        rivals=report,
        replays=replays,
        trades=trades,
        dismiss=dismiss,
        strict=strict,
        limit=limit,
        progress=progress,
        **{key: value for key, value in chosen.items() if value is not None},
    )
    audit = audit_prices(closes.loc[: assessment.facts["last"]], tickers)
    source = {"kind": "file", "name": prices.resolve().name, "failed": {}}
    with folder_for(out, config) as folder:
        write_assessment(
            assessment, audit, folder, source, config, data, report=report, progress=progress
        )
    return replace(assessment, facts=assessment.facts | {"folder": folder})
