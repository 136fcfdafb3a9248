"""`blocktau risk`: prints the next day's VaR, and writes its report."""

import argparse
import io
import math
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from blocktau.cli._extras import require_extra
from blocktau.cli._reading import add_reading_options, by_reader

if TYPE_CHECKING:
    from blocktau.risk import Assessment


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def parser() -> argparse.ArgumentParser:
    command = argparse.ArgumentParser(
        prog="blocktau risk",
        description="Print the next day's Value at Risk, and write report.pdf and tables/.",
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
    add_reading_options(command)
    return command


def main(arguments: list[str]) -> int:
    options = by_reader(vars(parser().parse_args(arguments)))
    require_extra("report", "arch", "matplotlib", "typst")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the methods have the cores between them
    from blocktau.report import write_report

    options |= {key: path.expanduser() for key, path in options.items() if isinstance(path, Path)}
    out = options.setdefault("out", Path("risk", options["prices"].resolve().stem))
    try:
        assessment = write_report(**options)
    except (ValueError, OSError, MemoryError) as error:
        sys.exit(f"blocktau: {error}")
    except KeyboardInterrupt:
        return 130
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a ticker may be in any script
    print(*closing_lines(assessment), f"See {(out / 'report.pdf').resolve()}", sep="\n")
    return 0


def closing_lines(assessment: "Assessment") -> list[str]:
    table, scores = (assessment.tables[name] for name in ("next_day_var", "backtest_summary"))
    size = table["var"].abs().max()
    digits = min(9, max(0, 3 - math.floor(math.log10(size)))) if size else 0
    lines = [
        f"For the day after {table['as_of'][0]:%Y-%m-%d}, by the {table['method'][0]} method:",
        f"{'chance':>8}{'VaR':>16}{'shortfall':>16}   backtest",
    ]
    for row, score in zip(table.to_dict("records"), scores.to_dict("records"), strict=False):
        lines.append(
            f"{100 * row['alpha']:>7g}%{row['var']:>16,.{digits}f}{row['es']:>16,.{digits}f}   "
            f"{score['verdict']} (exceeded on {score['exceedances']:,} of {score['days']:,} days)"
        )
    return lines + [f"Warning: {sentence}" for sentence in assessment.facts["warnings"]]
