"""Pictures of the closed and the open economy."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrolab.charts import Bars, Chart, Contours, Figure, Line, Mark, Points, Regions, complex_plane
from macrolab.errors import MacrolabError
from macrolab.reports import figure_of

from .census import RootCensus
from .closed import ClosedEconomy
from .economy import OpenEconomy
from .equilibrium import MEANINGS, Equilibrium
from .grid import EquilibriumGrid
from .motion import LABELS
from .stability import Stability

Range = tuple[float, float]
_ROLES = {
    "inflation": "prices",
    "output_gap": "output",
    "real_rate": "rate",
    "real_exchange_rate": "exchange",
    "intervention": "gold",
    "reserves": "sky",
}


def region_chart(economy: ClosedEconomy, x_range: Range, y_range: Range) -> Chart:
    """The Taylor rules that keep a closed economy stable, with μ across and ν up."""
    responses = np.linspace(*y_range, 61)
    # The limit is a straight line in ν.
    at_zero, at_one = (economy.replace(output_response=end).inflation_response_limit for end in (0, 1))
    limits = at_zero + (at_one - at_zero) * np.array(y_range)
    across = np.linspace(*x_range, 91)
    zone = (across > 0) * 1 + (across >= np.interp(responses, y_range, limits)[:, None])
    legend = {0: ("drifts away", "gold"), 1: ("stable", "stable"), 2: ("overcorrects", "unstable")}
    marks: list[Mark] = [
        Regions(across, responses, zone, legend),
        Line(limits, y_range, color="ink", width=0.6),
        Line([0, 0], y_range, color="ink", width=0.6),
        Points([economy.inflation_response], [economy.output_response], "this rule", color="ink", size=1.3),
    ]
    return Chart(
        "Which rules are stable",
        marks,
        x_label="response to inflation, μ",
        y_label="response to output, ν",
        x_range=x_range,
        y_range=y_range,
    )


def phase_chart(path: pd.DataFrame, window: Range) -> Chart:
    """ε against the value that the other variables require of it, so that the stable manifold is the 45° line."""
    shown = path[~path["exploded"]]
    needed, actual = shown["manifold"].to_numpy(), shown["real_exchange_rate"].to_numpy()
    marks: list[Mark] = [
        Line(window, window, "stable manifold", color="stable", dash=True),
        Line(needed, actual, "path", color="exchange", width=0.7),
        Points(needed, actual, color="exchange", size=0.7),
        Points(needed[:1], actual[:1], "start", color="ink", marker="ring", size=1.4),
        Points([0], [0], "rest", color="ink", marker="cross"),
    ]
    return Chart(
        "Phase diagram",
        marks,
        x_label="exchange rate that the manifold requires",
        y_label="actual exchange rate",
        x_range=window,
        y_range=window,
    )


def path_chart(name: str, paths: Mapping[str, pd.DataFrame], *extra: Mark, **options: Any) -> Chart:
    """One variable in labelled paths, the first in its own colour. A path stops where it explodes, and says so."""
    marks: list[Mark] = list(extra)
    for position, (label, path) in reversed(list(enumerate(paths.items()))):
        exploded = path["exploded"].to_numpy()
        label = ", ".join(filter(None, [label, "explodes" * bool(exploded.any())]))
        values = np.where(np.cumsum(exploded) > 1, np.nan, path[name])
        style: dict[str, Any] = {"color": _ROLES[name]}
        if position:
            style = {"color": "unstable" if exploded.any() else "grey", "dash": True}
        marks.append(Line(np.arange(len(path)), values, label, **style))
    return Chart(LABELS[name].capitalize(), marks, x_label="period", **options)


def fixed_point_chart(equilibrium: Equilibrium, reach: float) -> Chart:
    """F(σ²) against the 45° line."""
    economy, assumed = equilibrium.economy, np.linspace(0.005, 1, 120) ** 1.5 * reach
    found, free = [equilibrium.carry_variance], [economy.free_carry_variance]
    marks: list[Mark] = [
        Line([0, reach], [0, reach], "45° line", color="grey", dash=True, width=0.7),
        Line(assumed, economy.implied_variance(assumed), "F(σ²)", color="exchange"),
        Points(free, free, "without control", color="grey", marker="ring"),
        Points(found, found, "fixed point", color="ink", size=1.2),
    ]
    return Chart(
        "Risk assumed and risk delivered",
        marks,
        x_label="variance that traders assume, σ²",
        y_label="variance under control",
        x_range=(0, reach),
        y_range=(0, reach),
    )


def contour_chart(grid: EquilibriumGrid, *extra: Mark, levels: Sequence[Any]) -> Chart:
    """Level curves of var(h) and ε* over two parameters, with the rules that cannot last shaded."""
    (x_name, x), (y_name, y) = grid.axes.items()
    zone = np.where(grid.array("verdict") == "saddle", 1 - grid.array("sustainable"), 2).T
    marks: list[Mark] = [
        Regions(x, y, zone, {1: ("not sustainable", "gold"), 2: ("no equilibrium", "grey")}),
        Contours(x, y, grid.array("output_variance").T, "var(h)", levels=levels[0], color="output"),
        Contours(x, y, grid.array("real_exchange_rate").T, "ε*", levels=levels[1], color="exchange", dash=True),
        *extra,
    ]
    x_label, y_label = (_axis_label(grid.economy, name) for name in (x_name, y_name))
    return Chart("Contours of var(h) and ε*", marks, x_label=x_label, y_label=y_label)


def census_chart(census: RootCensus) -> Chart:
    counts = [str(count) for count in census.shares.index]
    return Chart(
        "Simulated economies, by unstable roots",
        [Bars(counts, 100 * census.shares.to_numpy(), color="unstable")],
        x_label="unstable roots",
        y_label="% of economies",
        y_range=(0, 100),
    )


def _axis_label(economy: OpenEconomy, name: str) -> str:
    declared = economy.declarations[name]
    return f"{declared.meaning}, {declared.symbol.replace('^', '')}"


@figure_of.register
def _closed_figure(economy: ClosedEconomy) -> Figure:
    response = economy.inflation_response
    across = (min(-0.5, 1.2 * response), 1.5 * max(economy.inflation_response_limit, response))
    return Figure([region_chart(economy, across, (0, max(3, 1.5 * economy.output_response)))])


@figure_of.register
def _stability_figure(stability: Stability) -> Figure:
    charts = [complex_plane(stability.roots)]
    if stability.verdict == "saddle":
        charts.append(phase_chart(stability.path(offset=1e-6), (-0.25, 1.25)))
    return Figure(charts)


@figure_of.register
def _open_figure(economy: OpenEconomy) -> Figure:
    return economy.stability().figure()


@figure_of.register
def _equilibrium_figure(equilibrium: Equilibrium) -> Figure:
    reach = 4 / 3 * max(equilibrium.carry_variance, equilibrium.economy.free_carry_variance)
    return Figure([fixed_point_chart(equilibrium, reach)])


@figure_of.register
def _grid_figure(grid: EquilibriumGrid) -> Figure:
    if len(grid.axes) == 1:
        ((name, values),) = grid.axes.items()
        label = _axis_label(grid.economy, name)
        shown = ("real_exchange_rate", "real_rate", "intervention", "output_variance")
        return Figure([Chart(MEANINGS[each], [Line(values, grid.array(each))], x_label=label) for each in shown])
    steps = [np.diff(axis) for axis in grid.axes.values()]
    if len(steps) > 2 or not all(len(step) and step[0] > 0 and np.allclose(step, step[0], atol=0) for step in steps):
        raise MacrolabError("A picture needs one parameter, or two on rising, evenly spaced values (np.linspace).")
    # var(h) soars at the edge of stability, where evenly spaced levels would all lie.
    variances = grid["output_variance"].dropna()
    levels = sorted({float(f"{each:.2g}") for each in variances.quantile([0.1, 0.3, 0.5, 0.7, 0.9]).dropna()})
    return Figure([contour_chart(grid, levels=(levels, 6))])


@figure_of.register
def _census_figure(census: RootCensus) -> Figure:
    return Figure([census_chart(census)])
