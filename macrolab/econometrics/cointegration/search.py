"""The search for the least misfit where there is no closed form: Newton's method from waves of seeded starts.

One wave is enough when a third of its starts end at the best point. Otherwise more follow.
"""

import numpy as np

from .affine_sets import AffineSet
from .newton import Descent, descend
from .reduced_rank import misfit

_FIRST_WAVE, _LATER_WAVES, _FEWEST_STARTS = 64, (64, 64, 64, 64), 6
_WORK = 4e7  # multiplications a round, beyond which large systems get fewer starts
_TIE, _ENOUGH = 1e-10, 5


def search_from(target: np.ndarray, a_set: AffineSet, b_set: AffineSet, a: np.ndarray, b: np.ndarray) -> Descent:
    """Each problem of a stack from its own start."""
    if a_set.restrictions > b_set.restrictions:
        return _transposed(search_from(target.mT, b_set, a_set, b, a))
    return descend(target, a_set, b_set, a, b, competing=False)


def search_widely(
    target: np.ndarray, a_set: AffineSet, b_set: AffineSet, a: np.ndarray, b: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The best (a, b) of one problem, and whether it converged. The given ones are the best that the spans allow."""
    generator, floor = np.random.default_rng(0), misfit(target, a, b)[0]
    free = a_set.moves.shape[1] + b_set.moves.shape[1]
    affordable = max(_FEWEST_STARTS, int(_WORK / (1 + free**2 * target.size)))
    # Restrictions on both sides make for the most local optima.
    waves, one_sided = [], not (a_set.restrictions and b_set.restrictions)
    for number, count in enumerate((_FIRST_WAVE, *_LATER_WAVES)):
        count = min(count, affordable)
        # The problem is symmetric in a and b. Least squares does most for the side with fewer restrictions, so that
        # side has it first; then the sides take turns.
        if (a_set.restrictions > b_set.restrictions) != number % 2:
            waves.append(_transposed(_wave(target.mT, b_set, a_set, b, a, count, generator, number > 0)))
        else:
            waves.append(_wave(target, a_set, b_set, a, b, count, generator, number > 0))
        found = Descent(*map(np.concatenate, zip(*waves, strict=True)))
        at_best = found.misfit <= found.misfit.min() + _TIE
        agreeing = (found.converged & at_best).sum()
        settled = (agreeing >= count / 3 and one_sided) or (agreeing >= _ENOUGH and number >= 3)
        if settled or (agreeing and found.misfit.min() <= floor + _TIE):
            break
    # Among starts that tie, the first one that converged: rounding should not choose the basis.
    best = [int(np.argmax(at_best * (1 + found.converged)))]
    return found.a[best], found.b[best], found.converged[best]


def _transposed(found: Descent) -> Descent:
    return found._replace(a=found.b, b=found.a)


def _wave(
    target: np.ndarray,
    a_set: AffineSet,
    b_set: AffineSet,
    a: np.ndarray,
    b: np.ndarray,
    count: int,
    generator: np.random.Generator,
    thorough: bool,
) -> Descent:
    """From random bases of the best span, ever more blurred, each moved to the nearest allowed point."""
    rows, rank = b.shape[1:]
    axes, triangle = np.linalg.qr(b)
    mixes = generator.standard_normal((count, rank, rank))
    blur = np.geomspace(0.02, 2, count)[:, None, None] * generator.standard_normal((count, rows, rank))
    lengths = np.linalg.norm(b_set.offset, axis=1, keepdims=True)
    sizes = np.where(lengths > 0, lengths * np.exp(generator.normal(0.5, 1, (count, 1, rank))), 1)
    points = axes @ mixes + blur
    # Every other start is crowded round the series' own directions. These are nearly parallel when the series trend,
    # and hide narrow optima at which only the difference between two vectors is stationary.
    series = b_set.span / np.linalg.norm(b_set.span, axis=1, keepdims=True)
    weights = generator.standard_cauchy((count // 2, series.shape[-1], rank))
    crowded = series @ weights
    points[1::2] = crowded / np.linalg.norm(crowded, axis=1, keepdims=True)
    points *= sizes
    if thorough and a_set.offset.any():
        points[::2] = axes @ _fitted_bases(a @ triangle.mT, axes, a_set, b_set, (mixes * sizes)[::2])
    return descend(target, a_set, b_set, a_set.offset, b_set.nearest(points), competing=True)


def _fitted_bases(a: np.ndarray, b: np.ndarray, a_set: AffineSet, b_set: AffineSet, mixes: np.ndarray) -> np.ndarray:
    """Mixes Q for which bQ and aQ⁻ᵀ come near their sets, by Gauss–Newton.

    Where both α and β fix a vector's scale, the good bases lie in narrow valleys that random starts miss.
    """
    count, rank, _ = mixes.shape
    units = np.eye(rank * rank).reshape(-1, 1, rank, rank)
    for _ in range(30):
        mixed_b, mixed_a = b @ mixes, a @ np.linalg.pinv(mixes).mT
        gaps, slopes = [], []
        for allowed, point, changes in ((b_set, mixed_b, mixed_b @ units), (a_set, mixed_a, -mixed_a @ units.mT)):
            size, changes = np.linalg.norm(allowed.offset), changes.reshape(-1, *point.shape[1:])
            gaps.append((allowed.nearest(point) - point).reshape(count, -1, 1) / size)
            slopes.append((changes - allowed.project(changes)).reshape(rank * rank, count, -1) / size)
        step = np.linalg.pinv(np.concatenate(slopes, axis=2).transpose(1, 2, 0), 1e-9) @ np.concatenate(gaps, axis=1)
        step /= np.maximum(1, np.linalg.norm(step, axis=1, keepdims=True) / 3)
        mixes = mixes + mixes @ step.reshape(count, rank, rank)
    return mixes
