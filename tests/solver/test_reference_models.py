import numpy as np
import pandas as pd
import pytest
from linear_models import REFERENCE, reference_model, rescaled
from numpy.testing import assert_allclose

import macrolab as ml


def assert_matches(model, case, units):
    assert model.determinacy().verdict == case["verdict"]
    if case["verdict"] != "unique":
        with pytest.raises(ml.DeterminacyError) as caught:
            model.solve()
        assert caught.value.verdict == case["verdict"]
        return
    solution, names = model.solve(), case["variables"]
    units = np.array([units.get(name, 1) for name in names])
    for shock, paths in case["irf"].items():
        assert_allclose(solution.irf(shock, 12, 1)[names] / units, pd.DataFrame(paths)[names], rtol=0, atol=1e-7)
    std = [np.inf if case["std"][name] is None else case["std"][name] for name in names]
    assert_allclose(solution.std()[names] / units, std, rtol=0, atol=1e-7)
    assert_allclose(
        solution.mean()[names] / units, np.array([case["mean"][n] for n in names], float), rtol=0, atol=1e-7
    )


@pytest.mark.parametrize("name", REFERENCE)
def test_agrees_with_dynare(name):
    assert_matches(reference_model(name), REFERENCE[name], {})


@pytest.mark.parametrize("name", REFERENCE)
def test_units_change_nothing(name):
    case, random = REFERENCE[name], np.random.default_rng(0)
    one_at_a_time = [{variable: unit} for variable in case["variables"][:3] for unit in (1e6, 1e-6, 900.0)]
    all_at_once = {variable: 10.0 ** int(random.integers(-9, 10)) for variable in case["variables"]}
    for units in [*one_at_a_time, all_at_once]:
        assert_matches(
            ml.LinearModel(rescaled(case["equations"], units), case["parameters"], case["shocks"]), case, units
        )


@pytest.mark.parametrize("name", REFERENCE)
def test_multiplying_equations_and_negligible_terms_change_nothing(name):
    case, random = REFERENCE[name], np.random.default_rng(1)
    lines = []
    for line in case["equations"].splitlines():
        left, right = line.split("=")
        lines.append(f"1e{random.integers(-9, 10)}*({left} - ({right}))")
    if None not in case.get("std", {0: None}).values():
        lines[0] += f" + 1e-40*{case['variables'][-1]}(-1)"
    assert_matches(ml.LinearModel(lines[::-1], case["parameters"], case["shocks"]), case, {})
