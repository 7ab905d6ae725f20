import pickle

import numpy as np
import pytest
from linear_models import new_keynesian
from numpy.testing import assert_allclose

import macrolab as ml


def solved(text, shocks=("e",), **parameters):
    return ml.LinearModel(text, parameters, shocks).solve()


def test_a_static_model():
    solution = solved("q = 2*p + e; q = 3 - p + u", ["e", "u"])
    assert_allclose(solution.mean()[["p", "q"]], [1, 2])
    assert_allclose(solution.irf("u", 2)["p"], [1 / 3, 0])
    assert_allclose(solution.std()["p"], np.sqrt(2) / 3)
    assert solution.simulate(5, seed=1).shape == (5, 2)


def test_models_without_shocks_or_without_states():
    assert_allclose(solved("x = 0.5*x(-1) + 1; y = 0.5*y(+1) + x", ()).mean(), [2, 4])
    assert_allclose(solved("x = 3", ()).std(), [0])
    assert_allclose(solved("p = 0.5*p(+1) + e + 1").decision_rule()["p"], [2, 1])


def test_news_a_hundred_periods_ahead():
    response = solved("p = 0.95*p(+1) + e(-100)").irf("e", 102)["p"]
    assert_allclose(response, [*0.95 ** np.arange(100, -1, -1), 0], atol=1e-10)


def test_long_leads_and_leads_of_shocks():
    response = solved("x = 0.9*x(-1) + e; y = x(+60) + e(+1) + EXPECTATION(-1)(e + e(-1))").irf("e", 3)
    assert_allclose(response["y"], 0.9**60 * response["x"] + [0, 1, 0])


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("EXPECTATION(-2)(x)", [0, 0, 1 / 4, 1 / 8]),
        ("EXPECTATION(-2)(x(-1))", [0, 0, 1 / 2, 1 / 4]),
        ("EXPECTATION(-1)(x(-2) + 3)", [0, 0, 1, 1 / 2]),
        ("EXPECTATION(0)(x(+1))", [1 / 2, 1 / 4, 1 / 8, 1 / 16]),
        ("EXPECTATION(-1)(EXPECTATION(-3)(x(+1)))", [0, 0, 0, 1 / 16]),
        ("EXPECTATION(-3)(EXPECTATION(-1)(x(+1)))", [0, 0, 0, 1 / 16]),
    ],
)
def test_past_expectations(expression, expected):
    assert_allclose(solved(f"x = 0.5*x(-1) + e; y = {expression}").irf("e", 4)["y"], expected, atol=1e-12)


def test_sticky_information():
    """Mankiw and Reis: at date t, only the firms that have looked since the shock respond to it."""
    weights = 0.25 * 0.75 ** np.arange(61)
    prices = " + ".join(f"{weight:.17g}*EXPECTATION(-{k})(p + 0.1*y)" for k, weight in enumerate(weights))
    model = ml.LinearModel(f"p = {prices}; y = m - p; m = 0.9*m(-1) + e", shocks=["e"])
    informed = np.cumsum(weights)[:30]
    expected = 0.1 * informed / (1 - 0.9 * informed) * 0.9 ** np.arange(30)
    assert_allclose(model.solve().irf("e", 30)["p"], expected, atol=1e-10)
    assert model.size < 200


def test_unit_roots_leave_the_stationary_variables_exact():
    solution = solved(
        "pi = 0.6*pi(-1) + e; p = p(-1) + pi; q = q(-1) + p; w = w(-1) + q; gap = p - p(-1); z = 0.5*z(-1)"
    )
    assert_allclose(solution.std(), [1.25, np.inf, np.inf, np.inf, 1.25, 0])


