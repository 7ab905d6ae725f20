"""Consumption, income and wealth: the long-run relation between them, and whether consumption can be predicted."""

from .hall import HallTest, hall_test
from .wealth import WealthEffect, wealth_effect

__all__ = ["HallTest", "WealthEffect", "hall_test", "wealth_effect"]
