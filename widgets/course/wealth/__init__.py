"""Lesson 08: unit roots, permanent income and wealth."""

from .activities import dickey_fuller, effect, household, kinds, orders, panel, spurious
from .exercises import exercise_crash, exercise_power, exercise_rise, exercise_table

__all__ = [
    "dickey_fuller",
    "effect",
    "exercise_crash",
    "exercise_power",
    "exercise_rise",
    "exercise_table",
    "household",
    "kinds",
    "orders",
    "panel",
    "spurious",
]
