"""Pictures of the unemployment band and of the map of the output gap."""

from typing import TYPE_CHECKING

import numpy as np

from macrolab.charts import Chart, Figure, Line, Mark, Points, Span
from macrolab.checks import whole_number

if TYPE_CHECKING:
    from .gap_map import GapMap
    from .naibu import NaibuModel

Range = tuple[float, float]


def band_figure(model: "NaibuModel") -> Figure:
    lower, upper = model.band
    natural = model.natural_rate
    rates = (max(0, min(lower, natural) - 3), min(upper, natural + 15) + 2)
    centre = model.classical_intercept - model.classical_slope * natural
    return Figure([long_run_chart(model, rates, (centre - 9, centre + 17))])


def long_run_chart(model: "NaibuModel", x_range: Range, y_range: Range) -> Chart:
    """The four long-run Phillips curves, with the band shaded."""
    lower, upper = np.clip(model.band, *x_range)
    straight = model.long_run_curves(x_range)
    # The proportional curve is steep near the lower edge, so the points crowd there.
    inside = lower + (upper - lower) * np.linspace(0.01, 0.9999, 120) ** 2
    marks: list[Mark] = [
        Span(x=(lower, upper), label="the band", color="sky"),
        Line(x_range, straight["classical"], "classical", color="green", dash=True),
        Line([model.natural_rate] * 2, y_range, "accelerationist", color="ink", dash=True),
        Line(x_range, straight["average"], "average", color="purple"),
        Line(inside, model.long_run_curves(inside)["proportional"], "proportional", color="prices", width=1.5),
    ]
    return Chart(
        "Long-run Phillips curves",
        marks,
        x_label="unemployment, %",
        y_label="inflation, %",
        x_range=x_range,
        y_range=y_range,
    )


def cobweb_figure(gap_map: "GapMap", start: float = 1.0, periods: int = 30) -> Figure:
    visited = gap_map.orbit(start, periods)["expected_gap"]
    reach = 1.2 * max(1.0, abs(start), min(visited.abs().max(), 20.0))
    return Figure([cobweb_chart(gap_map, start, periods, (-reach, reach))])


def cobweb_chart(gap_map: "GapMap", start: float, periods: int, window: Range) -> Chart:
    """The map, the 45° line, and the path that bounces between them."""
    gaps = np.linspace(*window, 101)
    orbit = gap_map.orbit(start, whole_number("periods", periods, 2, 1000))
    corners = np.repeat(orbit["expected_gap"].to_numpy(), 2)
    resting = [gap_map.fixed_point, gap_map.tipping_point] if gap_map.discriminant >= 0 else [np.nan] * 2
    marks: list[Mark] = [
        Line(window, window, "45° line", color="grey", dash=True, width=0.7),
        Line(gaps, gap_map(gaps), "the map", color="green"),
        Line(corners[:-1], corners[1:], "the path", color="output", width=0.6),
        Points(resting, resting, "fixed points", color="ink", marker="ring"),
        Points(corners[:1], corners[:1], "start", color="output"),
    ]
    return Chart(
        "From one gap to the next",
        marks,
        x_label="expected gap this period, %",
        y_label="expected gap next period, %",
        x_range=window,
        y_range=window,
    )
