"""The activities of lesson 02."""

import dataclasses
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from macrolab.charts import Bars, Chart, Line, Mark, Points, Rule, Table, complex_plane
from macrolab.models.asset_prices import AssetPriceModel
from macrolab.models.calvo import calvo_coefficients
from macrolab.solver.maps import DeterminacyMap
from macrolab.solver_charts import map_chart

from ...activities import activity
from ...controls import Choice, Slider, Switch, sliders
from ...view import View

NAMES = {"y": "output gap", "pi": "inflation", "a": "asset prices", "i": "policy rate"}
_TITLES = {"y": "Output gap, y", "pi": "Inflation, π", "a": "Asset prices, a", "i": "Policy rate, i"}
_COLORS = {"y": "output", "pi": "prices", "a": "assets", "i": "rate"}
_SHOCKS = {"e_asset": "asset prices", "e_demand": "demand", "e_cost": "costs", "e_policy": "the policy rate"}
_SCENARIOS = {name.capitalize(): values for name, values in AssetPriceModel.scenarios.items()}
_WEALTH: dict[str, dict[str, float]] = {
    "Strong wealth effect": {},
    "Weak": {"wealth_effect": 0.1},
    "None": {"wealth_effect": 0},
}
_STRONG = AssetPriceModel(wealth_effect=0.5)
_CORRELATION = 0.6
_SWITCHES = [
    *sliders(AssetPriceModel, "efficient_markets"),
    Switch("correlated", f"demand and asset-price shocks come together (correlation {_CORRELATION})"),
]
_ECONOMY = ("forward_output", "rate_sensitivity", "phillips_slope", "forward_inflation", "forward_assets")
_QUARTERS = np.arange(20)
_SAMPLES = 100


def _panel(name: str, path: np.ndarray) -> Chart:
    line = Line(_QUARTERS, path.round(12), color=_COLORS[name])
    return Chart(_TITLES[name], [line], x_label="quarter", y_label="points", include_zero=True)


def _peak(path: np.ndarray) -> float:
    return float(path[np.abs(path).argmax()])


@activity(
    "responses",
    "One shock, followed for five years",
    [
        Choice("shock", "shock to", _SHOCKS),
        *sliders(AssetPriceModel, "wealth_effect", "asset_response", "inflation_response"),
        *_SWITCHES,
        *sliders(AssetPriceModel, folded=["output_response", "smoothing", *_ECONOMY, "asset_rate_sensitivity"]),
        *sliders(AssetPriceModel, folded=["bubble_persistence"]),
    ],
    presets=_SCENARIOS,
)
def responses(shock: str, correlated: bool, **parameters: Any) -> View:
    model = AssetPriceModel(shock_correlation=_CORRELATION * correlated, **parameters)
    solution, sizes = model.solve(), model.shocks
    paths = solution.irf(shock).to_numpy()
    partner = {"e_asset": "e_demand", "e_demand": "e_asset"}.get(shock)
    if correlated and partner and sizes[shock]:
        paths = paths + _CORRELATION * solution.irf(partner).to_numpy()
    output, inflation, assets, rate = map(_peak, paths.T[:4])
    if not sizes[shock]:
        sentence = "In an efficient market there is no shock to asset prices, so nothing moves. Choose another shock."
    elif max(abs(output), abs(inflation), abs(rate)) < 1e-9:
        sentence = f"Asset prices rise by {assets:.2f} and nothing else moves: neither spenders nor the bank react."
    else:
        sentence = (
            f"At their furthest, output moves by {output:+.3f}, inflation by {inflation:+.3f}, asset prices by "
            f"{assets:+.3f} and the policy rate by {rate:+.3f}."
        )
    return View(sentence, *map(_panel, NAMES, paths.T))


@lru_cache(maxsize=8)
def _finished_maps(**_: float) -> list[DeterminacyMap]:
    """Empty until the fine map for these settings has been drawn. Moving along its axes then costs nothing."""
    return []


