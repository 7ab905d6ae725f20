"""The exercises of lesson 07."""

from typing import Any

import numpy as np

from macrolab.models.naibu import NaibuModel

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import cobweb

_LONG_MEMORY = NaibuModel(accelerationist_weight=0.8)

exercise_edge = NumberExercise(
    r"""Wage setters come to lean more on past inflation, and $\lambda$ rises to 0.8. With $\varphi = 0.5$ and
    $u^* = 5$, below what rate of unemployment does inflation now spiral?""",
    answer=lambda: _LONG_MEMORY.band.lower,
    tolerance=0.02,
    unit="%",
    mistakes={
        "That is the upper edge, where the persistence is −1. A spiral begins where it is +1.": (
            lambda: _LONG_MEMORY.band.upper
        ),
        r"That is the edge for $\lambda = 0.6$. It moves with $\lambda$.": lambda: NaibuModel().band.lower,
    },
    hint=r"Set the persistence $\lambda[1 - \varphi(u - u^*)]$ to one, and solve for $u$.",
    solution=lambda edge: (
        rf"""$0.8[1 - 0.5(u - 5)] = 1$ gives $u = 5 - 0.2/0.4 = {edge:.2f}$. The edge has moved towards the natural
        rate: the longer the memory of inflation, the less room there is for a lasting boom."""
    ),
)

exercise_cost = NumberExercise(
    r"""A government holds unemployment at 4.5% for good. Where does inflation settle on the proportional curve?
    Take $\lambda = 0.6$, $\varphi = 0.5$, $u^* = 5$, $\psi = 5.5$ and $\zeta = 0.5$.""",
    answer=lambda: NaibuModel().long_run_inflation(4.5),
    tolerance=0.05,
    unit="%",
    mistakes={
        "That is the classical curve, which forgets that inflation feeds on its own past.": (
            lambda: NaibuModel().long_run_inflation(4.5, "classical")
        ),
        "That is the plain average. On the proportional curve the boom also raises the persistence.": (
            lambda: NaibuModel().long_run_inflation(4.5, "average")
        ),
    },
    hint=r"Find the persistence $p$ at $u = 4.5$. At rest, $\pi = p\pi + (1 - \lambda)(\psi - \zeta u)$.",
    solution=lambda inflation: (
        rf"""The persistence is $0.6 \times 1.25 = 0.75$, and the yearly push is $0.4 \times 3.25 = 1.3$. So inflation
        settles at $1.3/(1 - 0.75) = {inflation:.1f}$ per cent. The first half point of unemployment costs about two
        points of inflation; the next costs almost nine."""
    ),
)


def _cycles_begin_sooner() -> int:
    change = NaibuModel(inflation_target=6).period_doubling_response - NaibuModel().period_doubling_response
    return int(np.sign(change)) + 1


exercise_target = ChoiceExercise(
    r"The bank raises its inflation target from 3% to 6%. What happens to the value of $\mu$ at which cycles begin?",
    options={
        "It falls: a milder response is enough to set off cycles.": (
            "Yes. At higher inflation the same gap moves inflation by more, so the same response overshoots sooner."
        ),
        "Nothing: a target only sets the average level of inflation.": (
            "That holds when the Phillips curve is linear. Here its slope depends on the level of inflation."
        ),
        "It rises: a looser target gives the bank more room.": (
            "Is the proportional curve flatter or steeper when inflation is high?"
        ),
    },
    answer=_cycles_begin_sooner,
    hint="Use the preset “Higher target” in step 4, and watch the first fork.",
    solution=lambda _: (
        rf"""The gap enters the Phillips curve multiplied by inflation, so a higher target gives the bank a stronger
        lever. Cycles begin at $\mu = {NaibuModel().period_doubling_response:.2f}$ with a 3% target, and at
        $\mu = {NaibuModel(inflation_target=6).period_doubling_response:.2f}$ with a 6% target."""
    ),
)


def _gap_left(start: float, **parameters: Any) -> str | None:
    left = NaibuModel(**parameters).gap_map().orbit(start, 4)["expected_gap"].iloc[-1]
    if abs(left) < 0.1:
        return None
    advice = "respond more firmly" if parameters["inflation_response"] < 3 else "the bank is overcorrecting"
    return f"After three years the gap is still {left:.2f}%: {advice}."


exercise_landing = GoalExercise(
    r"""The economy starts in a boom of 4.5%, which the gentle bank cannot stop. Choose $\mu$ so that after three
    years the gap is within 0.1 of zero.""",
    activity=cobweb.only("landing", "inflation_response", start=4.5),
    shortfall=_gap_left,
    example={"inflation_response": 2.9},
    hint="A path closes fastest where the map is nearly flat at its fixed point. Start there, and go a little further.",
    solution=r"""The map is flat at its fixed point when $B = 0$, at $\mu = 2.2$, and that is best for small gaps. In a
    large boom the term $b h^2$ adds to next year's gap, so a somewhat firmer bank lands sooner: $\mu = 2.9$ does it.
    Far beyond that, each correction overshoots.""",
)