def test_steady_state_operator():
    assert_allclose(solved("y = 0.5*y(-1) + 1 + e; gap = y - steady_state(y)").mean(), [2, 0], atol=1e-12)
    assert_allclose(solved("y = 0.5*y(-1) + 0.25*steady_state(y) + 1 + e").mean(), [4])
    for drift in (0, 1):
        solution = solved(f"y = 0.5*y(-1) + 1 + e; gap = y - steady_state(y); p = p(-1) + gap + {drift}")
        assert_allclose(solution.mean(), [2, 0, np.nan], atol=1e-12)
    with pytest.raises(ml.MacrolabError, match="no steady state"):
        solved("p = p(-1) + 1 + e; gap = p - steady_state(p)")


def test_correlated_shocks():
    model = ml.LinearModel("x = e + u", {"r": 0.5, "s": 2}, {"e": 1, "u": "s"}, correlations={("u", "e"): "r"})
    assert_allclose(model.solve().variance(), [7])
    assert_allclose(model.replace(r=-1, s=1).solve().variance(), [0], atol=1e-15)
    assert_allclose(model.replace(e=3).shock_covariance(), [[9, 3], [3, 4]])
    assert_allclose(
        ml.LinearModel("x = e + u", shocks=["e", "u"], covariances={("e", "u"): 0.25}).solve().variance(), [2.5]
    )


def test_replace_makes_a_new_model_and_defined_parameters_follow():
    model = ml.LinearModel("# half = c/2\nx = half*x(-1) + e", {"c": "2*b", "b": "lambda^2", "lambda": 0.5}, {"e": "b"})
    moved = model.replace({"lambda": 0.8})
    assert_allclose(moved.solve().irf("e", 2)["x"], [0.64, 0.64**2])
    assert model.parameters == {"c": 0.5, "b": 0.25, "lambda": 0.5}
    pinned = model.replace(b=0.1).replace({"lambda": 0.9})
    assert (pinned.parameters["c"], list(pinned.definitions), list(pinned.declarations)) == (
        0.2,
        ["c"],
        ["b", "lambda"],
    )
    model.parameters["c"] = 9
    assert pickle.loads(pickle.dumps(model)).solve().irf("e", 2).equals(model.solve().irf("e", 2))
    with pytest.raises(AttributeError):
        model.parameters = {}


def test_ordinary_names_and_pasted_symbols():
    model = ml.LinearModel("pi = ϕ×pi(−1) + lambda·E\u00a0\nE = gamma*e", {"ϕ": 0.1, "lambda": 2, "gamma": 3}, {"e": 1})
    assert_allclose(model.replace(ϕ=0.5).solve().irf("e", 2)["pi"], [6, 3])


def test_the_decision_rule_names_what_is_inherited():
    rule = solved("x = 1 + 0.5*x(-2) + e + 0.3*e(-1)").decision_rule()["x"]
    assert rule.to_dict() == pytest.approx({"constant": 1, "x(-1)": 0, "x(-2)": 0.5, "e(-1)": 0.3, "e": 1})
    assert_allclose(solved("x = 0.5*x(-1) + e").simulate(2, shocks={"e": [0]}, start={"x": 4})["x"], [2, 1])


def test_labels_stay_text():
    model = ml.LinearModel("x = a*e", {"a": 1}, ["e"], labels={"x": "output", "a": "<b>"}, symbols={"a": r"\alpha"})
    assert model.solve().labels == {"x": "output", "e": "e"}
    assert (model.declarations["a"].symbol, model.declarations["a"].meaning) == (r"\alpha", "<b>")
    assert "&lt;b&gt;" in model._repr_html_()


