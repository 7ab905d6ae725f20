import numpy as np
import pytest

from macrolab import MacrolabError
from macrolab.models import ClosedEconomy


def test_the_default_root():
    assert ClosedEconomy().root == pytest.approx(0.086166, abs=5e-7)
    assert ClosedEconomy().solve().roots[-1] == pytest.approx(ClosedEconomy().roots()[0])


def test_inflation_returns_exactly_inside_the_region():
    for response, slope, sensitivity in np.random.default_rng(0).uniform(0.1, 3, (10, 3)):
        economy = ClosedEconomy(output_response=response, phillips_slope=slope, rate_sensitivity=sensitivity)
        limit = 2 / (slope * sensitivity) + 2 * response / slope
        for share, stable in [(-0.05, False), (0.05, True), (0.95, True), (1.05, False)]:
            model = economy.replace(inflation_response=share * limit)
            last = model.simulate(300, shocks={}, start={"inflation": 3}).iloc[-1]
            assert model.is_stable == stable == (abs(last["inflation"] - 2) < 1e-6) == (not last["exploded"])


def test_a_simulation_satisfies_the_three_equations():
    path = ClosedEconomy().simulate(200, seed=1)
    inflation, gap = path.inflation + path.inflation_error, path.output_gap + path.output_error
    rate = path.real_rate - path.inflation_error
    np.testing.assert_allclose(inflation[1:], (path.inflation + 1.7 * path.output_gap)[:-1], atol=1e-12)
    np.testing.assert_allclose(gap, -1.7 * (rate - 1), atol=1e-12)
    np.testing.assert_allclose(rate - 1, 0.8 * (inflation - 2) + 0.9 * gap, atol=1e-12)


def test_the_real_rate_is_arma_1_1_around_the_neutral_rate():
    economy = ClosedEconomy(inflation_response=0.3)
    solution = economy.solve()
    correlations = solution.autocorrelation(4)["real_rate"].to_numpy()
    np.testing.assert_allclose(correlations[1:] / correlations[:-1], economy.root)
    assert correlations[0] != pytest.approx(economy.root, abs=0.01)
    assert solution.mean().tolist() == pytest.approx([2, 0, 1])


def test_an_explosive_rule_is_explained_and_its_path_is_clipped():
    economy = ClosedEconomy(inflation_response=4)
    with pytest.raises(MacrolabError, match=r"explodes.*between 0 and 1\.751"):
        economy.solve()
    path = economy.simulate(2000, seed=0)
    assert path["exploded"].iloc[-1] and path.drop(columns="exploded").abs().max().max() == 1e6
    assert not path.isna().any().any()
