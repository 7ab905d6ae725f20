"""Reading a file: ten times the rows should cost about ten times the time and the memory."""

import io
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from macrolab import MacrolabError, read_series
from macrolab.data.reader.limits import MAX_FILE_BYTES

from .measure import Comparison, seconds

ROWS = 2_000
ALLOWED = 13


def _frame(rows: int) -> pd.DataFrame:
    values = np.random.default_rng(0).normal(1000, 100, (rows, 4)).round(2)
    return pd.DataFrame(values, pd.date_range("1950-01-01", periods=rows, name="date"), list("abcd"))


def _down(rows: int) -> bytes:
    return _frame(rows).to_csv(sep=";", decimal=",", date_format="%d/%m/%Y").encode()


def _long(rows: int) -> bytes:
    return _frame(rows // 4).melt(var_name="series", ignore_index=False).to_csv().encode()


def _across(rows: int) -> bytes:
    values = np.random.default_rng(0).normal(size=(rows, 8)).round(2)
    return pd.DataFrame(values, [f"region {row}" for row in range(rows)], range(2000, 2008)).to_csv().encode()


def _workbook(rows: int) -> bytes:
    file = io.BytesIO()
    _frame(rows).to_excel(file)
    return file.getvalue()


def _peak_kib(content: bytes) -> float:
    tracemalloc.start()
    read_series(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1024


def _refuse(content: bytes) -> None:
    try:
        read_series(content)
    except MacrolabError:
        return
    raise AssertionError("A file past the limit was read.")


def run() -> Iterator[Comparison]:
    layouts = {"CSV": _down, "CSV in long format": _long, "CSV with periods across": _across, "xlsx": _workbook}
    for name, write in layouts.items():
        large, small = write(10 * ROWS), write(ROWS)
        work, peer = f"read {10 * ROWS:,} rows, {name}", f"{ROWS:,} rows"
        slow, quick = seconds(partial(read_series, large), partial(read_series, small), rounds=5, at_least=1)
        yield Comparison(work, slow, peer, quick, at_most=ALLOWED)
        yield Comparison(f"{work}: peak memory", _peak_kib(large), peer, _peak_kib(small), at_most=ALLOWED, unit="KiB")
    yield Comparison("refuse a file past the limit", *seconds(partial(_refuse, bytes(MAX_FILE_BYTES + 1))))
