"""Joins the cases into one table, and writes it as the Markdown tables that the manual shows."""

from typing import Any

import pandas as pd

from blocktau.storage import read_table, write_table
from scripts.job import running

HEADINGS = {
    ("cases", "size"): "Size of the 5% tests",
    ("cases", "coverage"): "Coverage of the 95% intervals",
    ("cases", "power"): "Power of the 5% tests",
    ("backtests", "size"): "Size of the backtests",
    ("backtests", "power"): "Power of the backtests",
}
# A rate from fewer calls than this says too little to be shown.
LEAST_CALLS = 50


def cell(row: Any) -> str:
    """Write a rate in per cent, with its Monte Carlo error and the share of answers withheld."""
    if row.replications * (1 - row.withheld) < min(LEAST_CALLS, row.replications / 2):
        text = "none"
    else:
        text = f"{100 * row.rate:.1f} ± {100 * row.rate_se:.1f}"
        text += f" (w {100 * row.withheld:.0f})" if row.withheld >= 0.005 else ""
    return f"**{text}, fails**" if row.verdict == "fails" else text


def markdown(table: pd.DataFrame) -> str:
    judged = table[table["measure"] != "power"]
    parts = [
        f"Each entry comes from {table['replications'].max():,} samples. Of the {len(judged)} "
        f"sizes and coverages, {(judged['verdict'] == 'fails').sum()} fail."
    ]
    for (family, measure), heading in HEADINGS.items():
        rows = table[(table["family"] == family) & (table["measure"] == measure)]
        methods = rows["method"].unique()
        lines = [["Case", *(method.replace("_", " ") for method in methods)]]
        lines.append(["---"] * len(lines[0]))
        for case, own in rows.groupby("case", sort=False):
            cells = {row.method: cell(row) for row in own.itertuples()}
            lines.append(
                [str(case).replace("_", " "), *(cells.get(method, "") for method in methods)]
            )
        parts += [f"### {heading}", "\n".join(f"| {' | '.join(line)} |" for line in lines)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    with running(globals()) as job:
        table = pd.concat(map(read_table, job.input.cases), ignore_index=True)
        write_table(table, job.output("table"))
        job.output("page").write_text(markdown(table), encoding="utf-8")
