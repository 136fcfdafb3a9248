"""The design of disjoint windows, and the bound on the paper's printed quantiles."""

import numpy as np
import pytest
from scipy import stats

from blocktau import kendall_matrix
from blocktau.risk import RadialLaw
from scripts.article import given_volatility, window_power
from scripts.article.window_contrasts import median_interval, summarise
from scripts.article.windows import WindowDesign, with_spectrum_of
from scripts.theory.feasible_quantiles import STOCKS, least_quantile
from tests.workflow.test_markets import market

DESIGN = WindowDesign(assets=12, ratios=[0.5], n_groups=4, seed=0)


def test_no_two_panels_share_a_return_and_the_groups_come_from_the_days_before():
    returns = np.arange(1.0, 130 * 30 + 1).reshape(130, 30)
    panels = [days for _, _, days in DESIGN.panels(returns, 0.5)]
    used = np.concatenate([window.ravel() for _, window, _ in panels])
    assert len(set(used)) == len(used) == 4 * 2 * 24 * 12
    assert all(np.array_equal(before + 24 * 30, window) for before, window, _ in panels)


@pytest.mark.parametrize("count", [5, 6, 9, 39])
def test_the_medians_interval_is_the_sign_tests(count):
    values = np.random.default_rng(count).standard_normal(count)
    expected = stats.quantile_test(values).confidence_interval(0.95)
    np.testing.assert_array_equal(
        median_interval(values), np.where(np.isnan(expected), [-np.inf, np.inf], expected)
    )


@pytest.mark.parametrize("strength", [0, 1.5])
def test_the_placebo_loses_on_later_taus_only_where_there_are_groups(strength):
    table = summarise(DESIGN.run(market(strength, 500, 12), np.arange(12) % 4))
    placebo = table.set_index("contrast").loc["tau_error: shuffled groups / block"]
    assert placebo["high"] > 1 and (placebo["low"] > 1) == (strength > 0)


def test_a_simulated_market_shows_its_planted_effects():
    design = WindowDesign(assets=60, ratios=[0.5], n_groups=4, seed=0)
    returns = window_power.simulated_returns(rng := np.random.default_rng(0), "groups", design)
    found = window_power.detections(returns, rng, "groups", design)
    assert found == {"quantile": True, "tau_error": True}


def test_a_matrix_keeps_its_entries_if_it_is_given_its_own_spectrum():
    tau = kendall_matrix(market(1, 100, 8))
    np.testing.assert_allclose(with_spectrum_of(np.sin(np.pi / 2 * tau), tau), tau, atol=1e-9)


@pytest.mark.parametrize("slope", [0, 2])
def test_conditioning_predicts_better_only_if_tau_depends_on_the_covariate(slope):
    rng = np.random.default_rng(0)
    z = rng.random(1500)
    returns = rng.standard_normal((1500, 6)) + (slope * z * rng.standard_normal(1500))[:, None]
    errors = given_volatility.errors(returns, z, np.arange(6) % 2, 300, 300, [0.2])
    table = given_volatility.summarise(errors).set_index(["bandwidth", "averaging"])
    assert (table["over_naive"][0.2, "naive"] < 1) == (slope > 0)


@pytest.mark.parametrize("seed", range(5))
def test_no_data_set_has_a_quantile_below_the_bound(seed):
    rng = np.random.default_rng(seed)
    distances = STOCKS * rng.lognormal(rng.normal(0, 0.5), rng.uniform(0.1, 2), 50)
    given, found = (RadialLaw.estimate(distances, STOCKS, h).quantile(0.05) for h in (20, 100))
    assert least_quantile(given, 20, 100) - 0.001 <= found
