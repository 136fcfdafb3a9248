"""`blocktau risk`: prints the next day's VaR, and writes its report."""

import argparse
import io
import json
import math
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from blocktau.cli._extras import require_extra
from blocktau.cli._reading import add_reading_options, by_reader
from blocktau.cli._watching import INTERRUPTED, watched

NEEDS_ATTENTION = 3
EXIT_CODES = (
    "The exit code is 0 for a result, 1 for input that cannot be used, 2 for a wrong option, 3 for "
    "a serious alert or a VaR above --limit, and 130 after Ctrl-C."
)


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def trade(text: str) -> tuple[str, float]:
    ticker, amount = text.rsplit("=", 1)
    return ticker, float(amount)


def parser() -> argparse.ArgumentParser:
    command = argparse.ArgumentParser(
        prog="blocktau risk",
        description="Print the next day's Value at Risk, and write report.pdf and tables/.",
        epilog=EXIT_CODES,
        argument_default=argparse.SUPPRESS,
    )
    add = command.add_argument
    add("prices", type=Path, metavar="PRICES", help="a file or a folder of daily closing prices")
    add(
        "--weights",
        type=Path,
        metavar="FILE",
        help="a table with the columns ticker and weight. "
        "By default, a portfolio worth 100 holds every asset equally",
    )
    add(
        "--quantities",
        type=Path,
        metavar="FILE",
        help="a table with the columns ticker and quantity, in place of the weights. Either table "
        "may also have the columns side, account, currency and date",
    )
    add(
        "--fx",
        type=Path,
        metavar="FILE",
        help="daily exchange rates: a column for each currency, with its price in the book's",
    )
    add("--currency", metavar="CODE", help="the book's own currency, such as EUR")
    add(
        "--groups",
        type=Path,
        metavar="FILE",
        help="a table with the columns ticker and group. "
        "By default the groups are found from the returns",
    )
    add("--as-of", metavar="DATE", help="the last day whose prices are used, such as 2020-03-13")
    add(
        "--out",
        type=Path,
        metavar="FOLDER",
        help="where to write (default: risk/NAME, for prices in NAME.csv)",
    )
    add(
        "--value",
        dest="portfolio_value",
        type=positive,
        metavar="AMOUNT",
        help="the value of the portfolio. Without it, the weights are amounts of money",
    )
    add(
        "--weights-as",
        choices=["fractions", "percent", "gross", "local", "amounts"],
        help="how the weights relate to --value; or, without it, whether they are in each row's "
        "currency (local) or in the book's (amounts)",
    )
    add(
        "--method",
        metavar="NAME",
        help="dynamic (the default), static (the paper's), another "
        "built-in method, or FILE.py:CLASS for your own",
    )
    add(
        "--alphas",
        type=float,
        nargs="+",
        metavar="ALPHA",
        help="the probabilities that the loss exceeds the VaR; by default 0.01 0.025 0.05 0.1",
    )
    add("--horizon", type=int, metavar="DAYS", help="the days of the longer VaR; by default 10")
    add(
        "--replay",
        dest="replays",
        nargs=2,
        action="append",
        metavar=("FIRST", "LAST"),
        help="also give the loss of today's book between the closes of two past days",
    )
    add(
        "--trade",
        dest="trades",
        type=trade,
        action="append",
        metavar="TICKER=AMOUNT",
        help="also give the VaR after adding this amount, which is negative for a sale",
    )
    add = command.add_argument_group("for a scheduled job").add_argument
    add("--json", action="store_true", help="print one JSON object, and nothing else")
    add(
        "--no-report",
        dest="report",
        action="store_false",
        help="skip the rival methods and the PDF",
    )
    add(
        "--limit",
        type=positive,
        metavar="AMOUNT",
        help="exit with 3 if the one-day VaR at the smallest alpha exceeds this",
    )
    add("--strict", action="store_true", help="refuse a fault in any position, however small")
    add(
        "--dismiss",
        action="append",
        metavar="CODE[:TICKER][:DATE]",
        help="drop an alert that you have checked, such as possible_split:AAPL:2020-08-31",
    )
    add_reading_options(command)
    return command


def main(arguments: list[str]) -> int:
    options = by_reader(vars(parser().parse_args(arguments)))
    as_json, limit = options.pop("json", False), options.get("limit")
    if has_report := options.get("report", True):
        require_extra("report", "arch", "matplotlib", "typst")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the methods have the cores between them
    options |= {key: path.expanduser() for key, path in options.items() if isinstance(path, Path)}
    trades = options.pop("trades", [])
    options["trades"] = {name: sum(x for own, x in trades if own == name) for name, _ in trades}

    def work(progress: Callable[[str], None]) -> Any:
        from blocktau.report import write_report

        return write_report(**options, progress=progress)

    try:
        with redirect_stdout(sys.stderr if as_json else sys.stdout):  # a user's method may print
            assessment = watched(work)
    except (ValueError, OSError, MemoryError) as error:
        from blocktau.risk import DataError

        if not isinstance(error, DataError):
            sys.exit(f"blocktau: {error}")
        from blocktau.cli._summary import alert_lines, refusal_of

        summary = refusal_of(error, options)
        show(summary, alert_lines(summary), as_json)
        print("blocktau: There is no VaR, since an alert is serious.", file=sys.stderr)
        return NEEDS_ATTENTION
    except KeyboardInterrupt:
        return INTERRUPTED

    from blocktau.cli._summary import lines_of, summary_of

    summary, out = summary_of(assessment, limit), assessment.facts["folder"].resolve()
    summary["report"] = str(out / "report.pdf") if has_report else None
    show(summary, [*lines_of(summary), f"See {summary['report'] or out / 'tables'}"], as_json)
    return NEEDS_ATTENTION if limit and summary["limit"]["exceeded"] else 0


def show(summary: dict[str, Any], lines: Iterable[str], as_json: bool) -> None:
    from blocktau.storage import plain

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a ticker may be in any script
    print(json.dumps(plain(summary), indent=1) if as_json else "\n".join(lines))
