"""Lesson 06: exchange-rate control."""

from .activities import control, debt, regime, risk, rules, target
from .exercises import exercise_deficit, exercise_purchases, exercise_risk, exercise_rule

__all__ = [
    "control",
    "debt",
    "exercise_deficit",
    "exercise_purchases",
    "exercise_risk",
    "exercise_rule",
    "regime",
    "risk",
    "rules",
    "target",
]
