"""Three estimates of one long-run relation, x₁ = const + b′(x₂, …), each as (b, its standard errors)."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from ..cointegration import vecm
from ..regression.design import CONSTANT, Equation, Term, design_for
from ..regression.least_squares import least_squares

Estimates = tuple[np.ndarray, np.ndarray]


def _johansen(levels: pd.DataFrame, lags: int) -> Estimates:
    fit = vecm(levels, rank=1, lags=lags, deterministic="constant")
    return -fit.beta.to_numpy()[1:, 0], fit.beta_se.to_numpy()[1:, 0]


def _dynamic_ols(levels: pd.DataFrame, lags: int) -> Estimates:
    """Stock and Watson's regression: leads and lags of the changes soak up what makes the regressors endogenous."""
    explained, *others = levels.columns
    changes = levels[others].diff().add_prefix("Δ")
    shifted = [Term(name, shift) for name in changes for shift in range(-lags, lags + 1)]
    equation = Equation.of(Term(explained), [*map(Term, others), CONSTANT, *shifted])
    fit = least_squares(design_for(equation, pd.concat([levels, changes], axis=1)))
    return fit.coefficients.to_numpy()[: len(others)], fit.standard_errors.to_numpy()[: len(others)]


def _static_ols(levels: pd.DataFrame, lags: int) -> Estimates:
    """Engle and Granger's first step. Its usual standard errors are invalid, so there are none."""
    explained, *others = levels.columns
    fit = least_squares(design_for(Equation.of(Term(explained), [*map(Term, others), CONSTANT]), levels))
    return fit.coefficients.to_numpy()[:-1], np.full(len(others), np.nan)


ESTIMATORS: Mapping[str, tuple[str, Callable[[pd.DataFrame, int], Estimates]]] = {
    "johansen": ("Johansen's method", _johansen),
    "dols": ("dynamic OLS", _dynamic_ols),
    "ols": ("OLS in levels", _static_ols),
}
