"""Lesson 03: indexation of wages, taxes and the exchange rate."""

from typing import Any

import numpy as np
import pandas as pd

from macrolab.charts import Bars, Chart, Line, Mark, Points, Rule, Table, complex_plane
from macrolab.models.indexation import IndexationModel

from ..activities import activity
from ..controls import Choice, Slider, sliders
from ..exercises import ChoiceExercise, GoalExercise, NumberExercise
from ..view import View

_SECTORS = ("wage_indexation", "exchange_indexation", "indexed_taxes")
_NONE: dict[str, Any] = {"wage_indexation": 0, "exchange_indexation": 0, "indexed_taxes": False}
_HALF: dict[str, Any] = {"wage_indexation": 0.5, "exchange_indexation": 0.5, "indexed_taxes": True}
_FULL: dict[str, Any] = {"wage_indexation": 1, "exchange_indexation": 1, "indexed_taxes": True}
_DEGREES = {"Half indexed": _HALF, "Wages only": _NONE | {"wage_indexation": 1}, "Everything": _FULL}
_SHOCKS = {name: name.removeprefix("u_") for name in IndexationModel.shock_sizes}
_TWO_SHOCKS = Choice("shock", "shock", {"u_money": "more money", "u_supply": "higher productivity"})
# Ranges of output and of the price level that hold every equilibrium the sliders can reach.
_WINDOWS = {"u_money": ((-0.5, 0.9), (-0.5, 1.0)), "u_supply": ((-0.6, 1.6), (-2.0, 1.0))}


def _impact(model: IndexationModel, shock: str) -> tuple[float, float]:
    output, price = model.solve().irf(shock, 1, size=1).to_numpy()[0, :2]
    return float(output), float(price)


def _demand_slope(model: IndexationModel) -> float:
    """A supply shock moves the economy along the demand curve, and so reveals its slope."""
    output, price = _impact(model, "u_supply")
    return output / price


def _cross(title: str, model: IndexationModel, shock: str, unindexed: IndexationModel | None = None) -> Chart:
    """Supply and demand in the period of the shock, before it and after."""
    (output, price), (x_range, y_range) = _impact(model, shock), _WINDOWS[shock]
    slopes = {"supply": model.supply_slope, "demand": _demand_slope(model)}
    colors, moved = {"supply": "green", "demand": "purple"}, "supply" if shock == "u_supply" else "demand"
    prices = np.array(y_range)
    marks: list[Mark] = [
        *(Line(slope * prices, prices, name, color=colors[name]) for name, slope in slopes.items()),
        Line(output + slopes[moved] * (prices - price), prices, "after the shock", color=colors[moved], dash=True),
        Points([0], [0], color="ink", marker="ring"),
        Points([output], [price], color="ink", size=1.2),
    ]
    if unindexed:
        marks.insert(2, Line(_demand_slope(unindexed) * prices, prices, "unindexed", color="grey", width=0.6))
    return Chart(title, marks, x_label="output, %", y_label="price level, %", x_range=x_range, y_range=y_range)


@activity(
    "wages",
    "Indexing wages turns the supply curve",
    [_TWO_SHOCKS, *sliders(IndexationModel(wage_indexation=0.7), "wage_indexation", folded=["capital_share"])],
    presets={
        "Partly indexed": {},
        "Fully indexed": {"wage_indexation": 1},
        "Fully indexed, supply shock": {"wage_indexation": 1, "shock": "u_supply"},
    },
    baseline=False,
)
def wages(shock: str, **parameters: Any) -> View:
    indexed = IndexationModel(**parameters)
    plain = indexed.replace(**_NONE)
    (output, price), (plain_output, plain_price) = _impact(indexed, shock), _impact(plain, shock)
    if indexed.wage_indexation < 1:
        effect = f"Output moves by {output:+.2f}%, against {plain_output:+.2f}% without indexation."
    elif shock == "u_money":
        effect = "Output does not move: wages absorb the whole price surprise."
    else:
        effect = f"Output takes the whole shock of {output:.0f}%: the real wage cannot move to cushion it."
    return View(
        f"{effect} Prices move by {price:+.2f}%, against {plain_price:+.2f}%.",
        _cross("No indexation", plain, shock),
        _cross("Indexed wages", indexed, shock),
    )


