"""What the panel shows: the chosen series, and how each file was read."""

from collections.abc import Iterator, Sequence

import pandas as pd

from macrolab.charts import Chart, Line, Table
from macrolab.data.frequencies import ADJECTIVES
from macrolab.errors import MacrolabError, shorten

from ..view import Part, View
from . import uploads
from .form import Form, Values
from .recipes import Assembly

_ROWS_SHOWN, _COLUMNS_SHOWN = 3, 5
_LARGEST_LOG = 40  # of any quantity in an economy


def preview(form: Form, values: Values, fewest_periods: int) -> View:
    assembly = form.assembly(values)
    stock = assembly.stock
    data, remarks = assembly.frame(*form.sample(values))
    span = f"{data.index[0]} to {data.index[-1]}"
    if len(data) < fewest_periods:
        raise MacrolabError(
            f"The sample, {span}, has {len(data)} periods, and this lesson needs at least {fewest_periods}. "
            + " ".join(["Choose a longer sample, a higher frequency or other series.", *remarks])
        )
    labels = {name: recipe.label for name, recipe in assembly.recipes.items()}
    units = {name: stock.units(label) for name, label in labels.items() if label in stock.places}
    charts = [
        _chart(data[name], name if form.named else label, label, units.get(name)) for name, label in labels.items()
    ]
    data.attrs = {
        "title": stock.title,
        "source": stock.source,
        "builtin": stock.builtin,
        "labels": labels,
        "units": units,
    }
    read = uploads.attempts(values) if values["use"] == "own" else []
    warnings = [*_obstacles(form, values, read, assembly), *_doubts(read), *_missing_logs(form, assembly, data)]
    sentence = (
        f"{stock.title}: {data.shape[1]} {ADJECTIVES[assembly.frequency]} series, {span} ({len(data):,} periods)."
    )
    credit = [f"Source: {stock.source}"] if stock.builtin and stock.source else []
    return View(
        " ".join([*warnings, sentence]),
        *_readings(read),
        *charts,
        *remarks,
        *credit,
        warning=bool(warnings),
        value=data,
    )


def _chart(series: pd.Series, title: str, label: str, units: str | None) -> Chart:
    heading = title if title == label else f"{title}: {label}"
    return Chart(shorten(heading, 80), [Line(series.index, series)], x_label="period", y_label=shorten(units or "", 40))


def _obstacles(form: Form, values: Values, read: Sequence[uploads.Attempt], assembly: Assembly) -> Iterator[str]:
    """Why some of the student's files, or all, are not in use."""
    unread = [each for each in read if each.problem]
    for each in unread:
        yield f"{each.file.name} is not in use yet. {uploads.for_students(each.problem)}"
    if values["use"] == "own" and assembly.stock.builtin:
        if not unread:
            count = len(uploads.series_of(read))
            have = f", and your files have {count}" if count else ""
            yield f"This lesson needs {form.needed} series{have}. Add a file."
        yield "Until then the lesson uses its built-in data."


def _doubts(read: Sequence[uploads.Attempt]) -> Iterator[str]:
    for each in read:
        for doubt in each.reading.doubts if each.reading else ():
            yield f"Check {each.file.name}: {uploads.for_students(doubt)}"


def _missing_logs(form: Form, assembly: Assembly, data: pd.DataFrame) -> Iterator[str]:
    in_logs = [role.name for role in form.roles if role.meaning.startswith("log ") and role.name in data]
    names = [name for name in in_logs if assembly.recipes[name].form == "level" and data[name].max() > _LARGEST_LOG]
    if names:
        yield f"The lesson expects logs, and the values of {', '.join(names)} are too large to be logs. Choose “log”."


def _readings(read: Sequence[uploads.Attempt]) -> Iterator[Part]:
    for each in read:
        if each.reading:
            data = each.reading.data.iloc[:, :_COLUMNS_SHOWN]
            ends = data if len(data) <= 2 * _ROWS_SHOWN else pd.concat([data.head(_ROWS_SHOWN), data.tail(_ROWS_SHOWN)])
            yield f"{each.file.name}: {' '.join(each.reading.notes)}"
            yield Table(f"First and last periods of {each.file.name}", ends, wide=True)
