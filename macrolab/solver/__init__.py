"""Equations as text → matrices → an ordered QZ decomposition → a state-space solution."""

from .state_space import StateSpace

__all__ = ["StateSpace"]
