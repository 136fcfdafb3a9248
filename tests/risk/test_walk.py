"""What holds for every method, since one walk forward serves them all."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from scipy.special import ndtri

from blocktau.risk import DataError, backtest, forecast, log_returns
from blocktau.risk._forecasters.choice import usual_methods
from blocktau.risk._forecasters.garch import fit_garch
from tests.risk.books import (
    DEGENERATE,
    crash_with_a_stale_position,
    one_factor,
    prices_of,
    with_storms,
)
from tests.workflow.markets import made_up_prices

METHODS = usual_methods()
PRICES = made_up_prices(330)  # a late listing, a delisting and holidays
AMOUNTS = pd.Series([5.0, -3, 1, 2, 4, 6, 3, -2, 1, 0, 1, 2], PRICES.columns)
UNCOVERED = ["left_out", "no_new_price", "short_history"]
CLEAN = prices_of(one_factor(300, 5))


@pytest.mark.parametrize("horizon", [1, 10])
@pytest.mark.parametrize("weights", [None, AMOUNTS], ids=["equal", "given"])
@pytest.mark.long
def test_a_forecast_is_the_backtests_next_row_whatever_comes_later(weights, horizon):
    daily = backtest(PRICES, weights, start=PRICES.index[30], horizon=horizon).daily
    for day in (30, 126, 189, 255, 300):
        spoilt = PRICES.copy()
        spoilt.iloc[day + 1 :] *= -3
        for method in METHODS:
            told = forecast(
                spoilt,
                weights,
                method=method,
                as_of=PRICES.index[day],
                horizon=horizon,
                dismiss=UNCOVERED,
            )
            row = daily[(daily["date"] == PRICES.index[day + 1]) & (daily["method"] == method)]
            np.testing.assert_allclose(told.table, row[["var", "es"]], rtol=1e-12)
            np.testing.assert_allclose(told.contributions.sum(), told.table["var"], rtol=1e-9)


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.integers(12, 150), st.integers(1, 6), st.floats(0, 0.4))
def test_any_gaps_and_still_prices_give_ordered_finite_forecasts(seed, days, assets, share):
    rng = np.random.default_rng(seed)
    returns = one_factor(days, assets + 1, seed)
    returns.iloc[: rng.integers(days), 1] = 0
    prices = prices_of(returns)
    prices.iloc[:, 1:] = prices.iloc[:, 1:].mask(rng.random((days + 1, assets)) < share)
    result = backtest(prices, rng.standard_normal(assets + 1), start=prices.index[0])
    daily = result.daily.set_index(["method", "date", "alpha"])
    assert np.isfinite(daily).all(axis=None) and (daily["es"] >= daily["var"] - 1e-15).all()
    assert (daily["var"].unstack().diff(axis=1).iloc[:, 1:] <= 1e-15).all(axis=None)


@pytest.mark.parametrize("horizon", [1, 5])
def test_a_loss_is_what_the_book_lost(horizon):
    daily = backtest(PRICES, AMOUNTS, methods="ewma", alphas=0.05, horizon=horizon).daily
    marked = PRICES.ffill().bfill()
    lost = (1 - marked.shift(1 - horizon) / marked.shift()) @ AMOUNTS
    np.testing.assert_allclose(daily["loss"], lost[daily["date"]], atol=1e-12)
    assert daily["date"].iloc[-1] == PRICES.index[-horizon]


def test_the_rivals_are_the_textbook_ones():
    losses = -CLEAN.pct_change().iloc[1:].mean(axis=1)
    sd = (losses**2).ewm(alpha=0.06).mean() ** 0.5
    shocks = (losses / sd.shift()).iloc[5:]
    expected = {
        "historical": losses.quantile(0.95),
        "ewma": 1.6448536 * sd.iloc[-1],
        "filtered_historical": np.quantile(shocks, 0.95, method="weibull") * sd.iloc[-1],
    }
    logs = -log_returns(CLEAN).iloc[:252].mean(axis=1)
    expected["Gaussian"] = logs.mean() + 1.6448536 * logs.std()
    for method, var in expected.items():
        assert forecast(CLEAN, method=method).table["var"][0.05] == pytest.approx(var)
    normal = forecast(CLEAN, method="ewma").table.loc[0.05]
    assert normal["es"] / normal["var"] == pytest.approx(2.062713 / 1.644854)


def test_garch_is_archs_own_forecast():
    arch = pytest.importorskip("arch")
    prices = prices_of(with_storms(640, 1)[0])
    gains = prices["S0"].pct_change().iloc[1:]
    unit = gains[:630].std(ddof=0)
    model = arch.arch_model(gains / unit, mean="zero", o=1, dist="t")
    best = model.fit(last_obs=630, disp="off")
    # Where a search stops on a flat likelihood depends on the CPU, so the heights are compared.
    result = forecast(prices, method="garch", horizon=5)
    own = fit_garch(result.holdings.history.losses[:630])
    ours = model.fix([own.omega / unit**2, *own[1:4], best.params["nu"]], last_obs=630)
    assert ours.loglikelihood == pytest.approx(best.loglikelihood, abs=0.01)
    expected = unit**2 * ours.forecast(horizon=5).variance.iloc[-1].sum()
    assert result.loss_distribution.scale**2 == pytest.approx(expected, rel=1e-6)


@pytest.fixture(scope="module")
def storms():
    returns, volatility = with_storms(3000, 8)
    return prices_of(returns), volatility


@pytest.mark.long
def test_the_dynamic_var_follows_the_true_one_and_passes_where_the_static_fails(storms):
    prices, volatility = storms
    result = backtest(prices, methods=["dynamic", "static"], alphas=[0.01, 0.05])
    var = result.daily.query("method == 'dynamic' and alpha == 0.05")["var"].to_numpy()
    true = 1.645 * 0.007 * (1 + 1 / 8) ** 0.5 * volatility[-len(var) :]
    assert np.abs(np.log(var / true)).mean() < 0.08
    summary = result.summary.set_index(["method", "alpha"])
    assert (summary["verdict"]["dynamic"] == "passed").all()
    assert summary["verdict"]["static", 0.05].startswith("failed")
    assert summary["loss_ratio"]["static", 0.05] > 1 and summary["loss_p"]["static", 0.05] < 0.05


@pytest.mark.long
def test_the_ten_day_var_is_exceeded_as_often_as_it_says(storms):
    (row,) = backtest(storms[0], methods="dynamic", alphas=0.05, horizon=10).summary.itertuples()
    assert row.verdict == "passed" and row.exceedances == pytest.approx(row.expected, rel=0.3)


@pytest.mark.parametrize("method", ["dynamic", "static"])
@pytest.mark.parametrize("book", DEGENERATE)
@pytest.mark.long
def test_hedges_copies_and_crosses_get_the_true_var(book, method):
    returns, amounts = DEGENERATE[book](1500)  # so that 20% is three standard errors at 1%
    found = forecast(prices_of(returns), amounts, method=method).table["var"]
    true = -ndtri(found.index) * (returns @ amounts).std()
    np.testing.assert_allclose(found, true, rtol=0.2)


def test_a_crash_counts_though_the_largest_position_has_no_price_in_it():
    whole, stale, amounts = crash_with_a_stale_position()
    true, found = (
        forecast(prices_of(returns), amounts, dismiss="no_new_price") for returns in (whole, stale)
    )
    before = forecast(prices_of(whole[:-15]), amounts)
    assert found.table["var"][0.05] > 2.5 * before.table["var"][0.05]
    assert found.table["var"][0.05] == pytest.approx(true.table["var"][0.05], rel=0.3)
    with pytest.raises(DataError, match="S0 since 2016-11-10"):
        forecast(prices_of(stale), amounts)


def test_contributions_and_stresses_are_those_of_the_true_covariance():
    amounts = np.array([3.0, 1, 1, -2, 0])
    result = forecast(prices_of(one_factor(1500, 5)), amounts, groups=[*"aabbc"])
    var, covariance = result.table["var"], 1 + np.eye(5)
    variance = amounts @ covariance @ amounts
    shares = amounts * (covariance @ amounts) / variance
    np.testing.assert_allclose(result.contributions[0.01] / var[0.01], shares, atol=0.08)
    assert result.group_contributions[0.01]["a"] == result.contributions[0.01][:2].sum()

    np.testing.assert_allclose(result.stressed(1)["var"] / var, (18 / variance) ** 0.5, rtol=0.12)
    np.testing.assert_allclose(result.stressed(0)["var"] / var, (30 / variance) ** 0.5, rtol=0.12)
    pd.testing.assert_frame_equal(result.stressed(result.correlation.iloc[::-1]), result.table)


@pytest.mark.parametrize("method", METHODS)
def test_the_form_of_the_input_changes_nothing(method):
    amounts = {"S3": -1.0, "S0": 2.0, "S1": 1.0}
    expected = forecast(CLEAN, amounts, method=method, groups=None)
    assert expected.warnings == [] and expected.contributions[0.01]["S2"] == 0
    for prices, weights in [
        (CLEAN.iloc[::-1, ::-1], pd.Series(amounts)),
        (CLEAN.assign(cash=1.0, unheld=-1.0), amounts | {"cash": 50}),
        (CLEAN.to_numpy(), [2, 1, 0, -1, 0]),
        (CLEAN.tz_localize("Asia/Tokyo").reset_index(), amounts),
        (CLEAN.set_axis(CLEAN.index.astype(str)), amounts),
    ]:
        found = forecast(prices, weights, method=method, groups=None)
        np.testing.assert_allclose(
            found.table, expected.table, rtol=1e-2 if method == "garch" else 1e-9
        )
        assert found.warnings == []


@pytest.mark.parametrize("method", METHODS)
def test_cash_and_a_perfect_hedge_have_no_risk(method):
    prices = CLEAN.assign(cash=1.0, twin=2 * CLEAN["S0"])
    for weights in ({"cash": 1}, {"S0": 1, "twin": -1}):
        result = forecast(prices, weights, method=method)
        np.testing.assert_allclose(result.table, 0, atol=1e-7)
        np.testing.assert_allclose(result.contributions.sum(), 0, atol=1e-7)
    assert result.stressed(0)["var"][0.01] > 0.02


def spoilt(rows, factor):
    prices = CLEAN.copy()
    prices.iloc[rows, 2] *= factor
    return prices


@pytest.mark.parametrize(
    ("prices", "options", "words"),
    [
        (
            spoilt(200, 100),
            {},
            "among pounds: S2 on 2015-10-08",
        ),
        (spoilt(-1, 0.01), {}, "pence among pounds"),
        (spoilt(slice(50, None), 100), {"method": "static"}, "pence among pounds"),
        (spoilt(200, 3), {}, "wrong price"),
        (spoilt(slice(200, None), 0.5), {}, "split that the prices do not adjust for"),
        (
            spoilt(slice(-40, None), np.nan),
            {"weights": [1] * 5},
            "run from 2015-01-01 to 2015-12-31",
        ),
        (spoilt(slice(None), np.nan), {"weights": [1] * 5}, "S2 (no price in the last 20 days)"),
        (
            spoilt(slice(-9, None), np.nan).ffill(),
            {},
            "S2 for 9 days, from 2016-02-15 to 2016-02-25",
        ),
        (spoilt(slice(-9, None), np.nan), {"weights": {"S2": 1}}, "prices of S2 end on 2016-02-12"),
        (CLEAN, {"as_of": "2030-01-01"}, "not of 2030-01-01"),
        (CLEAN[::5], {"alphas": 0.05}, "A step is usually 7 days"),
    ],
)
def test_what_would_distort_the_var_is_refused_by_name(prices, options, words):
    with pytest.raises(DataError) as refusal:
        forecast(prices, **options)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("prices", "words"),
    [
        (spoilt(slice(-10), np.nan), "The equal weights leave out S2 (9 returns, too few)"),
        (CLEAN[:100], "99 days of returns are too few"),
    ],
)
def test_what_is_no_fault_of_the_input_is_a_warning(prices, words):
    (warning,) = forecast(prices, strict=True).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("prices", "options", "cause"),
    [
        (CLEAN.pct_change(), {}, "Are these returns"),
        (spoilt(9, 0), {}, "'S2' has 0 at 2015-01-14"),
        (CLEAN[:8], {}, "needs 11 days"),
        (pd.concat([CLEAN, CLEAN[-1:]]), {}, "two rows for"),
        (CLEAN.set_axis([*"aabcd"], axis=1), {}, "two columns named 'a'"),
        (CLEAN.set_axis(CLEAN.index.strftime("%d/%m/%Y")), {}, "must hold dates"),
        (CLEAN, {"weights": {"S0": 1, "TYPO": 1}}, "'TYPO'"),
        (CLEAN, {"weights": [0] * 5}, "Every weight is zero"),
        (CLEAN.to_numpy(), {"weights": pd.Series(1, CLEAN.columns)}, "no names"),
        (CLEAN, {"groups": {"S0": "a"}}, "no entry for columns 'S1'"),
        (CLEAN, {"alphas": [0.99]}, r"pass 0\.05"),
        (CLEAN, {"alphas": []}, "alpha must"),
        (CLEAN, {"method": "magic"}, "Choose from dynamic"),
        (CLEAN, {"horizon": 0}, "horizon must"),
        (CLEAN, {"as_of": "03/04/2015"}, "such as 2020-03-13"),
        (CLEAN, {"as_of": "1999-01-01"}, "before the first price"),
        (np.ones((20, 5001)), {}, "may hold 5,000 assets"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(prices, options, cause):
    with pytest.raises(ValueError, match=cause):
        forecast(prices, **options)


def test_threads_change_no_forecast(monkeypatch):
    alone = backtest(PRICES, AMOUNTS).daily
    monkeypatch.setattr("blocktau.risk._walk.THREADED_ASSETS", 1)
    monkeypatch.setattr("blocktau.risk._walk.thread_count", lambda _: 2)
    pd.testing.assert_frame_equal(backtest(PRICES, AMOUNTS).daily, alone, check_exact=True)


def test_one_price_in_pence_hardly_moves_a_later_dynamic_var():
    found, clean = (
        forecast(prices, dismiss="wrong_price").table["var"] for prices in (spoilt(100, 100), CLEAN)
    )
    assert (found / clean).between(0.7, 1.5).all()
