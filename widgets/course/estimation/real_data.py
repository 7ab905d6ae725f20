"""The steps on US data, or on the reader's own."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from macrolab.charts import Chart, Line, Table
from macrolab.econometrics.gaps import output_gap, usual_smoothing
from macrolab.econometrics.regression import (
    GMMFit,
    PolicyRule,
    estimate_policy_rule,
    estimated_economy,
    gmm,
)
from macrolab.econometrics.regression.strength import WEAK_BELOW
from macrolab.errors import MacrolabError

from ...activities import activity
from ...controls import Choice, Control, Slider, Text
from ...panel import Role, data_panel
from ...view import View

panel = data_panel(
    "data",
    "Choose the data",
    sources=["us_policy"],
    roles=[
        Role("output", "log real output"),
        Role("inflation", "inflation, per cent a year"),
        Role("short_rate", "short interest rate, per cent a year"),
        Role("shares", "log real share prices", optional=True),
    ],
)

_GAPS = {"hp": "HP filter", "linear": "linear trend", "quadratic": "quadratic trend"}
_GAP_COLORS = {"hp": "blue", "linear": "orange", "quadratic": "green"}


def _year_slider(name: str, label: str, data: pd.DataFrame, default: int) -> Slider:
    """`default` is a row: 0 for the first year, −1 for the last."""
    years = data.index.year
    return Slider(name, label, int(years[default]), int(years[0]), int(years[-1]), 1)


def _gap_controls(settings: Mapping[str, Any]) -> Iterator[Control]:
    usual = usual_smoothing(settings["data"].index)
    yield Slider("smoothing", "stiffness of the HP trend", usual, usual / 100, usual * 10_000, symbol="λ", log=True)
    yield _year_slider("last", "the data stop in", settings["data"], -1)


@activity("gaps", "Three output gaps from one series", [_gap_controls], inputs={"data": panel}, baseline=False)
def gaps(data: pd.DataFrame, smoothing: float, last: int) -> View:
    output = 100 * data["output"][data.index.year <= last]
    found = {name: output_gap(output, name, smoothing=smoothing if name == "hp" else None) for name in _GAPS}
    marks = [Line(output.index, gap, _GAPS[name], color=_GAP_COLORS[name], width=0.8) for name, gap in found.items()]
    latest = [f"{gap.iloc[-1]:z.1f}% by the {_GAPS[name]}" for name, gap in found.items()]
    span, doubt = (data.index[0], data.index[-1]), _doubt_about_units(data)
    return View(
        f"In {output.index[-1]} the gap is {latest[0]}, {latest[1]} and {latest[2]}. {doubt}".strip(),
        Chart("Output less its trend", marks, y_label="%", x_range=span, include_zero=True, wide=True),
        warning=bool(doubt),
    )


def _doubt_about_units(data: pd.DataFrame) -> str:
    """Series in the wrong units give estimates that look sound and are out by a factor of hundreds."""
    if np.ptp(data["output"]) > 5:
        return "Output varies too much to be a log: take its log in the data panel."
    inflation, rate = data["inflation"].abs().mean(), data["short_rate"].abs().mean()
    if not rate / 20 < inflation < 20 * rate + 5:
        return "Inflation and the interest rate differ greatly in size: check that both are in per cent a year."
    return ""


def _model_variables(data: pd.DataFrame, gap: str, first: int, last: int) -> pd.DataFrame:
    """y, pi, i and perhaps a, in the chosen years. Trends are fitted to all the years."""
    if first > last:
        raise MacrolabError(f"The first year, {first}, comes after the last, {last}. Move one of them.")
    columns = {"y": output_gap(100 * data["output"], gap), "pi": data["inflation"], "i": data["short_rate"]}
    if "shares" in data:
        columns["a"] = output_gap(100 * data["shares"], gap)
    return pd.DataFrame(columns)[(data.index.year >= first) & (data.index.year <= last)]


def _sample_controls(settings: Mapping[str, Any]) -> Iterator[Control]:
    yield Choice("gap", "gaps measured by", _GAPS)
    yield _year_slider("first", "first year", settings["data"], 0)
    yield _year_slider("last", "last year", settings["data"], -1)


def _variants(settings: Mapping[str, Any]) -> Iterator[Control]:
    options = {"strict": "inflation alone", "gap": "inflation and the gap", "assets": "those and share prices"}
    if "shares" not in settings["data"]:
        del options["assets"]
    yield Choice("variant", "the bank responds to", options, "gap")


_METHOD = Choice("method", "GMM weights", {"two-step": "two-step", "iterated": "iterated"}, folded=True)


def _estimate_rule(
    data: pd.DataFrame, variant: str, gap: str, first: int, last: int, lags: int, method: str
) -> PolicyRule:
    used = ("i", "pi", "y", "a")[: {"strict": 2, "gap": 3, "assets": 4}[variant]]
    variables = _model_variables(data, gap, first, last)
    return estimate_policy_rule(variables, variant, dict.fromkeys(used, lags), method=method)


def _diagnosis(fit: GMMFit) -> str:
    validity = "J cannot be computed without a spare instrument."
    if fit.j_test:
        validity = f"J = {fit.j:.1f} with {fit.j_df} df (p = {fit.j_test.pvalue:.2f}), which "
        validity += "rejects the instruments." if fit.j_test.rejects() else "does not reject the instruments."
    if not fit.converged:
        validity += " The iterated estimates did not settle."
    if (first_stage := fit.first_stage).empty:
        return validity
    weakest = first_stage.loc[first_stage["conditional F"].idxmin()]
    strength = ", so they are weak" if weakest["conditional F"] < WEAK_BELOW else ""
    return (
        f"{validity} The lowest first-stage F is {weakest['conditional F']:.1f}, for {weakest['regressor']}{strength}."
    )


def _beside_ols(fit: GMMFit) -> Table:
    table = fit.table[["estimate", "std. error", "p-value"]].rename(columns={"estimate": "GMM"})
    return Table("Estimates", table.assign(OLS=fit.ols.coefficients))


def _economy_in_words(fit: GMMFit) -> str:
    try:
        verdict = estimated_economy(fit).determinacy().verdict
    except MacrolabError:
        return "The simulated economy cannot take this equation: its form differs, or a coefficient is out of range."
    outcome = {"unique": "one stable equilibrium", "multiple": "many stable equilibria"}.get(
        verdict, "no stable solution"
    )
    return f"With this equation in place of its own, the simulated economy has {outcome}."


def _with_errors(table: pd.DataFrame, digits: int = 3) -> pd.Series:
    """Each estimate but the intercept, as text with its standard error in brackets."""
    rows = table.drop("const", errors="ignore").iterrows()
    cells = {name: f"{row.iloc[0]:z.{digits}f} ({row.iloc[1]:.{digits}f})".replace("-", "−") for name, row in rows}
    return pd.Series(cells, dtype=object)


def _under_each_gap(
    estimate: Callable[[str], pd.Series], gap: str, chosen: pd.Series
) -> Iterator[tuple[pd.DataFrame, float | None]]:
    """A row of estimates for each gap: first with only the chosen one filled in, so that the page answers at once."""
    table = pd.DataFrame("", list(_GAPS), chosen.index, dtype=object)
    table.loc[gap] = chosen
    yield table.rename(index=_GAPS), 0.4
    for other in _GAPS.keys() - {gap}:
        # A gap under which there is no estimate keeps an empty row.
        with suppress(MacrolabError):
            table.loc[other] = estimate(other)
    yield table.rename(index=_GAPS), None


@activity(
    "rule",
    "The central bank's rule",
    [_variants, _sample_controls, Slider("lags", "lags of each variable as instruments", 4, 1, 8, 1), _METHOD],
    presets={
        "Whole sample": {},
        "Before Volcker": {"last": 1978},
        "From 1981": {"first": 1981, "last": 2007},
        "From 1984": {"first": 1984, "last": 2007},
    },
    inputs={"data": panel},
    baseline=False,
)
def rule(data: pd.DataFrame, gap: str, **settings: Any) -> Iterator[View]:
    def responses(estimate: PolicyRule) -> pd.Series:
        return _with_errors(estimate.long_run, 2).rename({"pi": "inflation", "y": "output gap", "a": "shares"})

    found = _estimate_rule(data, gap=gap, **settings)
    assert isinstance(found.fit, GMMFit)
    target, doubt = found.inflation_target(), _doubt_about_units(data)
    remark = (
        f"Sample: {found.fit.sample}. {_diagnosis(found.fit)} At the sample's average real rate, "
        f"{target['real rate']:z.1f}%, the implied inflation target is {target['estimate']:z.1f}% "
        f"(standard error {target['std. error']:.1f}). {_economy_in_words(found.fit)}"
    )
    charts = [dataclasses.replace(each.figure().charts[0], y_label="% a year") for each in (found.fit, found)]
    parts = (*charts, _beside_ols(found.fit))
    for table, progress in _under_each_gap(
        lambda other: responses(_estimate_rule(data, gap=other, **settings)), gap, responses(found)
    ):
        comparison = Table("Long-run responses (standard errors)", table, highlight=[_GAPS[gap]])
        yield View(
            f"{found.verdict} {doubt}".strip(), *parts, comparison, remark, warning=bool(doubt), progress=progress
        )


_CURVE = """\
pi = const
   + alpha_y*y            // the gap
   + mu_pi*pi(+1)         // the future
   + (1 - mu_pi)*pi(-1)   // the past"""
