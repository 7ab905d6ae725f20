import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrolab import MacrolabError
from macrolab.data import Market, denmark, load, us_growth
from macrolab.econometrics import ErrorCorrection, johansen, regime_step, vecm
from macrolab.econometrics.cointegration.resampling import rebuild, refit


def test_further_cases_from_gretl(gretl_case):
    case, data = gretl_case, load(gretl_case["data"])
    model = {"lags": case["lags"], "deterministic": case["deterministic"], "seasonal": case.get("seasonal", False)}
    if "step" in case:
        model[case["where"]] = regime_step(data, case["step"])
    test, fit = johansen(data, **model), vecm(data, case["rank"], **model).restrict(case.get("restrictions", ""))
    assert_allclose(test.trace, case["trace"], rtol=1e-8)
    if "inside" not in model:
        assert_allclose(test.trace_pvalues, case["trace_pvalues"], atol=0.01)
    assert fit.loglik == pytest.approx(case["loglik"][0], abs=1e-5)
    # gretl's switching algorithm stops a few digits short.
    close = {"rtol": 2e-3, "atol": 5e-4} if fit.restrictions else {"rtol": 1e-7, "atol": 1e-10}
    errors = fit.beta_se.unstack()
    for name, ours in (("beta", fit.beta.unstack()), ("alpha", fit.alpha.unstack()), ("beta_se", errors[errors > 0])):
        assert_allclose(ours, case[name], **close)


def test_danish_adjustment_and_checks_match_gretl(danish_fit):
    assert_allclose(danish_fit.alpha_se[1], [0.0650808, 0.0681483, 0.0257575, 0.0173595], rtol=1e-5)
    arch = danish_fit.residual_checks()["changing variance"].dropna()
    assert_allclose(arch, [0.821313, 0.429674, 0.479953, 0.216235], rtol=1e-5)


@pytest.mark.filterwarnings("ignore:acorr_breusch_godfrey:FutureWarning")
def test_an_equation_is_least_squares_given_beta():
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats.diagnostic import acorr_breusch_godfrey
    from statsmodels.stats.stattools import jarque_bera

    data = us_growth()
    fit = vecm(data, 1, 3).restrict("beta[1, c] = 1; beta[1, y] = -1; beta[1, i] = 0")
    changes = data.diff()
    regressors = pd.concat([(data.c - data.y).shift(), changes.shift(1), changes.shift(2)], axis=1).assign(const=1.0)
    plain = OLS(changes.i[3:], regressors[3:].to_numpy()).fit()
    assert_allclose(fit.equation("i"), np.transpose([plain.params, plain.bse, plain.tvalues, plain.pvalues]), rtol=1e-7)
    assert_allclose(fit.residuals["i"], plain.resid, atol=1e-12)
    assert fit.r_squared["i"] == pytest.approx(plain.rsquared)
    checks = fit.residual_checks(4).loc["i"]
    assert checks["autocorrelation"] == pytest.approx(acorr_breusch_godfrey(plain, 4)[3])
    assert checks["non-normality"] == pytest.approx(jarque_bera(plain.resid)[1])


def test_the_system_test_of_autocorrelation_has_its_size_and_some_power():
    fits = (vecm(Market().simulate(80, seed).data, 2, 1) for seed in range(400))
    pvalues = np.array([fit.residual_checks(2).loc["all equations", "autocorrelation"] for fit in fits])
    assert 0.025 < np.mean(pvalues < 0.05) < 0.08
    assert vecm(us_growth(), 1, 1).residual_checks().loc["all equations", "autocorrelation"] < 1e-3


def test_the_rank_statistic_is_the_gain_in_likelihood_from_rank_zero_to_full():
    logliks = [vecm(denmark(), rank).loglik for rank in range(5)]
    assert_allclose(2 * np.diff(logliks), johansen(denmark()).max_eigen)


def test_a_model_has_as_many_unit_roots_as_trends(danish_fit):
    assert np.isclose(danish_fit.roots, 1).sum() == 3


def test_the_likelihood_depends_on_the_span_alone(market_fit):
    assert market_fit.loglik_at(market_fit.beta.to_numpy() @ [[2, 1], [-3, 5]]) == pytest.approx(market_fit.loglik)
    truth = Market().beta
    text = "; ".join(f"beta[{j + 1}, {name}] = {truth.loc[name].iloc[j]}" for name in truth.index for j in range(2))
    assert market_fit.loglik_at(truth[::-1]) == pytest.approx(market_fit.restrict(text).loglik)
    with pytest.raises(MacrolabError, match="not independent"):
        market_fit.loglik_at(np.ones((4, 2)))


@pytest.mark.parametrize(
    "text", ["", "beta[1, w] = 0; beta[1, z] = -0.6*beta[1, y]", "alpha[1, x] = 0; alpha[2, x] = 0"]
)
def test_bootstrap_draws_are_estimated_as_the_data_are(market_fit, text):
    fit = market_fit.restrict(text)
    errors = fit.residuals.to_numpy()
    levels = rebuild(fit, np.stack([errors, errors[::-1], 0 * errors]))
    assert_allclose(levels[0], fit.design.levels, atol=1e-9)
    draws = refit(fit, levels[:2])
    direct = vecm(pd.DataFrame(levels[1], columns=fit.names), 2, 1, "none").restrict(text)
    assert_allclose(draws.alpha[1] @ draws.beta[1].T, direct.pi, atol=1e-5)
    assert len(refit(fit, levels).alpha) == 2


@pytest.mark.parametrize(
    ("speed", "x"), [(-1, [1, 1.5, 1.5]), (-0.9, [1, 1.45, 1.495]), (-0.5, [1, 1.25, 1.375, 1.4375])]
)
def test_adjustment_tables(speed, x):
    path = ErrorCorrection(alpha_x=speed).path(len(x), start=(1, 3))
    assert_allclose(path, np.transpose([x, [3] * len(x), np.subtract(x, 1.5)]), atol=1e-12)


def test_a_gap_closes_exactly_inside_the_region():
    for alpha_x, alpha_y in np.random.default_rng(0).uniform(-3, 3, (50, 2)):
        model = ErrorCorrection(alpha_x=alpha_x, alpha_y=alpha_y)
        path = model.path(30)
        assert model.converges == (-2 < alpha_x - 0.5 * alpha_y < 0) == (abs(path.x[29] - 0.5 * path.y[29]) < 0.5)
    assert not ErrorCorrection(alpha_x=-2).converges and not ErrorCorrection(alpha_x=0).converges
