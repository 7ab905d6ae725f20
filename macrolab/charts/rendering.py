"""Draws scenes with matplotlib, for export and `.plot()`. It never touches pyplot's global state."""

import io
import math
import textwrap
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from .palette import COLORS
from .scene import Scene, Shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
_MARKERS = {"dot": "o", "ring": "o", "diamond": "D", "cross": "x"}
_BASELINE_OPACITY = 0.28
_PANEL_INCHES = (4.8, 3.3)
_FIRST_LAYER = 2
# Dollar signs in a user's column name must not start mathematics.
_AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}


@cache
def _notebook_figure() -> "type[Figure]":
    from matplotlib.figure import Figure

    class NotebookFigure(Figure):
        """A figure that shows itself in a notebook without pyplot."""

        def _repr_png_(self) -> bytes:
            return figure_bytes(self, "png", dpi=100)

    return NotebookFigure


def figure_bytes(figure: "Figure", file_format: str, dpi: int = 200) -> bytes:
    import matplotlib

    content = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(content, format=file_format, dpi=dpi)
    return content.getvalue()


def draw_figure(scenes: Sequence[Scene], baseline: Sequence[Scene], title: str) -> "Figure":
    columns = 1 if len(scenes) < 2 or all(scene.chart.wide for scene in scenes) else 2 if len(scenes) in (2, 4) else 3
    rows = max(1, math.ceil(len(scenes) / columns))
    size = (max(columns, 1.4) * _PANEL_INCHES[0], rows * _PANEL_INCHES[1] + 0.4)
    figure = _notebook_figure()(figsize=size, layout="constrained")
    faint = {scene.chart.title: scene for scene in baseline}
    for position, scene in enumerate(scenes):
        axes = figure.add_subplot(rows, columns, position + 1)
        if scene.chart.title in faint:
            for shape in faint[scene.chart.title].shapes:
                if shape.kind in ("line", "points") and not shape.guide:
                    _draw_shape(axes, shape, _FIRST_LAYER, _BASELINE_OPACITY)
        for layer, shape in enumerate(scene.shapes):
            _draw_shape(axes, shape, _FIRST_LAYER + layer)
        _draw_axes(axes, scene)
        _draw_legend(axes, scene)
    if title:
        figure.suptitle(title, fontweight="bold", **_AS_TEXT)
    return figure


def _stroke(shape: Shape) -> dict[str, Any]:
    """Line and marker style, shared by the shape and its key in the legend."""
    color, style = COLORS[shape.color], shape.style
    if shape.kind == "rule":
        return {"color": color, "linewidth": 1, "linestyle": "--"}
    if shape.kind == "line":
        return {"color": color, "linewidth": 1.9 * style["width"], "linestyle": "--" if style["dash"] else "-"}
    return {
        "color": color,
        "linestyle": "none",
        "marker": _MARKERS[style["marker"]],
        "markersize": 6 * style["size"],
        "markerfacecolor": "none" if style["marker"] == "ring" else color,
        "markeredgewidth": 1.5 if style["marker"] in ("ring", "cross") else 0,
    }


def _fill(shape: Shape) -> dict[str, Any]:
    return {"facecolor": COLORS[shape.color], "alpha": shape.style.get("opacity", 0.14), "linewidth": 0}


def _draw_shape(axes: "Axes", shape: Shape, layer: int, opacity: float = 1.0) -> None:
    x, y, style = shape.x, np.where(np.isfinite(shape.y), shape.y, np.nan), shape.style
    words = {"color": COLORS[shape.color], "fontsize": 8, "zorder": 1000, **_AS_TEXT}
    if shape.kind in ("line", "points"):
        axes.plot(x, y, alpha=opacity * style["opacity"], zorder=layer, **_stroke(shape))
        for at_x, at_y, text in zip(x, y, style.get("texts", ()) if opacity == 1 else (), strict=False):
            axes.annotate(text, (at_x, at_y), xytext=(5, 5), textcoords="offset points", **words)
    elif shape.kind == "bars":
        axes.bar(x + style["offset"], y - shape.base, style["width"], shape.base, zorder=layer, **_fill(shape))
    elif shape.kind == "band":
        axes.fill_between(x, np.asarray(shape.base), y, zorder=layer, **_fill(shape))
    elif shape.kind == "span":
        (axes.axvspan if x.size else axes.axhspan)(*(x if x.size else y), zorder=layer, **_fill(shape))
    elif shape.kind == "rule":
        (axes.axvline if x.size else axes.axhline)(x[0] if x.size else y[0], zorder=layer, **_stroke(shape))
    elif shape.kind == "text":
        halo = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.75}
        axes.text(x[0], y[0], style["text"], ha=style["align"], va="center", clip_on=True, bbox=halo, **words)
    elif not style.get("hidden"):
        from matplotlib.colors import to_rgba

        shades = np.array([*(to_rgba(COLORS[name], alpha) for name, alpha in style["shades"]), (0, 0, 0, 0)])
        axes.pcolormesh(x, y, shades[style["shade"]], shading="nearest", zorder=1, rasterized=True)


def _draw_axes(axes: "Axes", scene: Scene) -> None:
    from matplotlib.ticker import MaxNLocator

    chart = scene.chart
    axes.set_title(textwrap.fill(chart.title, 52), loc="left", fontsize=10, fontweight="bold", **_AS_TEXT)
    axes.set_xlabel(chart.x_label, fontsize=9, **_AS_TEXT)
    axes.set_ylabel(chart.y_label, fontsize=9, **_AS_TEXT)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=8)
    axes.grid(color="#e6e9ed", linewidth=0.6)
    axes.set_axisbelow(True)
    if chart.log_x:
        axes.set_xscale("log")
    elif scene.axis.kind == "category":
        names = [textwrap.fill(name, 12) for name in scene.axis.categories]
        axes.set_xticks(range(len(names)), names, rotation=45 if len(names) > 7 else 0, **_AS_TEXT)
    elif scene.axis.kind not in ("", "number"):
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    if chart.log_y:
        axes.set_yscale("log")
    elif chart.include_zero or axes.get_ylim()[0] < 0 < axes.get_ylim()[1]:
        axes.axhline(0, color=COLORS["grey"], linewidth=0.7, zorder=1)
    if scene.x_range:
        axes.set_xlim(*scene.x_range)
    if scene.y_range:
        axes.set_ylim(*scene.y_range)
    if chart.square:
        axes.set_aspect("equal")


def _draw_legend(axes: "Axes", scene: Scene) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    if not (entries := scene.legend()):
        return
    keys = [
        Line2D([], [], **_stroke(shape)) if shape.kind in ("line", "points", "rule") else Patch(**_fill(shape))
        for shape in entries
    ]
    # The labels go in afterwards: matplotlib drops those that start with an underscore.
    legend = axes.legend(keys, ["?"] * len(keys), fontsize=8, framealpha=0.85, edgecolor="none")
    legend.set_zorder(1001)
    for text, shape in zip(legend.get_texts(), entries, strict=True):
        text.set(text=shape.label, **_AS_TEXT)
