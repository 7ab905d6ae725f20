"""What lesson 09 tells the reader to notice is really there."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrolab import MacrolabError
from macrolab.data import denmark
from macrolab.widgets.course import cointegration as lesson


def preset(activity, name, **more):
    return activity(**activity.presets[name], **more)


def test_the_combination_strays_least_at_the_true_weight():
    for seed in range(1, 21):
        spread = lesson.walks(seed=seed).charts[2].marks[0]
        assert spread.x[np.argmin(spread.y)] == pytest.approx(2, abs=0.051)


def test_mixing_leaves_the_likelihood_flat_and_leaving_the_span_does_not():
    views = [preset(lesson.mixing, name) for name in lesson.mixing.presets]
    assert len({view.sentence.split("log-likelihood")[1] for view in views}) == 1
    for view in views:
        flat, falling, _ = view.charts[1].marks
        assert np.nanmax(flat.y) - np.nanmin(flat.y) < 1e-8 and falling.y[-1] < falling.y[0] - 20
    with pytest.raises(MacrolabError, match="the same"):
        lesson.mixing(first=0.35, second=0.65)


def test_only_the_last_two_presets_are_testable_and_they_share_their_statistic():
    *free, one, other = (preset(lesson.restricting, name).sentence for name in lesson.restricting.presets)
    assert all("nothing to test" in sentence for sentence in free)
    assert "the data reject" in one and one.split("LR")[1] == other.split("LR")[1]


def test_a_true_theory_finds_the_curves_and_a_wrong_one_a_wrong_slope():
    right = preset(lesson.restricting, "Both curves").tables[0].frame
    assert_allclose(right[::2], right[1::2], atol=0.07)
    assert preset(lesson.restricting, "A wrong theory").tables[0].frame.loc["supply, estimate", "z"] < -1
    assert preset(lesson.restricting, "Two links").tables[0].frame.loc["demand, estimate", "z"] > 0


def test_a_fault_is_reported_on_the_line_where_it_was_typed():
    with pytest.raises(MacrolabError, match="Line 2"):
        lesson.restricting(ticked=("1w", "2x"), typed="beta[1, y] = 1\nbeta[1, q] = 0")


def test_a_curve_without_the_quantity_is_still_drawn():
    for typed in ("beta[1, y] = 0", "beta[1, y] = 0; beta[1, z] = 0", "beta[1, z] = 0; beta[2, z] = 0"):
        assert all(chart.scene for chart in lesson.restricting(typed=typed).charts)


def test_an_identifying_assumption_is_never_caught_and_a_testable_one_is():
    assert not np.any(lesson.refuting(claim="identifies", error=0.5, periods=1000).charts[1].marks[0].y)
    for claim in ("testable", "both"):
        assert "do not reject" in lesson.refuting(claim=claim).sentence
        assert "data reject" in lesson.refuting(claim=claim, error=0.2).sentence


def test_danish_verdicts():
    assert "do not reject" in preset(lesson.estimates, "…and with the spread").sentence
    assert "data reject" in preset(lesson.estimates, "…and only money adjusts").sentence
    assert "nothing to test" in preset(lesson.estimates, "Denmark: money moves with income", rank=2).sentence


def test_annual_data_with_awkward_names():
    data = denmark().iloc[:, :2].set_axis(["M2, %", "log(GDP)"], axis=1)
    data.index = pd.period_range("1950", periods=55, freq="Y")
    view = lesson.estimates(data=data, typed="beta[1, M2, %] = 1; beta[1, log(GDP)] = -1", bootstrap=True)
    assert "1 degree of freedom" in view.sentence and "999 bootstrap" in view.parts[-1]


def test_the_tempting_zero_does_not_solve_the_survey():
    assert "not the true demand" in lesson.exercise_identify.check({"ticked": ("1w", "2x")}).reply
    assert "reject" in lesson.exercise_testable.check({"ticked": ("1w", "2w")}).reply
