"""The exercises of lesson 01."""

from typing import Any

from macrolab.solver.dynare import parse_model

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import new_keynesian, share_model, shocks


def _price_jump(a: float, rho: float) -> float:
    return float(share_model().replace(a=a, rho=rho).solve().irf("e", 1)["p"][0])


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
        is_unique = new_keynesian().replace(phi_pi=middle, phi_x=phi_x).determinacy().verdict == "unique"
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
    model = new_keynesian(persistent=True).replace(**{name: parameters[name] for name in ("phi_pi", "phi_x")})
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
