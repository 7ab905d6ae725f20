"""What maps, frontiers and searches share: a parameter's range, and the model at one point of it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..checks import one_of, whole_number
from ..errors import MacrolabError
from .arrays import Array, real_array
from .solution import Solution

if TYPE_CHECKING:
    from .linear_model import LinearModel

Values = tuple[float, float] | Sequence[float] | Array | None
MAX_POINTS = 1_000
UNDEFINED = "undefined"


def span_of(model: "LinearModel", name: str, given: object) -> tuple[float, float]:
    """The ends that were given; else those of the slider; else from zero to twice the value."""
    value = model.parameters[one_of("parameter", name, model.parameters)]
    if given is None:
        declared = model.declarations.get(name)
        given = (declared and declared.slider) or (sorted([0, 2 * value]) if value else (-1, 1))
    low, high = _valid(model, name, real_array(f"The range of {name}", given, (2,))).tolist()
    if not 0 < high - low < np.inf:
        raise MacrolabError(f"The range of {name} must be (low, high) with low below high, not ({low:g}, {high:g}).")
    return low, high


def grid_of(model: "LinearModel", name: str, given: Values, points: int) -> Array:
    if given is None or (isinstance(given, tuple) and len(given) == 2):
        return np.linspace(*span_of(model, name, given), whole_number("points", points, 2, MAX_POINTS))
    values = real_array(f"The values of {one_of('parameter', name, model.parameters)}", given, (None,))
    whole_number(f"The number of values of {name}", len(values), 1, MAX_POINTS)
    return _valid(model, name, values)


def _valid(model: "LinearModel", name: str, values: Array) -> Array:
    if declared := model.declarations.get(name):
        if isinstance(declared.default, bool):
            raise MacrolabError(f"{name} is a switch, so it has no range. Set it with replace({name}=True).")
        declared.check(float(values.min()))
        declared.check(float(values.max()))
    return values


def attempt(model: "LinearModel", changes: Mapping[str, float]) -> tuple[str, Solution | None]:
    """The verdict at a point, and the solution if it is unique. Singular or non-finite equations are "undefined"."""
    try:
        moved = model._with(changes)
        verdict = moved.determinacy().verdict
    except MacrolabError:
        return UNDEFINED, None
    return verdict, moved.solve() if verdict == "unique" else None
