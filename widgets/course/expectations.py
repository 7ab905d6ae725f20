"""Lesson 01: solving forward, counting roots, and the Taylor principle."""

import dataclasses
from functools import cache, lru_cache
from typing import Any

import numpy as np

from macrolab.charts import Bars, Chart, Line, Mark, Points, Rule, Span, complex_plane
from macrolab.errors import MacrolabError
from macrolab.solver.dynare import parse_model
from macrolab.solver.linear_model import LinearModel
from macrolab.solver.maps import DeterminacyMap
from macrolab.solver_charts import map_chart

from ..activities import activity
from ..controls import Choice, Slider
from ..exercises import ChoiceExercise, GoalExercise, NumberExercise
from ..explorer import workbench as workbench
from ..view import View

_PERIODS = 21
_PHI_PI = Slider("phi_pi", "response to inflation", 1.5, 0, 3, 0.01, symbol="φ_π")
_PHI_X = Slider("phi_x", "response to the output gap", 0.0, 0, 3, 0.05, symbol="φ_x")
_ECONOMY = [
    Slider("kappa", "slope of the Phillips curve", 0.1, 0.02, 0.5, 0.01, symbol="κ", folded=True),
    Slider("beta", "discount factor", 0.99, 0.9, 1, 0.005, symbol="β", folded=True),
]
_SIGMA = Slider("sigma", "reluctance to shift spending", 1.0, 0.5, 5, 0.1, symbol="σ", folded=True)


@cache
def _share() -> LinearModel:
    return LinearModel("p = a*p(+1) + d; d = rho*d(-1) + e", {"a": 0.9, "rho": 0.8}, {"e": 1})


@cache
def _economy(persistent: bool = False) -> LinearModel:
    """Without persistence the model has just the two roots that the lesson counts."""
    equations = "x = x(+1) - (i - pi(+1))/sigma + u; pi = beta*pi(+1) + kappa*x + v; i = phi_pi*pi + phi_x*x"
    parameters = {"phi_pi": 1.5, "phi_x": 0, "kappa": 0.1, "beta": 0.99, "sigma": 1}
    labels = {"phi_pi": "response to inflation, φπ", "phi_x": "response to the output gap, φx"}
    if not persistent:
        return LinearModel(equations, parameters, ["u", "v"], labels=labels)
    processes = "; u = rho*u(-1) + demand; v = rho*v(-1) + cost"
    return LinearModel(equations + processes, parameters | {"rho": 0.7}, ["demand", "cost"])


@activity(
    "value",
    "A price that looks ahead",
    [
        Slider("a", "discount factor", 0.9, 0, 0.99, 0.01, symbol="a"),
        Slider("rho", "persistence of dividends", 0.8, 0, 1, 0.01, symbol="ρ"),
    ],
    presets={"Lasting news": {}, "One good year": {"rho": 0}, "For ever": {"rho": 1}, "Impatient": {"a": 0.5}},
)
def value(a: float, rho: float) -> View:
    paths = _share().replace(a=a, rho=rho).solve().irf("e", _PERIODS)
    worth = a ** np.arange(_PERIODS) * paths["d"]
    price = paths["p"][0]
    return View(
        f"A dividend surprise of 1 raises the price by {price:.2f} at once: 1 for this year's dividend, and "
        f"{price - 1:z.2f} for all those still to come.",
        Chart(
            "After the surprise",
            [
                Line(paths.index, paths["p"], "price", color="assets"),
                Line(paths.index, paths["d"], "dividend", color="output"),
            ],
            x_label="year",
            include_zero=True,
        ),
        Chart("What each extra dividend is worth today", [Bars(paths.index, worth, color="output")], x_label="year"),
    )


