import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrolab import MacrolabError
from macrolab.data import TwoTrendEconomy, denmark
from macrolab.econometrics import common_trends, vecm

pytestmark = pytest.mark.filterwarnings("error")

ECONOMY = TwoTrendEconomy()
BALANCED = "beta[1, i] = 1; beta[1, y] = -1"


def estimate(data, restrictions=BALANCED):
    fit = vecm(data, rank=1, lags=2).restrict(restrictions)
    return common_trends(fit, {"real_rate": (-fit.beta.loc["j", 1], 1, 0), "growth": (1, 0, 1)})


@pytest.fixture(scope="module")
def trends():
    return estimate(ECONOMY.simulate(150, seed=1).data)


def test_ninety_per_cent_bands_cover_the_truth_about_ninety_per_cent_of_the_time():
    truth, covered = ECONOMY.solve(), []
    true = {shock: truth.irf(shock, 13).values for shock in ("real_rate", "growth")}
    for seed in range(100):
        bands = estimate(ECONOMY.simulate(500, seed).data).bootstrap(99, seed, periods=13)
        limits = {shock: bands.irf(shock) for shock in true}
        covered.append(
            [(low.values <= true[shock]) & (true[shock] <= high.values) for shock, (low, high) in limits.items()]
        )
    by_response = np.mean(covered, axis=0)[:, [0, 4, 12]]
    assert 0.85 < by_response.mean() < 0.94
    assert by_response.min() > 0.75


def test_draws_equal_a_plain_loop_that_rebuilds_and_reestimates_each_sample():
    data = ECONOMY.simulate(80, seed=2).data
    trends, generator, responses = estimate(data), np.random.default_rng(5), []
    fit = trends.fit
    pi, gamma, errors = fit.pi.values, fit.gammas[0].values, fit.residuals.values
    constant = [fit.equation(name).loc["const", "coefficient"] for name in fit.names]
    for _ in range(9):
        levels = list(data.values[:2])
        for error in errors[(generator.random(78) * 78).astype(int)]:
            levels.append(levels[-1] + constant + pi @ levels[-1] + gamma @ (levels[-1] - levels[-2]) + error)
        responses.append(estimate(dict(zip("ijy", np.transpose(levels), strict=True))).irf("real_rate", 12))
    found = trends.bootstrap(9, seed=5, periods=12, level=0.5).irf("real_rate")
    assert_allclose(found, np.sort(responses, axis=0)[[2, 6]], atol=1e-9)


def test_every_draw_keeps_the_identifying_zero_and_balanced_growth(trends):
    lower, upper = trends.bootstrap(50).long_run
    assert lower.loc["j", "growth"] == upper.loc["j", "growth"] == 0
    assert lower.loc["i", "growth"] == pytest.approx(lower.loc["y", "growth"])
    assert (lower.values <= trends.long_run.values).all() and (trends.long_run.values <= upper.values).all()


def test_seed_fixes_the_bands_however_the_draws_are_batched(trends):
    reported = []
    whole = trends.bootstrap(450, seed=3, progress=lambda *counts: reported.append(counts))
    *_, stepped = trends.bootstrap_in_steps(450, seed=3, step=70)
    assert reported == [(200, 450), (400, 450), (450, 450)]
    assert_allclose(whole.irf("growth"), stepped.irf("growth"), atol=1e-12)
    assert not np.allclose(whole.irf("growth"), trends.bootstrap(450, seed=4).irf("growth"))


@pytest.mark.parametrize(
    ("rank", "restrictions"),
    [
        (0, ""),
        (2, ""),
        (1, "alpha[1, lry] = 0"),
        (2, "beta[1, lrm] + beta[1, lry] = 0; beta[1, ide] = 0; beta[2, lrm] = 0"),
    ],
)
def test_any_rank_and_restrictions(rank, restrictions):
    fit = vecm(denmark(), rank=rank, lags=2, deterministic="restricted constant", seasonal=True)
    bands = common_trends(fit.restrict(restrictions) if restrictions else fit).bootstrap(40, periods=8)
    lower, upper = bands.fevd(8)
    assert bands.draws + bands.failed == 40 and bands.failed <= 2
    assert ((lower >= 0) & (lower < upper) & (upper <= 1)).all(axis=None)


def test_report_and_picture(trends):
    bands = trends.bootstrap(30, periods=6, level=0.8)
    assert "80% bootstrap bands from 30 draws" in repr(bands)
    assert_array_equal(bands.figure("growth").charts[2].marks[0].upper, bands.irf("growth").upper["y"])
    assert len(bands.plot().axes) == 6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"draws": 1}, "draws must be"),
        ({"draws": 100_000, "periods": 1000}, "fewer draws"),
        ({"level": 90}, "between 0 and 1"),
        ({"seed": "a"}, "seed must be"),
        ({"progress": True}, "progress must be"),
    ],
)
def test_bad_requests_are_explained(trends, options, message):
    with pytest.raises(MacrolabError, match=message):
        trends.bootstrap(**options)
