"""The reader's entry points, and the choice of sheet."""

import re
import warnings
from numbers import Integral

import pandas as pd

from macrolab.checks import one_of, whole_number
from macrolab.errors import MacrolabError, shorten

from ..frequencies import frequency_letter
from .axis import Axis, find_axis
from .files import Source, content_of, grids_of
from .grid import Grid, listed, quoted
from .numerals import is_number
from .reading import AmbiguousFileError, Log, Options, Reading
from .stamps import stamp_of
from .table import frame_of

_GARBLED = re.compile(r"[^\x00-\x7f]{4}")
_SHOWN_CELLS = 4
_SEARCHED_CELLS = 200


def read_series(
    source: Source,
    *,
    decimal: str | None = None,
    day_first: bool | None = None,
    frequency: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    r"""The series in a CSV, TSV, xlsx or xls file: floats on a PeriodIndex, oldest first, a column a series.

    `source` is a path, bytes or an open file. The layout is worked out from the file, and `attrs["reading"]` of the
    result says how. Where the file is ambiguous, the error names the argument that settles it:

    - `decimal`: "." or ",";
    - `day_first`: whether 03/04/2020 is in April;
    - `frequency`: "Y", "Q", "M", "W" or "D". It selects among mixed periods or says what dates stand for, and never
      averages (`to_frequency` does);
    - `sheet`: a name, or a position from 0;
    - `encoding`: for text in a code page other than the western or the Cyrillic.

    A decision that the file suggests but does not prove comes with a warning.

    >>> read_series("Data;PIB\n1996 T2;1.234,5\n1996 T1;1.230,0\n".encode())
               PIB
    period
    1996Q1  1230.0
    1996Q2  1234.5
    """
    reading = inspect_file(
        source, decimal=decimal, day_first=day_first, frequency=frequency, sheet=sheet, encoding=encoding
    )
    for doubt in reading.doubts:
        warnings.warn(doubt, stacklevel=2)
    return reading.data


def inspect_file(
    source: Source,
    *,
    decimal: str | None = None,
    day_first: bool | None = None,
    frequency: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Reading:
    r"""As `read_series`, but returns the data together with the account of how they were read.

    >>> print(*inspect_file(b"date,x\n2020-03-31,1.5\n2020-06-30,..\n2020-09-30,2\n").notes, sep="\n")
    1 quarterly series, 2020Q1 to 2020Q3 (3 periods).
    Text in UTF-8, separated by commas.
    Periods run down the rows, in column 1.
    Numbers have a decimal point.
    Read as missing: '..'.
    The dates stand for quarterly periods, each the one that it falls in.
    """
    options = _checked_options(decimal, day_first, frequency)
    if encoding is not None and not isinstance(encoding, str):
        raise MacrolabError(f'encoding must be a name such as "cp1250", not {shorten(repr(encoding))}.')
    sheets: list[str] = []

    def choose(names: list[str]) -> list[str]:
        sheets.extend(names)
        return names if sheet is None else [_named_sheet(sheet, names)]

    grids = grids_of(content_of(source), choose, encoding)
    if not sheets and sheet not in (None, 0):
        raise MacrolabError("The file is text and has no sheets. Leave sheet= out.")
    name, axis = _sheet_with_series(grids)
    log = Log()
    log.note(f"{axis.grid.description}{f', sheet {quoted(name)}' if name else ''}.")
    data = frame_of(axis, options, log)
    if encoding is None and "Windows-1252" in axis.grid.description and any(map(_GARBLED.search, data.columns)):
        log.doubt('The names look garbled. Save the file as UTF-8, or name its code page, as in encoding="cp932".')
    data.attrs["reading"] = "\n".join([*log.notes, *log.doubts])
    return Reading(data, tuple(log.notes), tuple(log.doubts), tuple(sheets))


def _checked_options(decimal: object, day_first: object, frequency: object) -> Options:
    if decimal is not None and not (isinstance(decimal, str) and decimal in (".", ",")):
        raise MacrolabError(f'decimal must be "." or ",", not {shorten(repr(decimal))}.')
    if day_first is not None and not pd.api.types.is_bool(day_first):
        raise MacrolabError(f"day_first must be True or False, not {shorten(repr(day_first))}.")
    return Options(
        decimal,
        None if day_first is None else bool(day_first),
        None if frequency is None else frequency_letter(frequency),
    )


def _named_sheet(sheet: object, names: list[str]) -> str:
    if isinstance(sheet, Integral):
        return names[whole_number("sheet", sheet, 0, len(names) - 1)]
    alike = [name for name in names if name.strip().casefold() == str(sheet).strip().casefold()]
    return alike[0] if len(alike) == 1 else one_of("sheet", sheet, names)


def _sheet_with_series(grids: dict[str, Grid]) -> tuple[str, Axis]:
    found = {name: axis for name, grid in grids.items() if (axis := find_axis(grid))}
    if not found:
        raise _nothing_found(list(grids.values()))
    # A list of contents may hold a few dates of release, but they are not evenly spaced.
    found = {name: axis for name, axis in found.items() if axis.regularity >= 0.5} or found
    if len(found) > 1:
        raise AmbiguousFileError(
            f"Several sheets hold series: {listed(map(quoted, found))}. "
            f'Pass the one you want, as in sheet="{next(iter(found))}".',
            "sheet",
            found,
        )
    return next(iter(found.items()))


def _nothing_found(grids: list[Grid]) -> MacrolabError:
    cells = [
        cell
        for grid in grids
        for column in grid.columns[:_SEARCHED_CELLS]
        for cell in column[:_SEARCHED_CELLS]
        if cell != ""
    ]
    if not cells:
        return MacrolabError("The file is empty. Download or save it again.")
    if formula := next((cell for cell in cells if str(cell).startswith("=")), None):
        return MacrolabError(
            f"No dates with numbers beside them were found, and formulas such as {quoted(formula)} are never "
            "calculated here. Open the file in a spreadsheet and save it again."
        )
    dates = [cell for cell in cells if (stamp := stamp_of(cell)) and stamp.year]
    if len(dates) > 1 and all(stamp_of(cell) for cell in cells if is_number(cell)):
        return MacrolabError(
            f"The file has dates, such as {quoted(dates[0])}, but no numbers beside them. "
            "Check that the download includes the values, with no text in their cells."
        )
    return MacrolabError(
        f"No dates with numbers beside them were found; the file begins {listed(map(quoted, cells[:_SHOWN_CELLS]))}. "
        "It needs a column or a row of periods, written like 1996, 1996Q1, 1996-03 or 31/03/1996."
    )
