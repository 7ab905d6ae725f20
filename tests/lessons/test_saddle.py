"""What lesson 05 says is what its activities show."""

import numpy as np
import pytest

from macrolab import MacrolabError
from macrolab.models import OpenEconomy
from macrolab.widgets.course import saddle

COUNTEREXAMPLE = saddle.norm.presets["Counterexample"]


def test_a_closed_economy_can_fail_in_two_ways():
    assert "drifts" in saddle.closed(inflation_response=-0.1).sentence
    assert "returns" in saddle.closed(inflation_response=1.7).sentence
    assert "never die down" in saddle.closed(inflation_response=1.8).sentence


def test_an_explosion_is_a_straight_line_on_the_log_scale_and_is_labelled():
    level, logarithmic = saddle.opening().charts
    assert level.marks[0].label == "explodes"
    np.testing.assert_allclose(np.diff(np.log(logarithmic.marks[0].y[:8])), np.log(17), rtol=0.01)


def test_only_the_ratio_of_risk_to_capital_matters():
    assert saddle.roots(carry_variance=0.06).sentence == saddle.roots(carry_capital=0.0005).sentence


def test_each_count_of_roots_is_put_in_words():
    assert "One is unstable" in saddle.roots().sentence
    assert "2 are unstable" in saddle.roots(inflation_response=2.6).sentence
    assert saddle.manifold(inflation_response=2.6).warning
    with pytest.raises(MacrolabError, match="singular"):
        saddle.roots(**saddle.roots.presets["Singular"])


def test_the_counterexample_needs_its_fierce_bank():
    sentence = saddle.norm(**COUNTEREXAMPLE).sentence
    assert "2.2213" in sentence and "0.999907" in sentence and "dies out" in sentence
    assert "explodes" in saddle.norm(**COUNTEREXAMPLE | {"inflation_response": 2}).sentence


def test_beyond_the_knife_edge_an_expected_depreciation_raises_the_carry_return():
    def effect(inflation_response):
        economy = OpenEconomy(inflation_response=inflation_response, tradable_share=0.5)
        # w_ι is what lowers the expected return by one unit.
        return -1 / economy.stability().flow_effect["real_exchange_rate"]

    assert effect(1.7) < 0 < effect(1.9)


def test_moderate_banks_leave_one_unstable_root_and_never_none():
    shares = saddle.census(response=1, draws=20_000).tables[0].frame["%"]
    assert shares[0] == 0 and 87 < shares[1] < 90