_FREE_CURVE = """\
pi = const
   + alpha_y*y       // the gap
   + ahead*pi(+1)    // the future
   + behind*pi(-1)   // the past"""
_DEMAND = """\
y = const
  + beta_y*y(+1)          // the future
  - beta_r*(i - pi(+1))   // real rate
  + beta_a*a(-1)          // wealth"""
_SHARES = """\
a = const
  + mu_a*a(+1)             // resale
  + (1 - mu_a)*y(+1)       // dividends
  - gamma_r*(i - pi(+1))   // real rate"""
_LAGS = "y(-1 to -4)\npi(-1 to -4)\ni(-1 to -4)"
_ALL_LAGS = f"{_LAGS}\na(-1 to -4)"


@activity(
    "equation",
    "Any equation",
    [
        Text("equation", "equation", _CURVE, lines=5, max_length=1000),
        Text("instruments", "instruments", _LAGS, lines=4, max_length=500),
        Text("restriction", "restriction to test", "alpha_y = 0", max_length=500),
        _sample_controls,
        _METHOD,
    ],
    presets={
        "Phillips curve": {},
        "Do its weights sum to one?": {"equation": _FREE_CURVE, "restriction": "ahead + behind = 1"},
        "Demand": {"equation": _DEMAND, "instruments": _ALL_LAGS, "restriction": "beta_y = 1"},
        "Share prices": {"equation": _SHARES, "instruments": _ALL_LAGS, "restriction": "gamma_r = 0"},
    },
    inputs={"data": panel},
    baseline=False,
)
def equation(
    data: pd.DataFrame, equation: str, instruments: str, restriction: str, gap: str, first: int, last: int, method: str
) -> Iterator[View]:
    def estimate(gap: str) -> GMMFit:
        return gmm(equation, _model_variables(data, gap, first, last), instruments, method=method)

    fit = estimate(gap)
    measures = fit.measures_of_fit()
    sizes = pd.concat([measures.table, pd.Series({"adjusted R²": fit.adjusted_r2})]).rename("value")
    sentence = f"{_test_in_words(fit, restriction)} {_diagnosis(fit)} {_doubt_about_units(data)}".strip()
    chart = dataclasses.replace(fit.figure().charts[0], wide=True)
    fitness = (Table("Measures of fit", sizes), Table("Moments", measures.moments, digits=2))
    remark = f"Sample: {fit.sample}. {_economy_in_words(fit)}"
    if measures.crosses_zero:
        remark += " The series crosses zero, so MAPE, a percentage error, says little."
    for table, progress in _under_each_gap(
        lambda other: _with_errors(estimate(other).table), gap, _with_errors(fit.table)
    ):
        comparison = Table("Under each gap (standard errors)", table, highlight=[_GAPS[gap]])
        yield View(sentence, chart, _beside_ols(fit), comparison, *fitness, remark, progress=progress)


def _test_in_words(fit: GMMFit, restriction: str) -> str:
    """A restriction that cannot be read must not hide the estimates, which show the names that it may use."""
    try:
        return fit.wald(restriction).verdict if restriction.strip() else ""
    except MacrolabError as error:
        return f"The restriction cannot be tested. {getattr(error, 'reason', error)}"
