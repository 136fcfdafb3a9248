"""The checks can fail."""

from functools import cache

import numpy as np
import pytest

from blocktau.storage import write_table
from scripts.claims import judge, simulations, variances
from scripts.claims.results import Results
from scripts.claims.verdicts import INCONCLUSIVE, NOT_TESTED, REFUTED, REPRODUCED, between, zero
from scripts.simulation.design import Design
from scripts.simulation.shard import simulate
from scripts.simulation.summarise import summarise
from scripts.theory import printed
from scripts.theory.agreement import agreement
from scripts.theory.compare import compare
from tests.reference import AVERAGINGS

TAU = 0.3
SETTINGS = {"b1": 3, "b2": 4, "tau11": 0.5, "tau22": 0.5, "tau12": TAU}
DESIGN = Design("variance_gaussian", 1, "gaussian", SETTINGS, [{}], {"n": [8]}, None, AVERAGINGS)


@cache
def estimates():
    return simulate(DESIGN, 0, 20_000)


@pytest.fixture
def study(tmp_path):
    def results_of(shard):
        summary, contrasts = summarise(DESIGN, [shard])
        check = compare(DESIGN, summary, 2)
        tables = {f"checks/{name}": check for name in variances.UNBIASED_IN}
        tables |= {
            "contrasts/sample_size": contrasts,
            "tables/printed_formulas": printed.compare(DESIGN, check, 2),
        }
        for name, table in tables.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            write_table(table, tmp_path / f"{name}.csv")
        return Results(tmp_path / f"{name}.csv" for name in tables)

    return results_of


@pytest.mark.parametrize(
    ("claim", "fault"),
    [
        (variances.block_variance, lambda x: TAU + (x - TAU) * 1.1**0.5),
        (variances.diag_variance, lambda x: TAU + (x - TAU) * 0.9**0.5),
        (variances.unbiased, lambda x: x + np.array([0, 0, 0.015, 0, 0])[:, None, None]),
        (simulations.averaging_helps_at_every_n, lambda x: x[:, [1, 0, 2, 3, 4]]),
        (variances.row_variance, lambda x: x[:, [0, 1, 3, 2, 4]]),
    ],
    ids=["variance 10% high", "variance 10% low", "biased", "naive for block", "row for diag"],
)
def test_a_fault_flips_a_verdict_and_stops_the_run(study, claim, fault):
    sound = study(estimates())
    assert claim.decide(sound).verdict == REPRODUCED
    assert len(agreement({"x": sound.table("checks/sample_size")})) == 1
    faulty = study(fault(estimates()))
    assert claim.decide(faulty).verdict == REFUTED
    with pytest.raises(ValueError, match="standard errors from its exact value"):
        agreement({"x": faulty.table("checks/sample_size")})


def test_too_few_replications_are_inconclusive(study):
    results = study(estimates()[:, :, :100])
    assert variances.block_variance.decide(results).verdict == INCONCLUSIVE
    assert variances.unbiased.decide(results).verdict == INCONCLUSIVE
    assert results.if_simulation_agrees("sample_size", REFUTED) == INCONCLUSIVE


def test_the_misprinted_parts_are_off_by_the_factors_that_the_algebra_gives(study):
    table = study(estimates()).table("tables/printed_formulas").set_index("part")
    ratio = table["printed"] / table["right"]
    np.testing.assert_allclose(ratio["theorem (vi)"], 3 / 12)
    np.testing.assert_allclose(ratio["theorem (v)"], (3 / 12) ** 2)
    np.testing.assert_allclose(
        ratio[["theorem (ii)", "corollary (vi)", "theorem (vi), factor mended"]], 1
    )


def test_a_claim_whose_results_are_absent_is_not_tested(study):
    assert judge.finding(variances.random_first_term, study(estimates())).verdict == NOT_TESTED


def test_rules_allow_for_the_number_of_comparisons():
    assert zero([3.5], 1, 10) == REFUTED
    assert zero([3.5] + [0] * 99, 1, 10) == REPRODUCED
    assert [between([x], 1, low=0) for x in (-4, 2, 4)] == [REFUTED, INCONCLUSIVE, REPRODUCED]