@activity(
    "stability",
    "Which rules anchor expectations?",
    [
        *sliders(AssetPriceModel, "inflation_response", high=1.2),
        *sliders(AssetPriceModel, "smoothing", "asset_response", folded=["wealth_effect", "forward_output"]),
    ],
    presets={
        "Base rule": {},
        "Passive": {"inflation_response": 0.1},
        "No smoothing": {"smoothing": 0},
        "Passive, but leaning": {"inflation_response": 0.1, "asset_response": 0.5},
    },
    baseline=False,
)
def stability(inflation_response: float, smoothing: float, **others: Any) -> Iterator[View]:
    model = AssetPriceModel(inflation_response=inflation_response, smoothing=smoothing, **others)
    found = model.determinacy()
    fate = {"unique": "there is exactly one stable path", "multiple": "there are many stable paths"}
    sentence = (
        f"The long-run response to inflation is {model.long_run_inflation_response:.2f}. With {found.n_unstable} "
        f"unstable roots for {found.n_jump} variables that jump, {fate.get(found.verdict, 'no path is stable')}."
    )
    roots = complex_plane(found.roots, reach=2.4)

    def drawn(points: int) -> DeterminacyMap:
        return model.determinacy_map("inflation_response", "smoothing", (0, 1.2), (0, 0.99), points=points)

    def view(grid: DeterminacyMap, progress: float | None = None) -> View:
        principle = Line([1, 0], [0, 1], "long-run response of 1", color="ink", dash=True, width=0.7)
        chart = map_chart(dataclasses.replace(grid, point=(inflation_response, smoothing)), [principle], "Rules")
        chart = dataclasses.replace(chart, x_label="response to inflation, δπ", y_label="smoothing, ρ")
        return View(sentence, chart, roots, warning=found.verdict != "unique", progress=progress)

    if not (finished := _finished_maps(**others)):
        yield view(drawn(22), 0.2)
        finished.append(drawn(80))
    yield view(finished[0])


@activity(
    "moments",
    "Exact volatility, and what 100 simulated histories show",
    [
        Choice("variable", "variable", NAMES, "pi"),
        Slider("quarters", "quarters in each history", 200, 20, 400, 10, symbol="T"),
        *sliders(AssetPriceModel, "wealth_effect", "asset_response"),
        *_SWITCHES,
        Slider("seed", "seed of the random shocks", 1, 1, 20, 1, folded=True),
    ],
    presets=_SCENARIOS,
    baseline=False,
)
def moments(variable: str, quarters: int, seed: int, correlated: bool, **parameters: Any) -> View:
    solution = AssetPriceModel(shock_correlation=_CORRELATION * correlated, **parameters).solve()
    histories = solution.simulate(quarters, seed, replications=_SAMPLES, burn_in=50).to_numpy()
    sampled = histories[:, :4].reshape(_SAMPLES, quarters, 4).std(axis=1, ddof=1)
    exact, column = solution.std().to_numpy()[:4], list(NAMES).index(variable)
    low, high = np.quantile(sampled, [0.05, 0.95], axis=0)
    edges = exact[column] * np.linspace(0, 2, 51)
    counts = np.histogram(sampled[:, column].clip(max=edges[-1]), edges)[0]
    spread: list[Mark] = [
        Bars((edges[1:] + edges[:-1]) / 2, counts, "simulated", color=_COLORS[variable], touching=True),
        Rule(x=exact[column], label="exact", color="truth"),
    ]
    shares, colors = 100 * solution.fevd().to_numpy()[:4], ("output", "prices", "assets", "rate")
    sources = [
        Bars(["y", "π", "a", "i"], share, solution.labels[shock], color=color)
        for shock, share, color in zip(solution.shocks, shares.T, colors, strict=True)
    ]
    table = pd.DataFrame({"exact": exact, "average": sampled.mean(axis=0), "5%": low, "95%": high}, [*NAMES.values()])
    return View(
        f"The exact standard deviation is {exact[column]:.3f}. Nine in ten histories of {quarters} quarters "
        f"put it between {low[column]:.3f} and {high[column]:.3f}.",
        Chart("What each history would report", spread, x_label="standard deviation", y_label="histories"),
        Chart("Where the variance comes from", sources, y_label="% of variance", y_range=(0, 100), stacked=True),
        Table("Standard deviations: exact, and across the histories", table, highlight=[NAMES[variable]], wide=True),
        *(["What the two correlated shocks have in common is counted as demand."] if correlated else []),
    )


