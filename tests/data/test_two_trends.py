import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrolab import MacrolabError
from macrolab.data import TwoTrendEconomy


def random_economy(seed):
    generator = np.random.default_rng(seed)
    sliders = {name: each.slider for name, each in TwoTrendEconomy().declarations.items()}
    return TwoTrendEconomy(**{name: generator.uniform(*ends) for name, ends in sliders.items()})


@pytest.mark.parametrize("seed", range(8))
def test_responses_settle_at_the_stated_long_run_effects(seed):
    economy = random_economy(seed)
    settled = np.column_stack([economy.solve().irf(shock, 1500).iloc[-1] for shock in economy.solve().shocks])
    assert_allclose(settled, economy.long_run.assign(transitory=0), atol=1e-10)
    assert_allclose(economy.beta @ economy.long_run, 0, atol=1e-15)
    assert economy.beta @ economy.alpha == pytest.approx(-economy.adjustment)


@pytest.mark.parametrize("seed", range(4))
def test_data_follow_the_error_correction_equation_with_the_shocks_returned(seed):
    economy = random_economy(seed).replace(seasonality=0)
    sample = economy.simulate(80, seed)
    impact = np.column_stack([economy.solve().irf(shock, 1).iloc[0] for shock in sample.shocks])
    gap = (sample.data @ economy.beta).shift() - economy.step * (sample.data.index >= sample.step_date)
    changes = sample.data.diff()
    rest = changes - economy.momentum * changes.shift() - np.outer(gap, economy.alpha) - sample.shocks.values @ impact.T
    assert_allclose(rest.iloc[2:].std(), 0, atol=1e-13)


def test_growth_step_and_seasons_have_their_stated_sizes():
    plain = TwoTrendEconomy(growth=0)
    change = plain.replace(growth=0.01, step=0.2).simulate(400).data - plain.simulate(400).data
    assert (change @ plain.beta).iloc[[199, -1]].tolist() == pytest.approx([0, 0.2])
    assert_allclose(change["y"].diff().iloc[1:], 0.01)
    seasons = (plain.replace(seasonality=0.02).simulate(8).data - plain.simulate(8).data)["y"]
    assert (seasons.max(), seasons.mean()) == pytest.approx((0.02, 0))


def test_samples_are_seeded_and_say_that_they_are_simulated():
    economy = TwoTrendEconomy()
    sample = economy.simulate(60, seed=3)
    pd.testing.assert_frame_equal(sample.data, economy.simulate(90, seed=3).data.iloc[:60])
    assert not sample.data.equals(economy.simulate(60, seed=4).data)
    assert "Simulated" in sample.data.attrs["source"]
    assert "Simulated" in repr(sample)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: TwoTrendEconomy(adjustment=0), "above 0"),
        (lambda: TwoTrendEconomy().simulate(10**9), "periods must be"),
        (lambda: TwoTrendEconomy().simulate(seed=-1), "seed must be"),
    ],
)
def test_bad_input_is_explained(action, message):
    with pytest.raises(MacrolabError, match=message):
        action()
