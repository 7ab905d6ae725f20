"""Maximum likelihood under linear restrictions on α and β.

1. Normalisations are set aside, since they only add ridges that run to infinity, and are applied at the end.
2. If all that binds is one subspace for α's columns and one for β's, the closed form gives αβ′, and the other
   restrictions merely pick a basis.
3. Otherwise Newton's method runs from many seeded starts.
"""

from typing import NamedTuple

import numpy as np

from .exact import CONSTANT, Coefficients, echelon, residue
from .identifying import Restrictions
from .newton import descend
from .reduced_rank import LongRun, best_of_rank, best_within

_STARTS, _FEWEST_STARTS = 32, 6
_WORK = 4e7  # multiplications a round, beyond which large systems get fewer starts


class Optimum(NamedTuple):
    alpha: np.ndarray
    beta: np.ndarray
    converged: np.ndarray


class _Set(NamedTuple):
    """offset + any combination of `moves` (count, rows, rank); every column of it lies in `span`."""

    moves: np.ndarray
    offset: np.ndarray
    span: np.ndarray

    @property
    def fills_its_span(self) -> bool:
        return self.moves.shape[-3] == self.span.shape[-1] * self.offset.shape[-1]

    def whitened(self, matrix: np.ndarray) -> "_Set":
        """The set times a stack of matrices, with orthonormal moves and the shortest offset."""
        stack, (count, rows, rank) = len(matrix), self.moves.shape
        flat = np.linalg.qr((matrix[:, None] @ self.moves).reshape(stack, count, rows * rank).mT)[0].mT
        image = _Set(flat.reshape(stack, count, rows, rank), matrix @ self.offset, matrix @ self.span)
        return image._replace(offset=image.offset - image.project(image.offset))

    def project(self, points: np.ndarray) -> np.ndarray:
        """The part of each point that lies along the moves of a whitened set."""
        flat = self.moves.reshape(*self.moves.shape[:2], self.offset[0].size)
        return (points.reshape(len(points), 1, -1) @ flat.mT @ flat).reshape(points.shape)


def maximise(
    problem: LongRun, restrictions: Restrictions, near: tuple[np.ndarray, np.ndarray] | None = None
) -> Optimum:
    """Solve a stack of problems. Without estimates (α, β) to start `near`, the stack must hold just one."""
    rank, groups = restrictions.beta.rank, _linked_vectors(restrictions)
    if not restrictions.equations:
        alpha, beta = problem.unwhiten(*best_of_rank(problem.target, rank))
        top = beta[:, :rank]
        beta = np.linalg.solve(top.mT, beta.mT).mT
        beta[:, :rank] = np.eye(rank)
        return Optimum(alpha @ top.mT, beta, np.ones(len(beta), dtype=bool))
    to_a = np.linalg.inv(problem.errors).mT
    a_set = _without_normalisations(restrictions.alpha, restrictions.beta, groups).whitened(to_a)
    b_set = _without_normalisations(restrictions.beta, restrictions.alpha, groups).whitened(problem.levels)
    a, b = best_within(problem.target, rank, a_set.span, b_set.span)
    only_spans_bind = restrictions.jacobian_rank == (a_set.span.shape[-1] + b_set.span.shape[-1] - rank) * rank
    converged = np.ones(len(a), dtype=bool)
    if only_spans_bind and a_set.fills_its_span:
        a, b = _change_basis(a, b, b_set)
    elif only_spans_bind and b_set.fills_its_span:
        b, a = _change_basis(b, a, a_set)
    else:
        if near is not None:
            a, b = to_a @ near[0], problem.levels @ near[1]
        # The problem is symmetric in a and b, and least squares does most for the side with fewer restrictions.
        if a_set.offset[0].size - a_set.moves.shape[1] <= b_set.offset[0].size - b_set.moves.shape[1]:
            a, b, converged = _search(problem.target, a_set, b_set, a, b, near is None)
        else:
            b, a, converged = _search(problem.target.mT, b_set, a_set, b, a, near is None)
    return Optimum(*_normalised(*problem.unwhiten(a, b), restrictions, groups), converged)


def _linked_vectors(restrictions: Restrictions) -> list[list[int]]:
    """Groups of vectors that restrictions tie together, and that can therefore be rescaled only as one."""
    groups = [{vector} for vector in range(restrictions.beta.rank)]
    for link in (*restrictions.alpha.links(), *restrictions.beta.links()):
        groups = [group for group in groups if not group & link] + [set().union(*(g for g in groups if g & link))]
    return [sorted(group) for group in groups]


def _without_normalisations(side: Coefficients, other: Coefficients, groups: list[list[int]]) -> _Set:
    """A group's constants become one more free direction, unless the other matrix fixes the same scale too."""
    loose = [g for g in groups if side.normalisation(g) is not None and other.normalisation(g) is None]
    masks = np.array([np.isin(range(side.rank), group) for group in loose], dtype=bool).reshape(-1, 1, side.rank)

    def split(directions: np.ndarray) -> np.ndarray:
        return np.concatenate([directions[:-1], directions[-1] * masks, directions[-1:] * ~masks.any(axis=0)])

    directions = split(side.directions(float))
    independent = echelon(np.hstack(list(split(side.directions(residue)))))[1]
    return _Set(directions[:-1], directions[-1], np.hstack(list(directions))[:, independent])


