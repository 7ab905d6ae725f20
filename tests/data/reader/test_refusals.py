"""Faulty, ambiguous and oversized files get a message that names the row or the cause."""

import gzip
import io
import random
import tracemalloc
import warnings
import zipfile

import pytest
from spreadsheets import xls, xlsx

from macrolab import MacrolabError, read_series
from macrolab.data import AmbiguousFileError
from macrolab.data.reader import limits

TABLE = [["year", "x"], [2001, 1.5], [2002, 2.5]]

FAULTS = {
    "duplicate": (b"t,x\n2001Q1,1\n2001Q2,2\n2001Q2,3\n2001Q3,4", r"2001Q2 is duplicated.*row 3.*row 4"),
    "identical duplicate": (b"year,x\n2001,1\n2002,2\n2002,2\n2003,4", r"2002 is duplicated.*row 3.*row 4"),
    "duplicate across": (b",2001,2002,2002,2003\nx,1,2,3,4", r"2002 is duplicated.*column 3.*column 4"),
    "duplicate in a long file": (b"geo,year,value\nA,2001,1\nA,2002,2\nB,2001,3\nB,2002,4\nB,2002,5", "for 'B'.*row 6"),
    "duplicate beside a note": (b"t,x,who\n2001,1,a\n2002,2,a\n2002,3,b\n2003,4,a\n2004,5,a", "duplicated"),
    "text": (b"t,x\n2001,1\n2002,abc\n2003,3", r"'abc' \(row 3, column 2\) is not a number"),
    "text first": (b"t,x,y\n2001,1,abc\n2002,2,5\n2003,3,6", r"'abc' \(row 2, column 3\)"),
    "text across": (b",2001,2002,2003\nx,1,2,3\ny,1,1O,3", r"'1O' \(row 3, column 3\)"),
    "a scale is no flag": (b"t,x\n2001,900\n2002,1.2k\n2003,3", "'1.2k'"),
    "mistyped period": (b"t,x\n2001Q1,1\n2001Q5,2\n2001Q3,3", "row 3.*'2001Q5' is not a period"),
    "mistyped last period": (b"t,x\n2001Q1,1\n2001Q2,2\n2OO1Q3,3", "row 4"),
    "no period": (b"t,x\n2001Q1,1\n,2\n2001Q3,3", "row 3.*period is missing"),
    "both decimal marks": (b"t;x\n2001;1,5\n2002;2.5", "needs a decimal point.*needs a decimal comma"),
    "both orders of day and month": (b"t,x\n13/01/2020,1\n01/14/2020,2", "same way"),
    "unquoted decimal commas": (b"t,x\n2001,1,5\n2002,1,6", "3 cells in row 2"),
    "a second table": (b"t,x\n2001,1\n2002,2\n\nt,y\n2003,7\n2004,8", "row 5.*another table"),
    "open quote": (b't,x\n2001,"1\n2002,2\n2003,3\n', "row 2 a quotation mark"),
    "short year first": (b"t,x\n20/01/31,1\n20/02/29,2\n20/03/31,3", "year first"),
    "half-years": (b"t,x\n2001-S1,1\n2001-S2,2", "half-year"),
    "no dates": (b"a,b\n1.5,2.5\n1.6,2.7", "No dates"),
    "no numbers": (b"t,x\n2001Q1,\n2001Q2,", "no numbers"),
    "empty": (b"", "empty"),
    "blank": (b" \r\n\r\n", "empty"),
    "empty workbook": (xlsx(Data=[]), "empty"),
    "PDF": (b"%PDF-1.7\n1 0 obj", "a PDF"),
    "JSON": (b'{"2001": 1}', "JSON"),
    "error page": (b"<!DOCTYPE html><p>Not found", "no table"),
    "page cut short": (b"<table><tr><td>2001<td>1<tr><td>2002<td>2", "middle of a table"),
    "binary": (bytes(range(256)), "neither text nor a workbook"),
    "workbook cut short": (xlsx(Data=TABLE)[:900], "damaged"),
    "formula": (xlsx(Data=[*TABLE, [2003, "=B3*2"]]), "row 4.*never calculated"),
    "no file": ("nowhere.csv", "no file 'nowhere.csv'"),
    "no source": (None, "path of a file or its bytes"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named(fault):
    source, message = FAULTS[fault]
    with pytest.raises(MacrolabError, match=message):
        read_series(source)


@pytest.mark.parametrize(
    ("content", "option", "answer", "last"),
    [
        (b"t\tx\n2001\t1.234\n2002\t2.345", "decimal", ",", ("2002", 2345)),
        (b"Data;Euribor (%)\n01/2023;2.345\n02/2023;2.640", "decimal", ".", ("2023-02", 2.64)),
        (b"Date;Credit (millions)\n01/2023;81,342\n02/2023;76,370", "decimal", ".", ("2023-02", 76370)),
        (b"t;x\n2001;2,34\n2002;2,35\n2003;2.345", "decimal", ",", ("2003", 2345)),
        (b"t,x\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3", "day_first", True, ("2020-03", 3)),
        (b"t,x\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3", "day_first", False, ("2020-01-03", 3)),
        (b"t,x\n2020,5\n2020 Q1,1\n2020 Q2,2", "frequency", "Y", ("2020", 5)),
        (b"t,x\n2020-03-31,5", "frequency", "Q", ("2020Q1", 5)),
        (xls(A=TABLE, B=[*TABLE, [2003, 9]]), "sheet", "B", ("2003", 9)),
    ],
    ids=range(9),
)
def test_an_ambiguity_is_asked_about_and_the_answer_settles_it(content, option, answer, last):
    with pytest.raises(AmbiguousFileError, match=f"{option}=") as raised:
        read_series(content)
    assert raised.value.option == option
    assert answer in raised.value.choices
    frame = read_series(content, **{option: answer})
    assert (str(frame.index[-1]), frame.iloc[-1, 0]) == last


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": ";"}, "decimal must be"),
        ({"decimal": ","}, "not a number under"),
        ({"day_first": "yes"}, "True or False"),
        ({"frequency": "hourly"}, "no frequency"),
        ({"frequency": "Q"}, "to_frequency"),
        ({"sheet": "Data"}, "no sheets"),
        ({"encoding": "morse"}, "cannot be decoded"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(MacrolabError, match=message):
        read_series(b"t,x\n2020-04,1.5\n2020-05,2.5\n2020-06,3.5", **options)


def workbook_with(change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx(Data=TABLE))) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return file.getvalue()


OVERSIZED = {
    "file": lambda: b"1" * (limits.MAX_FILE_BYTES + 1),
    "workbook": lambda: workbook_with(lambda sheet: sheet + b" " * limits.MAX_UNPACKED_BYTES),
    "far cell": lambda: workbook_with(lambda sheet: sheet.replace(b'r="3"', b'r="900"').replace(b'"B3"', b'"XFD900"')),
    "merged cell": lambda: b"<table><tr><td colspan=999999999>1</table>",
    "rows": lambda: b"1\n" * (limits.MAX_ROWS + 2),
}


@pytest.mark.parametrize("kind", OVERSIZED)
def test_what_is_past_a_limit_is_refused_before_it_is_unpacked(kind):
    content = OVERSIZED[kind]()
    tracemalloc.start()
    try:
        with pytest.raises(MacrolabError, match="the limit of"):
            read_series(content)
        assert tracemalloc.get_traced_memory()[1] < limits.MAX_FILE_BYTES
    finally:
        tracemalloc.stop()


def test_gzip_is_unpacked_no_further_than_the_limit():
    with pytest.raises(MacrolabError, match="unpacks to more"):
        read_series(gzip.compress(bytes(limits.MAX_UNPACKED_BYTES + 1), 1))


def test_a_damaged_file_gives_series_or_a_message_and_never_a_traceback():
    pick, outcomes = random.Random(0), set()
    pieces = [*'",;\n\t .-:0129Q', "2001", "abril", "1/2/03", "\0", "é"]
    for _ in range(250):
        text = list("Title\nyear;quarter;geo;value\n2001;3;A;1,5\n2001;4;A;2,5 p\n2002;1;A;..\n2001;3;B;1.234\nSource")
        for _ in range(pick.randint(1, 5)):
            at = pick.randrange(len(text))
            text[at : at + pick.randint(0, 3)] = pick.choice(pieces)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                outcomes.add(read_series("".join(text).encode()).index.is_monotonic_increasing)
            except MacrolabError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}
