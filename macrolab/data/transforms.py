"""Real, per head, in logs, in differences."""

import numpy as np
import pandas as pd

from macrolab.checks import one_of
from macrolab.errors import MacrolabError, shorten

from .conversion import to_frequency
from .dated import Dated, dated_frame, letter_of, shaped_like
from .frequencies import ADJECTIVES, PERIODS_A_YEAR, least_frequent

FORMS = ("level", "log", "difference", "log difference", "growth", "annual growth")


def transform(
    data: Dated, form: str = "level", *, deflator: pd.Series | None = None, population: pd.Series | None = None
) -> Dated:
    """The data in real terms and per head, x = 100·data / (deflator·population), and then in one of these forms:

        "level"  x           "difference"      x − x(−1)            "growth"         100·n·(log x − log x(−1))
        "log"    log x       "log difference"  log x − log x(−1)    "annual growth"  100·(log x − log x(−n))

    with n periods in a year, so that both rates of growth are in per cent a year. The factor 100 goes with the
    deflator, and leaves values in the prices of the period in which it is 100. A more frequent deflator or population
    is averaged, and a less frequent population is interpolated. A change across a missing period is missing.

    >>> years = pd.period_range("2020", periods=3, freq="Y")
    >>> wages, prices = pd.Series([50.0, 66, 90], years), pd.Series([100.0, 110, 120], years)
    >>> transform(wages, "difference", deflator=prices).tolist()
    [nan, 10.0, 15.0]
    """
    frame, form = dated_frame(data), one_of("form", form, FORMS)
    if deflator is not None:
        frame = (100 * frame).div(_divisor(deflator, "The deflator", frame.index), axis=0)
    if population is not None:
        frame = frame.div(_divisor(population, "The population", frame.index, may_interpolate=True), axis=0)
    if form not in ("level", "difference"):
        _check_positive(frame, "has no logarithm", "Use its level or its difference, or a sample without that period.")
        frame = np.log(frame)
    if form not in ("level", "log"):
        frame = _change(frame, form)
    return shaped_like(data, frame)


def _divisor(data: object, role: str, index: pd.Index, may_interpolate: bool = False) -> np.ndarray:
    frame = dated_frame(data, role)
    if frame.shape[1] != 1:
        raise MacrolabError(f"{role} must be one series, not {frame.shape[1]} columns. Choose one: data[name].")
    own, wanted = letter_of(frame.index), letter_of(index)
    slower = least_frequent([own, wanted]) != wanted
    if slower and not may_interpolate:
        raise MacrolabError(
            f"{role} is {ADJECTIVES[own]} and the data are {ADJECTIVES[wanted]}. "
            f'Convert the data first, with to_frequency(data, "{own}").'
        )
    frame = to_frequency(frame, wanted, "interpolate" if slower else "mean").reindex(index)
    if frame.isna().all(axis=None):
        raise MacrolabError(f"{role} has no value from {index[0]} to {index[-1]}. Choose one that covers the data.")
    _check_positive(frame, "cannot be divided by", f"{role} must be a level, not a rate of change.")
    return frame.to_numpy()[:, 0]


def _check_positive(frame: pd.DataFrame, fault: str, remedy: str) -> None:
    for row, column in np.argwhere(frame.to_numpy() <= 0)[:1]:
        raise MacrolabError(
            f"'{shorten(frame.columns[column])}' {fault}: it is {frame.iat[row, column]:g} in {frame.index[row]}. "
            + remedy
        )


def _change(frame: pd.DataFrame, form: str) -> pd.DataFrame:
    letter = letter_of(frame.index)
    if letter == "D":
        if "growth" in form:
            raise MacrolabError('Daily data have no fixed number of periods a year. Use to_frequency(data, "M") first.')
        return frame.diff()  # from one trading day to the next
    lag = PERIODS_A_YEAR[letter] if form == "annual growth" else 1
    scale = 100 * PERIODS_A_YEAR[letter] / lag if "growth" in form else 1
    return scale * (frame - frame.reindex(frame.index - lag).to_numpy())
