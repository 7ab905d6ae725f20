"""Sliders, verdict, responses and moments for any model: one that is given, typed or uploaded."""

from .given import explore
from .typed import workbench

__all__ = ["explore", "workbench"]
