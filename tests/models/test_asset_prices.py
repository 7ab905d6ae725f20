import numpy as np
import pandas as pd
import pytest
from linear_models import REFERENCE
from numpy.testing import assert_allclose

import macrolab as ml
from macrolab.models import AssetPriceModel, calvo_coefficients

STANDARD_DEVIATIONS = {
    "base": [0.199, 0.187, 0.261, 0.243],
    "wealth effect only": [0.282, 0.182, 0.288, 0.179],
    "leaning only": [0.197, 0.248, 0.243, 0.361],
    "neither": [0.197, 0.223, 0.271, 0.331],
    "both": [0.254, 0.162, 0.258, 0.204],
}


@pytest.mark.parametrize("name", STANDARD_DEVIATIONS)
def test_scenarios_agree_with_dynare(name):
    solution = AssetPriceModel.scenario(name).solve()
    assert solution.std()[["y", "pi", "a", "i"]].round(3).tolist() == STANDARD_DEVIATIONS[name]
    for shock, paths in REFERENCE[f"asset prices: {name}"]["irf"].items():
        assert_allclose(solution.irf(shock, 12, size=1), pd.DataFrame(paths), rtol=0, atol=1e-7)


def test_a_passive_rule():
    assert AssetPriceModel().long_run_inflation_response == pytest.approx(10 / 3)
    assert AssetPriceModel(inflation_response=0.1).determinacy().verdict == "multiple"


def test_efficient_markets_and_correlated_shocks():
    assert AssetPriceModel(efficient_markets=True, shock_correlation=0.5).solve().std()["bubble"] == 0
    assert AssetPriceModel(shock_correlation=0.6).solve().correlation().loc["demand", "bubble"] == pytest.approx(0.6)


def test_exact_moments_match_a_long_simulation():
    solution = AssetPriceModel(shock_correlation=0.5).solve()
    assert_allclose(solution.simulate(400, seed=1, replications=200, burn_in=50).std(), solution.std(), rtol=0.02)


def test_ranges_hold_for_the_class_and_its_linear_model():
    for model in (AssetPriceModel(), AssetPriceModel().linear):
        with pytest.raises(ml.MacrolabError, match=r"forward_inflation .* at most 1"):
            model.replace(forward_inflation=1.5)


def test_calvo():
    by_hand = calvo_coefficients(
        stickiness=0.5, discount_factor=0.5, demand_elasticity=3, cost_elasticity=1, risk_aversion=2, indexation=0.5
    )
    assert_allclose(by_hand, [0.45, 0.4, 0.4, 0.5])
    for discount, indexation in np.random.default_rng(0).uniform(0.1, 0.9, (5, 2)):
        for changes in ({"discount_factor": 1, "indexation": indexation}, {"discount_factor": discount}):
            assert calvo_coefficients(**changes).iloc[1:3].sum() == pytest.approx(1)
    with pytest.raises(ml.MacrolabError, match="stickiness must be above 0"):
        calvo_coefficients(stickiness=0)
