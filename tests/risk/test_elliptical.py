import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

from blocktau.risk import RadialLaw, elliptical_var, fit_elliptical
from blocktau.risk._elliptical.distances import squared_distances
from tests.reference import assert_close, sample

GROUPS = np.repeat(np.arange(4), [46, 46, 84, 64])
TAU = np.where(np.eye(240), 1, np.where(GROUPS[:, None] == GROUPS, 0.3, 0.15))
CORRELATION = np.sin(np.pi / 2 * TAU)


def mean_ratio_to_truth(n, df, **options):
    rng, root = np.random.default_rng(n), np.linalg.cholesky(CORRELATION)
    truth = (stats.t(df) if df else stats.norm).isf(0.05) * np.sqrt(CORRELATION.mean())
    ratios = []
    for _ in range(20):
        returns = rng.standard_normal((n, 240)) @ root.T
        returns /= np.sqrt(rng.chisquare(df, (n, 1)) / df) if df else 1
        ratios.append(elliptical_var(returns, groups=GROUPS, **options).var / truth)
    return np.mean(ratios)


@pytest.mark.parametrize("df", [None, 5], ids=["Gaussian", "Student"])
@pytest.mark.parametrize(("n", "bar"), [(500, 0.08), (2000, 0.03)])
@pytest.mark.long
def test_block_var_is_near_the_truth_with_240_assets(df, n, bar):
    assert abs(mean_ratio_to_truth(n, df, repair=False) - 1) < bar
    assert abs(mean_ratio_to_truth(n, df) - 1) < bar


def test_more_assets_than_days_works():
    assert abs(mean_ratio_to_truth(120, None) - 1) < 0.25


def test_scaling_the_returns_scales_the_var_and_leaves_the_quantile():
    returns = sample(300, 240) / 100
    small, large = (elliptical_var(scale * returns, groups=GROUPS) for scale in (1, 100))
    expected = [small.quantile, 100 * small.var, 100 * small.es]
    np.testing.assert_allclose([large.quantile, large.var, large.es], expected, rtol=1e-8)


@pytest.mark.parametrize("p", [2, 3, 4, 9, 10, 99, 100, 101, 7.5])
def test_the_tail_is_a_mixture_of_beta_tails_near_and_far(p):
    law = RadialLaw.estimate(np.random.default_rng(0).chisquare(p, 50), p)
    for s in (0, 0.5, 2.3, 4, 7):
        expected = law.masses @ stats.beta.sf(s**2 / law.squared_radii, 0.5, (p - 1) / 2) / 2
        assert law.tail(s) == pytest.approx(expected, rel=1e-9, abs=0)


def test_tail_is_the_papers_double_integral_of_liebschers_generator():
    p, h, s = 5, 0.8, 1.3
    xi = np.random.default_rng(0).chisquare(p, 12) + 3
    centres = (1 + xi ** (p / 2)) ** (2 / p) - 1

    def generator(u):
        y = (1 + u ** (p / 2)) ** (2 / p) - 1
        kernel = 0.75 * np.maximum(0, 1 - (np.r_[y - centres, y + centres] / h) ** 2)
        slope = u ** (p / 2 - 1) * (1 + u ** (p / 2)) ** (2 / p - 1)
        sphere = np.pi ** (p / 2) / special.gamma(p / 2)
        return kernel.sum() / (len(xi) * h) * slope / (sphere * u ** (p / 2 - 1))

    def over_z(u):
        return integrate.quad(lambda z: (u - z**2) ** ((p - 3) / 2), s, u**0.5)[0]

    grid = np.linspace(s**2, xi.max() + 2 * h, 4000)
    integral = integrate.simpson([generator(u) * over_z(u) for u in grid], x=grid)
    expected = np.pi ** ((p - 1) / 2) / special.gamma((p - 1) / 2) * integral
    assert RadialLaw.estimate(xi, p, h).tail(s) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("p", [1, 2, 10, 240, 5000])
def test_a_chi_square_radius_gives_the_normal_quantile_and_shortfall(p):
    xi = stats.chi2(p).ppf((np.arange(20_000) + 0.5) / 20_000)
    law = RadialLaw.estimate(xi, p, bandwidth=1e-3)
    assert law.quantile(0.05) == pytest.approx(1.644854, abs=1e-3)
    assert law.partial_mean(1.644854) / 0.05 == pytest.approx(2.062713, abs=2e-3)


def test_an_eigenvalue_just_above_zero_does_not_inflate_the_var():
    returns = sample(4000, 3)
    nearly_singular = 2 / np.pi * np.arcsin([[1, 0.7, 0.7], [0.7, 1, 0], [0.7, 0, 1]])
    raw, repaired = (
        fit_elliptical(returns, nearly_singular, repair=repair).radial_law().quantile(0.05)
        for repair in (False, True)
    )
    assert raw > 4
    assert repaired == pytest.approx(1.645, rel=0.25)


def test_a_day_with_gaps_gets_the_distance_of_its_observed_part():
    correlation, day = np.corrcoef(sample(50, 4).T), np.array([0.3, np.nan, -1.2, 2.0])
    kept = [0, 2, 3]
    expected = day[kept] @ np.linalg.solve(correlation[np.ix_(kept, kept)], day[kept]) * 4 / 3
    assert_close(squared_distances(day[None], np.linalg.inv(correlation)), [expected])


def test_scattered_gaps_leave_the_var_near_that_of_the_whole_data():
    whole = sample(600, 80)
    gappy = np.where(np.random.default_rng(0).random(whole.shape) < 0.1, np.nan, whole)
    assert elliptical_var(gappy).var == pytest.approx(elliptical_var(whole).var, rel=0.05)


def test_weights_by_name_follow_the_names_and_may_be_short():
    returns = pd.DataFrame(sample(200, 3), columns=list("abc"))
    by_name = elliptical_var(returns, {"c": -1, "a": 2, "b": 0})
    assert by_name.var == elliptical_var(returns, [2, 0, -1]).var < by_name.es


RETURNS = pd.DataFrame(sample(50, 2), columns=["a", "b"])


@pytest.mark.parametrize(
    ("returns", "options", "cause"),
    [
        (RETURNS, {"alpha": 0.95}, "pass 0.05"),
        (RETURNS, {"bandwidth": -1}, "bandwidth"),
        (RETURNS, {"weights": [1]}, "length 1"),
        (RETURNS, {"weights": [1, np.nan]}, "missing or infinite for column 'b'"),
        (RETURNS, {"weights": {"a": 1, "b": 1, "z": 1}}, "'z'"),
        (RETURNS.assign(b=np.nan), {}, "empty in column 'b'"),
        (RETURNS.assign(b=-np.inf), {}, "infinite in column 'b'"),
        (RETURNS + 100, {}, "look like prices"),
        (RETURNS[:5], {}, "needs 10 days"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(returns, options, cause):
    with pytest.raises(ValueError, match=cause):
        elliptical_var(returns, **options)
