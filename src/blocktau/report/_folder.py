"""Writes the folder of a risk report: its PDF, its tables, and the parts of the PDF."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from blocktau._typesetting import provenance
from blocktau.checksums import checksum
from blocktau.report._publishing import FIGURE, RECORD, REPORT_FILE, drafting, make_way
from blocktau.risk import Assessment, rank_forecasts
from blocktau.storage import plain, read_facts, write_facts, write_table


def write_assessment(
    assessment: Assessment,
    audit: tuple[pd.DataFrame, pd.DataFrame, dict[str, Any]],
    out: Path | str,
    source: dict[str, Any],
    config: dict[str, Any],
    data: Mapping[str, str | None],
    *,
    report: bool = True,
    progress: Callable[[str], None] = lambda stage: None,
) -> None:
    """Write the risk report of a portfolio that is already assessed, as `write_report` does.

    Args:
        assessment: The result of `blocktau.risk.assess`.
        audit: The result of `blocktau.risk.audit_prices`.
        out: The folder for `report.pdf` and its `tables/`.
        source: What the report says of the prices: their `name`, the assets that `failed` to give
            any, each with its reason, and optionally a `caveat`.
        config: The settings, for the report's provenance.
        data: The SHA-256 of each input, by its name, for the provenance too.
        report: If False, skip the PDF, and remove an earlier one.
        progress: A function that is told, in a few words, how far the work has come.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (60, 2))
        >>> dates = pd.bdate_range("2024-01-01", periods=60)
        >>> prices = pd.DataFrame(np.exp(steps.cumsum(0)), dates, ["A", "B"])
        >>> assessment = bt.risk.assess(prices, bt.risk.PositionSizing(), None)
        >>> audit = bt.risk.audit_prices(prices, ["A", "B"])
        >>> source = {"name": "simulated prices", "failed": {}}
        >>> bt.report.write_assessment(assessment, audit, "report", source, {}, {})
    """
    assets, jumps, overview = audit
    tables = assessment.tables | {
        "audit_assets": assets,
        "audit_jumps": jumps,
        "backtests": rank_forecasts(assessment.daily),
    }
    facts = {"next_day": assessment.facts, "audit": overview, "source": source}
    progress("writing the results")
    with drafting(Path(out)) as draft:
        for kind in ("tables", "market", "figures"):
            (draft / kind).mkdir()
        for name, table in tables.items():
            write_table(table, draft / f"tables/{name}.csv")
        for name, content in facts.items():
            write_facts(content, draft / f"market/{name}.json")
        if report:
            write_figure(draft, assessment)
            progress("typesetting the report")
        results = {file.relative_to(draft): file for file in sorted(draft.glob("*/*"))}
        write_facts(record := provenance(plain(config), data, results), draft / RECORD)
        if report:
            from blocktau.report._typeset import REPORT, typeset

            pdf = typeset(REPORT, results, record, draft / RECORD, RECORD)
            (draft / REPORT_FILE).write_bytes(pdf)
            with_pdf = read_facts(draft / RECORD) | {"pdf_sha256": checksum(draft / REPORT_FILE)}
            write_facts(with_pdf, draft / RECORD)
        progress("finishing")
        make_way(Path(out), draft)


def write_figure(folder: Path, assessment: Assessment) -> None:
    import matplotlib

    from blocktau._typesetting import save_figure, style_settings
    from blocktau.report._figures import backtest_figure

    with matplotlib.rc_context(style_settings()):
        save_figure(backtest_figure(assessment.tables["backtest_days"]), [folder / FIGURE])
