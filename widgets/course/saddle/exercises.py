"""The exercises of lesson 05."""

from typing import Any

import numpy as np

from macrolab.models.open_economy import ClosedEconomy, OpenEconomy

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import COUNTEREXAMPLE, roots, stability_at

_OUTPUT_MINDED = ClosedEconomy(output_response=2)

exercise_limit = NumberExercise(
    r"""A closed economy has $\chi = \xi = 1.7$, and its bank cares a good deal about output: $\nu = 2$. Above what
    value of $\mu$ does it become unstable?""",
    answer=lambda: _OUTPUT_MINDED.inflation_response_limit,
    tolerance=0.02,
    mistakes={
        "There the root is zero, and a gap closes at once. Instability begins where the root is −1.": (
            lambda: _OUTPUT_MINDED.inflation_response_limit / 2
        ),
        r"That is the limit for $\nu = 0.9$. It moves with $\nu$.": lambda: ClosedEconomy().inflation_response_limit,
    },
    hint=r"Set the root $1 - \mu\chi\xi/(1 + \nu\xi)$ to $-1$.",
    solution=lambda limit: (
        rf"""The root is $-1$ when $\mu = 2(1 + \nu\xi)/(\chi\xi) = 8.8/2.89$, or {limit:.2f}. A bank that also watches
        output takes back part of each rate rise as the slump comes into view, so it can afford a larger $\mu$."""
    ),
)


def _currency_roots(carry_capital: float) -> np.ndarray:
    return np.abs(OpenEconomy(tradable_share=0, exchange_sensitivity=0, carry_capital=carry_capital).roots())


exercise_root = NumberExercise(
    r"""Take the currency market alone, as in step 3, with $\sigma^2 = 0.03$ and $b = 0.2$. More carry traders arrive,
    and $a$ rises to 0.005. What is the unstable root?""",
    answer=lambda: _currency_roots(0.005)[-1],
    tolerance=0.02,
    mistakes={
        "That is the stable root of the pair. Take the other sign of the square root.": (
            lambda: _currency_roots(0.005)[-2]
        ),
        r"Mind the 2 in $q = \sigma^2/(2a)$.": lambda: _currency_roots(0.0025)[-1],
    },
    hint=r"Find $q = \sigma^2/(2a)$, and solve $z^2 - (2 + q)z + 1 + q(1 - b) = 0$.",
    solution=lambda root: (
        rf"""Here $q = 3$, so $z^2 - 5z + 3.4 = 0$, whose larger root is {root:.2f}. Five times the capital has brought
        the root down from 16, but no amount would bring it below one."""
    ),
)


def _periods_astray(miss: float) -> int:
    path = OpenEconomy().stability().path(offset=miss)
    return int(((path["real_exchange_rate"] - path["manifold"]).abs() > 0.1).idxmax())


exercise_precision = NumberExercise(
    """The unstable root is 17. A start that misses the manifold by $10^{-6}$ is more than 0.1 away from it in period 5.
    Now place the start a million times more precisely. In which period is it first more than 0.1 away?""",
    answer=lambda: _periods_astray(1e-12),
    tolerance=0,
    mistakes={
        "That is the number of periods gained. Add it to the five that you had.": (
            lambda: _periods_astray(1e-12) - _periods_astray(1e-6)
        ),
        "Growth is geometric: the time rises with the logarithm of the precision.": lambda: 1e6 * _periods_astray(1e-6),
    },
    hint=r"Find the first whole $t$ with $10^{-12} \times 17^t > 0.1$, or use the slider in step 4.",
    solution=lambda period: (
        rf"""$17^t > 10^{{11}}$ needs $t > 11/\log_{{10}} 17 = 8.94$, so the answer is period {period:.0f}. A
        millionfold gain in precision buys four periods. Placing it once is hopeless: the economy has to be held."""
    ),
)


def _what_the_norm_proves() -> int:
    both = [OpenEconomy().stability(), stability_at(**COUNTEREXAMPLE)]
    fates = {each.verdict == "stable" for each in both if each.norm > 2}
    return 2 if len(fates) == 2 else int(fates.pop())


exercise_norm = ChoiceExercise(
    "A colleague finds that the norm of an economy's matrix $A$ is above 2. What follows?",
    options={
        "The economy explodes.": "The norm is an upper bound on the radius. Does a high ceiling make a tall person?",
        "The economy is stable.": "That would follow from a norm below one.",
        "Some disturbance more than doubles in one period, but the economy may still be stable.": (
            "Yes. Only the roots say what happens in the long run."
        ),
    },
    answer=_what_the_norm_proves,
    hint="Compare the first and the last preset in step 5.",
    solution="""The norm measures one step in the worst direction. That step also turns the disturbance, so the next
    need not stretch it at all. Our economy and the counterexample both have norms above 2, and only one explodes.""",
)


def _not_yet_tame(**parameters: Any) -> str | None:
    stability = stability_at(**parameters)
    if stability.n_unstable != 1:
        return f"There are {stability.n_unstable} unstable roots. Which bank is overcorrecting?"
    if stability.spectral_radius >= 2:
        return f"One unstable root is left, but it is {stability.spectral_radius:.3g}. Look at the currency market."
    return None


exercise_tame = GoalExercise(
    """This economy has three unstable roots. Leave it with exactly one, and bring that one below 2.""",
    activity=roots.only(
        "tame",
        "inflation_response",
        "foreign_inflation_response",
        "carry_capital",
        inflation_response=2.8,
        foreign_inflation_response=2.4,
    ),
    shortfall=_not_yet_tame,
    example={"inflation_response": 0.8, "foreign_inflation_response": 0.8, "carry_capital": 0.03},
    hint="Each slider is mainly responsible for one root. The negative roots come from overcorrection.",
    solution=r"""Lower $\mu$ and $\mu^f$ to 0.8, and the two negative roots move inside the circle. The positive one
    belongs to the currency market, and falls below 2 once $a$ is about 0.03.""",
)
