"""An estimated model run forwards, as the VAR in levels x_t = Σ A_j x_{t−j} + d_t + e_t."""

import numpy as np

from .design import Design
from .reduced_rank import Estimates


def level_coefficients(estimates: Estimates) -> np.ndarray:
    """A_1 … A_k as (…, k, n, n): A_j = Γ_j − Γ_{j−1}, with Γ_0 = −(I + αβ′) and Γ_k = 0."""
    n = estimates.alpha.shape[-2]
    first = (-np.eye(n) - estimates.alpha @ estimates.beta[..., :n, :].mT)[..., None, :, :]
    return np.diff(np.concatenate([first, estimates.gammas, np.zeros_like(first)], axis=-3), axis=-3)


def companion(estimates: Estimates) -> np.ndarray:
    """The transition matrix of (x_t, …, x_{t−k+1}), as (…, nk, nk)."""
    coefficients = level_coefficients(estimates)
    *stack, k, n, _ = coefficients.shape
    matrix = np.tile(np.eye(n * k, k=-n), (*stack, 1, 1))
    matrix[..., :n, :] = coefficients.swapaxes(-3, -2).reshape(*stack, n, n * k)
    return matrix


def deterministic_part(design: Design, estimates: Estimates) -> np.ndarray:
    """d_t, T × n: every term that is neither a lag of x nor an error."""
    return design.outside @ estimates.phi.T + design.inside @ estimates.beta[len(design.names) :] @ estimates.alpha.T


def residuals_of(design: Design, estimates: Estimates) -> np.ndarray:
    """e_t, T × n."""
    slopes = np.hstack([estimates.phi, *estimates.gammas, estimates.alpha @ estimates.beta.T])
    columns, n = design.columns(design.levels), len(design.names)
    return (columns[-n:] - slopes @ columns[:-n]).T


def run_forwards(design: Design, estimates: Estimates, errors: np.ndarray) -> np.ndarray:
    """Errors (draws, T, n) → levels (draws, T + k, n), each starting from the sample's first k rows."""
    draws, periods, n = errors.shape
    k = design.lags
    oldest_first = np.hstack(list(level_coefficients(estimates)[::-1]))
    # Time leads, so that the last k periods of all the draws are one contiguous matrix.
    levels = np.empty((periods + k, n, draws))
    levels[:k] = design.levels[:k, :, None]
    np.add(errors.transpose(1, 2, 0), deterministic_part(design, estimates)[:, :, None], out=levels[k:])
    stacked = levels.reshape(-1, draws)
    for period in range(periods):
        levels[period + k] += oldest_first @ stacked[period * n : (period + k) * n]
    return levels.transpose(2, 0, 1)
