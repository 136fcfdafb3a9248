"""What a release stored still opens."""

import pandas as pd
import pytest
import yaml

from blocktau.storage import read_facts, read_table
from plan.config import check_names, load_config
from scripts.risk.snapshots import open_snapshot, snapshot_for
from tests.workflow.checkout import ROOT
from tests.workflow.markets import made_up_prices

RELEASED = ROOT / "tests/released"


def test_a_released_config_keeps_every_value():
    def kept(old, new):
        return all(kept(v, new[k]) for k, v in old.items()) if isinstance(old, dict) else old == new

    stored = yaml.safe_load((RELEASED / "config.yaml").read_text())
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


@pytest.mark.xdist_group("dag")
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
