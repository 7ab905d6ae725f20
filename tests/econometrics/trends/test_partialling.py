import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrolab import MacrolabError
from macrolab.data import us_investment
from macrolab.econometrics import partial_out, regime_step

DATA = us_investment()
STEP = regime_step(DATA, "1980Q1")


@pytest.mark.parametrize(("deterministic", "terms"), [("constant", 1), ("trend", 2)])
def test_only_the_step_is_removed_and_none_of_it_is_left(deterministic, terms):
    cleaned = partial_out(DATA, STEP, deterministic)
    regressors = np.column_stack([STEP, np.vander(np.arange(len(DATA)), terms)])
    assert_allclose(np.linalg.lstsq(regressors, cleaned)[0][0], 0, atol=1e-12)
    assert_allclose(cleaned.diff().drop("1980Q1"), DATA.diff().drop("1980Q1"), atol=1e-12)
    assert_allclose(partial_out(DATA + np.outer(STEP, [1, -2, 3]), STEP, deterministic), cleaned, atol=1e-12)
    assert cleaned.index.equals(DATA.index)


@pytest.mark.parametrize(
    ("regressors", "message"),
    [(np.arange(len(DATA)), "collinear"), (0 * STEP, "constant|does not vary"), ([0, 1], "differ in length")],
)
def test_bad_regressors_are_explained(regressors, message):
    with pytest.raises(MacrolabError, match=message):
        partial_out(DATA, regressors)
