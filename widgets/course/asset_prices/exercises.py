"""The exercises of lesson 02."""

from typing import Any

import numpy as np

from macrolab.models.asset_prices import AssetPriceModel

from ...exercises import ChoiceExercise, GoalExercise, NumberExercise
from .activities import NAMES, frontiers


def _impact(persistence: float) -> float:
    model = AssetPriceModel.scenario("neither").replace(bubble_persistence=persistence)
    return float(model.solve().irf("e_asset", 1, size=1)["a"].iloc[0])


exercise_bubble = NumberExercise(
    r"""With no wealth effect and no leaning, a bubble moves nothing but asset prices, so
    $a_t = \mu_a \mathrm{E}_t a_{t+1} + b_t$, with $\mu_a = 0.5$. Suppose that the bubble $b$ keeps 80% of its size
    from one quarter to the next. By how much do asset prices jump when $b$ rises by one?""",
    answer=lambda: _impact(0.8),
    tolerance=0.01,
    mistakes={
        "That is the direct effect alone. Buyers also expect to sell at a higher price next quarter.": lambda: _impact(
            0
        ),
        "That is the answer when the bubble keeps half its size. This one lasts longer.": lambda: _impact(0.5),
        "That would be right for a bubble that never faded.": lambda: _impact(1),
    },
    hint=r"Guess that $a_t = c\,b_t$. Then $\mathrm{E}_t a_{t+1} = 0.8\,c\,b_t$. Solve for $c$.",
    solution=lambda jump: (
        rf"""The guess gives $c = 0.5 \times 0.8\,c + 1$, so $c = 1/(1 - 0.4) = {jump:.2f}$. The longer a bubble is
        expected to last, the more it is worth today."""
    ),
)


def _weakest_response(smoothing: float) -> float:
    """The smallest response to inflation that gives a unique solution, by bisection."""
    low, high = 0.0, 1.5
    for _ in range(14):
        middle = (low + high) / 2
        unique = AssetPriceModel(smoothing=smoothing, inflation_response=middle).determinacy().verdict == "unique"
        low, high = (low, middle) if unique else (middle, high)
    return high


exercise_principle = NumberExercise(
    r"""A new governor smooths less, with $\rho = 0.6$. Above what value must $\delta_\pi$ lie for the economy to have
    one stable path?""",
    answer=lambda: _weakest_response(0.6),
    tolerance=0.015,
    mistakes={
        "That is the threshold without smoothing. What counts is the long-run response.": lambda: _weakest_response(0),
        r"That is the threshold for the old governor’s $\rho = 0.85$.": lambda: _weakest_response(0.85),
    },
    hint="Hold inflation one point higher for ever. Where does the rule take the rate in the end?",
    solution=lambda threshold: (
        rf"""The rate ends up $\delta_\pi/(1 - \rho)$ higher, and that must exceed one. So $\delta_\pi$ must be above
        {threshold:.2f}. A bank that carries less over from last quarter has to do more in this one."""
    ),
)


def _steadied_by_leaning() -> int:
    before, after = (AssetPriceModel.scenario(name).solve().std() for name in ("neither", "leaning only"))
    return int(np.argmin((after / before)[["pi", "a", "i"]]))


exercise_leaning = ChoiceExercise(
    r"Wealth has no effect on demand, yet the bank raises $\delta_a$ from 0 to 0.2. Which of these becomes steadier?",
    options={
        "Inflation.": "A bubble never reached inflation here. Now it does, through the bank’s own reaction.",
        "Asset prices.": "Yes, and the bank pays for it with less stable inflation and a less stable rate.",
        "The policy rate.": "The rate now has one more thing to respond to.",
    },
    answer=_steadied_by_leaning,
    hint="Compare the presets “Neither” and “Leaning only” in step 3.",
    solution=lambda _: "The standard deviations change as follows: {}.".format(
        "; ".join(
            f"{NAMES[name]} from {AssetPriceModel.scenario('neither').solve().std()[name]:.3f} "
            f"to {AssetPriceModel.scenario('leaning only').solve().std()[name]:.3f}"
            for name in ("pi", "a", "i")
        )
    ),
)


def _fall_without_bubbles(power: int) -> float:
    before, after = (AssetPriceModel(efficient_markets=on).solve().std()["a"] for on in (False, True))
    return float(100 * (1 - (after / before) ** power))


exercise_efficient = NumberExercise(
    """In the base scenario, make markets efficient. By what percentage does the variance of asset prices fall?""",
    answer=lambda: _fall_without_bubbles(2),
    tolerance=1.5,
    unit="%",
    mistakes={
        "That is the fall in the standard deviation. The variance is its square.": lambda: _fall_without_bubbles(1),
        "That is the share that remains.": lambda: 100 - _fall_without_bubbles(2),
    },
    hint="In step 3, read the standard deviation with the switch off and on. Or look at where the variance comes from.",
    solution=lambda fall: (
        f"""It falls by {fall:.0f}%, which is the share of the asset-price shock in the second chart of step 3: the
        variances due to independent shocks add up. The rest is the market’s proper response to news about output and
        interest rates."""
    ),
)

_CEILINGS = {"pi": 0.155, "a": 0.25, "i": 0.225}


def _over_a_ceiling(**parameters: Any) -> str | None:
    std = AssetPriceModel(**parameters).solve().std()
    missed = [f"{NAMES[name]} {std[name]:.3f}" for name, ceiling in _CEILINGS.items() if std[name] >= ceiling]
    return f"Still too volatile: {', '.join(missed)}." if missed else None


exercise_design = GoalExercise(
    r"""The wealth effect is strong. Choose $\delta_\pi$ and $\delta_a$ so that the standard deviations are below 0.155
    for inflation, 0.25 for asset prices and 0.225 for the policy rate.""",
    activity=frontiers.only("design", "inflation_response", "asset_response"),
    shortfall=_over_a_ceiling,
    example={"inflation_response": 0.58, "asset_response": 0.27},
    hint="Both responses use up the room for the rate. Which of them does more for asset prices?",
    solution=r"""Fighting inflation alone reaches the ceiling on the rate before asset prices are steady enough. Lean
    first, to about $\delta_a = 0.27$, which calms them. Then raise $\delta_\pi$ a little, to
    about 0.58.""",
)
