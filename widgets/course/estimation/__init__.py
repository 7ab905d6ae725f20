"""Lesson 11: estimating forward-looking equations."""

from .exercises import exercise_degrees, exercise_long_run, exercise_passing, exercise_precision
from .real_data import equation, gaps, panel, rule
from .simulated import instruments, outcomes, validity

__all__ = [
    "equation",
    "exercise_degrees",
    "exercise_long_run",
    "exercise_passing",
    "exercise_precision",
    "gaps",
    "instruments",
    "outcomes",
    "panel",
    "rule",
    "validity",
]
