"""What lesson 06 says is what its activities show."""

import numpy as np
import pytest

from macrolab import MacrolabError
from macrolab.models import OpenEconomy
from macrolab.widgets.course import exchange_control as lesson


def test_reserves_rise_under_our_rule_and_fall_under_a_gentler_one():
    assert lesson.control().charts[3].marks[-1].y[-1] > 20
    assert lesson.control(inflation_response=0.3).charts[3].marks[-1].y[-1] < -20


def test_failures_are_put_in_words():
    with pytest.raises(MacrolabError, match="Several roots"):
        lesson.control(**lesson.control.presets["Two unstable roots"])
    settings = lesson.risk.presets["No fixed point"]
    with pytest.raises(MacrolabError, match="does not converge"):
        lesson.risk(**settings)
    economy = OpenEconomy(**settings)
    assert (economy.stability().n_unstable, economy.stability(0.005).n_unstable) == (1, 2)


def test_the_debt_curves_cross_near_a_deficit_of_0_11():
    assert "can last" in lesson.debt(primary_deficit=0.11).sentence
    assert "debt ratio rises" in lesson.debt(primary_deficit=0.115).sentence
    assert "reserves run out" in lesson.debt(direct_investment=-0.7).sentence


def test_the_trade_off_is_the_same_whatever_the_response_to_output():
    low, high = lesson.rules().charts[1].marks[:2]
    shared = (high.x > low.x.min()) & (high.x < low.x.max())
    np.testing.assert_allclose(np.interp(high.x[shared], low.x, low.y), high.y[shared], rtol=0.01)


def test_after_a_change_the_currency_glides_and_intervention_does_not():
    exchange, sales = (chart.marks[-1].y for chart in lesson.regime().charts[:2])
    distance = exchange - OpenEconomy(inflation_response=0.55).equilibrium().real_exchange_rate
    np.testing.assert_allclose(distance[21:30] / distance[20:29], 0.8, atol=0.02)
    np.testing.assert_allclose(sales[22:], sales[-1], atol=1e-9)
    assert lesson.regime(keep_control=False).charts[0].marks[-1].label == "new regime, explodes"


def test_a_target_is_bounded_on_both_sides():
    assert "reserves run out" in lesson.target(exchange_rate_target=-0.01).sentence
    assert "stays at 0.0170" in lesson.target(exchange_rate_target=0.8).sentence
    assert "debt ratio rises" in lesson.target(exchange_rate_target=0.9).sentence