def _change_basis(a: np.ndarray, b: np.ndarray, allowed: _Set) -> tuple[np.ndarray, np.ndarray]:
    """The same ba′ with b inside `allowed`. Where many bases will do, one near the eigenvectors is taken."""
    stack, rows, rank = b.shape
    b, triangle = np.linalg.qr(b)
    flat = allowed.moves.reshape(stack, -1, rows * rank)
    mixes = np.einsum("sij,kl->sjkil", b, np.eye(rank)).reshape(stack, rank * rank, rows * rank)
    choices = flat.shape[1] - rank * (allowed.span.shape[-1] - rank)
    kernel = np.linalg.svd(mixes - mixes @ flat.mT @ flat, full_matrices=False)[0][..., -choices:]
    wish = np.eye(rank) + 0.25 * np.random.default_rng(0).standard_normal((rank, rank))
    mix = (kernel @ (kernel.mT @ wish.reshape(-1, 1))).reshape(stack, rank, rank)
    return np.linalg.solve(mix, triangle @ a.mT).mT, b @ mix


def _search(
    target: np.ndarray, a_set: _Set, b_set: _Set, a: np.ndarray, b: np.ndarray, widely: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if not widely:
        a, b, _, converged = descend(target, a_set.moves, b_set.moves, a, b, competing=False)
        return a, b, converged
    free = a_set.moves.shape[1] + b_set.moves.shape[1]
    count = int(np.clip(_WORK / (1 + free**2 * target.size), _FEWEST_STARTS, _STARTS))
    starts = _starts(b[0], b_set, count)
    target, a_moves, b_moves, a = (
        np.broadcast_to(each, (count, *each.shape[1:])) for each in (target, a_set.moves, b_set.moves, a_set.offset)
    )
    with np.errstate(all="ignore"):
        found = descend(target, a_moves, b_moves, a, starts, competing=True)
    # Among starts that tie, the first one that converged: rounding should not choose the basis.
    best = [int(np.argmax((found.misfit <= np.nanmin(found.misfit) + 1e-11) * (1 + found.converged)))]
    return found.a[best], found.b[best], found.converged[best]


def _starts(unrestricted: np.ndarray, allowed: _Set, count: int) -> np.ndarray:
    """Random bases of the unrestricted span, ever more blurred, each moved to the nearest allowed point."""
    rows, rank = unrestricted.shape
    generator = np.random.default_rng(0)
    points = np.linalg.qr(unrestricted)[0] @ generator.standard_normal((count, rank, rank))
    points += np.geomspace(0.02, 2, count)[:, None, None] * generator.standard_normal((count, rows, rank))
    lengths = np.linalg.norm(allowed.offset, axis=1, keepdims=True)
    sizes = np.where(lengths > 0, lengths * np.exp(generator.normal(0.5, 1, (count, 1, rank))), 1)
    return allowed.offset + allowed.project(points * sizes)


def _normalised(
    alpha: np.ndarray, beta: np.ndarray, restrictions: Restrictions, groups: list[list[int]]
) -> tuple[np.ndarray, np.ndarray]:
    """Rescale each group as asked, or else so that its first coefficient not restricted to zero is 1."""
    on_alpha, on_beta = restrictions.alpha, restrictions.beta
    scales = np.ones((len(beta), 1, on_beta.rank))
    for group in groups:
        alpha_key, beta_key = on_alpha.normalisation(group), on_beta.normalisation(group)
        if alpha_key is None and beta_key is None:
            row = next(i for i in range(on_beta.rows) if on_beta.solved.get(group[0] * on_beta.rows + i) != {})
            scales[:, 0, group] = beta[:, row, group[0], None]
        elif alpha_key is None and beta_key is not None:
            scales[:, 0, group] = _overshoot(beta, on_beta, beta_key)
        elif beta_key is None and alpha_key is not None:
            scales[:, 0, group] = 1 / _overshoot(alpha, on_alpha, alpha_key)
    return _without_rounding(alpha * scales, on_alpha), _without_rounding(beta / scales, on_beta)


def _overshoot(matrices: np.ndarray, side: Coefficients, key: int) -> np.ndarray:
    """The factor by which the matrices exceed the normalisation that is solved for the entry `key`."""
    entries, form = matrices.mT.reshape(len(matrices), -1), side.solved[key]
    rest = sum(float(weight) * entries[:, other] for other, weight in form.items() if other != CONSTANT)
    return ((entries[:, key] - rest) / float(form[CONSTANT]))[:, None]


def _without_rounding(matrices: np.ndarray, side: Coefficients) -> np.ndarray:
    """Dependent entries recomputed from the free ones, so that a restricted zero is 0 and not 1e-17."""
    directions = side.directions(float)
    return directions[-1] + np.tensordot(matrices.mT.reshape(len(matrices), -1)[:, side.free], directions[:-1], 1)