def test_four_hundred_variables():
    """A ring of identical sectors, which move as one after a common shock."""
    lines = [f"x{k} = 0.3*x{k}(+1) + 0.4*x{k}(-1) + 0.1*x{(k + 1) % 400} + e" for k in range(100)]
    lines += [f"x{k} = 0.3*x0(+1) + 0.4*x{k}(-1) + 0.1*x{(k + 1) % 400} + e" for k in range(100, 400)]
    root = min(np.roots([0.3, -0.9, 0.4]))
    assert_allclose(solved("\n".join(lines)).irf("e", 3)["x399"], root ** np.arange(3) / (0.9 - 0.3 * root))


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("y = x*z\nx = e\nz = e", (1, 5), r"product of two variables \(x and z\)"),
        ("y = e\nx = 1 + alpah*x(-1)", (2, 9), "Did you mean 'alpha'"),
        ("y = 0.5*y(-1) + Alpha + e", (1, 17), r"2 variables \(y and Alpha\) but 1 equation.*Did you mean 'alpha'"),
        ("y = x + z + e", (1, 9), r"3 variables \(y, x and z\)"),
        ("y = e\ny = 2*e", (2, 1), "1 variable .* 2 equations"),
        ("y = e\nalpha = 0.5", (2, 1), "no variable"),
        ("y = log(y(-1))", (1, 5), "inside log"),
        ("y = e/y(-1)", (1, 5), "divides by a variable"),
        ("y = e\nx = y/(alpha - 0.5)", (2, 1), "coefficient of y is not finite when alpha = 0.5"),
        ("y = sqrt(-alpha) + e", (1, 1), "constant is not finite"),
        ("y = e/0", (1, 5), "not finite"),
        ("y = 1e200*(1e200*y(-1))", (1, 1), "not finite"),
        ("y = 9^9^9^9*e", (1, 8), "not finite"),
        ("y = alpha(+1)*e", (1, 5), "no lead or lag"),
        ("y = k*e\n# k = 2", (1, 5), "before it is defined"),
        ("# alpha = 2\ny = e", (1, 3), "already in use"),
        ("y = __import__('os')", (1, 15), "lead or lag"),
    ],
)
def test_errors_point_at_the_cause(text, place, message):
    with pytest.raises(ml.MacrolabError, match=message) as caught:
        ml.LinearModel(text, {"alpha": 0.5}, {"e": 1})
    assert (caught.value.line, caught.value.column) == place


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"equations": " // nothing"}, "no equations"),
        ({"equations": None}, "as text"),
        ({"parameters": {"a": float("nan")}}, "a must be a finite number"),
        ({"parameters": {"a": "b", "b": "2*a"}}, "circle"),
        ({"parameters": {"a": "2*betta", "beta": 1}}, "Did you mean 'beta'"),
        ({"parameters": {"a": "1/b", "b": 0}}, "not finite when b = 0"),
        ({"parameters": {"a": "1 +"}}, "cannot be read"),
        ({"parameters": {"a b": 1}}, "a name is"),
        ({"parameters": [1]}, "dictionary"),
        ({"parameters": {"e": 1}}, "both"),
        ({"shocks": {"e": -1}}, "standard deviation of e"),
        ({"shocks": "e"}, "list of names"),
        ({"variables": ["y"]}, "'x' is not declared"),
        ({"variables": ["x", "y"]}, "No equation holds y"),
        ({"correlations": {("e", "w"): 0.5}}, "no shock 'w'"),
        ({"correlations": {("e", "u"): 1.5}}, "from -1 to 1"),
        ({"correlations": {("e", "u"): 0.1, ("u", "e"): 0.2}}, "twice"),
        ({"correlations": {("e", "u"): 0.9, ("e", "v"): 0.9, ("u", "v"): -0.9}}, "positive semi-definite"),
        ({"equations": "\n".join(f"x{k} = e" for k in range(501))}, "limit is 500"),
        ({"equations": "\n".join(f"x{k} = x{k}(-100) + e" for k in range(400))}, "limit is 1,200"),
        ({"equations": "\n".join(f"x{k} = x{k}(-2) + x{k}(+2)" for k in range(400))}, "limit is 1,200"),
        ({"shocks": [f"e{k}" for k in range(201)]}, "limit is 200"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ml.MacrolabError, match=message):
        ml.LinearModel(**{"equations": "x = e", "shocks": ["e", "u", "v"]} | arguments)


def test_bad_replacements():
    for changes, message in [
        ({"kapa": 1}, "Did you mean 'kappa'"),
        ({"beta": "1"}, "number"),
        ({"sigma": 0}, "not finite"),
    ]:
        with pytest.raises(ml.MacrolabError, match=message):
            new_keynesian().replace(**changes)
