"""Asymptotic standard errors from the information matrix of the free parameters, vec(dΠ)′(Σ⁻¹ ⊗ R₁₁′R₁₁)vec(dΠ).

Where β's own restrictions identify it, it converges faster than α, and each is treated as known when judging the other.
Where it leans on a restriction on α, that is no longer so, and the whole matrix is inverted.
"""

from typing import NamedTuple

import numpy as np

from .design import Design
from .identifying import Restrictions
from .reduced_rank import Estimates


class StandardErrors(NamedTuple):
    """Shaped like α, β and (short-run regressors, n). NaN marks what is not identified, and 0 what is fixed."""

    alpha: np.ndarray
    beta: np.ndarray
    short_run: np.ndarray
    residual_df: int


def standard_errors(design: Design, factor: np.ndarray, estimates: Estimates, known: Restrictions) -> StandardErrors:
    alpha, beta = estimates.alpha, estimates.beta
    (n, rank), short = alpha.shape, design.short_run_width
    residual_df = design.nobs - short - known.jacobian_rank // n
    sigma = estimates.sigma * design.nobs / residual_df
    levels, whiten = factor[short:-n, short:-n], np.linalg.inv(np.linalg.cholesky(sigma)).T
    alpha_moves, beta_moves = known.alpha.directions(float)[:-1], known.beta.directions(float)[:-1]
    movable = known.movable
    if not known.equations:
        # The conventional basis, whose first r rows are the identity.
        beta_moves, movable = beta_moves[~beta_moves[:, :rank].any(axis=(1, 2))], np.zeros_like(movable)

    by_alpha, by_beta = levels @ beta @ alpha_moves.mT @ whiten, levels @ beta_moves @ alpha.T @ whiten
    alpha_given_beta = np.tensordot(_inverse_root(by_alpha), alpha_moves, 1)
    if known.identified_by_alpha:
        root = _inverse_root(np.concatenate([by_alpha, by_beta]), known.freedoms)
        alpha_noise = np.tensordot(root[:, : len(by_alpha)], alpha_moves, 1)
        beta_noise = np.tensordot(root[:, len(by_alpha) :], beta_moves, 1)
    else:
        alpha_noise, beta_noise = alpha_given_beta, np.tensordot(_inverse_root(by_beta), beta_moves, 1)

    inverse = np.linalg.inv(factor[:short, :short])
    passed_on = inverse @ factor[:short, short:-n] @ beta @ alpha_given_beta.mT
    short_run = np.outer((inverse**2).sum(axis=1), sigma.diagonal()) + (passed_on**2).sum(axis=0)
    return StandardErrors(
        np.where(movable.any(axis=1), np.nan, np.linalg.norm(alpha_noise, axis=0)),
        np.where(movable.any(axis=0), np.nan, np.linalg.norm(beta_noise, axis=0)),
        np.sqrt(short_run),
        residual_df,
    )


def _inverse_root(changes: np.ndarray, flat_directions: int = 0) -> np.ndarray:
    """A W for which W′W inverts the information J′J, where each of `changes` is a column of J."""
    count = len(changes)
    if not count:
        return np.zeros((0, 0))
    jacobian = changes.reshape(count, -1)
    lengths = np.linalg.norm(jacobian, axis=1)
    left, singular, _ = np.linalg.svd(jacobian / lengths[:, None], full_matrices=False)
    kept = count - flat_directions
    return (left[:, :kept] / singular[:kept]).T / lengths
