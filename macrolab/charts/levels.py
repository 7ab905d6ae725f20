"""Level curves of a surface."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def round_step(width: float, count: int) -> float:
    """The step of 1, 2 or 5 times a power of ten that cuts `width` into about `count` parts.

    >>> round_step(3.0, 6), round_step(0.9, 100)
    (0.5, 0.01)
    """
    wanted = width / count
    power = math.floor(math.log10(wanted))
    return min((float(f"{each}e{power}") for each in (1, 2, 5, 10)), key=lambda step: abs(math.log(step / wanted)))


def level_curves(x: Array, y: Array, z: Array, levels: int | Sequence[float]) -> Iterator[tuple[float, Array, Array]]:
    """Each level that occurs, its pieces as rows of (x, y) with NaN between them, and its longest piece."""
    from contourpy import contour_generator

    known = z[np.isfinite(z)]
    if known.size == 0 or np.ptp(known) <= 1e-12 * np.abs(known).max():
        return
    if isinstance(levels, int):
        step = round_step(float(np.ptp(known)), levels)
        levels = (step * np.arange(math.ceil(known.min() / step), math.floor(known.max() / step) + 1)).tolist()
    surface: Any = contour_generator(x, y, np.ma.masked_invalid(z), line_type="Separate")
    gap = np.full((1, 2), np.nan)
    for level in levels:
        if pieces := surface.lines(level):
            yield level, np.vstack([part for piece in pieces for part in (piece, gap)]), max(pieces, key=len)
