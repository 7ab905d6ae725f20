import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from macrolab import MacrolabError
from macrolab.data import TwoTrendEconomy
from macrolab.econometrics import restriction_profile, vecm

DATA = TwoTrendEconomy().simulate(200, seed=1).data


@pytest.fixture(scope="module")
def balanced():
    return vecm(DATA, rank=1, lags=2).restrict("beta[1, i] = 1; beta[1, y] = -1")


def test_profile_is_the_likelihood_ratio_of_plain_regressions(balanced):
    changes = DATA.diff().values

    def log_determinant(phi):
        regressors = np.column_stack([np.ones(198), changes[1:-1], DATA.values[1:-1] @ [1, phi, -1]])
        residuals = changes[2:] - regressors @ np.linalg.lstsq(regressors, changes[2:])[0]
        return np.linalg.slogdet(residuals.T @ residuals / 198)[1]

    free = np.linalg.slogdet(vecm(DATA, rank=1, lags=2).sigma)[1]
    values = [-2, 0, 1e-7, 3.64, 9]
    statistics = [198 * (log_determinant(phi) - free) for phi in values]
    table = restriction_profile(balanced, "beta[1, j]", values).table
    assert_allclose(table["LR"], statistics, atol=1e-7)
    assert_allclose(table["p-value"], stats.chi2.sf(statistics, 2), atol=1e-9)


def test_peak_is_the_estimate_and_the_accepted_run_holds_the_truth(balanced):
    profile = restriction_profile(balanced, "beta[1, j]", np.linspace(1, 7, 61))
    ((first, last),) = profile.accepted()
    assert profile.best == pytest.approx(balanced.beta.loc["j", 1], abs=0.051)
    assert 1 < first < 3.64 < last < 7
    assert ((profile.table["p-value"] > 0.05) == profile.table.index.to_series().between(first, last)).all()
    assert f"from {first:g} to {last:g} are not rejected" in repr(profile)
    assert_allclose(profile.figure().to_frame().values.ravel(), profile.table["p-value"])
    assert "all are rejected" in repr(restriction_profile(balanced, "beta[1, j]", [20]))


@pytest.mark.parametrize(
    ("coefficient", "values", "message"),
    [
        ("beta[1, r]", [1], "'r'"),
        (3, [1], "must be text"),
        ("beta[1, j]", [], "from 1 to"),
        ("beta[1, j]", "a", "values"),
    ],
)
def test_bad_input_is_explained(balanced, coefficient, values, message):
    with pytest.raises(MacrolabError, match=message):
        restriction_profile(balanced, coefficient, values)


def test_a_mere_normalisation_is_refused():
    with pytest.raises(MacrolabError, match="tests nothing"):
        restriction_profile(vecm(DATA, rank=1), "beta[1, j]", [1, 2])
