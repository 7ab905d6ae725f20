"""The claims that lesson 02 makes in its prose."""

import numpy as np
import pytest

from macrolab.models import AssetPriceModel
from macrolab.widgets.course import asset_prices


def paths(**settings):
    return np.array([chart.marks[0].y for chart in asset_prices.responses(**settings).charts])


def test_leaning_trims_a_boom_or_causes_a_slump():
    boom, trimmed = paths(wealth_effect=0.5, asset_response=0)[0], paths(wealth_effect=0.5, asset_response=0.2)[0]
    assert boom.max() > trimmed.max() > 0 > boom.min()
    assert (paths(wealth_effect=0, asset_response=0.2)[:2, :4] < 0).all()
    assert not paths(wealth_effect=0, asset_response=0)[[0, 1, 3]].any()


def test_a_correlated_bubble_brings_its_share_of_a_demand_shock():
    expected = AssetPriceModel(shock_correlation=0.6).solve().irf("e_demand", orthogonalised=True)
    np.testing.assert_allclose(paths(shock="e_demand", correlated=True), expected.T[:4], atol=1e-11)


@pytest.mark.parametrize("leaning", [0, 0.5])
def test_the_edge_of_the_map_is_the_taylor_principle(leaning):
    regions = asset_prices.stability(asset_response=leaning).charts[0].marks[0]
    assert np.array_equal(regions.z == 0, regions.x + regions.y[:, None] > 1)


def test_leaning_begins_to_steady_inflation_a_little_above_a_fifth():
    assert " up from" in asset_prices.frontiers(wealth_effect=0.2).sentence
    assert " down from" in asset_prices.frontiers(wealth_effect=0.25).sentence


@pytest.mark.parametrize("preset", asset_prices.best_rule.presets.values())
def test_one_start_finds_the_best_rule(preset):
    bounds = {"inflation_response": (0.2, 5), "output_response": (0, 2), "asset_response": (0, 2)}
    best = AssetPriceModel(**{"wealth_effect": 0.5} | preset).optimal_rule({"pi": 1, "y": 1, "i": 0.5}, bounds)
    assert asset_prices.best_rule(**preset).tables[0].frame.iloc[-1, -1] == pytest.approx(100 * best.loss)


def test_the_goal_cannot_be_reached_without_leaning():
    for strength in np.linspace(0.3, 1.2, 19):
        assert not asset_prices.exercise_design.check({"inflation_response": strength, "asset_response": 0.05}).correct
