"""Cointegration: the rank, the error-correction model, and restrictions on its vectors."""

from .adjustment import ErrorCorrection
from .design import regime_step
from .fit import VecmFit, vecm
from .identifying import Identification, identification
from .lag_choice import LagChoice, select_lags
from .rank_test import RankTest, johansen

__all__ = [
    "ErrorCorrection",
    "Identification",
    "LagChoice",
    "RankTest",
    "VecmFit",
    "identification",
    "johansen",
    "regime_step",
    "select_lags",
    "vecm",
]
