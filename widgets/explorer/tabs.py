"""What each tab shows."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrolab.charts import Bars, Chart, Line, Table, complex_plane
from macrolab.errors import MacrolabError
from macrolab.solver.arrays import counted, listing
from macrolab.solver.determinacy import DeterminacyError
from macrolab.solver.grammar.syntax import Definition, Equation, names_in
from macrolab.solver.roots import is_unstable
from macrolab.solver.state_space import StateSpace

from ..view import Equations, View
from .form import MOST_CHARTS, Form, Values
from .latex import Typesetter
from .maps import map_views
from .subject import Subject, followers, linear_form_of

_MOST_EQUATIONS = 60
_MOST_ROOTS = 12
_MOST_SHOCKS = 8
_ROUNDING = 1e-10


def views(form: Form, values: Values) -> View | Iterator[View]:
    subject, changes, tab = form.subject, form.changes(values), values["tab"]
    if tab == "map":
        return map_views(form, changes, values["x_axis"], values["y_axis"])
    model, variables = subject.at(changes), values.get("variables", ())
    if tab == "equations":
        return _equations(subject, model, variables)
    if tab == "roots":
        return _roots(model)
    try:
        solution = model if isinstance(model, StateSpace) else model.solve()
    except DeterminacyError as error:
        return View(str(error), complex_plane(error.determinacy.roots), warning=True)
    if not variables:
        raise MacrolabError("No variable is chosen. Tick at least one under “Choose what is shown”.")
    if tab == "responses":
        view = _responses(subject, solution, values.get("shock", subject.shocks[0]), variables, values["periods"])
    elif tab == "moments":
        view = _moments(subject, solution, variables)
    else:
        view = _variance(subject, solution, variables, values["horizon"] or None)
    verdict = "" if model is solution else "The solution is unique. "
    return View(verdict + view.sentence, *view.parts, *_remarks(subject, model), value=model)


def _number(value: float) -> str:
    return f"{value:z.3g}".replace("-", "−")


def _remarks(subject: Subject, model: Any) -> Iterator[str]:
    if subject.model is subject.linear and (found := followers(model)):
        settings = [f"{name} = {_number(value)}" for name, (_, value) in found.items()]
        yield f"Following the sliders: {listing(settings, 8)}."
    yield from getattr(model, "notes", ())


def _responses(subject: Subject, solution: StateSpace, shock: Any, variables: Sequence[Any], periods: int) -> View:
    size = float(np.sqrt(solution.shock_covariance().to_numpy().diagonal()[solution.shocks.index(shock)]))
    # Replication files switch off all shocks but one, and the others are still worth seeing.
    is_off = size == 0 and not (subject.linear and subject.linear.shocks[shock])
    paths = solution.irf(shock, periods, 1.0 if is_off else size).to_numpy()
    paths = np.where(np.abs(paths) > _ROUNDING * np.abs(paths).max(), paths, 0.0)
    shown = {name: paths[:, solution.variables.index(name)] for name in variables[:MOST_CHARTS]}
    charts = [
        Chart(subject.titles[name], [Line(np.arange(periods), path)], x_label="period", include_zero=True)
        for name, path in shown.items()
    ]
    effects = []
    for name, path in list(shown.items())[:3]:
        at = int(np.abs(path).round(12).argmax())
        move = f"{'rises' if path[at] > 0 else 'falls'} by {_number(abs(path[at]))}"
        when = "at once" if at == 0 else f"after {counted(at, 'period')}"
        effects.append(f"{subject.label(name)} {f'{move} {when}' if path[at] else 'does not move'}")
    amount, aside = ("unit", "its standard deviation is zero") if is_off else ("standard deviation", _number(size))
    sentence = f"After one {amount} of {subject.label(shock)} ({aside}), {listing(effects)}."
    more = [f"Only the first {MOST_CHARTS} chosen variables are drawn."] if len(variables) > MOST_CHARTS else []
    return View(sentence, *charts, *more)


def _moments(subject: Subject, solution: StateSpace, variables: Sequence[Any]) -> View:
    names = list(variables)
    std, autocorrelation = solution.std()[names], solution.autocorrelation(8)[names]
    table = pd.DataFrame(
        {"mean": solution.mean()[names], "standard deviation": std, "autocorrelation": autocorrelation.iloc[0]}
    )
    finite = std[np.isfinite(std)]
    sentence = "No chosen variable fluctuates around a mean."
    if finite.any():
        sentence = (
            f"Of those chosen, {subject.label(finite.idxmax())} varies most, with a standard deviation of "
            f"{_number(finite.max())}."
        )
    if wandering := [subject.label(name) for name in names if name not in finite.index]:
        sentence += f" Shocks move {listing(wandering)} for ever, so that standard deviation is infinite."
    drawn = [name for name in finite.index if finite[name] > _ROUNDING][:_MOST_SHOCKS]
    lines = [Line(autocorrelation.index, autocorrelation[name], subject.titles[name]) for name in drawn]
    bars = Bars([str(name) for name in finite.index[:MOST_CHARTS]], finite[:MOST_CHARTS])
    charts = [Chart("Standard deviations", [bars]), Chart("Autocorrelations", lines, x_label="lag", include_zero=True)]
    parts = [*(charts if drawn else ()), Table("Moments", table.rename(index=subject.titles), wide=True)]
    if len(drawn) > 1:
        correlation = solution.correlation().loc[drawn, drawn]
        parts.append(Table("Correlations", correlation.rename(index=subject.titles), digits=2, wide=True))
    return View(sentence, *parts)


def _variance(subject: Subject, solution: StateSpace, variables: Sequence[Any], horizon: int | None) -> View:
    shares = 100 * solution.fevd(horizon).loc[list(variables)]
    when = "In the long run" if horizon is None else "On impact" if horizon == 1 else f"Over {horizon} periods"
    if (moved := shares.dropna()).empty:
        return View(f"{when}, no shock moves the chosen variables. Give a shock a size, or choose others.")
    causes = [
        f"{subject.label(row.idxmax())} explains {row.max():.0f}% of the variance of {subject.label(name)}"
        for name, row in moved.head(2).iterrows()
    ]
    drawn = moved.head(MOST_CHARTS).rename(columns=subject.titles)
    if len(subject.shocks) > _MOST_SHOCKS:
        small = drawn.sum().nsmallest(len(subject.shocks) - _MOST_SHOCKS + 1).index
        drawn = drawn.drop(columns=small).assign(**{"All others": drawn[small].sum(axis=1)})
    bars = [Bars([str(name) for name in drawn.index], column, str(shock)) for shock, column in drawn.items()]
    covariance = solution.shock_covariance().to_numpy()
    linked = ["The shocks are correlated. What two have in common is credited to the one that is listed first."]
    return View(
        f"{when}, {', and '.join(causes)}.",
        Chart("Shares of the forecast-error variance", bars, y_label="%", y_range=(0, 100), stacked=True, wide=True),
        Table("Shares, %", shares.rename(index=subject.titles), digits=1, wide=True),
        *(linked if np.triu(covariance, 1).any() else ()),
    )


def _roots(model: Any) -> View:
    if found := getattr(model, "determinacy", None):
        found = found() if callable(found) else found  # A model finds its verdict, and a solution holds it.
        roots, sentence, warning = found.roots, found.explanation, found.verdict != "unique"
    else:
        roots, warning = (model if isinstance(model, StateSpace) else model.solve()).roots, False
        sentence = f"The solution has {counted(len(roots), 'root')}, and {is_unstable(roots).sum()} of them explode."
    finite = roots[np.isfinite(roots)]
    nearest = finite[np.sort(np.argsort(np.abs(np.abs(finite) - 1), kind="stable")[:_MOST_ROOTS])]
    columns = {"real": nearest.real, "imaginary": nearest.imag, "modulus": np.abs(nearest)}
    table = pd.DataFrame(columns, np.where(is_unstable(nearest), "unstable", "stable"))
    title = "Finite roots" if len(finite) <= _MOST_ROOTS else f"The {_MOST_ROOTS} roots nearest the unit circle"
    return View(sentence, complex_plane(roots), *([Table(title, table)] if len(finite) else ()), warning=warning)


def _equations(subject: Subject, model: Any, variables: Sequence[Any]) -> View:
    linear = linear_form_of(model)
    assert linear is not None
    found = followers(linear)
    local = [each for each in linear.statements if isinstance(each, Definition) and each.name not in found]
    setter = Typesetter(linear.symbols, {*linear.variables, *linear.shocks})
    equations = [each for each in linear.statements if isinstance(each, Equation)]
    sentence = f"The model has {counted(len(equations), 'equation')} and {counted(len(linear.shocks), 'shock')}."
    if len(equations) > _MOST_EQUATIONS:
        chosen = set(variables)
        equations = [each for each in equations if any(name.name in chosen for name in names_in(each))]
        sentence += f" These hold the chosen variables, up to {_MOST_EQUATIONS} of them."
    parts: list[Any] = [Equations("Equations", [setter.text(each) for each in (equations + local)[:_MOST_EQUATIONS]])]
    if found:
        lines = [
            rf"{setter.name(name)} \equiv {setter.text(tree)} = {value:.4g}"
            for name, (tree, value) in list(found.items())[:_MOST_EQUATIONS]
        ]
        parts.append(Equations("Defined from the parameters", lines))
    if skipped := getattr(model, "skipped", ()):
        parts.append(f"Skipped in the file: {listing(skipped, 30)}.")
    return View(sentence, *parts, *getattr(model, "notes", ()))
