"""Equations as text → matrices → an ordered QZ decomposition → a state-space solution."""

from .determinacy import Determinacy, DeterminacyError
from .klein import solve_klein
from .linear_model import LinearModel
from .model_class import LinearModelClass
from .solution import Solution
from .state_space import StateSpace

__all__ = [
    "Determinacy",
    "DeterminacyError",
    "LinearModel",
    "LinearModelClass",
    "Solution",
    "StateSpace",
    "solve_klein",
]
