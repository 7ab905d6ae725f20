"""The arithmetic of coefficients, on floats (quick) and on arrays (many parameter values at once).

Nothing here raises: what is undefined is NaN, and the caller says where in the text it arose.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

Operation = Callable[..., Any]
# 1 − 0.7 − 0.3 is zero, not 5e-17: balancing would blow that residue up into a real coefficient.
_CANCELLED = 4e-16


def _add(left: float, right: float) -> float:
    total = left + right
    return 0.0 if abs(total) < _CANCELLED * abs(left) else total


def _subtract(left: float, right: float) -> float:
    total = left - right
    return 0.0 if abs(total) < _CANCELLED * abs(left) else total


def _add_arrays(left: Any, right: Any) -> Any:
    total = left + right
    return np.where(np.abs(total) < _CANCELLED * np.abs(left), 0.0, total)


def _or_nan(function: Operation) -> Operation:
    def guarded(*arguments: float) -> float:
        try:
            return float(function(*arguments))
        except (ArithmeticError, ValueError):
            return math.nan

    return guarded


def _finite_or_nan(function: Operation) -> Operation:
    def guarded(*arguments: Any) -> Any:
        result = function(*arguments)
        return np.where(np.isfinite(result), result, np.nan)

    return guarded


_ONE_ARGUMENT: dict[str, Operation] = {
    "exp": math.exp,
    "log": math.log,
    "ln": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
    "abs": abs,
    "sign": np.sign,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "erf": math.erf,
    "normcdf": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "normpdf": lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi),
}
FUNCTIONS = dict.fromkeys(_ONE_ARGUMENT, 1) | {"min": 2, "max": 2}

ON_FLOATS: dict[str, Operation] = {
    "+": _add,
    "-": _subtract,
    "*": operator.mul,
    "/": _or_nan(operator.truediv),
    "^": _or_nan(math.pow),
    "min": _or_nan(np.minimum),
    "max": _or_nan(np.maximum),
    **{name: _or_nan(function) for name, function in _ONE_ARGUMENT.items()},
}
ON_ARRAYS: dict[str, Operation] = {
    **{name: np.vectorize(function, otypes=[float]) for name, function in ON_FLOATS.items()},
    "+": _add_arrays,
    "-": lambda left, right: _add_arrays(left, -right),
    "*": operator.mul,
    "/": _finite_or_nan(np.divide),
    "^": _finite_or_nan(np.power),
}
