"""Pictures of solutions, verdicts, maps and frontiers. They live here because the solver does not import charts."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .charts import Chart, Figure, Line, Points, Regions, complex_plane
from .charts.marks import Mark
from .checks import one_of
from .errors import MacrolabError, unknown_name
from .reports import figure_of
from .solver.determinacy import Determinacy
from .solver.frontier import Frontier
from .solver.maps import DeterminacyMap
from .solver.state_space import StateSpace

VERDICT_LEGEND = {
    "unique": ("one stable solution", "stable"),
    "multiple": ("many stable solutions", "gold"),
    "none": ("no stable solution", "unstable"),
    "rank": ("rank condition fails", "purple"),
    "undefined": ("not defined", "grey"),
}
_PANELS = 12


def response_charts(
    solution: StateSpace,
    shock: Any = None,
    periods: int = 20,
    variables: Sequence[Any] | None = None,
    colors: Mapping[Any, str] | None = None,
    *,
    size: float | None = None,
    x_label: str = "period",
) -> list[Chart]:
    """A panel for each variable (by default the first twelve), with a line for one shock or for each of them."""
    if not solution.shocks:
        raise MacrolabError("This model has no shocks, so it has no responses to draw.")
    shocks = solution.shocks if shock is None else [shock]
    responses = {each: solution.irf(each, periods, size).to_numpy() for each in shocks[:_PANELS]}
    horizon, charts = np.arange(periods), []
    for name in _chosen(variables, solution.variables):
        column, label = solution.variables.index(name), solution.labels[name]
        if len(responses) == 1:
            marks = [Line(horizon, responses[shocks[0]][:, column], color=(colors or {}).get(name))]
        else:
            marks = [Line(horizon, paths[:, column], solution.labels[each]) for each, paths in responses.items()]
        title = label if label == str(name) else f"{label[:1].upper()}{label[1:]} ({name})"
        charts.append(Chart(title, marks, x_label=x_label, include_zero=True))
    return charts


@figure_of.register
def _responses(
    solution: StateSpace, shock: Any = None, periods: int = 20, variables: Any = None, *, size: float | None = None
) -> Figure:
    charts = response_charts(solution, shock, periods, variables, size=size)
    cause = "each shock" if shock is None else solution.labels[shock]
    return Figure(charts, f"Responses to {cause}, of {'one standard deviation' if size is None else f'size {size:g}'}")


@figure_of.register
def _roots(determinacy: Determinacy) -> Figure:
    return Figure([complex_plane(determinacy.roots, f"Roots: {VERDICT_LEGEND[determinacy.verdict][0]}")])


def map_chart(grid: DeterminacyMap, extra_marks: Sequence[Mark] = (), title: str = "Determinacy") -> Chart:
    """The verdicts as regions, with the model's own point."""
    (xs, columns), (ys, rows) = _evenly(grid.x_values), _evenly(grid.y_values)
    present = np.unique(grid.codes).tolist()
    marks = [
        Regions(
            xs, ys, grid.codes[np.ix_(rows, columns)], {code: VERDICT_LEGEND[grid.legend[code]] for code in present}
        ),
        *extra_marks,
        Points([grid.point[0]], [grid.point[1]], "this model", color="ink", size=1.3),
    ]
    x_label, y_label = (grid.labels.get(name, name) for name in (grid.x, grid.y))
    return Chart(title, marks, x_label=x_label, y_label=y_label, x_range=(xs[0], xs[-1]), y_range=(ys[0], ys[-1]))


@figure_of.register
def _map(grid: DeterminacyMap) -> Figure:
    return Figure([map_chart(grid)])


@figure_of.register
def _frontier(frontier: Frontier, x: str | None = None, y: Any = None) -> Figure:
    """Each standard deviation against the parameter; or, given a variable `x`, against that variable's."""
    std, labels, moved = frontier.std, frontier.labels, frontier.labels.get(frontier.parameter, frontier.parameter)
    names = tuple(std.columns)
    if x is None:
        charts = [
            Chart(labels.get(name, name), [Line(std.index, std[name])], x_label=moved, y_label="standard deviation")
            for name in _chosen(y, names)
        ]
        return Figure(charts)
    across = std[one_of("variable", x, names)].dropna()
    ends, charts = across.index[[0, -1]] if len(across) else across.index, []
    for name in _chosen(y, tuple(name for name in names if name != x)):
        texts = [f"{value:.3g}" for value in ends]
        marks: list[Mark] = [Line(std[x], std[name]), Points(std[x][ends], std[name][ends], color="ink", texts=texts)]
        axes = [f"standard deviation of {labels.get(each, each)}" for each in (x, name)]
        charts.append(Chart(labels.get(name, name), marks, x_label=axes[0], y_label=axes[1]))
    return Figure(charts, f"Volatility as {moved} moves")


def _chosen(wanted: Any, names: tuple[Any, ...]) -> Sequence[Any]:
    if wanted is None:
        return names[:_PANELS]
    wanted = [wanted] if isinstance(wanted, str) or not np.iterable(wanted) else list(wanted)
    for name in wanted:
        if name not in names:
            raise unknown_name("variable", name, names)
    return wanted


def _evenly(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """An even grid over `values`, and the position of the value that is nearest to each of its points."""
    if values.min() == values.max():
        raise MacrolabError("A map can be drawn only if each parameter takes at least two values.")
    grid = np.linspace(values.min(), values.max(), len(values))
    if np.allclose(grid, values, rtol=0, atol=1e-9 * np.ptp(values)):
        return grid, np.arange(len(values))
    grid = np.linspace(values.min(), values.max(), 200)
    return grid, np.abs(grid[:, None] - values).argmin(axis=1)
