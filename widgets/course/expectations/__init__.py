"""Lesson 01: solving forward, counting roots, and the Taylor principle."""

from ...explorer import workbench
from .activities import bubbles, principle, roots, shocks, value
from .exercises import exercise_balance, exercise_debt, exercise_price, exercise_threshold

__all__ = [
    "bubbles",
    "exercise_balance",
    "exercise_debt",
    "exercise_price",
    "exercise_threshold",
    "principle",
    "roots",
    "shocks",
    "value",
    "workbench",
]
