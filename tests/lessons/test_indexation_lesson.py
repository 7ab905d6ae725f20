"""The claims that lesson 03 makes in its prose."""

import numpy as np
import pytest

from macrolab.models import IndexationModel
from macrolab.widgets.course import indexation


def test_the_drawn_demand_curve_has_its_closed_form():
    K, L = 0.3 * 0.5 + 0.4, -0.5 - 0.5 * 1.36
    demand = indexation.sectors(wage_indexation=0.3, exchange_indexation=0.5).charts[1].marks[1]
    np.testing.assert_allclose(demand.x / demand.y, -(-0.5 - 0.5 * K) / L)


@pytest.mark.parametrize("shock", ["u_money", "u_supply"])
def test_each_sector_adds_to_the_move_in_prices_unless_taxes_are_regressive(shock):
    progressive, regressive = (
        indexation.sectors(shock=shock, tax_elasticity=t).charts[2].marks[0].y for t in (1.2, 0.5)
    )
    assert np.sign(np.diff(np.abs(progressive))).tolist() == [1, 1, 1]
    assert np.sign(np.diff(np.abs(regressive))).tolist() == [1, 1, -1]


def test_a_crawl_alone_exposes_output_to_demand():
    assert IndexationModel(exchange_indexation=1).multipliers().loc["u_money", "y"] > 0.2831


def test_the_crawl_runs_away_just_beyond_four_point_three():
    assert not indexation.paths(exchange_indexation=4.3).warning
    assert indexation.paths(exchange_indexation=4.35).warning
