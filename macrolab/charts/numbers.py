"""The numbers behind a chart, as tables and as CSV."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .scene import Array, Scene

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _series(scene: Scene) -> Iterator[tuple[str, Array, Array]]:
    """Name, x and y of every series of data."""
    for shape in scene.shapes:
        if shape.guide or shape.kind == "cells":
            continue
        name = shape.label or scene.chart.title
        if shape.base is None:
            yield name, shape.x, shape.y
        elif shape.kind == "bars":
            yield name, shape.x, shape.y - shape.base
        else:
            yield f"{name} (lower)", shape.x, shape.base
            yield f"{name} (upper)", shape.x, shape.y


def _wide(scene: Scene) -> pd.DataFrame | None:
    """A column for each series, if they all share their x."""
    series = list(_series(scene))
    if not series or any(shape.kind == "cells" for shape in scene.shapes):
        return None
    if not all(np.array_equal(x, series[0][1]) for _, x, _ in series):
        return None
    index = pd.Index(scene.axis.names(series[0][1]), name=scene.chart.x_label or "x")
    return pd.DataFrame(np.column_stack([y for _, _, y in series]), index, [name for name, _, _ in series])


def _long(scene: Scene) -> pd.DataFrame:
    """A row for each point."""
    parts = [pd.DataFrame({"series": name, "x": scene.axis.names(x), "y": y}) for name, x, y in _series(scene)]
    for shape in scene.shapes:
        if shape.kind == "cells":
            x, y = np.meshgrid(shape.x, shape.y)
            values = np.array([*shape.style["names"], ""])[shape.style["shade"]] if shape.z is None else shape.z
            name = shape.label or scene.chart.title
            parts.append(pd.DataFrame({"series": name, "x": x.ravel(), "y": y.ravel(), "value": values.ravel()}))
    return (pd.concat(parts) if parts else pd.DataFrame(columns=["series", "x", "y"])).set_index("series")


def chart_numbers(scene: Scene) -> pd.DataFrame:
    wide = _wide(scene)
    return _long(scene) if wide is None else wide


def figure_numbers(scenes: Sequence[Scene]) -> pd.DataFrame:
    """Columns side by side where the charts share their x; otherwise a row for each point."""
    if len(scenes) < 2:
        return chart_numbers(scenes[0]) if scenes else pd.DataFrame()
    titles = [scene.chart.title for scene in scenes]
    frames = [frame for scene in scenes if (frame := _wide(scene)) is not None]
    if len(frames) < len(scenes) or not all(frame.index.equals(frames[0].index) for frame in frames):
        return pd.concat([_long(scene) for scene in scenes], keys=titles, names=["chart"])
    for title, frame in zip(titles, frames, strict=True):
        frame.columns = pd.Index([name if name == title else f"{title}: {name}" for name in frame.columns])
    return pd.concat(frames, axis=1)


def flat_label(label: Any) -> str:
    """A row's or column's name, with the levels of a multi-level one joined."""
    return " · ".join(str(part) for part in label if part != "") if isinstance(label, tuple) else str(label)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        # A leading apostrophe makes a spreadsheet keep the text as text.
        return "'" + value if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    return "" if value is None or value != value else value


def to_csv(table: pd.DataFrame | pd.Series) -> bytes:
    """CSV that a spreadsheet opens with its accents intact and none of its text taken for a formula.

    >>> to_csv(pd.DataFrame({"=1+1": [-2.5]}, index=pd.Index([0], name="t"))).decode("utf-8-sig").split()
    ['"t","\\'=1+1"', '0,-2.5']
    """
    frame = pd.DataFrame(table)
    text = io.StringIO()
    # Quoted text stays one cell where the spreadsheet's separator is a semicolon.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_cell(flat_label(name)) for name in [*(name or "" for name in frame.index.names), *frame.columns])
    for key, *values in frame.itertuples(name=None):
        writer.writerow(_cell(value) for value in (*(key if isinstance(key, tuple) else [key]), *values))
    return text.getvalue().encode("utf-8-sig")
