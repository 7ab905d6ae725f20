"""The charts and tables that simulated and real data share. Logs are shown times 100, so that they read as per cent."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

import numpy as np
import pandas as pd

from macrolab.charts import Band, Chart, Line, Mark, Points, Rule, Table
from macrolab.econometrics.cointegration import RankTest, VecmFit
from macrolab.econometrics.integration import integration_order
from macrolab.econometrics.trends import CommonTrends, RestrictionProfile
from macrolab.solver.responses import variance_shares

from ...view import Part, View
from .analysis import TREATMENTS, Specification, phi_of

NAMES = {"c": "Consumption", "i": "Investment", "j": "Real rate", "y": "GDP"}
COLORS = {"c": "gold", "i": "purple", "j": "rate", "y": "output"}
SHOCK_COLORS = {"real rate": "rate", "growth": "output", "transitory": "orange"}
PERIODS, HORIZONS, DRAWS = 25, 40, 499


def unit_root_view(data: pd.DataFrame) -> View:
    orders = integration_order(data.rename(columns=NAMES), {NAMES["j"]: "constant"} if "j" in data else "trend")
    table = Table("Unit-root tests", orders.table[["ADF p", "ADF of Δ, p", "KPSS p", "order"]], wide=True)
    reading = (
        "A small ADF p-value is evidence against a unit root; a small KPSS p-value is evidence against stationarity."
    )
    return View(orders.verdict, table, reading)


@lru_cache(maxsize=4)
def _all_rank_tests(specification: Specification) -> dict[str, dict[int, RankTest]]:
    return {each: specification.rank_tests(each) for each in TREATMENTS}


def rank_views(specification: Specification, treatment: str, lags: int, expected: str, *first: Chart) -> Iterator[View]:
    """The trace test's verdict for every lag and treatment. A step inside the relation is bootstrapped afterwards."""
    tests = _all_rank_tests(specification)
    ranks = {TREATMENTS[each]: {k: test.rank() for k, test in by_lag.items()} for each, by_lag in tests.items()}
    frame = pd.DataFrame.from_dict(ranks, orient="index", dtype="Int64").rename_axis("the step is")
    table = Table("The rank chosen, with 1, 2, 3 … lags", frame, digits=0, highlight=[TREATMENTS[treatment]], wide=True)
    chosen = tests[treatment]
    test = chosen.get(lags) or specification.rank_test(treatment, lags)
    parts: tuple[Part, ...] = (
        *first,
        _pvalue_chart(chosen, lags),
        table,
        specification.lag_advice(treatment, max(chosen)),
    )
    trends = len(specification.data.columns) - test.rank()
    sentence = (
        f"With {lags} lag{'s' * (lags > 1)} the trace test chooses rank {test.rank()}, which leaves "
        f"{trends or 'no'} common trend{'s' * (trends != 1)}. {expected}"
    )
    if treatment == "inside":
        yield View(sentence, *parts, progress=0.1)
        sentence += f" A bootstrap that allows for the step chooses rank {test.bootstrap(199).rank()}."
    yield View(sentence, *parts, value=test.rank())


def _pvalue_chart(tests: Mapping[int, RankTest], lags: int) -> Chart:
    pvalues = np.array([test.trace_pvalues for test in tests.values()]).clip(1e-4)
    marks: list[Mark] = [Rule(y=0.05, label="5%")]
    for rank, color in enumerate(["blue", "orange", "green"]):
        marks.append(Line(list(tests), pvalues[:, rank], f"rank ≤ {rank}" if rank else "rank 0", color=color))
        marks.append(Points([lags], [pvalues[lags - 1, rank]], color=color))
    return Chart(
        "P-values of the trace test",
        marks,
        x_label="lags",
        y_label="p-value, or 0.0001 if less",
        log_y=True,
        y_range=(0.7e-4, 1.5),
    )


