"""The horizontal axis: numbers, periods or categories, all placed on one number line."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_PERIODS_A_YEAR = {"Y": 1, "Q": 4, "M": 12}
_DAYS_A_YEAR = 365.2425


@dataclass
class HorizontalAxis:
    """Turns each mark's `x` into positions, and remembers what they stood for.

    `kind` is "number", "integer", "category", or a calendar: "Y", "Q", "M" or "D". Dates sit at decimal years.
    """

    kind: str = ""
    categories: dict[str, int] = field(default_factory=dict)

    def place(self, values: Any) -> NDArray[np.float64]:
        if isinstance(getattr(values, "dtype", None), pd.PeriodDtype):
            return self._place_periods(pd.PeriodIndex(values))
        array = np.atleast_1d(np.asarray(values))
        if array.dtype.kind in "iufb":
            self._note("integer" if array.dtype.kind != "f" else "number")
            return array.astype(float)
        if array.dtype.kind == "M" or isinstance(array[0], pd.Timestamp):
            return self._place_periods(pd.DatetimeIndex(array).tz_localize(None).to_period("D"))
        if isinstance(array[0], pd.Period):
            return self._place_periods(pd.PeriodIndex(array))
        if not any(isinstance(each, str) for each in array):
            return self.place(array.astype(float))
        self.kind = "category"
        return np.array([self.categories.setdefault(str(each), len(self.categories)) for each in array], dtype=float)

    def place_guide(self, values: Any) -> NDArray[np.float64]:
        """Positions of a rule, note or range, which have no say in whether the axis counts in whole numbers."""
        kind = self.kind
        positions = self.place(values)
        if self.kind in ("number", "integer"):
            self.kind = kind
        return positions

    def names(self, positions: NDArray[np.float64]) -> list[Any]:
        """What each position stood for."""
        if self.kind == "category":
            known = list(self.categories)
            return [known[int(at)] if at in range(len(known)) else at for at in positions]
        if self.kind in _PERIODS_A_YEAR:
            ordinals = np.rint((positions - 1970) * _PERIODS_A_YEAR[self.kind]).astype(int)
            return list(pd.PeriodIndex.from_ordinals(ordinals, freq=self.kind).astype(str))
        if self.kind == "D":
            return list(np.rint((positions - 1970) * _DAYS_A_YEAR).astype(int).astype("datetime64[D]").astype(str))
        return positions.astype(int).tolist() if self.kind == "integer" else positions.tolist()

    def _note(self, kind: str) -> None:
        if self.kind in ("", "integer"):
            self.kind = kind

    def _place_periods(self, periods: pd.PeriodIndex) -> NDArray[np.float64]:
        calendar = periods.freqstr.split("-")[0]
        if calendar in _PERIODS_A_YEAR:
            self.kind = calendar
            return 1970 + periods.asi8 / _PERIODS_A_YEAR[calendar]
        self.kind = "D"
        return 1970 + periods.asfreq("D").asi8 / _DAYS_A_YEAR