@activity(
    "sectors",
    "Indexing the rest turns the demand curve",
    [_TWO_SHOCKS, *sliders(IndexationModel(**_FULL), *_SECTORS, "tax_elasticity")],
    presets={
        "Everything": {},
        "All but wages": {"wage_indexation": 0},
        "Steeply progressive taxes": {"tax_elasticity": 2},
        "Regressive taxes": {"tax_elasticity": 0.5},
    },
    baseline=False,
)
def sectors(shock: str, **parameters: Any) -> View:
    steps = [IndexationModel(**parameters | _NONE)]
    for name in _SECTORS:
        steps.append(steps[-1].replace(**{name: parameters[name]}))
    prices = [_impact(step, shock)[1] for step in steps]
    bars = Bars(["none", "wages", "+ exchange rate", "+ taxes"], prices, color="prices")
    return View(
        f"Prices move by {prices[0]:+.2f}% with no indexation, by {prices[1]:+.2f}% with your indexation of wages, by "
        f"{prices[2]:+.2f}% with that of the exchange rate too, and by {prices[3]:+.2f}% with your choice for taxes.",
        _cross("No indexation", steps[0], shock),
        _cross("Your economy", steps[-1], shock, steps[0]),
        Chart(
            "The move in prices, adding one sector at a time", [bars], x_label="what is indexed", y_label="%", wide=True
        ),
    )


@activity(
    "multipliers",
    "Seven shocks, on impact",
    sliders(IndexationModel(**_HALF), *_SECTORS, folded=["tax_elasticity", "exchange_effect", "capital_share"]),
    presets=_DEGREES,
    baseline=False,
)
def multipliers(**parameters: Any) -> View:
    indexed = IndexationModel(**parameters)
    plain, yours = (model.multipliers().to_numpy()[:, :3] for model in (indexed.replace(**_NONE), indexed))
    names = list(_SHOCKS.values())
    charts = [
        Chart(
            title,
            [Bars(names, plain[:, k], "no indexation", color="grey"), Bars(names, yours[:, k], "indexed", color=color)],
            y_label="%",
            wide=True,
        )
        for k, (title, color) in enumerate([("Output", "output"), ("Price level", "prices")])
    ]
    tables = [
        Table(title, pd.DataFrame(values, names, ["y", "p", "r"]))
        for title, values in (("No indexation", plain), ("Indexed", yours))
    ]
    return View(
        f"Indexation multiplies the response of prices to every shock by {yours[0, 1] / plain[0, 1]:.2f}. It "
        f"multiplies that of output by {yours[0, 0] / plain[0, 0]:.2f} for the supply shock, and by "
        f"{yours[1, 0] / plain[1, 0]:z.2f} for the other six.",
        *charts,
        *tables,
    )


_PATHS = {
    "y": ("Output, y", "output"),
    "p": ("Price level, p", "prices"),
    "r": ("Interest rate, r", "rate"),
    "e": ("Exchange rate, e", "exchange"),
}


@activity(
    "paths",
    "After the surprise",
    [
        Choice("shock", "shock", _SHOCKS, "u_money"),
        *sliders(IndexationModel(**_HALF), "wage_indexation"),
        *sliders(IndexationModel(**_HALF), "exchange_indexation", high=5, step=0.05),
        *sliders(IndexationModel(**_HALF), "indexed_taxes", folded=["money_persistence", "money_output_response"]),
    ],
    presets=_DEGREES | {"Devaluation": {"shock": "u_devaluation"}, "Runaway crawl": {"exchange_indexation": 5}},
    baseline=False,
)
def paths(shock: str, **parameters: Any) -> View:
    indexed = IndexationModel(**parameters)
    if (found := indexed.determinacy()).verdict == "multiple":
        return View(
            "There are many stable solutions. The exchange rate now rises so much faster than prices that higher "
            "prices raise demand, and an expectation of higher prices fulfils itself. The root that used to pin "
            "expectations down has moved inside the unit circle. Lower δ.",
            complex_plane(found.roots),
            warning=True,
        )
    plain, yours = (model.solve().irf(shock, 13).round(12) for model in (indexed.replace(**_NONE), indexed))
    charts = [
        Chart(
            title,
            [
                Line(plain.index, plain[name], "no indexation", color="grey", dash=True),
                Line(yours.index, yours[name], "indexed", color=color),
            ],
            x_label="period",
            y_label="points" if name == "r" else "%",
            include_zero=True,
        )
        for name, (title, color) in _PATHS.items()
    ]
    output = yours["y"].iloc[0]
    rule = indexed.reduced_form().loc[["y(-1)", "p(-1)", "e(-1)", "m(-1)", "g(-1)", shock], list(_PATHS)]
    return View(
        f"In the indexed economy, prices move by {yours['p'].iloc[0]:+z.2f}% at once and stand at "
        f"{yours['p'].iloc[-1]:+z.2f}% after 12 periods. Output "
        + (f"moves by {output:+.2f}%, and then keeps half of its gap each period." if output else "never moves."),
        *charts,
        Table(
            "The decision rule of the indexed economy: a column for each variable", rule, highlight=[shock], wide=True
        ),
    )


