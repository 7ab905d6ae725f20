"""Lesson 03: indexation of wages, taxes and the exchange rate."""

from .activities import multipliers, optimum, paths, sectors, wages
from .exercises import exercise_compromise, exercise_devaluation, exercise_slope, exercise_stabilisation, exercise_taxes

__all__ = [
    "exercise_compromise",
    "exercise_devaluation",
    "exercise_slope",
    "exercise_stabilisation",
    "exercise_taxes",
    "multipliers",
    "optimum",
    "paths",
    "sectors",
    "wages",
]
