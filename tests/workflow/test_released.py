"""What a release stored still opens."""

import pandas as pd
import pytest
import yaml

from blocktau.cli._verify import main as verify
from blocktau.storage import read_facts, read_table
from plan.config import check_names, load_config
from scripts.markets.snapshots import open_snapshot, snapshot_for
from tests.workflow.checkout import ROOT
from tests.workflow.markets import made_up_prices
from verification.comparison import FAILURES, CheckedRun, Comparison
from verification.runs import Run

RELEASED = ROOT / "tests/released"


@pytest.mark.parametrize("name", ["config.yaml", "config2.yaml", "config3.yaml"])
def test_a_released_config_keeps_every_value(name):
    def kept(old, new):
        return all(kept(v, new[k]) for k, v in old.items()) if isinstance(old, dict) else old == new

    stored = yaml.safe_load((RELEASED / name).read_text())
    check_names(config := load_config(stored))
    assert kept(stored, config)


def test_a_released_snapshot_is_found_and_opened():
    request = read_facts(RELEASED / "snapshots/2024-01-01/snapshot.json")["request"]
    prices, facts = open_snapshot(snapshot_for(request, RELEASED / "snapshots", "2024-01-01"))
    assert prices.to_numpy().tolist() == made_up_prices(20, 3).to_numpy().tolist()
    assert list(facts["failed"]) == ["GONE.PA"]


# Their rows come from the walk forward, whose methods may grow and whose numbers were corrected.
WALKED = {
    "backtests": ["alpha", "refit", "method"],
    "next_day_var": ["as_of", "alpha"],
    "next_day_var_by_method": ["as_of", "alpha", "method"],
}


@pytest.mark.parametrize("stored", sorted(RELEASED.glob("tables/*")), ids=lambda path: path.stem)
def test_a_released_table_opens_and_is_what_the_study_still_makes(stored, built):
    now, then = read_table(built.folder / "out/tables" / stored.name), read_table(stored)
    assert list(now) == list(then)
    if keys := WALKED.get(stored.stem):
        assert len(now.merge(then, on=keys)) == len(then)
        return
    if "matrix" in then:  # the repaired model now counts the days with gaps
        now, then = (table[table["matrix"] == "unrepaired"] for table in (now, then))
    pd.testing.assert_frame_equal(now, then, rtol=1e-7)


RESULTS = RELEASED / "results2"
# These now rest on the shrunk correlation, which moves them little in the small study's market.
DECOMPOSED = {
    "tables/contributions.csv": (["alpha", "ticker"], "contribution"),
    "tables/group_contributions.csv": (["alpha", "group"], "contribution"),
    "tables/stress.csv": (["alpha", "correlations"], "var"),
}
# The other matrices were repaired in another way, or have left the comparison.
SAME_PORTFOLIOS = ["Ledoit-Wolf", "nonlinear shrinkage", "tau"]
AGAINST_DYNAMIC = ("loss_ratio", "loss_p")
# These come from other random streams than the stored ones. The columns given are simulated.
REDRAWN = {
    "tables/coverage.csv": ["truth", "coverage", "coverage_se"],
    "tables/bent_blocks.csv": ["mse", "mse_se"],
    "tables/find_groups.csv": ["right_number", "exact"],
    "tables/structure_test.csv": ["replications", "rejected", "rejected_se", "named"],
}
# So do these, which only the archive holds.
OF_SCRIPTS = [
    "shuffling",
    "uneven_limits",
    "conditional_factors",
    "drawn_pairs",
    "known_quantile",
    "sine_spectrum",
    "window_power",
]


@pytest.fixture(scope="module")
def two_markets(built, shared):
    def build(folder):
        checkout = built.copy(folder)
        made_up_prices(seed=1).to_csv(folder / "other.csv")
        targets = [f"out/{table.relative_to(RESULTS)}" for table in RESULTS.glob("markets/*/*/*")]
        checkout.run(*targets, "--config", "markets={other: {prices: other.csv}}")

    return shared("two markets", build).folder / "out"


@pytest.mark.parametrize(
    "name", sorted(str(table.relative_to(RESULTS)) for table in RESULTS.rglob("*.csv"))
)
def test_a_table_of_the_second_release_opens_and_has_the_same_numbers(name, two_markets):
    now, then = read_table(two_markets / name), read_table(RESULTS / name)
    assert set(then) <= set(now)
    if name.startswith("timings") or name == "claims.csv":  # these hold measured times
        assert len(now) >= len(then) > 0
        return
    if name in DECOMPOSED:
        keys, column = DECOMPOSED[name]
        ours, stored = (table.set_index(keys)[column].to_dict() for table in (now, then))
        assert ours == pytest.approx(stored, rel=0.05)
        return
    if name.endswith("minimum_variance.csv"):
        ours, stored = (table.set_index("method")["volatility"] for table in (now, then))
        assert list(ours[SAME_PORTFOLIOS]) == pytest.approx(list(stored[SAME_PORTFOLIOS]))
        return
    now = now[list(then)][: len(then)]
    if name == "tables/agreement.csv":  # the limit grows with the number of experiments
        now, then = (table.drop(columns="limit") for table in (now, then))
    if name == "tables/bent_blocks.csv":  # most of its values are exact
        is_exact = then["mse_se"] == 0
        assert list(now["mse"][is_exact]) == pytest.approx(list(then["mse"][is_exact]))
    now, then = (table.drop(columns=REDRAWN.get(name, [])) for table in (now, then))
    if name == "tables/var_rivals.csv":  # a rounding error made the stored pair the opposite trade
        now, then = (table[table["book"] != "hedged pair"] for table in (now, then))
    if "method" in then:
        # Where a GARCH fit stops depends on the CPU. The transposed row was wrong for equal groups.
        now, then = (
            table[~table.isin(["garch", "row_transposed"]).any(axis=1)]
            .drop(columns="rank", errors="ignore")
            .sort_values("method", kind="stable", ignore_index=True)
            for table in (now, then)
        )
    # The dynamic VaR's taus are rounded. That may move it by a thousandth, and a p-value by more.
    methods = then.get("method", pd.Series("", then.index))
    for column in then:
        moves = methods.astype(str).str.startswith("dynamic") | (column in AGAINST_DYNAMIC)
        for rows, rtol in ((~moves, 1e-6), (moves, 2e-2 if column.endswith("_p") else 1e-3)):
            ours, stored = now.loc[rows, column], then.loc[rows, column]
            pd.testing.assert_series_equal(ours, stored, rtol=rtol, atol=1e-9, check_dtype=False)


def test_a_released_archive_opens_and_the_study_still_makes_its_tables(built):
    archive = RELEASED / "archive1.zip"
    assert verify([str(archive), "--against", str(archive)]) == 0
    stored, now = Run.at(archive), Run.at(built.folder / "out")
    assert len(stored.tables) > 100
    assert [name for name in stored.tables if name not in now.tables] == []
    # The small study's claims rest partly on measured times, and the rest on the tables below.
    # The comments on REDRAWN, DECOMPOSED and SAME_PORTFOLIOS explain what else has changed.
    differences = Comparison(CheckedRun.of(now), CheckedRun.of(stored)).tables
    failing = [name for name, found in differences.items() if found.kind in FAILURES]
    books = ["minimum_variance", "var_rivals"]  # the latter for its hedged pair, as said above
    portfolios = [f"{folder}tables/{name}.csv" for folder in ("", "markets/own/") for name in books]
    redrawn = [*REDRAWN, *(f"tables/{name}.csv" for name in OF_SCRIPTS)]
    assert set(failing) <= {"claims.csv", *redrawn, *DECOMPOSED, *portfolios}
