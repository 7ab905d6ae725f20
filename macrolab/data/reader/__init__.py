"""Reads time series from a file as it was downloaded or typed.

The work goes in stages, a module each: bytes to grids of cells (`files`, `text`, `markup`), the cells that hold the
periods (`axis`, `stamps`), the rows and columns that they date (`body`, `stacking`, `names`), the meaning of periods
and numbers (`periods`, `values`, `numerals`), and the frame (`table`).
"""

from .read import inspect_file, read_series
from .reading import AmbiguousFileError, Reading

__all__ = ["AmbiguousFileError", "Reading", "inspect_file", "read_series"]
