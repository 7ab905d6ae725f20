"""The activities of lesson 06."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from macrolab.charts import Chart, Line, Mark, Points, Rule, Span
from macrolab.errors import MacrolabError
from macrolab.models.open_economy import OpenEconomy
from macrolab.models.open_economy.equilibrium import Equilibrium
from macrolab.models.open_economy.grid import EquilibriumGrid
from macrolab.models.open_economy.pictures import contour_chart, fixed_point_chart, path_chart

from ...activities import activity
from ...controls import Slider, Switch, sliders
from ...view import View

_RESPONSES, _OUTPUT_RESPONSES = np.linspace(0.1, 1.8, 35), np.linspace(0.5, 2, 31)
_DEFICITS = np.linspace(-0.04, 0.2, 49)
_RULE = [
    *sliders(OpenEconomy, "inflation_response", low=0.1, high=1.8, step=0.01),
    *sliders(OpenEconomy, "output_response", low=0.5, high=2, step=0.01),
]
_HISTORY = Slider("seed", "which history", 1, 1, 20, 1)
_EXCHANGE_RANGE, _VARIANCE_RANGE = (-0.5, 1.0), (0.008, 0.04)
_CHANGE_AT = 20


def _dealing(found: Equilibrium) -> str:
    if abs(found.intervention) < 0.005:
        return "neither buys nor sells"
    return f"{'sells' if found.intervention > 0 else 'buys'} {abs(found.intervention):.2f}"


def lasts(found: Equilibrium) -> str:
    faults = ["reserves run out"] * (not found.reserves_last) + ["the debt ratio rises"] * (not found.debt_holds)
    return f"This cannot last: {' and '.join(faults)}." if faults else "This can last."


@activity(
    "control",
    "The same simulated shocks, with and without control",
    [*sliders(OpenEconomy, "inflation_response"), _HISTORY, *sliders(OpenEconomy, folded=["output_response"])],
    presets={
        "Our economy": {},
        "Gentler rule": {"inflation_response": 0.3},
        "Two unstable roots": {"inflation_response": 2.6},
    },
    baseline=False,
)
def control(seed: int, **parameters: Any) -> View:
    economy = OpenEconomy(**parameters)
    found, held, free = economy.equilibrium(), economy.simulate(60, seed), economy.simulate(60, seed, control=False)
    both, rest = {"with control": held, "without": free}, found.real_exchange_rate
    window = (min(rest, 0) - 0.6, max(rest, 0) + 0.6)
    lost = free["real_exchange_rate"].between(*window).idxmin()
    return View(
        f"Left alone, the exchange rate is off the chart by period {lost}. "
        f"Under control it stays within {(held['real_exchange_rate'] - rest).abs().max():.2f} of {rest:z.2f}, and on "
        f"average the bank {_dealing(found)} of foreign currency a period.",
        path_chart("real_exchange_rate", both, y_label="ε", y_range=window),
        path_chart("output_gap", both, y_label="%", y_range=(-1, 1)),
        path_chart("intervention", {"": held}, Rule(y=0), y_label="ι, % of output"),
        path_chart("reserves", {"": held}, Rule(y=0), y_label="% of one period's output"),
    )


@activity(
    "risk",
    "The fixed point",
    [
        *sliders(OpenEconomy, "carry_capital", high=0.006, step=0.0001),
        *sliders(OpenEconomy, "exchange_rate_error_variance", "inflation_error_variance", high=0.025),
        *sliders(OpenEconomy, folded=["inflation_response", "output_response", "trade_response"]),
    ],
    presets={
        "Our economy": {},
        "Jumpy currency": {"exchange_rate_error_variance": 0.025},
        "Jumpy prices": {"inflation_error_variance": 0.025},
        "Deeper market": {"carry_capital": 0.004},
        "No fixed point": {"carry_capital": 0.004, "inflation_response": 2.25},
    },
)
def risk(**parameters: Any) -> View:
    economy = OpenEconomy(**parameters)
    found = economy.equilibrium()
    free, held = (economy.simulate(1, shocks={}, control=on)["carry_position"].iloc[0] for on in (False, True))
    return View(
        f"Control takes the variance of the carry return from {economy.free_carry_variance:.3f} to "
        f"{found.carry_variance:.3f}, and the traders' position at rest from {free:,.0f} to {held:,.0f}.",
        fixed_point_chart(found, 0.05),
    )


@activity(
    "debt",
    "Two limits on the bank",
    [
        *sliders(OpenEconomy, "primary_deficit", "direct_investment", "commodity_price"),
        *sliders(OpenEconomy(commodity_weight=0.5), "inflation_response", folded=["commodity_weight"]),
        *sliders(OpenEconomy, folded=["public_debt", "base_money", "real_growth", "inflation_target"]),
    ],
    presets={
        "Balanced budget": {},
        "Loose budget": {"primary_deficit": 0.15},
        "Commodity boom": {"commodity_price": 0.8},
        "Investors leave": {"direct_investment": -0.7},
    },
)
def debt(primary_deficit: float, **parameters: Any) -> View:
    economy = OpenEconomy(primary_deficit=primary_deficit, **parameters)
    found, grid = economy.equilibrium(), economy.equilibria(primary_deficit=_DEFICITS)
    here, label = [primary_deficit], "primary deficit, γ"
    sides: list[Mark] = [
        Line(_DEFICITS, grid.array("rate_ceiling"), "the most that the budget can bear", color="ink"),
        Line(_DEFICITS, grid.array("nominal_rate"), "nominal interest rate", color="rate"),
        Points(here * 2, [found.nominal_rate, found.rate_ceiling], color="ink"),
    ]
    sales: list[Mark] = [
        Span(y=(0, 1.5), label="reserves run out", color="unstable"),
        Line(_DEFICITS, grid.array("intervention"), color="gold"),
        Points(here, [found.intervention], color="ink"),
    ]
    return View(
        f"The nominal rate is {found.nominal_rate:.2f}%, and the budget can bear {found.rate_ceiling:z.2f}%. The bank "
        f"{_dealing(found)} a period. {lasts(found)}",
        Chart("The debt condition", sides, x_label=label, y_label="%", y_range=(0, 14)),
        Chart("The reserve condition", sales, x_label=label, y_label="sales at rest, ι*", y_range=(-3.5, 1.5)),
    )


@lru_cache(maxsize=8)
def _all_rules(economy: OpenEconomy) -> EquilibriumGrid:
    return economy.equilibria(inflation_response=_RESPONSES, output_response=_OUTPUT_RESPONSES)


@lru_cache(maxsize=8)
def _best_rule(economy: OpenEconomy) -> Equilibrium | None:
    try:
        return economy.best_rule()
    except MacrolabError:
        return None


def _outcome(found: Equilibrium) -> str:
    return f"var(h) = {found.output_variance:.4f} and ε* = {found.real_exchange_rate:z.2f}"


def _trade_off(marks: list[Mark]) -> Chart:
    return Chart(
        "Output variance against the exchange rate",
        marks,
        x_label="resting exchange rate, ε*",
        y_label="var(h)",
        x_range=_EXCHANGE_RANGE,
        y_range=_VARIANCE_RANGE,
    )


def _point(found: Equilibrium, label: str = "your rule", marker: Any = "dot", color: str = "ink") -> Points:
    return Points([found.real_exchange_rate], [found.output_variance], label, color=color, marker=marker, size=1.3)


@activity(
    "rules",
    "Every Taylor rule at once",
    [
        *_RULE,
        *sliders(OpenEconomy, "primary_deficit"),
        *sliders(OpenEconomy, folded=["direct_investment", "phillips_slope", "exchange_sensitivity"]),
    ],
    presets={
        "Our rule": {},
        "Too gentle": {"inflation_response": 0.3},
        "Near the best": {"inflation_response": 0.5, "output_response": 0.7},
        "Loose budget": {"primary_deficit": 0.1},
    },
    baseline=False,
)
def rules(inflation_response: float, output_response: float, **parameters: Any) -> Iterator[View]:
    economy = OpenEconomy(**parameters)
    found = economy.replace(inflation_response=inflation_response, output_response=output_response).equilibrium()
    misses = _all_rules.cache_info().misses
    grid = _all_rules(economy)
    is_new = _all_rules.cache_info().misses > misses
    exchange, variance = grid.array("real_exchange_rate"), grid.array("output_variance")
    on_map: list[Mark] = [Points([inflation_response], [output_response], "your rule", color="ink", size=1.3)]
    on_curve: list[Mark] = [
        Line(exchange[:, 0], variance[:, 0], "all μ, with ν = 0.5", color="output"),
        Line(exchange[:, -1], variance[:, -1], "all μ, with ν = 2", color="sky", dash=True),
        _point(found),
    ]
    sentence = f"Your rule gives {_outcome(found)}. {lasts(found)}"

    def view(ending: str, progress: float | None = None) -> View:
        levels = ([0.012, 0.016, 0.02, 0.03], [-0.2, 0, 0.3, 0.6, 1])
        charts = contour_chart(grid, *on_map, levels=levels), _trade_off(list(on_curve))
        return View(f"{sentence} {ending}", *charts, progress=progress)

    if is_new:
        yield view("Searching for the best rule…", 0.5)
    best = _best_rule(economy)
    if best is None:
        yield view("No rule on this map can last.")
        return
    rule, label = best.economy, "best that can last"
    on_map.append(Points([rule.inflation_response], [rule.output_response], label, color="rate", marker="diamond"))
    on_curve.append(_point(best, label, "diamond", "rate"))
    coefficients = f"μ = {rule.inflation_response:.2f}, ν = {rule.output_response:.2f}"
    yield view(f"The best lasting rule is {coefficients}, with {_outcome(best)}.")


@activity(
    "regime",
    f"A new regime in period {_CHANGE_AT}",
    [
        *sliders(OpenEconomy, "inflation_response", label="new response to inflation", default=0.55, high=1.8),
        *sliders(OpenEconomy, "inflation_target", label="new inflation target", low=2, high=6),
        *sliders(OpenEconomy, "primary_deficit", label="new primary deficit"),
        Switch("keep_control", "the bank keeps intervening", True),
        Switch("noise", "add simulated shocks", False),
    ],
    presets={
        "Gentler rule": {},
        "Lower target": {"inflation_response": 0.8, "inflation_target": 3},
        "Looser budget": {"inflation_response": 0.8, "primary_deficit": 0.05},
        "Control abandoned": {"inflation_response": 0.8, "keep_control": False},
    },
    baseline=False,
)
def regime(keep_control: bool, noise: bool, **parameters: Any) -> View:
    old, new = OpenEconomy(), OpenEconomy(**parameters)
    options: dict[str, Any] = {"periods": 50, "seed": 1, "shocks": None if noise else {}}
    path = old.simulate(**options, change_to=new, change_at=_CHANGE_AT, control_after=keep_control)
    paths, before = {"new regime": path, "no change": old.simulate(**options)}, old.equilibrium()
    ranges = {"inflation": (1.5, 6.5), "output_gap": (-1.5, 1.5)}
    if keep_control:
        after = new.equilibrium()
        sentence = (
            f"The resting exchange rate goes from {before.real_exchange_rate:.2f} to {after.real_exchange_rate:z.2f}, "
            f"and the real rate from {before.real_rate:.2f}% to {after.real_rate:.2f}%. Once there, the bank "
            f"{_dealing(after)} a period. {lasts(after)}"
        )
    else:
        lost = (path["real_exchange_rate"].abs() > 1).idxmax() - _CHANGE_AT
        sentence = (
            f"The bank stops, and the economy explodes: the exchange rate is off the chart within {lost} periods."
        )
        ranges |= {"real_exchange_rate": (-1, 1), "intervention": (-1, 0.5)}
    units = {"real_exchange_rate": "ε", "intervention": "ι, % of output", "inflation": "%", "output_gap": "%"}
    charts = [
        path_chart(name, paths, Rule(x=_CHANGE_AT), y_label=unit, y_range=ranges.get(name), include_zero=True)
        for name, unit in units.items()
    ]
    return View(sentence, *charts)


@lru_cache(maxsize=8)
def _before_any_target(economy: OpenEconomy) -> tuple[Equilibrium, EquilibriumGrid, np.ndarray]:
    """Its own equilibrium, those of other responses to inflation, and the targets that could last."""
    targets = np.linspace(*_EXCHANGE_RANGE, 301)
    plain = economy.equilibrium()
    lasting = targets[economy.equilibria(exchange_rate_target=targets).array("sustainable")]
    return plain, economy.equilibria(inflation_response=_RESPONSES), lasting


@activity(
    "target",
    "Choosing the exchange rate separately",
    [*sliders(OpenEconomy, "exchange_rate_target", default=0.5, low=-0.4, high=0.95), *_RULE],
    presets={
        "Weak currency": {},
        "Weak and steady": {"inflation_response": 0.2},
        "Too strong": {"exchange_rate_target": -0.2},
        "Too weak": {"exchange_rate_target": 0.9},
    },
    baseline=False,
)
def target(exchange_rate_target: float, **parameters: Any) -> View:
    economy = OpenEconomy(**parameters)
    plain, curve, lasting = _before_any_target(economy)
    found = economy.replace(exchange_rate_target=exchange_rate_target).equilibrium()
    marks: list[Mark] = [
        Span(x=(lasting.min(), lasting.max()), label="can last", color="sky"),
        Line(curve.array("real_exchange_rate"), curve.array("output_variance"), "no target, any μ", color="output"),
        Line(_EXCHANGE_RANGE, [found.output_variance] * 2, "your μ, any target", color="exchange", dash=True),
        _point(plain, "your rule alone", marker="ring"),
        _point(found, "with your target"),
    ]
    return View(
        f"The target moves ε* from {plain.real_exchange_rate:z.2f} to {found.real_exchange_rate:z.2f}, and var(h) "
        f"stays at {found.output_variance:.4f}. The bank {_dealing(found)} a period. {lasts(found)}",
        _trade_off(marks),
    )
