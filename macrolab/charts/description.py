"""A chart in words, for readers who cannot see it."""

import numpy as np

from .scene import Scene, Shape

_SERIES_DESCRIBED = 6


def describe(scene: Scene) -> str:
    """The chart's own description, or one made from its numbers."""
    chart = scene.chart
    parts = [f"{chart.title}." if chart.title else ""]
    if chart.description:
        return f"{parts[0]} {chart.description}".strip()
    if chart.x_label:
        parts.append(f"{chart.y_label or 'Values'} against {chart.x_label}.")
    data = [shape for shape in scene.shapes if not shape.guide]
    parts += [_describe_shape(shape, scene) for shape in data[:_SERIES_DESCRIBED]]
    return " ".join(part for part in parts if part)


def _describe_shape(shape: Shape, scene: Scene) -> str:
    if "names" in shape.style:
        shares = ((name, np.mean(shape.style["shade"] == at)) for at, name in enumerate(shape.style["names"]))
        return "Shares of the map: " + ", ".join(f"{name} {share:.0%}" for name, share in shares if share) + "."
    name = shape.label or f"The {shape.kind}"
    values = shape.y if shape.z is None else shape.z
    if shape.kind == "bars" and shape.base is not None:
        values = values - shape.base
    known = np.isfinite(values)
    if not known.any():
        return f"{name}: no values."
    shown = values[known]
    if shape.kind == "line":
        return (
            f"{name}: from {shown[0]:z.3g} to {shown[-1]:z.3g}, lowest {shown.min():z.3g}, highest {shown.max():z.3g}."
        )
    if shape.kind == "band" and shape.base is not None:
        return f"{name}: shaded between {shape.base[known].min():z.3g} and {shown.max():z.3g}."
    if shape.z is None and shown.size <= _SERIES_DESCRIBED:
        places = (f"{at:.3g}" if isinstance(at, float) else at for at in scene.axis.names(shape.x[known]))
        return f"{name}: " + ", ".join(f"{value:z.3g} at {at}" for at, value in zip(places, shown, strict=True)) + "."
    return f"{name}: {shown.size} values from {shown.min():z.3g} to {shown.max():z.3g}."
