"""Single equations on the US data against gretl's answers; reference/make_single_equations.py asks for them."""

import json
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrolab.data import us_policy, us_wealth
from macrolab.econometrics import adf, estimate_policy_rule, hall_test, kpss, output_gap, wealth_effect

GRETL = json.loads((Path(__file__).parents[1] / "reference" / "single_equations.json").read_text())
WEALTH, US = us_wealth(), us_policy()
POLICY = pd.DataFrame({"y": output_gap(100 * US["output"]), "pi": US["inflation"], "i": US["short_rate"]})


def stacked(table):
    return [*table["estimate"], *table["std. error"]]


def test_gap_and_unit_root_tests():
    assert_allclose(POLICY["y"][:8], GRETL["hp_gap"], atol=1e-7)
    test = adf(WEALTH["income"], "trend", lags=4)
    assert test.statistic == pytest.approx(GRETL["adf"][0], rel=1e-8)
    assert test.pvalue == pytest.approx(GRETL["adf"][1], abs=0.002)
    assert kpss(WEALTH["income"], "trend", lags=4).statistic == pytest.approx(GRETL["kpss"][0], rel=1e-8)


@pytest.mark.parametrize(("method", "tolerance"), [("two-step", 1e-6), ("iterated", 1e-4)])
def test_gmm_estimates_errors_and_j(method, tolerance):
    fit = estimate_policy_rule(POLICY, method=method, bandwidth=4).fit
    assert fit.converged
    assert_allclose([*stacked(fit.table), fit.j], GRETL[method.replace("-", "_")], rtol=tolerance)
    assert_allclose(stacked(fit.ols.table), GRETL["ols"], rtol=1e-7)


def test_halls_test():
    test = hall_test(WEALTH["consumption"], WEALTH[["income", "shares"]], lags=2)
    assert_allclose([test.statistic, test.pvalue], GRETL["hall"], rtol=1e-7)
    assert_allclose(test.by_predictor.loc["shares"], GRETL["hall_shares"], rtol=1e-7)


def test_wealth_effect_by_each_method():
    effect, johansen = wealth_effect(WEALTH), GRETL["johansen"]
    assert_allclose([1, *-effect.elasticities["estimate"], effect.adjustment], johansen[:4], rtol=1e-7)
    assert_allclose(stacked(wealth_effect(WEALTH, method="dols").elasticities), GRETL["dynamic_ols"], rtol=1e-7)
    two_step = wealth_effect(WEALTH, controls="unemployment", method="ols")
    assert_allclose(stacked(two_step.error_correction.table), GRETL["error_correction"], rtol=1e-7)