def _mixed(demand_size: float, **parameters: Any) -> IndexationModel:
    sizes = {f"{kind}_std": demand_size for kind in _SHOCKS.values() if kind != "supply"}
    return IndexationModel(**parameters).replace(**sizes)


@activity(
    "optimum",
    "How much indexation is best?",
    [
        *sliders(IndexationModel(wage_indexation=0.3, supply_std=1.5), "wage_indexation", "supply_std"),
        Slider("demand_size", "standard deviation of each of the other six shocks", 1.0, 0, 4, 0.05, symbol="σ_d"),
        *sliders(IndexationModel, "labour_elasticity", folded=["exchange_indexation", "indexed_taxes"]),
    ],
    presets={
        "A mix": {},
        "Demand shocks only": {"supply_std": 0},
        "Supply shocks only": {"demand_size": 0},
        "Monetary chaos": {"demand_size": 4},
    },
    baseline=False,
)
def optimum(**settings: Any) -> View:
    model = _mixed(**settings)
    best, chosen = model.optimal_wage_indexation(), model.wage_indexation
    losses = model.output_losses([best, chosen, *np.linspace(0, 1, 51)])
    (least, loss), curve = losses["total"].iloc[:2], losses.iloc[2:]
    marks: list[Mark] = [
        Line(curve.index, curve["supply"], "from supply shocks", color="green", dash=True),
        Line(curve.index, curve["demand"], "from the other shocks", color="purple", dash=True),
        Line(curve.index, curve["total"], "total", color="output"),
        Rule(x=chosen, label="your φ"),
        Points([best], [least], "best", color="ink", size=1.2),
    ]
    sentence = f"The best degree is φ = {best:.2f}, with a loss of {least:.3f}. Yours, {chosen:g}, loses {loss:.3f}."
    return View(
        sentence if any(model.shocks.values()) else "With no shocks there is no loss, whatever the indexation.",
        Chart(
            "Variance of output around its frictionless level", marks, x_label="wage indexation, φ", include_zero=True
        ),
    )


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
    return _impact(IndexationModel(**indexation), "u_devaluation")[1] / _impact(IndexationModel(), "u_devaluation")[1]


exercise_devaluation = NumberExercise(
    """A government devalues. Wages, the exchange rate and taxes are all fully indexed. How many times larger is the
    jump in prices than it would be with no indexation?""",
    answer=lambda: _price_ratio(**_FULL),
    tolerance=0.06,
    mistakes={
        "That is with wages alone indexed. Add the other two sectors.": lambda: _price_ratio(wage_indexation=1),
        "That is the jump itself. Divide it by the jump with no indexation.": (
            lambda: _impact(IndexationModel(**_FULL), "u_devaluation")[1]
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
        _impact(IndexationModel(tax_elasticity=0.8, indexed_taxes=on), "u_money")[1] for on in (False, True)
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
    output, price = _impact(IndexationModel(**parameters), shock)
    if output >= 0.15:
        return f"Output still moves by {output:.3f}%."
    return f"Output is steady enough, but prices move by {price:.3f}%." if price >= 0.385 else None


exercise_compromise = GoalExercise(
    """Everything is indexed, and prices lurch. Redesign the system so that a money shock of 1% moves output by less
    than 0.15% and prices by less than 0.385%.""",
    activity=sectors.only("compromise", *_SECTORS),
    shortfall=_misses,
    example=_NONE | {"wage_indexation": 0.74},
    hint="Only one kind of indexation steadies output. Remove the other two first.",
    solution=r"""Indexing the exchange rate or progressive taxes makes both output and prices move more, so drop both.
    Wage indexation then trades one against the other, and a $\varphi$ of about 0.74 meets both limits.""",
)