_SWEEPS = {
    "inflation_response": ("δπ", np.geomspace(0.3, 1.2, 9), "prices"),
    "output_response": ("δy", np.linspace(0, 1, 6), "output"),
    "asset_response": ("δa", np.linspace(0, 0.5, 6), "assets"),
}


@activity(
    "frontiers",
    "What each response buys, and what it costs",
    [
        *sliders(_STRONG, "wealth_effect", "asset_response"),
        *sliders(_STRONG, "inflation_response", low=0.3, high=1.2),
        *sliders(_STRONG, "output_response"),
    ],
    presets=_WEALTH,
    baseline=False,
)
def frontiers(**parameters: Any) -> View:
    model = AssetPriceModel(**parameters)
    here = model.solve().std().to_numpy()
    curves = {name: model.frontier(name, values).std.to_numpy() for name, (_, values, _) in _SWEEPS.items()}
    reached = np.concatenate([curve[:, 1] for curve in curves.values()])
    window, charts = (min(0.1, np.nanmin(reached) - 0.01), max(0.3, np.nanmax(reached) + 0.01)), []
    for column, name in ((0, "y"), (3, "i"), (2, "a")):
        marks: list[Mark] = []
        for parameter, (symbol, values, color) in _SWEEPS.items():
            x, y = curves[parameter][:, [1, column]].T
            marks.append(Line(x, y, f"{symbol} from {values[0]:g} to {values[-1]:g}", color=color))
            marks.append(Points(x[-1:], y[-1:], color=color, marker="diamond"))
        marks.append(Points([here[1]], [here[column]], "your rule", color="ink", size=1.2))
        across, up = "standard deviation of inflation", f"s.d. of {name}"
        charts.append(Chart(_TITLES[name], marks, x_label=across, y_label=up, x_range=window, wide=name == "y"))
    before, after = curves["asset_response"][[0, 2]]
    return View(
        f"Your rule gives standard deviations of {here[1]:.3f} for inflation, {here[0]:.3f} for output, "
        f"{here[3]:.3f} for the rate and {here[2]:.3f} for asset prices. Raising δa from 0 to 0.2 would take that of "
        f"inflation {'up' if after[1] > before[1] else 'down'} from {before[1]:.3f} to {after[1]:.3f}.",
        *charts,
    )


_RULE = {"inflation_response": "δπ", "output_response": "δy", "asset_response": "δa"}
_BOUNDS = {"inflation_response": (0.2, 5), "output_response": (0, 2), "asset_response": (0, 2)}


