"""The activities of lesson 08."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrolab.charts import Bars, Chart, Line, Mark, Rule, Table
from macrolab.econometrics.consumption import WealthEffect, wealth_effect
from macrolab.econometrics.integration import integration_order
from macrolab.econometrics.random_walks import dickey_fuller_experiment, spurious_regression
from macrolab.models.permanent_income import PermanentIncomeModel

from ...activities import activity
from ...controls import Checklist, Choice, Control, Slider, Switch, sliders
from ...panel import Role, data_panel
from ...view import View

_DRAW = Slider("seed", "which history", 2, 1, 20, 1)
_PERIODS = Slider("periods", "length of each sample", 100, 20, 400, 10, symbol="T")
_TERMS = {"none": "nothing", "constant": "a constant", "trend": "constant and trend"}
_RELATED = ("consumption", "income", "shares", "houses")
_CONTROLS = {"short_rate": "short rate", "unemployment": "unemployment", "inflation": "inflation"}
_LENGTH, _SHOCK_AT = 120, 40
SAMPLES = 5000


def _persistence(default: float, low: float = 0) -> Slider:
    return Slider("persistence", "persistence", default, low, 1, 0.01, symbol="ρ")


@activity(
    "kinds",
    "Four series from the same shocks",
    [Slider("shock", "one extra shock in period 40", 8.0, -12, 12, 0.5), _persistence(0.7), _DRAW],
    presets={"One large shock": {}, "No extra shock": {"shock": 0}, "Nearly a random walk": {"persistence": 0.98}},
    baseline=False,
)
def kinds(shock: float, persistence: float, seed: int) -> View:
    time = np.arange(1, _LENGTH + 1)
    noise = np.random.default_rng(seed).standard_normal(_LENGTH)
    extra = shock * (time == _SHOCK_AT)

    def paths(root: float, shocks: np.ndarray, trend: float = 0.0) -> list[np.ndarray]:
        return [trend * time + np.convolve(each, root ** (time - 1))[:_LENGTH] for each in (shocks, shocks + extra)]

    series = {
        "Stationary": paths(persistence, noise),
        "Stationary around a trend": paths(persistence, noise, trend=0.15),
        "Growing variance": paths(persistence, noise * time / 30),
        "Random walk": paths(1.0, noise),
    }
    reach, charts = max(20, 10 * np.ceil(np.abs(list(series.values())).max() / 10)), []
    for title, (calm, struck) in series.items():
        marks = [Line(time, calm, "without the shock", color="grey", width=0.6)] if shock else []
        marks.append(Line(time, struck, "with it" if shock else "", color="blue", width=0.8))
        charts.append(Chart(title, marks, x_label="period", y_range=(-reach, reach)))
    left = f"{persistence**20:.0%}" if persistence**20 >= 0.005 else "almost none"
    return View(
        f"Twenty periods after a shock, the first three series keep {left} of it, and the random walk keeps all "
        f"of it.{' With ρ = 1 every one of them has a unit root.' * (persistence == 1)}",
        *charts,
    )


@activity(
    "spurious",
    "Regressing one series on an unrelated one",
    [_persistence(1.0), _PERIODS, Switch("differences", "regress the changes instead"), _DRAW],
    presets={
        "Random walks": {},
        "More data": {"periods": 400},
        "No persistence": {"persistence": 0},
        "In changes": {"differences": True},
    },
    baseline=False,
)
def spurious(persistence: float, periods: int, differences: bool, seed: int) -> View:
    experiment = spurious_regression(persistence, periods, differences=differences, seed=seed)
    return View(
        f"For the pair shown, t = {experiment.t_ratios[0]:z.1f} and R² = {experiment.r_squared[0]:.2f}. In 1,000 "
        f"simulated pairs the slope looks significant {experiment.rejections:.0%} of the time. A sound test would be "
        "fooled 5% of the time.",
        experiment.figure(),
    )


@activity(
    "dickey_fuller",
    "The test in 5,000 simulated samples",
    [_persistence(1.0, low=0.7), _PERIODS, Choice("deterministic", "the regression also holds", _TERMS, "constant")],
    presets={
        "Unit root": {},
        "Close to one": {"persistence": 0.95},
        "Close to one, a century of quarters": {"persistence": 0.95, "periods": 400},
        "Far from one": {"persistence": 0.75},
    },
    baseline=False,
)
def dickey_fuller(persistence: float, periods: int, deterministic: str) -> Iterator[View]:
    for samples in (80_000 // periods, SAMPLES):
        found = dickey_fuller_experiment(persistence, periods, deterministic, samples=samples)
        critical, usual = found.critical_values["5%"], found.t_critical_values["5%"]
        if persistence == 1:
            outcome = f"Using the t table would reject a true unit root {found.rejections(table='t'):.0%} of the time."
        else:
            outcome = f"These series are stationary, and the test sees it in {found.rejections():.0%} of the samples."
        yield View(
            f"The 5% critical value is {critical:.1f}, where the t table has {usual:.1f}. {outcome}",
            found.figure(),
            progress=None if samples == SAMPLES else samples / SAMPLES,
        )


@activity(
    "household",
    "A household gets one extra unit",
    [
        Choice("shock", "it comes as", {"e_income": "news about income", "e_windfall": "a windfall"}),
        *sliders(PermanentIncomeModel, "income_persistence", "interest_rate"),
    ],
    presets={
        "A good spell": {},
        "One-off bonus": {"income_persistence": 0},
        "Promotion": {"income_persistence": 1},
        "Windfall": {"shock": "e_windfall"},
    },
)
def household(shock: str, **parameters: Any) -> View:
    paths = PermanentIncomeModel(**parameters).solve().irf(shock, periods=26, size=1)
    # The years before the news show what changed.
    paths = paths.reindex(range(-2, len(paths)), fill_value=0.0)
    rise, flows = paths["consumption"].iloc[-1], {"income": "output", "consumption": "ink"}
    rest = "Nothing is saved." if rise > 1 - 1e-9 else f"The other {1 - rise:.3f} of the first year's gain is saved."
    return View(
        f"Consumption rises by {rise:.3f} at once, and stays there for ever. {rest}",
        Chart(
            "Income and consumption",
            [Line(paths.index, paths[name], name, color=color) for name, color in flows.items()],
            x_label="year",
            y_label="change",
            y_range=(-0.05, 1.05),
        ),
        Chart(
            "Wealth", [Line(paths.index, paths["wealth"].round(9), color="assets")], x_label="year", y_label="change"
        ),
    )


panel = data_panel(
    "data",
    "Choose the data",
    sources=["us_wealth"],
    roles=[
        Role("consumption", "log real consumption per head"),
        Role("income", "log real income per head"),
        Role("shares", "log real share prices"),
        Role("houses", "log real house prices", optional=True),
        Role("short_rate", "short interest rate", optional=True),
        Role("unemployment", "unemployment rate", optional=True),
        Role("inflation", "inflation", optional=True),
    ],
)


def _related(data: pd.DataFrame) -> pd.DataFrame:
    return data[[name for name in _RELATED if name in data]]


@activity(
    "orders",
    "Do these series have unit roots?",
    [
        Choice("deterministic", "the test in levels holds", {name: _TERMS[name] for name in ("trend", "constant")}),
        Choice("lags", "lagged changes", {"aic": "chosen from the data", 0: "0", 2: "2", 4: "4", 8: "8"}),
    ],
    inputs={"data": panel},
    baseline=False,
)
def orders(data: pd.DataFrame, deterministic: str, lags: int | str) -> View:
    series = _related(data)
    found = integration_order(series, deterministic, lags)
    names, marks = list(series), list[Mark]()
    for order, (label, color) in enumerate({"in levels": "blue", "in changes": "orange"}.items()):
        marks.append(Bars(names, [found.tests[name][order].statistic for name in names], label, color=color))
    critical = found.tests[names[0]][0].critical_values["5%"]
    table = found.table[["ADF p", "ADF of Δ, p", "KPSS p", "order"]]
    return View(
        found.verdict,
        Chart(
            "Dickey–Fuller statistics",
            [*marks, Rule(y=critical, label="5% value for levels")],
            y_label="t ratio",
            wide=True,
        ),
        Table("P-values", table.set_axis(["ADF, levels", "ADF, changes", "KPSS, levels", "order"], axis=1)),
        Table("Correlations of the changes", series.diff().corr(), digits=2),
    )


def _short_run_controls(settings: Mapping[str, Any]) -> Iterator[Control]:
    if offered := {name: label for name, label in _CONTROLS.items() if name in settings["data"]}:
        yield Checklist("controls", "short-run controls", offered)


@activity(
    "effect",
    "The wealth effect",
    [
        Choice("method", "long run estimated by", {"johansen": "Johansen", "dols": "dynamic OLS", "ols": "OLS"}),
        Slider("lags", "lags of the levels", 2, 1, 8, 1),
        _short_run_controls,
    ],
    inputs={"data": panel},
    baseline=False,
)
def effect(data: pd.DataFrame, method: str, lags: int, controls: tuple[str, ...] = ()) -> View:
    found = wealth_effect(data, controls=controls, lags=lags, method=method)
    growth = found.error_correction.table[["estimate", "std. error", "p-value"]]
    return View(
        found.verdict,
        found.figure(),
        Table("Long-run elasticities", found.elasticities[["estimate", "std. error"]]),
        Table("Tests", _tests(found)),
        Table("The equation for consumption growth", growth, digits=4, highlight=["disequilibrium(-1)"], wide=True),
        warning=bool(found.caveat),
    )


def _tests(found: WealthEffect) -> pd.DataFrame:
    trace = found.rank_test
    rows = {
        "no cointegration (Engle–Granger)": (found.engle_granger.statistic, found.engle_granger.pvalue),
        "no cointegration (Johansen)": (trace.trace[0], trace.trace_pvalues[0]),
        "at most one relation (Johansen)": (trace.trace[1], trace.trace_pvalues[1]),
        "growth is unpredictable (Hall)": (found.hall.statistic, found.hall.pvalue),
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["statistic", "p-value"]).rename_axis("null hypothesis")
