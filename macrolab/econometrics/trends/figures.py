"""Pictures of the common-trends model."""

import numpy as np
import pandas as pd

from ...charts import Band, Chart, Figure, Line, Rule, lines
from ...charts.marks import Mark
from ...checks import one_of
from ...reports import figure_of
from ...solver.responses import variance_shares
from .bands import TrendBands
from .decomposition import CommonTrends
from .profile import RestrictionProfile


@figure_of.register
def _trends_figure(trends: CommonTrends, kind: str = "irf", periods: int = 20) -> Figure:
    if one_of("picture", kind, ("irf", "fevd", "trend")) == "trend":
        charts = [split_chart(name, trends.trend_by_shock(name)[list(trends.permanent)]) for name in trends.variables]
        return Figure(charts, "What each permanent shock has added to the trend")
    shocks = trends.permanent + trends.transitory
    responses = np.stack([trends.irf(shock, periods) for shock in shocks], axis=-1)
    if kind == "fevd":
        shares = variance_shares(responses)
        charts = [shares_chart(name, shares[:, row], shocks) for row, name in enumerate(trends.variables)]
        return Figure(charts, "Shares of the forecast-error variance")
    charts = [
        Chart(name, lines(pd.DataFrame(responses[:, row], columns=shocks)), x_label="period", include_zero=True)
        for row, name in enumerate(trends.variables)
    ]
    return Figure(charts, "Responses to shocks of one standard deviation")


@figure_of.register
def _bands_figure(bands: TrendBands, shock: str | None = None) -> Figure:
    charts = []
    for name in bands.estimate.permanent if shock is None else [shock]:
        (lower, upper), estimate = bands.irf(name), bands.estimate.irf(name, bands.periods)
        for variable, response in estimate.items():
            marks: list[Mark] = [
                Band(estimate.index, lower[variable], upper[variable], f"{100 * bands.level:g}% band", color="blue"),
                Line(estimate.index, response, "estimate", color="blue"),
            ]
            charts.append(Chart(f"{variable} after a {name} shock", marks, x_label="period", include_zero=True))
    return Figure(charts, "Responses to shocks of one standard deviation")


@figure_of.register
def _profile_figure(profile: RestrictionProfile) -> Figure:
    pvalues = profile.table["p-value"]
    marks: list[Mark] = [Line(pvalues.index, pvalues, "p-value"), Rule(y=0.05, label="5% level")]
    return Figure([Chart("Which values are rejected", marks, x_label=str(pvalues.index.name), include_zero=True)])


def shares_chart(title: str, shares: np.ndarray, shocks: tuple[str, ...], x_label: str = "periods ahead") -> Chart:
    """Variance shares (horizons × shocks), one line for each shock, in per cent."""
    horizons = np.arange(1, len(shares) + 1)
    marks = [Line(horizons, 100 * share, shock) for shock, share in zip(shocks, shares.T, strict=True)]
    return Chart(title, marks, x_label=x_label, y_label="% of variance", y_range=(0, 100))


def split_chart(title: str, parts: pd.DataFrame) -> Chart:
    """Each shock's part of a trend, and their sum."""
    marks = lines(parts)
    if len(marks) > 1:
        marks.append(Line(parts.index, parts.sum(axis=1), "together", color="ink", width=0.7))
    return Chart(title, marks, include_zero=True)