@activity(
    "bubbles",
    "Every one of these paths obeys the equation",
    [
        Slider("a", "discount factor", 0.9, 0.7, 1.2, 0.01, symbol="a"),
        Slider("bubble", "bubble in year 0", 0.5, -2, 2, 0.05, symbol="b_0"),
    ],
    presets={"A bubble": {}, "No bubble": {"bubble": 0}, "On the edge": {"a": 1}, "Anything goes": {"a": 1.15}},
    baseline=False,
)
def bubbles(a: float, bubble: float) -> View:
    model, years = _share().replace(a=a, rho=0.5), np.arange(31)
    # The solver rightly refuses to choose among many solutions, so the path without a bubble is written out.
    fundamental, growth = 0.5**years / (1 - 0.5 * a), a ** -years.astype(float)
    others = [
        Line(years, fundamental + start * growth, "other bubbles" * (start == 2), color="grey", width=0.5, opacity=0.7)
        for start in (-2, -1, -0.25, 0.25, 1, 2)
    ]
    marks = [
        *others,
        Line(years, fundamental, "no bubble", color="ink", dash=True),
        Line(years, fundamental + bubble * growth, "your path", color="assets", width=1.3),
    ]
    if model.determinacy().verdict == "unique":
        fate = f"grows by {1 / a - 1:.1%} a year. Only the path without one stays bounded, so the solution is unique"
    else:
        pace = "keeps its size" if a == 1 else f"shrinks by {1 - 1 / a:.1%} a year"
        fate = f"{pace}. Every path stays bounded, so there are many solutions"
    return View(
        f"The root is 1/a = {1 / a:.3f}, and any bubble {fate}.",
        Chart(
            "The price after a dividend surprise",
            marks,
            x_label="year",
            y_label="from its usual level",
            y_range=(-8, 10),
        ),
    )


@lru_cache(maxsize=4)
def _moduli(**others: float) -> tuple[np.ndarray, np.ndarray]:
    responses = np.union1d(np.linspace(0, 3, 16), np.linspace(0.8, 1.4, 25))
    model = _economy().replace(**others)
    return responses, np.array([np.abs(model.replace(phi_pi=each).determinacy().roots) for each in responses])


@activity(
    "roots",
    "Two jumps need two unstable roots",
    [_PHI_PI, _PHI_X, *_ECONOMY, _SIGMA],
    presets={
        "Active bank": {},
        "Just enough": {"phi_pi": 1.02},
        "Passive bank": {"phi_pi": 0.5},
        "Fixed rate": {"phi_pi": 0},
    },
    baseline=False,
)
def roots(phi_pi: float, **others: float) -> View:
    found = _economy().replace(phi_pi=phi_pi, **others).determinacy()
    sizes = np.abs(found.roots)
    responses, moduli = _moduli(**others)
    marks: list[Mark] = [
        Span(y=(0, 1), label="stable", color="stable"),
        Line(responses, moduli[:, 0], color="ink"),
        Line(responses, moduli[:, 1], color="ink"),
        Rule(x=phi_pi, label="your bank", color="rate"),
        Points([phi_pi] * 2, sizes, color="rate", size=1.2),
    ]
    window = (0.6, 1.6) if moduli.min() > 0.6 and moduli.max() < 1.6 else (0, float(np.ceil(moduli.max())))
    if found.verdict == "unique":
        reading = "Both are outside the unit circle, one for each jump variable, so the solution is unique."
    else:
        reading = "Only one is outside the unit circle, for two jump variables, so there are many stable solutions."
    return View(
        f"The roots have modulus {sizes[0]:.3f} and {sizes[1]:.3f}. {reading}",
        complex_plane(found.roots, "The roots and the unit circle", reach=1.5),
        Chart("Modulus of each root", marks, x_label="response to inflation, φπ", y_range=window),
    )


@lru_cache(maxsize=4)
def _verdicts(**others: float) -> DeterminacyMap:
    return _economy().replace(**others).determinacy_map("phi_pi", "phi_x", (0, 2), (0, 3), points=70)


