import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrolab import MacrolabError
from macrolab.data import Market, denmark, load, us_growth
from macrolab.econometrics import johansen, regime_step, select_lags, vecm
from macrolab.econometrics.cointegration import moments, simulate_moments
from macrolab.econometrics.cointegration.design import DETERMINISTIC


def walks(seed, periods=100, n=2):
    return np.random.default_rng(seed).standard_normal((periods, n)).cumsum(axis=0)


def test_reference(rank_case):
    test = johansen(load(rank_case["data"]), **{key: rank_case[key] for key in ("lags", "deterministic", "seasonal")})
    for name in ("trace", "max_eigen"):
        assert_allclose(getattr(test, name), rank_case[name], rtol=0, atol=1e-6)
        assert_allclose(getattr(test, f"{name}_pvalues"), rank_case[f"{name}_pvalues"], rtol=0, atol=0.01)
    assert_allclose(-test.nobs * np.log(1 - test.eigenvalues), rank_case["max_eigen"], atol=1e-6)


def test_critical_values_agree_with_statsmodels_tables_up_to_twelve_variables():
    from statsmodels.tsa.coint_tables import c_sjt

    for case, order in (("none", -1), ("constant", 0), ("trend", 1)):
        ours = johansen(walks(0, n=12), 1, case).trace_critical_values
        assert_allclose(ours, [c_sjt(trends, order) for trends in range(12, 0, -1)], rtol=0.02)


def test_the_script_reproduces_the_table_of_moments():
    simulated = simulate_moments.simulate_moments(draws=4000, steps=100, trends=3)
    table = np.array([list(moments.TRACE.values()), list(moments.MAX_EIGEN.values())])[:, :, :3]
    assert_allclose(simulated[..., 0], table[..., 0], rtol=0.06)
    assert_allclose(simulated[..., 1], table[..., 1], rtol=0.25)


@pytest.mark.parametrize("case", DETERMINISTIC)
def test_units_and_order_change_no_statistic(case):
    data = denmark()
    changed = (data * [1e9, -1e-7, 100, 3]).iloc[:, [2, 0, 3, 1]]
    assert_allclose(johansen(changed, 3, case, True).table, johansen(data, 3, case, True).table, rtol=1e-7)


@pytest.mark.parametrize("case", DETERMINISTIC)
def test_a_true_rank_is_rejected_about_five_per_cent_of_the_time(case):
    generator, time = np.random.default_rng(1), np.arange(600.0)
    # Each case's limit assumes that the trend which it allows is really there.
    trend = {"constant": time, "restricted trend": time, "trend": time**2 / 100}.get(case, 0)
    rejections = []
    for _ in range(1000):
        first, second, gap = generator.standard_normal((3, 600))
        x, y = first.cumsum() + trend, second.cumsum()
        test = johansen(np.column_stack([x, y, x - y + gap]), 1, case)
        rejections.append([test.trace_pvalues[1] < 0.05, test.max_eigen_pvalues[1] < 0.05])
    assert_allclose(np.mean(rejections, axis=0), 0.05, atol=0.02)


def test_the_rank_is_the_first_that_is_not_rejected():
    assert johansen(Market().simulate(400, seed=1).data, 1, "none").rank() == 2
    assert johansen(np.diff(walks(0), axis=0), 1).rank() == 2
    test = johansen(denmark(), 2, "constant", True)
    assert (test.rank(), test.rank(0.1)) == (0, 1)


def test_the_bootstrap_matches_a_plain_loop():
    data, draws = pd.DataFrame(walks(3, 60, 3)), 19
    fit, signs = vecm(data, 1, 2), np.where(np.random.default_rng(5).random((draws, 58)) < 0.5, -1, 1)
    constant = [fit.equation(name).loc["const", "coefficient"] for name in fit.names]
    statistics = []
    for sign in signs:
        x = list(data.to_numpy()[:2])
        for error in fit.residuals.to_numpy() * sign[:, None]:
            x.append(x[-1] + fit.pi.to_numpy() @ x[-1] + fit.gammas[0].to_numpy() @ (x[-1] - x[-2]) + constant + error)
        statistics.append(johansen(np.array(x), 2).trace[1])
    test = johansen(data, 2)
    bootstrapped = test.bootstrap(draws, seed=5)
    assert bootstrapped.trace_pvalues[1] == (1 + np.sum(statistics >= test.trace[1])) / 20
    assert bootstrapped.trace_critical_values.loc[1, "5%"] == pytest.approx(max(statistics))


