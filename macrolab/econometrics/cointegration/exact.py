"""Linear algebra without rounding, so that degrees of freedom never hang on a tolerance.

Restrictions are solved in fractions. Ranks at a generic point are found modulo a large prime, at a random point; the
chance that the point is special is of the order of one in a million, or less.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

PRIME = 2_147_483_587  # the product of two residues fits in 64 bits
CONSTANT = -1
Form = dict[int, Fraction]  # Σ weight·θ[key], where θ[CONSTANT] = 1; no weight is zero


def combine(form: Form, other: Form, weight: Fraction) -> Form:
    """form + weight·other, written over `form`."""
    for key, value in other.items():
        if total := form.get(key, 0) + weight * value:
            form[key] = total
        else:
            form.pop(key, None)
    return form


def residue(value: Fraction) -> int:
    inverse = 1 if value.denominator == 1 else pow(value.denominator, PRIME - 2, PRIME)
    return value.numerator * inverse % PRIME


def echelon(matrix: np.ndarray) -> tuple[np.ndarray, list[int]]:
    """The reduced row echelon form of residues, without its zero rows, and the pivot columns.

    >>> echelon(np.array([[1, 2, 3], [2, 4, 7]]))[1]
    [0, 2]
    """
    rows, pivots = matrix % PRIME, list[int]()
    for column in np.flatnonzero(rows.any(axis=0)).tolist():
        top = len(pivots)
        if top == len(rows):
            break
        found = top + int(rows[top:, column].argmax())
        if value := int(rows[found, column]):
            pivot = rows[found] * pow(value, -1, PRIME) % PRIME
            rows[found] = rows[top]
            rows = (rows - rows[:, column, None] * pivot) % PRIME
            rows[top] = pivot
            pivots.append(column)
    return rows[: len(pivots)], pivots


class Coefficients:
    """A rows × rank matrix under linear restrictions. Entry (i, j) is θ[j·rows + i].

    `solved` gives each dependent entry as a form in the free ones.
    """

    def __init__(self, rows: int, rank: int) -> None:
        self.rows, self.rank = rows, rank
        self.solved: dict[int, Form] = {}

    def impose(self, equation: Form) -> bool:
        """Add `equation` = 0. False means that it contradicts the earlier ones."""
        form = dict(equation)
        for key in equation.keys() & self.solved.keys():
            combine(form, self.solved[key], form.pop(key))
        if not form.keys() - {CONSTANT}:
            return not form
        pivot = max(form.keys() - {CONSTANT}, key=lambda key: (abs(form[key]), key))
        weight = -form.pop(pivot)
        solution = {key: value / weight for key, value in form.items()}
        for other in self.solved.values():
            if pivot in other:
                combine(other, solution, other.pop(pivot))
        self.solved[pivot] = solution
        return True

    @property
    def free(self) -> list[int]:
        return [key for key in range(self.rows * self.rank) if key not in self.solved]

    def directions(self, convert: Callable[[Fraction], float]) -> np.ndarray:
        """(free + 1, rows, rank): the matrix's change for a unit of each free entry, then its constant part."""
        position = {key: at for at, key in enumerate([*self.free, CONSTANT])}
        directions = np.zeros((len(position), self.rows * self.rank), dtype=type(convert(Fraction(1))))
        directions[range(len(position) - 1), self.free] = 1
        for pivot, form in self.solved.items():
            for key, value in form.items():
                directions[position[key], pivot] = convert(value)
        return directions.reshape(len(position), self.rank, self.rows).mT

    def generic_point(self, generator: np.random.Generator) -> np.ndarray:
        """Residues of a random matrix that satisfies the restrictions."""
        weights = np.append(generator.integers(1, PRIME, len(self.free)), 1)
        return (self.directions(residue) * weights[:, None, None] % PRIME).sum(axis=0) % PRIME

    def obstacles_to_mixing(self, point: np.ndarray) -> np.ndarray:
        """One rank × rank matrix for each restriction: point·(I + Q) keeps to it iff their inner product is zero."""
        obstacles = np.zeros((len(self.solved), self.rank, self.rank), dtype=np.int64)
        for obstacle, (pivot, form) in zip(obstacles, self.solved.items(), strict=True):
            for key, value in (form | {pivot: Fraction(-1)}).items():
                if key != CONSTANT:
                    vector, row = divmod(key, self.rows)
                    obstacle[:, vector] += point[row] * residue(value) % PRIME
        return obstacles

    def links(self) -> Iterable[set[int]]:
        """For each restriction, the vectors that it involves."""
        return ({key // self.rows for key in (pivot, *form) if key != CONSTANT} for pivot, form in self.solved.items())

    def normalisation(self, vectors: Iterable[int]) -> int | None:
        """A dependent entry of these vectors whose equation has a constant, and so fixes their scale."""
        among = set(vectors)
        return next((key for key, form in self.solved.items() if CONSTANT in form and key // self.rows in among), None)
