"""The verdict over a grid of two parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..errors import MacrolabError
from ..reports import Plottable, Report, Section
from .arrays import Array
from .batches import DOUBTFUL, VERDICTS, clear_verdicts
from .sweeps import Values, attempt, grid_of

if TYPE_CHECKING:
    from .linear_model import LinearModel

_CELLS_AT_ONCE = 100_000
_LARGEST_BATCHED = 40


@dataclass(frozen=True, eq=False, repr=False)
class DeterminacyMap(Report, Plottable):
    """`codes[i, j]` is the position in `legend` of the verdict at `y_values[i]` and `x_values[j]`.

    `point` is the model's own (x, y). The verdict is "undefined" where the equations are singular or not finite.
    """

    x: str
    y: str
    x_values: Array
    y_values: Array
    codes: Array
    point: tuple[float, float]
    labels: Mapping[str, str]

    legend = VERDICTS

    @property
    def verdicts(self) -> pd.DataFrame:
        """The verdicts in words, with y down the rows and x along the columns."""
        words = np.array(self.legend, dtype=object)[self.codes]
        return pd.DataFrame(words, pd.Index(self.y_values, name=self.y), pd.Index(self.x_values, name=self.x))

    def shares(self) -> pd.Series:
        """The share of the grid that has each verdict."""
        counts = np.bincount(self.codes.ravel(), minlength=len(self.legend))
        return pd.Series(counts / self.codes.size, list(self.legend), name="share")

    def _sections(self) -> Iterable[Section]:
        yield f"Determinacy map: {len(self.x_values)} × {len(self.y_values)} points"
        axes = (self.x, self.x_values), (self.y, self.y_values)
        yield ", ".join(f"{name} from {values.min():g} to {values.max():g}" for name, values in axes) + "."
        shares = self.shares()
        yield shares[shares > 0].to_frame()


def map_determinacy(
    model: "LinearModel", x: str, y: str, x_range: Values, y_range: Values, points: int
) -> DeterminacyMap:
    x_values, y_values = grid_of(model, x, x_range, points), grid_of(model, y, y_range, points)
    if x == y:
        raise MacrolabError(f"A map needs two different parameters, not {x} twice.")
    xs, ys = (each.ravel() for each in np.meshgrid(x_values, y_values))
    codes, layout = np.full(len(xs), DOUBTFUL), model._structure.layout
    if layout.size <= _LARGEST_BATCHED:
        step = max(1, _CELLS_AT_ONCE // (layout.n * len(layout.unknown_of)))
        for part in (slice(first, first + step) for first in range(0, len(xs), step)):
            codes[part] = clear_verdicts(layout, model._matrices({x: xs[part], y: ys[part]}, len(xs[part])))
    for place in np.flatnonzero(codes == DOUBTFUL):
        codes[place] = VERDICTS.index(attempt(model, {x: float(xs[place]), y: float(ys[place])})[0])
    point = model.parameters[x], model.parameters[y]
    return DeterminacyMap(x, y, x_values, y_values, codes.reshape(len(y_values), -1), point, dict(model.labels))