@activity(
    "principle",
    "The solver's verdicts, and the Taylor principle",
    [
        Slider("phi_pi", _PHI_PI.label, 0.9, 0, 2, 0.01, symbol=_PHI_PI.symbol),
        Slider("phi_x", _PHI_X.label, 0.5, 0, 3, 0.05, symbol=_PHI_X.symbol),
        *(dataclasses.replace(each, folded=False) for each in _ECONOMY),
    ],
    presets={
        "A little short": {},
        "Taylor's rule": {"phi_pi": 1.5, "phi_x": 0.15},
        "Flat Phillips curve": {"kappa": 0.03},
        "No discounting": {"beta": 1},
    },
    baseline=False,
)
def principle(phi_pi: float, phi_x: float, kappa: float, beta: float) -> View:
    verdict = _economy().replace(phi_pi=phi_pi, phi_x=phi_x, kappa=kappa, beta=beta).determinacy().verdict
    margin = kappa * (phi_pi - 1) + (1 - beta) * phi_x
    edge = Line([1, 1 - 3 * (1 - beta) / kappa], [0, 3], "edge of the Taylor principle", color="ink", dash=True)
    grid = dataclasses.replace(_verdicts(kappa=kappa, beta=beta), point=(phi_pi, phi_x))
    return View(
        f"κ(φπ − 1) + (1 − β)φx = {margin:z.4f}".replace("-", "−")
        + f". A lasting extra point of inflation raises the interest rate by {1 + margin / kappa:.2f}, and the solver "
        f"finds {'one stable solution' if verdict == 'unique' else 'many stable solutions'}.",
        map_chart(grid, [edge], "Where the solution is unique"),
    )


@activity(
    "shocks",
    "The rule at work",
    [
        Choice("shock", "shock", {"demand": "demand, u", "cost": "cost, v"}),
        dataclasses.replace(_PHI_PI, high=5),
        _PHI_X,
        Slider("rho", "persistence of the shock", 0.7, 0, 0.9, 0.05, symbol="ρ"),
        *_ECONOMY,
        _SIGMA,
    ],
    presets={
        "Usual bank": {},
        "Hawk": {"phi_pi": 4},
        "Minds output too": {"phi_x": 0.5},
        "Passive bank": {"phi_pi": 0.8},
    },
)
def shocks(shock: str, **parameters: float) -> View:
    model = _economy(persistent=True).replace(**parameters)
    if model.determinacy().verdict != "unique":
        raise MacrolabError(
            "This rule breaks the Taylor principle, so there are many stable solutions, each with its own response to "
            "the shock. The model cannot say which will happen. Raise φπ."
        )
    paths = model.solve().irf(shock, 13)
    panels = {"x": ("Output gap", "output"), "pi": ("Inflation", "prices"), "i": ("Interest rate", "rate")}
    moves = [f"{'rises' if paths[name][0] > 0 else 'falls'} by {abs(paths[name][0]):.2f}" for name in panels]
    return View(
        f"After a {shock} shock of 1, output {moves[0]}, inflation {moves[1]} and the interest rate {moves[2]}.",
        *(
            Chart(
                title,
                [Line(paths.index, paths[name], color=color)],
                x_label="quarter",
                y_label="points",
                include_zero=True,
            )
            for name, (title, color) in panels.items()
        ),
    )


def _price_jump(a: float, rho: float) -> float:
    return float(_share().replace(a=a, rho=rho).solve().irf("e", 1)["p"][0])


exercise_price = NumberExercise(
    r"""The discount factor is $a = 0.95$ and dividends have persistence $\rho = 0.6$. By how much does the price rise
    when the dividend is unexpectedly 1 higher?""",
    answer=lambda: _price_jump(0.95, 0.6),
    tolerance=0.01,
    mistakes={
        "That would be right if the extra dividend lasted for ever. It fades.": lambda: _price_jump(0.95, 1),
        "That adds up the extra dividends without discounting them.": lambda: _price_jump(1 - 1e-5, 0.6),
        "That leaves out this year's dividend, which the buyer also receives.": lambda: _price_jump(0.95, 0.6) - 1,
    },
    hint=r"The extra dividend $k$ years from now is $\rho^k$, and it is worth $a^k\rho^k$ today.",
    solution=lambda answer: rf"The sum $1 + a\rho + (a\rho)^2 + \dots$ is $1/(1 - 0.95 \times 0.6) = {answer:.2f}$.",
)


