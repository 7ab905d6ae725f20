import json
from pathlib import Path

import pytest

from macrolab.data import Market, denmark
from macrolab.econometrics import vecm

REFERENCE = Path(__file__).parents[2] / "reference"


def pytest_generate_tests(metafunc):
    """An argument named after a list of reference cases receives each of them."""
    for name, file, key in [
        ("rank_case", "cointegration.json", "rank_tests"),
        ("restriction_case", "cointegration.json", "restrictions"),
        ("gretl_case", "cointegration_gretl.json", "cases"),
    ]:
        if name in metafunc.fixturenames:
            metafunc.parametrize(name, json.loads((REFERENCE / file).read_text(encoding="utf-8"))[key])


@pytest.fixture(scope="session")
def market_fit():
    return vecm(Market().simulate(200, seed=1).data, rank=2, lags=1, deterministic="none")


@pytest.fixture(scope="session")
def danish_fit():
    return vecm(denmark(), rank=1, lags=2, deterministic="restricted constant", seasonal=True)
