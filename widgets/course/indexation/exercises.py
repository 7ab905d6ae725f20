"""The exercises of lesson 03."""

from typing import Any

import numpy as np

from macrolab.models.indexation import IndexationModel

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import FULL, NONE, SECTORS, impact_of, sectors

exercise_slope = NumberExercise(
    r"""Wages are 75% indexed, and $\alpha = 0.4$. Prices turn out 2% higher than expected, and there is no supply
    shock. By how much does output rise?""",
    answer=lambda: 2 * IndexationModel(wage_indexation=0.75).supply_slope,
    tolerance=0.01,
    unit="%",
    mistakes={
        "That is the answer with no indexation.": lambda: 2 * IndexationModel().supply_slope,
        "Firms respond to the part of the surprise that wages do not follow, which is a quarter of it.": (
            lambda: 2 * IndexationModel(wage_indexation=0.25).supply_slope
        ),
        "That is the slope. The surprise is 2%.": lambda: IndexationModel(wage_indexation=0.75).supply_slope,
    },
    hint="First find how far the real wage falls. Each 1% off the real wage adds $(1 - \\alpha)/\\alpha$ to output.",
    solution=lambda rise: (
        rf"""Wages rise by 1.5%, so the real wage falls by 0.5%. Output rises by $0.5 \times 0.6/0.4 = {rise:.2f}$ per
        cent, a quarter of what it would do without indexation."""
    ),
)


def _price_ratio(**indexation: Any) -> float:
    return (
        impact_of(IndexationModel(**indexation), "u_devaluation")[1] / impact_of(IndexationModel(), "u_devaluation")[1]
    )


exercise_devaluation = NumberExercise(
    """A government devalues. Wages, the exchange rate and taxes are all fully indexed. How many times larger is the
    jump in prices than it would be with no indexation?""",
    answer=lambda: _price_ratio(**FULL),
    tolerance=0.06,
    mistakes={
        "That is with wages alone indexed. Add the other two sectors.": lambda: _price_ratio(wage_indexation=1),
        "That is the jump itself. Divide it by the jump with no indexation.": (
            lambda: impact_of(IndexationModel(**FULL), "u_devaluation")[1]
        ),
    },
    hint="Choose “Everything” in step 3, and compare the two tables.",
    solution=lambda ratio: (
        f"""Prices jump {ratio:.2f} times as far. The factor is the same for every shock, since indexation changes only
        the denominator $a_1 + h$ of the price multipliers."""
    ),
)


def _effect_of_indexing_taxes() -> int:
    nominal, indexed = (
        impact_of(IndexationModel(tax_elasticity=0.8, indexed_taxes=on), "u_money")[1] for on in (False, True)
    )
    return int(np.sign(indexed - nominal)) + 1


exercise_taxes = ChoiceExercise(
    r"""A country lives on duties that are fixed in money terms, so that $\tau_1 = 0.8$. It now indexes them. What
    happens to the response of prices to a money shock?""",
    options={
        "It shrinks.": "Yes. Inflation used to erode these taxes and so feed demand. Indexation stops that.",
        "Nothing.": r"That holds only if $\tau_1 = 1$, when real taxes never depended on prices.",
        "It grows, as with every other kind of indexation.": "Did higher prices raise real taxes here, or lower them?",
    },
    answer=_effect_of_indexing_taxes,
    hint=r"Without indexation, real taxes contain the term $(\tau_1 - 1)\,p$. What is its sign?",
    solution=r"""With $\tau_1 < 1$, a rise in prices cuts real taxes, which adds to demand and pushes prices further.
    Indexation removes that push. It amplifies only where it removes a brake, and taxes are a brake only if
    $\tau_1 > 1$.""",
)


def _best_with(**parameters: Any) -> float:
    return IndexationModel(**parameters).optimal_wage_indexation()


exercise_stabilisation = ChoiceExercise(
    """After years of erratic monetary policy, a reform makes the money supply predictable. Supply shocks are as large
    as ever. What should happen to wage indexation?""",
    options={
        "It should fall, but not to zero.": "Yes. A price surprise is now more often a sign of a supply shock.",
        "It should be abolished.": "Look at “Supply shocks only” in step 5. Is the best φ zero even there?",
        "It should rise, since it is now safer.": "Which kind of shock does indexation protect output from?",
    },
    answer=lambda: 2 if _best_with(money_std=0) >= _best_with(money_std=4) else int(_best_with(money_std=0) == 0),
    hint="Start from “Monetary chaos” in step 5, and shrink the other shocks.",
    solution=lambda _: (
        rf"""With a standard deviation of 4 for money shocks and 1 for the rest, the best $\varphi$ is
        {_best_with(money_std=4):.2f}. With no money shocks it is {_best_with(money_std=0):.2f}. Indexation is
        insurance against nominal shocks, and with fewer of them it is worth buying less."""
    ),
)


def _misses(shock: str, **parameters: Any) -> str | None:
    output, price = impact_of(IndexationModel(**parameters), shock)
    if output >= 0.15:
        return f"Output still moves by {output:.3f}%."
    return f"Output is steady enough, but prices move by {price:.3f}%." if price >= 0.385 else None


exercise_compromise = GoalExercise(
    """Everything is indexed, and prices lurch. Redesign the system so that a money shock of 1% moves output by less
    than 0.15% and prices by less than 0.385%.""",
    activity=sectors.only("compromise", *SECTORS),
    shortfall=_misses,
    example=NONE | {"wage_indexation": 0.74},
    hint="Only one kind of indexation steadies output. Remove the other two first.",
    solution=r"""Indexing the exchange rate or progressive taxes makes both output and prices move more, so drop both.
    Wage indexation then trades one against the other, and a $\varphi$ of about 0.74 meets both limits.""",
)
