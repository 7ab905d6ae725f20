import numpy as np
import pandas as pd
import pytest

from macrolab import MacrolabError
from macrolab.data import transform, us_macro, us_wealth

QUARTERS = pd.period_range("2000Q1", periods=12, freq="Q")
GROWING = pd.Series(np.exp(0.01 * np.arange(12)), QUARTERS, name="x")


@pytest.mark.parametrize(
    ("form", "lost", "value"), [("log difference", 1, 0.01), ("growth", 1, 4), ("annual growth", 4, 4)]
)
def test_steady_growth(form, lost, value):
    np.testing.assert_allclose(transform(GROWING, form), [np.nan] * lost + [value] * (12 - lost))


def test_a_difference_never_spans_an_absent_period():
    assert transform(GROWING.drop(QUARTERS[5]), "difference").isna().tolist() == [i in (0, 5) for i in range(11)]


def test_daily_differences_run_from_friday_to_monday():
    days = pd.Series([1.0, 3.0], pd.PeriodIndex(["2021-01-08", "2021-01-11"], freq="D"))
    assert transform(days, "difference").iloc[1] == 2


def test_the_published_series_are_rebuilt():
    us = us_macro()
    np.testing.assert_allclose(transform(us["realcons"], "log", population=us["pop"]), us_wealth()["consumption"])
    np.testing.assert_allclose(transform(us["cpi"], "growth")[1:], us["infl"][1:], atol=0.006)


def test_monthly_prices_are_averaged_and_an_annual_population_is_interpolated():
    prices = pd.Series(np.tile([190.0, 200, 210], 12), pd.period_range("2000-01", periods=36, freq="M"))
    people = pd.Series([11.5, 15.5, 19.5], pd.period_range("2000", periods=3, freq="Y"))
    result = transform(GROWING.to_frame(), deflator=prices, population=people)
    np.testing.assert_allclose(result["x"], GROWING / 2 / np.arange(10, 22))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": GROWING - 1, "form": "log"}, "'x' has no logarithm: it is 0 in 2000Q1"),
        ({"form": "logs"}, "Did you mean 'log'"),
        ({"deflator": GROWING - 1.05}, "not a rate of change"),
        ({"deflator": pd.Series(1.0, pd.period_range("2000", "2002", freq="Y"))}, "deflator is annual"),
        ({"population": GROWING.set_axis(QUARTERS + 40)}, "no value from 2000Q1"),
        ({"population": us_macro()}, "one series"),
        ({"data": GROWING.asfreq("D"), "form": "growth"}, "Daily data"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(MacrolabError, match=message):
        transform(**{"data": GROWING, **arguments})
