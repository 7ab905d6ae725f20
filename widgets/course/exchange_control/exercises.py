"""The exercises of lesson 06."""

from typing import Any

import numpy as np

from macrolab.models.open_economy import OpenEconomy

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import lasts, rules

_WEAK = OpenEconomy(exchange_rate_target=0.4, direct_investment=0.3)

exercise_purchases = NumberExercise(
    r"""The bank holds the exchange rate at $\varepsilon^* = 0.4$, while direct investment of $\kappa = 0.3$ flows in
    each period. With $b = 0.2$, $c = 0.1$ and no commodity boom, what is $\iota^*$? (A purchase is negative.)""",
    answer=lambda: _WEAK.equilibrium().intervention,
    mistakes={
        "That absorbs the trade surplus. The investors' currency needs a buyer too.": (
            lambda: _WEAK.replace(direct_investment=0).equilibrium().intervention
        ),
        "An inflow adds to what the bank must buy.": (
            lambda: _WEAK.replace(direct_investment=-0.3).equilibrium().intervention
        ),
    },
    hint=r"At rest carry positions do not change, so $b\,\varepsilon^* + c\,(\kappa + \iota^*) = 0$.",
    solution=lambda sales: (
        rf"""$\iota^* = -(b/c)\,\varepsilon^* - \kappa = -0.8 - 0.3 = {sales:.1f}$. The bank buys all the foreign
        currency that the trade surplus and the investors bring in."""
    ),
)


def _largest_deficit(**parameters: Any) -> float:
    deficits = np.linspace(0, 0.2, 401)
    return deficits[OpenEconomy(**parameters).equilibria(primary_deficit=deficits).array("sustainable")].max()


exercise_deficit = NumberExercise(
    r"""Debt is twice output, $D/Y = 2$, and everything else is as in step 3. What is the largest primary deficit
    $\gamma$ that can last, to two decimals?""",
    answer=lambda: _largest_deficit(public_debt=2),
    tolerance=0.005,
    mistakes={"That is the limit when debt equals output.": _largest_deficit},
    hint="In step 3, debt over output is under “More settings”. Find where the two curves cross.",
    solution=lambda deficit: (
        rf"""The curves cross at about $\gamma = {deficit:.3f}$, against {_largest_deficit():.3f} before. The same
        income from issuing money now has to carry twice the debt."""
    ),
)


def _effect_of_a_jumpy_currency() -> int:
    rise = OpenEconomy(exchange_rate_error_variance=0.02).equilibrium().carry_variance
    return round((rise - OpenEconomy().equilibrium().carry_variance) / 0.005)


exercise_risk = ChoiceExercise(
    r"The variance of exchange-rate surprises doubles, from 0.01 to 0.02. What happens to $\sigma^2$ under control?",
    options={
        "It hardly moves.": "Yes. The bank offsets nearly all of an exchange-rate surprise in the same period.",
        "It rises by about 0.005.": "Does the bank offset half of an exchange-rate surprise, or more?",
        "It rises by 0.01.": "That is what happens without control, when the three variances simply add.",
    },
    answer=_effect_of_a_jumpy_currency,
    hint="Compare the presets “Jumpy currency” and “Jumpy prices” in step 2.",
    solution="""The manifold leaves the exchange rate almost no freedom of its own, so the bank undoes such a surprise
    at once. The risk that remains for traders comes from inflation surprises here and abroad, which move real
    interest rates.""",
)


def _short_of_both(**parameters: Any) -> str | None:
    found = OpenEconomy(**parameters).equilibrium()
    if not found.sustainable:
        return lasts(found)
    if found.output_variance >= 0.0145:
        return f"This can last, but var(h) is {found.output_variance:.4f}. Move towards the edge where ε* = 0."
    return None


exercise_rule = GoalExercise(
    r"""Without a target, find a Taylor rule that can last and that brings $\operatorname{var}(h)$ below 0.0145.""",
    activity=rules.only("best", "inflation_response", "output_response", inflation_response=1.3),
    shortfall=_short_of_both,
    example={"inflation_response": 0.5, "output_response": 0.7},
    hint="Lower μ until you are just short of the shaded region on the left.",
    solution=r"""Any rule just to the right of the line $\varepsilon^* = 0$ will do, such as $\mu = 0.5$ with
    $\nu = 0.7$. A gentler rule would steady output further, but the bank would have to sell reserves for ever.""",
)