def profile_chart(profile: RestrictionProfile, fixed: VecmFit, *more: Mark) -> Chart:
    pvalues = profile.table["p-value"]
    marks: list[Mark] = [
        Rule(y=0.05, label="5%"),
        *more,
        Line(pvalues.index, pvalues, "p-value", color="blue"),
        Points([phi_of(fixed)], [fixed.pvalue], "your φ", color="orange", size=1.3),
    ]
    return Chart("The test of each φ", marks, x_label="φ", y_label="p-value", include_zero=True)


def gap_chart(gap: pd.Series, title: str = "The gap, i + φj − y", *more: Mark) -> Chart:
    marks = [*more, Line(gap.index, 100 * (gap - gap.mean()), color="orange", width=0.7)]
    return Chart(title, marks, y_label="%, less its mean")


def response_charts(
    trends: CommonTrends, shock: str, truth: pd.DataFrame | None = None, period: str = "quarter"
) -> Iterator[tuple[list[Chart], float | None]]:
    """Responses with rough bands, then with the final ones; each with the progress so far."""
    estimate = 100 * trends.irf(shock, PERIODS)
    for draws in (DRAWS // 10, DRAWS):
        lower, upper = trends.bootstrap(draws, periods=PERIODS).irf(shock)
        charts = []
        for name, response in estimate.items():
            marks: list[Mark] = [
                Band(response.index, 100 * lower[name], 100 * upper[name], "90% band", color=COLORS[name]),
                Line(response.index, response, "estimate", color=COLORS[name]),
            ]
            if truth is not None:
                marks.append(Line(truth.index, 100 * truth[name], "truth", color="truth", dash=True, width=0.7))
            unit = "percentage points" if name == "j" else "%"
            charts.append(Chart(NAMES[name], marks, x_label=period, y_label=unit, include_zero=True))
        yield charts, None if draws == DRAWS else draws / DRAWS


def shares_by_horizon(responses: list[pd.DataFrame], variable: str) -> np.ndarray:
    """Horizons × shocks, in per cent, from the responses to each shock."""
    return 100 * variance_shares(np.stack([each[[variable]] for each in responses], axis=-1))[:, 0]


def decomposition_charts(
    trends: CommonTrends, variable: str, period: str = "quarter", truth: tuple[np.ndarray, np.ndarray] | None = None
) -> list[Chart]:
    """One variable's variance shares and its trend by shock, with the `truth` of each dashed."""
    shares = shares_by_horizon(
        [trends.irf(shock, HORIZONS) for shock in trends.permanent + trends.transitory], variable
    )
    k, horizons = len(trends.permanent), np.arange(1, HORIZONS + 1)
    by_shock = dict(zip(trends.permanent, shares.T, strict=False)) | {"transitory": shares[:, k:].sum(axis=1)}
    parts = 100 * trends.trend_by_shock(variable)[list(trends.permanent)]
    variance = [Line(horizons, share, shock, color=SHOCK_COLORS[shock]) for shock, share in by_shock.items()]
    history = [Line(parts.index, part, str(shock), color=SHOCK_COLORS[shock]) for shock, part in parts.items()]
    if truth is not None:
        for marks, true in zip((variance, history), truth, strict=True):
            marks += [
                Line(mark.x, path, f"{mark.label}, true", color=mark.color, dash=True, width=0.6)
                for mark, path in zip(marks, true.T, strict=True)
            ]
    return [
        Chart(
            "Shares of the forecast-error variance",
            variance,
            x_label=f"{period}s ahead",
            y_label="%",
            y_range=(-2, 102),
        ),
        Chart("What each shock has added to the trend", history, y_label="points" if variable == "j" else "%"),
    ]


def shares_table(trends: CommonTrends) -> Table:
    """Each shock's share of each variable's variance, on impact and in the long run."""
    first, last = (
        100 * shares[list(trends.permanent)].assign(transitory=shares[list(trends.transitory)].sum(axis=1))
        for shares in (trends.fevd(1), trends.fevd())
    )
    cells = first.map("{:.0f} → ".format) + last.map("{:.0f}".format)
    return Table(
        "Estimated shares, %: one period ahead → the long run", cells.rename(NAMES).T.rename_axis("shock"), wide=True
    )
