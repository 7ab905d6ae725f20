import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrolab.econometrics import hall_test
from macrolab.errors import MacrolabError
from macrolab.models import PermanentIncomeModel


def test_a_unit_of_income_news_raises_consumption_for_ever():
    model = PermanentIncomeModel(interest_rate=0.04, income_persistence=0.7)
    assert_allclose(model.solve().irf("e_income", 60, size=1)["consumption"], 0.117647, atol=5e-7)


@pytest.mark.parametrize("rate", [0.0001, 0.01, 0.04, 1])
@pytest.mark.parametrize("persistence", [-1, 0, 0.7, 0.99, 1])
def test_responses_match_the_closed_form_and_the_budget(rate, persistence):
    model = PermanentIncomeModel(interest_rate=rate, income_persistence=persistence)
    news, windfall = (model.solve().irf(shock, 30, size=1) for shock in ("e_income", "e_windfall"))
    assert_allclose(news["consumption"], model.propensity_from_income, rtol=1e-6)
    assert_allclose(windfall["consumption"], model.propensity_from_wealth, rtol=1e-6)
    assert_allclose(
        news["consumption"], rate * news["wealth"].shift(fill_value=0) + news["permanent_income"], rtol=1e-6
    )
    assert_allclose(news["wealth"], news["saving"].cumsum(), atol=1e-6)
    assert_allclose(windfall["wealth"], 1 / (1 + rate), rtol=1e-6)


def test_consumption_and_wealth_wander_while_income_and_saving_do_not():
    std = PermanentIncomeModel().solve().std()
    assert np.isinf(std[["consumption", "wealth"]]).all()
    assert std["income"] == pytest.approx(1 / np.sqrt(1 - 0.7**2))
    assert np.isfinite(std["saving"])


def test_its_consumption_passes_halls_test_and_its_income_does_not():
    data = PermanentIncomeModel().solve().simulate(2000, seed=1)
    assert not hall_test(data["consumption"], data[["income", "consumption"]], lags=2).rejects()
    assert hall_test(data["income"], data["income"], lags=2).rejects(0.01)


@pytest.mark.parametrize("change", [{"interest_rate": 0}, {"interest_rate": 4}, {"income_persistence": 1.1}])
def test_impossible_parameters_are_named(change):
    with pytest.raises(MacrolabError, match=next(iter(change))):
        PermanentIncomeModel(**change)
