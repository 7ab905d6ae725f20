import pytest
from numpy.testing import assert_allclose

from macrolab import MacrolabError
from macrolab.data import Market
from macrolab.econometrics import vecm


def test_the_data_obey_both_curves():
    sample = Market(substitution=0.3).simulate(50, seed=2)
    x, y, z, w = sample.data.to_numpy().T
    assert_allclose(y, 0.6 * z - x + sample.gaps["supply"], atol=1e-12)
    assert_allclose(y, -1.2 * z + 0.9 * w + 0.3 * x + sample.gaps["demand"], atol=1e-12)
    assert "simulated" in repr(sample).lower() and "Simulated" in sample.data.attrs["source"]


def test_a_long_sample_recovers_the_truth():
    market = Market(persistence=0.7)
    fit = vecm(market.simulate(20_000).data, 2, 1, "none")
    fit = fit.restrict("beta[1, w] = 0; beta[1, y] = 1; beta[2, x] = 0; beta[2, y] = 1")
    assert_allclose(fit.beta, market.beta, atol=0.005)
    assert_allclose(fit.alpha, market.alpha, atol=0.025)


def test_a_seed_keeps_its_shocks():
    short, long = Market().simulate(20, seed=4), Market(supply_slope=1).simulate(40, seed=4)
    assert_allclose(long.gaps[:20], short.gaps)
    assert not short.gaps.equals(Market().simulate(20, seed=5).gaps)


def test_a_market_that_cannot_clear_is_refused():
    with pytest.raises(MacrolabError, match="demand_slope"):
        Market(supply_slope=0, demand_slope=0)
