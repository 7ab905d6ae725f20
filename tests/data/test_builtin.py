import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.datasets import danish_data, macrodata

from macrolab.data import builtin
from macrolab.errors import MacrolabError

SAMPLES = {
    "denmark": ("1974Q1", "1987Q3"),
    "us_growth": ("1959Q1", "2009Q3"),
    **dict.fromkeys(["us_investment", "us_wealth", "us_policy", "us_macro"], ("1959Q2", "2009Q3")),
}


@pytest.mark.parametrize("name", builtin.DATASETS)
def test_every_set_is_complete_quarterly_and_described(name):
    data = builtin.load(name)
    assert data.index.equals(pd.period_range(*SAMPLES[name], freq="Q"))
    assert (data.dtypes == "float64").all()
    assert np.isfinite(data.to_numpy()).all()
    assert list(data.attrs["units"]) == list(data)
    assert "statsmodels" in data.attrs["source"]


@pytest.mark.parametrize("name", builtin.DATASETS)
def test_changing_a_loaded_frame_leaves_the_next_one_alone(name):
    expected, spoilt = builtin.load(name).to_numpy(copy=True), builtin.load(name)
    spoilt.iloc[:, :] = 0.0
    spoilt.attrs["units"].clear()
    assert_allclose(builtin.load(name), expected)
    assert builtin.load(name).attrs["units"]


def test_series_match_statsmodels_own_loaders():
    assert_allclose(builtin.denmark(), danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]])
    us = macrodata.load_pandas().data
    per_head = np.log(us.div(us["pop"], axis=0)[["realcons", "realinv", "realgdp", "realdpi"]])
    assert_allclose(builtin.us_growth(), per_head.iloc[:, :3])
    assert_allclose(builtin.us_investment()["j"], np.log(1 + us["realint"][1:] / 400))
    assert_allclose(builtin.us_wealth()["income"], per_head["realdpi"][1:])
    assert_allclose(builtin.us_policy()[["inflation", "short_rate"]], us[["infl", "tbilrate"]][1:])


def test_share_index_compounds_the_three_monthly_returns_of_a_quarter():
    from arch.data import frenchdata

    monthly = frenchdata.load()
    october_1987 = (1987 - 1926) * 12 + 3
    returns = (monthly["Mkt-RF"] + monthly["RF"]).iloc[october_1987 : october_1987 + 3] / 100
    assert returns.iloc[0] < -0.2
    us = builtin.us_macro()
    nominal = us["realshares"] * us["cpi"]
    assert nominal["1987Q4"] / nominal["1987Q3"] == pytest.approx((1 + returns).prod())


def test_loading_imports_neither_statsmodels_nor_arch():
    code = (
        "import sys; from macrolab.data.builtin import DATASETS; [load() for load in DATASETS.values()];"
        "print([name for name in ('arch', 'statsmodels') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_unknown_name_suggests_the_nearest():
    with pytest.raises(MacrolabError, match="Did you mean 'denmark'"):
        builtin.load("Denmark")
