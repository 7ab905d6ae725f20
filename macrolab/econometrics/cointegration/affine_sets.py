"""The matrices that obey linear restrictions, in floating point."""

from typing import NamedTuple, Self

import numpy as np


class AffineSet(NamedTuple):
    """offset + any combination of `moves` (count, rows, rank); every column of it lies in `span`."""

    moves: np.ndarray
    offset: np.ndarray
    span: np.ndarray

    @property
    def fills_its_span(self) -> bool:
        return self.moves.shape[-3] == self.span.shape[-1] * self.offset.shape[-1]

    @property
    def restrictions(self) -> int:
        return self.offset[0].size - self.moves.shape[1]

    def whitened(self, matrix: np.ndarray) -> Self:
        """The set times a stack of matrices, with orthonormal moves and the shortest offset."""
        stack, (count, rows, rank) = len(matrix), self.moves.shape
        flat = np.linalg.qr((matrix[:, None] @ self.moves).reshape(stack, count, rows * rank).mT)[0].mT
        moves = flat.reshape(stack, count, rows, rank)
        # Rounding would leak each move into the other vectors, whose scales may be far smaller.
        moves = np.where(np.abs(moves).max(axis=2, keepdims=True) > 1e-11, moves, 0.0)
        image = type(self)(moves, matrix @ self.offset, matrix @ self.span)
        return image._replace(offset=image.offset - image.project(image.offset))

    def project(self, points: np.ndarray) -> np.ndarray:
        """The part of each point that lies along the moves of a whitened set."""
        flat = self.moves.reshape(*self.moves.shape[:2], self.offset[0].size)
        return (points.reshape(len(points), 1, -1) @ flat.mT @ flat).reshape(points.shape)

    def nearest(self, points: np.ndarray) -> np.ndarray:
        return self.offset + self.project(points)

    def take(self, rows: np.ndarray) -> Self:
        """These members of a stack of sets. A stack of one serves every row."""
        return self if len(self.offset) == 1 else type(self)(*(part[rows] for part in self))
