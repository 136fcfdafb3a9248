"""From a user's files to the report and its tables."""

from collections.abc import Mapping
from inspect import signature
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib.style

from blocktau.checksums import checksum
from blocktau.prices import read_prices
from blocktau.report._figures import backtest_figure
from blocktau.report._matching import groups_for, weights_for
from blocktau.report._provenance import provenance
from blocktau.report._style import STYLE, save
from blocktau.report._typeset import REPORT, typeset
from blocktau.risk._assessment import Assessment, assess
from blocktau.risk._backtests.scoring import ranked
from blocktau.risk._book.audit import LIMITS, audit
from blocktau.risk._book.sizing import PositionSizing
from blocktau.storage import write_facts, write_table

RECORD = "report_provenance.json"


def write_report(
    prices: Path,
    out: Path,
    *,
    weights: Path | None = None,
    groups: Path | None = None,
    portfolio_value: float | None = None,
    read_weights: Mapping[str, Any] | None = None,
    read_groups: Mapping[str, Any] | None = None,
    **settings: Any,
) -> Assessment:
    """Write report.pdf and its results into `out`. Nothing there is replaced until all is ready.

    The `settings` are those of `read_prices` and of `assess`. `read_weights` and `read_groups`
    hold those of the readers so named.
    """
    reading = {
        key: settings.pop(key) for key in signature(read_prices).parameters if key in settings
    }
    closes = read_prices(prices, **reading)
    of_weights = {"decimal": reading.get("decimal"), **(read_weights or {})}
    amounts = weights_for(weights, list(closes.columns), **of_weights) if weights else None
    tickers = [ticker for ticker in closes.columns if amounts is None or ticker in amounts]
    labels = groups_for(groups, closes[tickers], **(read_groups or {})) if groups else None
    files = {"Prices": prices, "Weights": weights, "Groups": groups}
    data = {name: checksum(path) for name, path in files.items() if path}
    config = {name.lower(): path and str(path) for name, path in files.items()} | settings
    config |= reading | {"read_weights": read_weights, "read_groups": read_groups}
    config["portfolio_value"] = portfolio_value

    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".draft", dir=out) as folder:
        assessment = assess(closes, PositionSizing(amounts, portfolio_value), labels, **settings)
        assets, jumps, overview = audit(closes.loc[: assessment.facts["last"]], tickers, LIMITS)
        source = {"kind": "file", "name": prices.resolve().name, "failed": {}}
        tables = {
            "audit_assets": assets,
            "audit_jumps": jumps,
            "backtests": ranked(assessment.daily),
        }
        draft = Path(folder)
        write_results(draft, assessment, tables, {"audit": overview, "source": source})
        results = {file.relative_to(draft): file for file in sorted(draft.glob("*/*"))}
        record = provenance(config, data, results)
        (draft / "report.pdf").write_bytes(typeset(REPORT, results, record, draft / RECORD, RECORD))
        (out / "report.pdf").unlink(missing_ok=True)  # it must never stand beside other tables
        for name in [*results, Path(RECORD), Path("report.pdf")]:
            (out / name).parent.mkdir(exist_ok=True)
            (draft / name).replace(out / name)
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
        save(backtest_figure(assessment.tables["backtest_days"]), [folder / "figures/backtest.pdf"])
