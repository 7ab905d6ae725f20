"""Equations as text → matrices → an ordered QZ decomposition → a state-space solution."""

from .determinacy import Determinacy, DeterminacyError
from .dynare import parse_model, read_mod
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
    "parse_model",
    "read_mod",
    "solve_klein",
]