def _least_response(phi_x: float) -> float:
    """The φπ at which the solver's verdict changes."""
    low, high = 0.0, 2.0
    while high - low > 1e-4:
        middle = (low + high) / 2
        is_unique = _economy().replace(phi_pi=middle, phi_x=phi_x).determinacy().verdict == "unique"
        low, high = (low, middle) if is_unique else (middle, high)
    return high


exercise_threshold = NumberExercise(
    r"""Let $\kappa = 0.1$ and $\beta = 0.99$. A bank responds to the output gap with $\varphi_x = 2$. Above what
    value of $\varphi_\pi$ is the solution unique?""",
    answer=lambda: _least_response(2),
    tolerance=0.01,
    mistakes={
        "That is the threshold for a bank that ignores output. This one gets some help.": lambda: _least_response(0),
        "Check the sign: responding to output lowers the threshold.": lambda: 2 - _least_response(2),
    },
    hint=r"Set $\kappa(\varphi_\pi - 1) + (1 - \beta)\varphi_x$ to zero, or find the edge on the map of step 4.",
    solution=lambda answer: (
        rf"""The edge is at $\varphi_\pi = 1 - (1 - \beta)\varphi_x/\kappa = {answer:.2f}$. A lasting point of inflation
        comes with an output gap of 0.1, and the response to that gap supplies the rest of the rise in the rate."""
    ),
)


def _debt_verdict() -> int:
    verdict = parse_model("shocks: e = 1\nb = 1.05*b(-1) + e").determinacy().verdict
    return ["unique", "multiple", "none"].index(verdict)


exercise_debt = ChoiceExercise(
    r"""Public debt carries 5% interest and nobody ever pays it down: $b_t = 1.05\,b_{t-1} + e_t$, where $e_t$ is an
    unexpected deficit. How many stable solutions are there? Decide first, then try it in the workbench.""",
    options={
        "One: the root is outside the unit circle, as it was for the share price.": (
            "The share price could jump to the one value that avoids an explosion. Can last year's debt do that?"
        ),
        "Many: any starting level of debt will do.": "Follow any one of those paths after a deficit. Does it settle?",
        "None.": "Yes. There is one unstable root, and no jump variable to offset it.",
    },
    answer=_debt_verdict,
    hint="Count the unstable roots, then the variables that appear with an expectation.",
    solution="""The root is 1.05, and nothing in the equation looks ahead. After any deficit the debt grows by 5% a year
    without end. Add a tax that responds to debt, by typing b = (1.05 - 0.1)*b(-1) + e, and the root moves inside the
    circle: the solution is then unique.""",
)


def _too_volatile(**parameters: Any) -> str | None:
    model = _economy(persistent=True).replace(**{name: parameters[name] for name in ("phi_pi", "phi_x")})
    if model.determinacy().verdict != "unique":
        return "This rule breaks the Taylor principle, so the response is not pinned down."
    impact = model.solve().irf("cost", 1).iloc[0]
    if impact["pi"] >= 2:
        return f"Inflation still rises by {impact['pi']:.2f}. Respond more to inflation, or less to output."
    if impact["x"] <= -5:
        return f"The output gap falls by {-impact['x']:.2f}. Respond less to inflation, or more to output."
    return None


exercise_balance = GoalExercise(
    "A cost shock of 1 strikes. Find a rule that keeps the rise in inflation below 2 and the fall in output below 5.",
    activity=shocks.only("balance", "phi_pi", "phi_x", shock="cost", phi_pi=2.5, phi_x=1.0),
    shortfall=_too_volatile,
    example={"phi_pi": 1.35, "phi_x": 0.0},
    hint="The Phillips curve leaves only a narrow window. Move one slider until inflation is just below 2.",
    solution=r"""Whatever the rule, the Phillips curve ties the two responses together:
    $(1 - \beta\rho)\,\pi = \kappa x + 1$. Inflation below 2 therefore needs output to fall by about 3.9 or more,
    and the rule only chooses a point on that line. One that works is $\varphi_\pi = 1.35$ with $\varphi_x = 0$.""",
)
