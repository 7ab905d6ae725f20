"""Checks that data are numbers dated by periods."""

from typing import TypeVar

import numpy as np
import pandas as pd

from macrolab.errors import MacrolabError, shorten

from .frequencies import ADJECTIVES

Dated = TypeVar("Dated", pd.DataFrame, pd.Series)


def dated_frame(data: object, name: str = "The data") -> pd.DataFrame:
    """`data` as a frame of floats, oldest first, or an error that says why it is not a time series."""
    if not isinstance(data, pd.DataFrame | pd.Series):
        raise MacrolabError(f"{name} must be a DataFrame or a Series, not {type(data).__name__}.")
    frame = data.to_frame("value" if data.name is None else data.name) if isinstance(data, pd.Series) else data
    index = frame.index
    if not isinstance(index, pd.PeriodIndex):
        raise MacrolabError(
            f"{name} must be dated by periods. Read the file with macrolab.read_series, "
            'or turn dates into periods, as in data.to_period("Q").'
        )
    if frame.empty:
        raise MacrolabError(f"{name} must have at least one period and one series.")
    if not index.freqstr.startswith("W-") and index.freqstr.removesuffix("-DEC") not in ADJECTIVES:
        raise MacrolabError(
            f"{name} must be in calendar years, quarters, months, weeks or days, not in periods of {index.freqstr}."
        )
    if index.hasnans:
        raise MacrolabError(f"{name} must have a period in every row. Drop the rows that have none.")
    if index.has_duplicates:
        raise MacrolabError(f"The period {index[index.duplicated()][0]} is duplicated. Keep one row for it.")
    for column, kind in frame.dtypes.items():
        if kind.kind not in "fiub":
            raise MacrolabError(f"'{shorten(column)}' does not hold numbers. Leave that column out.")
    return pd.DataFrame(frame.to_numpy(float, na_value=np.nan), index, frame.columns).sort_index()


def letter_of(index: pd.Index) -> str:
    """The frequency of a PeriodIndex, as Y, Q, M, W or D."""
    return index.freqstr[0]


def shaped_like(original: Dated, frame: pd.DataFrame) -> Dated:
    """A Series for a Series, and a frame for a frame."""
    return frame.iloc[:, 0].rename(original.name) if isinstance(original, pd.Series) else frame
