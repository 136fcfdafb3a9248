"""The replication factor: more replications of every experiment, in more shards."""

import json
import re

import pandas as pd
import pytest

from blocktau.simulation import Design, replicate, simulate, summarise
from plan.config import load_config
from plan.costs import Costs
from plan.experiments import design, replications
from plan.scripted import scripted_experiments
from plan.shards import shards
from scripts.simulation.stored import design_of


@pytest.mark.parametrize("factor", [1, 10, 37, 1000])
def test_the_shards_cover_every_replication_once_and_grow_in_number(factor):
    usual, config = load_config({}), load_config({"replication_factor": factor})
    for name in [*config["experiments"], *scripted_experiments(config)]:
        ends = [[*map(int, span.split("-"))] for span in shards(config, name, Costs(config))]
        assert [start for start, _ in ends] == [0, *(stop for _, stop in ends[:-1])]
        assert ends[-1][1] == factor * replications(usual, name)
        assert len(ends) >= min(factor, 10)


def test_a_factor_multiplies_the_counts_and_keeps_the_first_replications(checkout):
    names = "tables/structure_test.csv", "summaries/block_size.csv"
    before = [pd.read_csv(checkout.folder / "out" / name) for name in names]
    (first,) = (checkout.folder / "out/shards/study-structure_test").glob("*.npy")
    written = first.stat().st_mtime_ns
    checkout.run(*(f"out/{name}" for name in names), "--config", "replication_factor=2")
    for name, table in zip(names, before, strict=True):
        assert pd.read_csv(checkout.folder / "out" / name)["replications"].equals(
            2 * table["replications"]
        )
    assert first.stat().st_mtime_ns == written


@pytest.mark.parametrize(
    "name", [name for name in scripted_experiments(load_config({})) if name.startswith("study-")]
)
def test_a_scripted_experiment_does_not_depend_on_its_shards(name):
    own = design_of(design(load_config({"comparisons": {"windows": {"assets": 12}}}), name))
    assert replicate(own, 1, 2).tobytes() == replicate(own, 0, 2)[:, :, 1:].tobytes()


def longest_request(checkout, *arguments):
    """In minutes, for the full study with a thousand times its replications."""
    checkout.edit_config(lambda config: config.update(load_config({})))
    settings = "--config", "replication_factor=1000", "outdir=large"
    plan = checkout.run(*arguments, "--plan", *settings, launcher=True)
    assert "core-hours" in plan and not (checkout.folder / "large").exists()
    return int(re.search(r"more than (\d+) minutes", plan)[1])


def test_at_a_thousand_times_no_job_asks_for_over_an_hour(checkout):
    assert 10 < longest_request(checkout, "all", "supplement", "--cores=8") <= 60


def test_a_job_asks_for_the_time_that_it_needs_on_the_cores_that_it_gets(checkout):
    costs = json.loads((path := checkout.folder / "workflow/plan/costs.json").read_text())
    costs["full"]["summarise taus"][1] = 10  # seconds, and so hours at this size
    path.write_text(json.dumps(costs))
    one, two = (
        longest_request(checkout, "large/summaries/taus.csv", f"--cores={cores}")
        for cores in (1, 2)
    )
    assert two > 120 and one == pytest.approx(2 * two, abs=1)


def test_a_summary_is_the_same_on_any_number_of_threads():
    settings = {"block_size": 2, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
    own = Design("a", 1, "gaussian", settings, grid={"n": [4, 6, 8]}, estimators=["naive", "block"])
    shards = [simulate(own, 0, 50)]
    for alone, shared in zip(summarise(own, shards), summarise(own, shards, 3), strict=True):
        pd.testing.assert_frame_equal(alone, shared, check_exact=True)
