"""Arguments that may be a number, an array or a pandas object, and answers of the same kind."""

import math
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from macrolab.errors import MacrolabError, shorten

MOST_VALUES = 10_000_000


def as_floats(name: str, value: Any, *, allow_infinite: bool = False) -> np.ndarray:
    """`value` as an array of floats, or an error that names the argument."""
    if isinstance(value, range) and value[MOST_VALUES:]:
        raise MacrolabError(f"{name} may hold at most {MOST_VALUES:,} values.")
    try:
        array = np.asarray(value)
        if array.size > MOST_VALUES:
            raise OverflowError
        numeric = array.dtype.kind in "fiu" or (
            array.dtype.kind == "O" and all(isinstance(each, Real) or each is pd.NA for each in array.flat)
        )
        if numeric and array.dtype.kind == "O":
            array = np.where(pd.isna(array), np.nan, array)
        array = array.astype(float) if numeric else array
    except OverflowError:
        raise MacrolabError(f"{name} is too large: give at most {MOST_VALUES:,} ordinary numbers.") from None
    except (TypeError, ValueError):
        numeric = False
    if not numeric:
        raise MacrolabError(f"{name} must be a number or an array of numbers, not {shorten(repr(value))}.")
    if np.isnan(array).any() or np.ma.is_masked(value):
        raise MacrolabError(f"{name} has missing values (NaN). Remove them first, for example with .dropna().")
    if not allow_infinite and np.isinf(array).any():
        raise MacrolabError(f"{name} must be finite.")
    return array


def broadcast(**arrays: np.ndarray) -> list[np.ndarray]:
    """The arrays on their common shape, or an error that lists the shapes."""
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise MacrolabError(f"These shapes do not fit together: {shapes}. Give them the same length.") from None
    if math.prod(shape) > MOST_VALUES:
        raise MacrolabError(f"That asks for {math.prod(shape):,} values, and the limit is {MOST_VALUES:,}.")
    return [np.broadcast_to(array, shape) for array in arrays.values()]


def shared_labels(*arguments: Any) -> Any:
    """The first pandas object among the arguments, if any. The others must carry the same labels."""
    labelled = [each for each in arguments if isinstance(each, pd.Series | pd.DataFrame)]
    for other in labelled[1:]:
        if other.ndim != labelled[0].ndim or not all(map(pd.Index.equals, other.axes, labelled[0].axes)):
            raise MacrolabError(
                "The series have different dates or labels. Put them in one DataFrame, call .dropna() on it, "
                "and pass its columns."
            )
    return labelled[0] if labelled else None


def like(labelled: Any, values: np.ndarray, name: str) -> Any:
    """`values` with the labels of a pandas object where they fit; otherwise a float or an array."""
    if labelled is None or labelled.shape != values.shape:
        return values if values.ndim else float(values)
    if labelled.ndim == 1:
        return pd.Series(values, index=labelled.index, name=name)
    return pd.DataFrame(values, index=labelled.index, columns=labelled.columns)
