"""Slider ranges for parameters that declare none."""

import math
import re

_SHARE = re.compile(r"(?i)rho|ρ|persist|autocorr|smooth|share|habit|index")
_LARGEST = 1e300


def round_up(value: float) -> float:
    """The next round number.

    >>> round_up(3.0), round_up(7.54), round_up(0.013)
    (3.0, 8.0, 0.015)
    """
    value = min(max(value, 1 / _LARGEST), _LARGEST)
    power = math.floor(math.log10(value))
    return next(end for each in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if (end := float(f"{each}e{power}")) >= value * 0.999999)


def slider_range(value: float, description: str = "") -> tuple[float, float]:
    """A range around `value`. Shares and persistences stay within 0 to 1, and a positive number stays positive.

    >>> slider_range(1.5), slider_range(0.99), slider_range(0.025), slider_range(0, "rho_a"), slider_range(-0.3)
    ((0.0, 3.0), (0.0, 1.0), (0.0, 0.1), (0.0, 1.0), (-1.0, 1.0))
    """
    size = abs(value)
    if size == 0 or 0.05 <= size < 1 or (size <= 1 and _SHARE.search(description)):
        high = 1.0
    else:
        high = max(size, round_up(size * (2 if size >= 1 else 4)))
    is_positive = value > 0 or (value == 0 and _SHARE.search(description))
    return (0.0 if is_positive else -high), high
