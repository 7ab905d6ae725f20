"""Lesson 04: the carry trade and its risk premium."""

from .activities import market, shapes, stop, utility, years
from .exercises import exercise_defence, exercise_deficit, exercise_outflow, exercise_premium, exercise_shape

__all__ = [
    "exercise_defence",
    "exercise_deficit",
    "exercise_outflow",
    "exercise_premium",
    "exercise_shape",
    "market",
    "shapes",
    "stop",
    "utility",
    "years",
]