def test_the_bootstrap_mends_the_size_with_a_step_inside_the_relation():
    step, rejections = np.arange(100) >= 50, []
    for seed in range(300):
        test = johansen(walks(seed), 1, "restricted constant", inside=step)
        rejections.append([test.trace_pvalues[0] < 0.05, test.bootstrap(99, seed, rank=0).trace_pvalues[0] <= 0.05])
    asymptotic, bootstrap = np.mean(rejections, axis=0)
    assert asymptotic > 0.15 and 0.02 < bootstrap < 0.08
    assert "changes the limit" in repr(test) and not test.bootstrap(9).caveat


def test_batches_and_progress_do_not_change_the_bootstrap():
    test, calls = johansen(denmark()), []
    assert_allclose(test.bootstrap(250, progress=lambda *done: calls.append(done)).table, test.bootstrap(250).table)
    assert calls == [(200, 250), (250, 250)]


def test_lag_choice_matches_statsmodels():
    from statsmodels.tsa.vector_ar.var_model import VAR

    theirs, ours = VAR(us_growth().to_numpy()).select_order(5), select_lags(us_growth(), 5)
    assert_allclose(ours.table, np.transpose([theirs.ics[name][1:] for name in ("aic", "hqic", "bic", "fpe")]))
    assert (ours.aic, ours.hq, ours.sc, ours.fpe) == (theirs.aic, theirs.hqic, theirs.bic, theirs.fpe)


def with_hole(data):
    data.iloc[20, 1] = np.nan
    return data


@pytest.mark.parametrize("estimator", [johansen, vecm])
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[:10], "at least 15 observations"),
        (lambda data: data[:0], "observations"),
        (lambda data: data.drop(data.index[9]), "gap between 1976Q1 and 1976Q3"),
        (with_hole, "'lry' has a missing value inside the sample, at 1979Q1"),
        (lambda data: data.assign(ide=1.0), "'ide' is constant"),
        (lambda data: data.assign(spread=data.ibo - data.ide), "'spread' is collinear with 'ibo', 'ide'"),
        (lambda data: data.assign(time=np.arange(55)), "'time'.* collinear"),
        (lambda data: data.assign(old=data.lrm.shift()), "collinear"),
        (lambda data: data[["lrm"]], "from 2 to 20 series"),
    ],
)
def test_bad_data_are_named(estimator, spoil, message):
    with pytest.raises(MacrolabError, match=message):
        estimator(spoil(denmark()))


@pytest.mark.parametrize("case", DETERMINISTIC)
def test_the_stated_minimum_is_enough(case):
    with pytest.raises(MacrolabError, match="at least") as error:
        johansen(denmark()[:6], 2, case, True)
    needed = int(str(error.value).split("at least ")[1].split()[0])
    assert np.isfinite(johansen(denmark()[:needed], 2, case, True).trace).all()
    assert np.isfinite(vecm(denmark()[:needed], 4, 2, case, True).alpha_se).all(axis=None)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda data: johansen(data, lags=0), "lags"),
        (lambda data: johansen(data, deterministic="constnt"), "Did you mean 'constant'"),
        (lambda data: johansen(data.reset_index(drop=True), seasonal=True), "quarterly or monthly"),
        (lambda data: johansen(data).rank(5), "between 0 and 1"),
        (lambda data: johansen(data).bootstrap(10**9), "draws"),
        (lambda data: vecm(data, rank=5), "from 0 to 4"),
        (lambda data: regime_step(data, "2000Q1"), "inside the sample"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(MacrolabError, match=message):
        call(denmark())


def test_missing_ends_shorten_the_sample_and_the_result_says_so():
    data = denmark()
    data.iloc[:3, 0] = data.iloc[-1, 2] = np.nan
    assert_allclose(johansen(data, seasonal=True).trace, johansen(denmark()[3:-1], seasonal=True).trace)
    for result in (johansen(data), vecm(data)):
        assert result.sample.startswith("1975Q2 to 1987Q2, 49 observations") and result.sample in repr(result)


def test_pictures_hold_the_results(danish_fit):
    test = johansen(denmark())
    assert_allclose(test.figure().charts[0].to_frame()["statistic"], test.trace)
    assert_allclose(danish_fit.figure().charts[0].to_frame()["β′x"], danish_fit.relations[1])
