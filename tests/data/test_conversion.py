import numpy as np
import pandas as pd
import pytest

from macrolab import MacrolabError
from macrolab.data import join_series, to_frequency

nan = np.nan


def series(values, start, freq, name="x"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq), float, name)


@pytest.mark.parametrize(
    ("how", "expected"),
    [("mean", [nan, 4, nan]), ("sum", [nan, 12, nan]), ("last", [2, 5, nan]), ("first", [nan, 3, 6])],
)
def test_a_quarter_covered_in_part_is_missing(how, expected):
    result = to_frequency(series([1, 2, 3, 4, 5, 6], "2020-02", "M"), "quarterly", how)
    pd.testing.assert_series_equal(result, series(expected, "2020Q1", "Q"))


def test_an_absent_month_spoils_its_quarter_only():
    monthly = series(range(9), "2020-01", "M").drop(pd.Period("2020-05"))
    np.testing.assert_array_equal(to_frequency(monthly[::-1], "Q", "sum"), [3, nan, 21])


@pytest.mark.parametrize("how", ["mean", "sum", "last", "first"])
@pytest.mark.parametrize(("dates", "source"), [("B", "D"), ("W-FRI", "W-FRI"), ("MS", "M")])
def test_whole_years_agree_with_resampling_dates(how, dates, source):
    index = pd.date_range("2015-01-01", "2018-12-31", freq=dates)
    raw = pd.Series(np.random.default_rng(0).normal(size=len(index)), index)
    np.testing.assert_allclose(to_frequency(raw.to_period(source), "Q", how), raw.resample("QE").agg(how))


def test_daily_data_lose_their_partial_months_and_long_closures():
    days = pd.Series(1.0, pd.bdate_range("2021-01-15", "2021-06-20").to_period("D"))
    days["2021-04-03":"2021-04-27"] = nan
    np.testing.assert_array_equal(to_frequency(days, "M"), [nan, 1, 1, nan, 1, nan])


def test_each_column_may_have_its_own_method():
    frame = pd.concat([series([1, 2, 6], "2020-01", "M", name) for name in "abc"], axis=1)
    assert to_frequency(frame, "Q", {"a": "sum", "c": "last"}).iloc[0].to_dict() == {"a": 9, "b": 3, "c": 6}


def test_interpolation_recovers_a_straight_line_from_its_annual_means():
    line = series(np.arange(16) * 0.5 + 3, "2000Q1", "Q")
    pd.testing.assert_series_equal(to_frequency(to_frequency(line, "Y"), "Q", "interpolate"), line)


def test_spreading_leaves_a_missing_year_missing():
    annual = series([1, nan, 3], "2000", "Y")
    for how in ("repeat", "interpolate"):
        np.testing.assert_array_equal(to_frequency(annual, "Q", how), np.repeat([1, nan, 3], 4))


def test_joining_takes_the_lowest_frequency_and_numbers_repeated_names():
    joined = join_series(series([1, 2, 3], "2020-01", "M"), series([7], "2020Q3", "Q"))
    assert list(joined) == ["x", "x (2)"]
    assert list(map(str, joined.index)) == ["2020Q1", "2020Q2", "2020Q3"]
    np.testing.assert_array_equal(joined, [[2, nan], [nan, nan], [nan, 7]])


def test_joining_may_interpolate_one_series():
    parts = [series([1] * 8, "2020Q1", "Q"), series([10, 14], "2020", "Y", "people")]
    assert join_series(parts, frequency="Q", how={"people": "interpolate"})["people"].iloc[0] == 8.5


QUARTERS = series([1, 2], "2020Q1", "Q")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: to_frequency(QUARTERS, "M"), "invents observations"),
        (lambda: to_frequency(QUARTERS, "Y", "repeat"), 'must be "mean"'),
        (lambda: to_frequency(QUARTERS, "Y", "average"), "no way to convert"),
        (lambda: to_frequency(QUARTERS, "Y", {"y": "sum"}), "no series 'y'"),
        (lambda: to_frequency(QUARTERS, "D"), "cannot be made daily"),
        (lambda: to_frequency(QUARTERS.to_timestamp(), "Y"), "to_period"),
        (lambda: to_frequency(QUARTERS.asfreq("Q-MAR"), "Y"), "calendar"),
        (lambda: to_frequency(QUARTERS.astype(str), "Y"), "does not hold numbers"),
        (lambda: to_frequency(QUARTERS.iloc[[0, 0]], "Y"), "2020Q1 is duplicated"),
        (lambda: to_frequency(QUARTERS[:0], "Y"), "at least one period"),
        (lambda: join_series(QUARTERS, "file.csv"), "Argument 2"),
        (lambda: join_series(series([1], "2020", "W-FRI"), series([1], "2020", "W-SUN")), "different days"),
        (join_series, "Pass the frames"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(MacrolabError, match=message):
        call()