@activity(
    "best_rule",
    "The best simple rule, with and without leaning",
    [
        *sliders(_STRONG, "wealth_effect"),
        Slider("output_weight", "weight on output", 1.0, 0, 2, 0.05, symbol="λ_y"),
        Slider("rate_weight", "weight on the policy rate", 0.5, 0.1, 2, 0.05, symbol="λ_i"),
        *sliders(_STRONG, folded=["asset_std"]),
    ],
    presets=_WEALTH | {"Large bubbles": {"asset_std": 0.4}},
    baseline=False,
)
def best_rule(output_weight: float, rate_weight: float, **parameters: Any) -> Iterator[View]:
    model, weights = AssetPriceModel(**parameters), {"pi": 1, "y": output_weight, "i": rate_weight}
    leaning = model.frontier("asset_response", (0, 0.5), points=11).std
    losses = 100 * leaning[list(weights)].to_numpy() ** 2 @ list(weights.values())
    marks: list[Mark] = [
        Line(leaning.index, losses, color="assets"),
        Points([leaning.index[losses.argmin()]], [losses.min()], "lowest", color="ink"),
    ]
    along = Chart("Leaning added to the base rule", marks, x_label="response to asset prices, δa", y_label="loss × 100")
    rules = ["base rule", "best, δa = 0", "best, δa free"]
    rows = np.full((3, 6), np.nan)

    def record(row: int, chosen: AssetPriceModel) -> None:
        parts = 100 * chosen.solve().variance()[list(weights)].to_numpy() * list(weights.values())
        rows[row] = *(getattr(chosen, name) for name in _RULE), *parts

    def view(sentence: str, progress: float | None = None) -> View:
        bars = [Bars(rules, rows[:, 3 + k].copy(), NAMES[name], color=_COLORS[name]) for k, name in enumerate(weights)]
        table = pd.DataFrame(np.c_[rows[:, :3], rows[:, 3:].sum(axis=1)], rules, [*_RULE.values(), "loss × 100"])
        parts = Chart("What makes up the loss", bars, y_label="loss × 100", stacked=True)
        return View(sentence, along, parts, Table("Three rules", table, digits=2, wide=True), progress=progress)

    record(0, model)
    yield view("Searching for the best rules…", 0.1)
    bounds = {name: _BOUNDS[name] for name in ("inflation_response", "output_response")}
    plain = model.replace(asset_response=0).optimal_rule(weights, bounds, starts=1)
    record(1, plain.model)
    yield view("Searching for the best rules…", 0.5)
    free = plain.model.optimal_rule(weights, _BOUNDS, starts=1)
    record(2, free.model)
    response, cut = free.coefficients["asset_response"], 1 - plain.loss / model.loss(weights)
    verdict = f"Leaning, with δa = {response:.2f}, cuts it by a further {1 - free.loss / plain.loss:.1%}."
    yield view(
        f"The best rule that ignores asset prices has a loss {abs(cut):.1%} {'below' if cut > 0 else 'above'} the base "
        f"rule’s. {verdict if response >= 0.005 else 'Leaning cannot improve on it: the best δa is zero.'}"
    )


@activity(
    "calvo",
    "From sticky prices to the power of policy",
    [
        Slider("stickiness", "share of prices not reset in a quarter", 0.5, 0.3, 0.9, 0.01, symbol="φ"),
        Slider("risk_aversion", "risk aversion", 5.0, 1, 20, 0.5, symbol="σ"),
        Slider("demand_elasticity", "elasticity of demand for a firm’s good", 6.0, 2, 12, 0.5, symbol="θ", folded=True),
        Slider("cost_elasticity", "elasticity of marginal cost", 0.5, 0, 2, 0.05, symbol="ω", folded=True),
    ],
    presets={"Reset twice a year": {}, "Reset once a year": {"stickiness": 0.75}, "Flexible": {"stickiness": 0.3}},
)
def calvo(**deep: Any) -> View:
    coefficients = calvo_coefficients(**deep).drop("backward_inflation")
    paths = AssetPriceModel().replace(**coefficients).solve().irf("e_policy").to_numpy()
    output, inflation = map(_peak, paths.T[:2])
    return View(
        f"Prices last {1 / (1 - deep['stickiness']):.1f} quarters on average, so αy = "
        f"{coefficients['phillips_slope']:.3f}, while βr = {coefficients['rate_sensitivity']:.2f}. A surprise "
        f"tightening moves output by {output:+.3f} and inflation by {inflation:+.3f} at their furthest.",
        *map(_panel, ("y", "pi"), paths.T),
    )
