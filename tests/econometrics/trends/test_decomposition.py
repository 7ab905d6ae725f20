import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space

from macrolab import MacrolabError
from macrolab.data import TwoTrendEconomy, denmark, load, us_growth, us_investment
from macrolab.econometrics import common_trends, regime_step, vecm

pytestmark = pytest.mark.filterwarnings("error")

CASES = json.loads((Path(__file__).parents[2] / "reference" / "common_trends.json").read_text())
THEORY = "beta[1, i] = 1; beta[1, j] = 3.64; beta[1, y] = -1"
LOADINGS = {"real_rate": (-3.64, 1, 0), "growth": (1, 0, 1)}
DETERMINISTIC = ["none", "restricted constant", "constant", "restricted trend", "trend"]


@pytest.fixture(scope="module")
def fit():
    return vecm(us_investment(), rank=1, lags=4).restrict(THEORY)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["data"])
def test_reference_answers(case):
    free = vecm(load(case["data"]), rank=case["rank"], lags=case["lags"], deterministic=case["deterministic"])
    trends, names = common_trends(free.restrict(case["restrictions"]), case["loadings"]), list(case["loadings"])
    assert_allclose(trends.long_run, case["long_run"], rtol=0, atol=1e-8)
    for period, expected in case["irf"].items():
        found = np.column_stack([trends.irf(name, 41).loc[int(period)] for name in names])
        assert_allclose(found, expected, rtol=0, atol=1e-8)
    for horizon, expected in case["fevd"].items():
        assert_allclose(trends.fevd(int(horizon))[names], expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize("rank", range(4))
@pytest.mark.parametrize("lags", [1, 3])
def test_shocks_follow_the_textbook_formulas(rank, lags):
    fit = vecm(denmark(), rank=rank, lags=lags, deterministic="restricted constant", seasonal=True)
    sigma, beta_across, alpha_across = fit.sigma.values, null_space(fit.beta.values[:4].T), null_space(fit.alpha.T)
    feedback = np.eye(4) - sum(gamma.values for gamma in fit.gammas)
    multiplier = beta_across @ np.linalg.inv(alpha_across.T @ feedback @ beta_across) @ alpha_across.T
    loadings = beta_across @ np.random.default_rng(rank).standard_normal((4 - rank, 4 - rank))
    weights = np.linalg.pinv(loadings) @ multiplier
    long_run = loadings @ np.linalg.cholesky(weights @ sigma @ weights.T)
    to_shocks = np.linalg.pinv(long_run) @ multiplier

    trends = common_trends(fit, dict(zip("abcd", loadings.T, strict=False)))
    permanent = list(trends.permanent)
    assert_allclose(trends.long_run, long_run, atol=1e-10)
    assert_allclose(trends.shocks[permanent], fit.residuals.values @ to_shocks.T, atol=1e-7)
    assert_allclose(trends.impact[permanent], sigma @ to_shocks.T, atol=1e-10)
    assert_allclose(trends.shocks.T @ trends.shocks / fit.nobs, np.eye(4), atol=1e-9)
    settled = np.column_stack([trends.irf(shock, 2000).iloc[-1] for shock in trends.shocks])
    assert_allclose(settled, np.pad(long_run, ((0, 0), (0, rank))), atol=1e-8)


def test_long_sample_recovers_the_true_shocks_and_phi():
    economy = TwoTrendEconomy()
    sample = economy.simulate(20_000, seed=1)
    fit = vecm(sample.data, rank=1, lags=2).restrict("beta[1, i] = 1; beta[1, y] = -1")
    phi = fit.beta.loc["j", 1]
    trends = common_trends(fit, {"real_rate": (-phi, 1, 0), "growth": (1, 0, 1)})
    assert phi == pytest.approx(3.64, abs=0.02)
    assert trends.shocks.corrwith(sample.shocks).min() > 0.998
    assert_allclose(trends.long_run, economy.long_run, atol=5e-4)
    for horizon in (1, 8, None):
        assert_allclose(trends.fevd(horizon), economy.solve().fevd(horizon), atol=0.04)


def test_order_of_the_loadings_matters_but_not_for_the_permanent_total(fit):
    first, second = common_trends(fit, LOADINGS), common_trends(fit, dict(reversed(LOADINGS.items())))
    assert first.long_run.loc["j", "growth"] == second.long_run.loc["y", "real_rate"] == 0
    assert first.long_run.loc["y", "real_rate"] < -0.004 and second.long_run.loc["j", "growth"] < -0.001
    assert_allclose(first.fevd(6)["transitory"], second.fevd(6)["transitory"])
    assert_allclose(first.trend, second.trend)


def test_units_and_order_of_the_variables_change_no_shock(fit):
    rescaled = (us_investment() * [1e-4, 1e6, 1e3])[["y", "i", "j"]]
    other = vecm(rescaled, rank=1, lags=4).restrict("beta[1, i] = 1e4; beta[1, j] = 3.64e-6; beta[1, y] = -1e-3")
    loadings = {"real_rate": {"i": -3.64e-4, "j": 1e6}, "growth": pd.Series({"i": 1e-4, "y": 1e3})}
    assert_allclose(common_trends(other, loadings).shocks, common_trends(fit, LOADINGS).shocks, atol=1e-6)


def test_default_loadings_are_the_levels_of_the_last_variables(fit):
    assert_allclose(common_trends(fit).long_run, common_trends(fit, LOADINGS).long_run, atol=1e-12)
    assert common_trends(fit).permanent == ("j trend", "y trend")


@pytest.mark.parametrize("text", [THEORY, "beta[1, i] = 0; beta[1, j] = 1; beta[1, y] = 0"])
def test_limit_of_the_variance_shares_even_for_a_stationary_variable(text):
    trends = common_trends(vecm(us_investment(), rank=1, lags=2).restrict(text))
    assert_allclose(trends.fevd(np.inf), trends.fevd(30_000), atol=0.005)
    assert_allclose(trends.fevd().sum(axis=1), 1)


def test_trend_is_the_distant_forecast_less_the_drift_to_come(fit):
    levels = list(us_investment().values)
    constant = [fit.equation(name).loc["const", "coefficient"] for name in fit.names]
    pi, gammas = fit.pi.values, [gamma.values for gamma in fit.gammas]
    for _ in range(1000):
        momentum = sum(gamma @ (levels[-lag] - levels[-lag - 1]) for lag, gamma in enumerate(gammas, 1))
        levels.append(levels[-1] + constant + pi @ levels[-1] + momentum)
    expected = levels[-1] - 1000 * (levels[-1] - levels[-2])
    assert_allclose(common_trends(fit, LOADINGS).trend.iloc[-1], expected, atol=1e-7)


@pytest.mark.parametrize("deterministic", DETERMINISTIC)
@pytest.mark.parametrize("place", ["exogenous", "inside"])
def test_cycle_is_what_has_yet_to_fade_of_past_shocks(deterministic, place):
    sample = TwoTrendEconomy(step=0.2, seasonality=0.02, adjustment=0.6).simulate(300, seed=2)
    step = {place: regime_step(sample.data, sample.step_date)}
    trends = common_trends(vecm(sample.data, rank=1, lags=2, deterministic=deterministic, seasonal=True, **step))
    shocks, lasting = trends.shocks, trends.long_run.assign(transitory=0)
    fading = sum(shocks[name].values[::-1] @ (trends.irf(name, len(shocks)) - lasting[name]) for name in shocks)
    assert_allclose(trends.cycle.iloc[-1], fading, atol=1e-8 + trends.largest_root ** len(shocks))
    assert_allclose(trends.trend + trends.cycle, sample.data.iloc[2:])


@pytest.mark.parametrize(("deterministic", "degree"), list(zip(DETERMINISTIC, [0, 0, 1, 1, 2], strict=True)))
def test_what_the_shocks_leave_of_the_trend_is_deterministic(deterministic, degree):
    trends = common_trends(vecm(denmark(), rank=1, lags=2, deterministic=deterministic, seasonal=True))
    parts = trends.trend_by_shock("lrm")
    assert_allclose(parts.sum(axis=1), trends.trend["lrm"])
    assert_allclose(np.diff(parts["deterministic"].values[::4], degree + 1), 0, atol=1e-9)


def test_explosive_fit_says_so_and_refuses_a_long_run():
    errors = np.random.default_rng(0).standard_normal((80, 2))
    growing = np.convolve(errors[:, 0], 1.08 ** np.arange(80))[:80]
    trends = common_trends(vecm({"a": growing, "b": errors[:, 1].cumsum()}, rank=1, lags=1))
    assert not trends.stable and "never closes" in repr(trends)
    for action in (trends.fevd, trends.bootstrap, lambda: trends.trend):
        with pytest.raises(MacrolabError, match=r"root of modulus 1\.0"):
            action()


@pytest.mark.parametrize(
    ("loadings", "message"),
    [
        ({"real_rate": (-3, 1, 0), "growth": (1, 0, 1)}, r"(?s)not orthogonal.*0\.64"),
        ({"growth": (1, 0, 1)}, "2 common trends"),
        ({"a": (1, 0, 1), "b": (2, 0, 2)}, "collinear"),
        ({"a": (1, 0, 1), "b": (0, 0, 0)}, "all zeros"),
        ({"a": (1, 0, 1), "b": (1, 1)}, "3 numbers"),
        ({"a": (1, 0, 1), "b": (1, np.nan, 1)}, "missing"),
        ({"a": (1, 0, 1), "b": {"gdp": 1}}, "no variable 'gdp'"),
        ({"a": (1, 0, 1), "transitory": (-3.64, 1, 0)}, "name of its own"),
        ([[1, 0, 1]], "must name each trend"),
    ],
)
def test_bad_loadings_are_explained(fit, loadings, message):
    with pytest.raises(MacrolabError, match=message):
        common_trends(fit, loadings)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda trends: common_trends(us_growth()), "fitted model"),
        (lambda trends: common_trends(vecm(us_growth(), rank=3)), "no trend"),
        (lambda trends: trends.irf("grwth"), "Did you mean 'growth'"),
        (lambda trends: trends.fevd(0), "horizon"),
        (lambda trends: trends.trend_by_shock("gdp"), "no variable"),
        (lambda trends: trends.plot("pie"), "no picture"),
    ],
)
def test_bad_requests_are_explained(fit, action, message):
    with pytest.raises(MacrolabError, match=message):
        action(common_trends(fit, LOADINGS))


def test_report_and_pictures_show_the_estimates(fit):
    trends = common_trends(fit, LOADINGS)
    assert "1960Q2 to 2009Q3" in repr(trends) and "<table" in trends._repr_html_()
    assert_allclose(trends.figure().charts[2].to_frame()["growth"], trends.irf("growth")["y"])
    assert_allclose(trends.figure("fevd", 12).charts[0].to_frame().iloc[-1], 100 * trends.fevd(12).loc["i"])
    assert_allclose(trends.figure("trend").charts[2].to_frame()["growth"], trends.trend_by_shock("y")["growth"])
