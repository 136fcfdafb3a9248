"""One cell, row, label or file of a run is spoilt, and `verify` either disagrees or names it.

The run's checksums are made to match, so that only the comparison can find the fault.
"""

import hashlib
import io
import json
import random
from collections import Counter
from functools import cache

import numpy as np
import pandas as pd
import pytest

from tests.workflow.checkout import ROOT, SEEDS
from verification.comparison import CheckedRun, Comparison
from verification.runs import RECORDS, Run

SPOILS = 150
CIRCUMSTANCES = {
    "same": ({}, {}),
    "seed": ({"seed": 2}, {}),
    "processor": ({}, {"logarithms": "other"}),
    "both": ({"seed": 2}, {"logarithms": "other"}),
}
# Only an exceedance has a shortfall, and only a refuted claim a kind.
MAY_BE_EMPTY = ("shortfall_ratio", "shortfall_p", "kind")


@cache
def reference():
    run = Run.at(ROOT / "reference/quick")
    return CheckedRun.of(Run(run.place, {name: cache(read) for name, read in run.files.items()}))


def with_table(name, content, circumstances):
    settings, machine = CIRCUMSTANCES[circumstances]
    changed = {name: content}
    for file in reference().run.files.keys() & RECORDS.values():
        record = json.loads(reference().run.files[file]()) | machine
        record["config"] |= settings
        if name in record["results"]:
            record["results"][name] = hashlib.sha256(content).hexdigest()
        changed[file] = json.dumps(record).encode()
    files = reference().run.files | {file: new.__bytes__ for file, new in changed.items()}
    return CheckedRun.of(Run(reference().run.place, files))


def is_number(text):
    return np.isfinite(pd.to_numeric(text, errors="coerce"))


def with_another_cell(table, row, column, rng):
    text = table.loc[row, column]
    table.loc[row, column] = str(1e3 * (abs(float(text)) + 1e3)) if is_number(text) else f"x{text}"
    return table


def with_an_undefined_cell(table, row, column, rng):
    table.loc[row, column] = rng.choice(["", "inf"]) if is_number(table.loc[row, column]) else ""
    return table


def without_a_row(table, row, column, rng):
    return table.drop(row)


def with_a_row_twice(table, row, column, rng):
    return table.loc[[*table.index, row]]


def with_another_heading(table, row, column, rng):
    return table.rename(columns={column: "other"})


def emptied(table, row, column, rng):
    return pd.DataFrame()


OTHERS = [with_an_undefined_cell, without_a_row, with_a_row_twice, with_another_heading, emptied]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("circumstances", CIRCUMSTANCES)
def test_a_spoilt_table_never_agrees_unless_its_cell_is_named_as_not_compared(circumstances, seed):
    rng, outcomes = random.Random(f"{circumstances} {seed}"), Counter()
    for name in rng.sample(reference().run.tables, SPOILS):
        table = pd.read_csv(io.BytesIO(reference().run.files[name]()), dtype=str, na_filter=False)
        if table.empty:
            continue
        spoil, row = rng.choice([with_another_cell, rng.choice(OTHERS)]), rng.randrange(len(table))
        column = rng.choice([column for column in table if table.loc[row, column] != ""])
        table = spoil(table, row, column, rng)
        spoilt = with_table(name, table.to_csv(index=False).encode(), circumstances)
        comparison = Comparison(spoilt, reference())
        outcomes[comparison.agrees] += 1
        if comparison.agrees:
            assert spoil is with_another_cell or column in MAY_BE_EMPTY, (name, column)
            told = f"columns with differences that cannot be judged ({column}): {name}"
            assert told in comparison.omissions(in_full=True), (name, spoil.__name__)
            assert "seed" in CIRCUMSTANCES[circumstances][0] or name.startswith(
                ("timings", "claims")
            )
    assert outcomes[True] < outcomes[False] / 5
