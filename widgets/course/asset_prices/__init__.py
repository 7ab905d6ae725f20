"""Lesson 02: should a central bank lean against asset prices?"""

from .activities import best_rule, calvo, frontiers, moments, responses, stability
from .exercises import exercise_bubble, exercise_design, exercise_efficient, exercise_leaning, exercise_principle

__all__ = [
    "best_rule",
    "calvo",
    "exercise_bubble",
    "exercise_design",
    "exercise_efficient",
    "exercise_leaning",
    "exercise_principle",
    "frontiers",
    "moments",
    "responses",
    "stability",
]
