"""Random series, written in every supported form and read back."""

import csv
import random
import warnings

import numpy as np
import pandas as pd
import pytest
from spreadsheets import delimited, web_page, xls, xlsx

from macrolab import read_series
from macrolab.data import AmbiguousFileError

MONTHS = "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro"
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%b %d, %Y", "%Y%m%d", "%Y-%m-%dT00:00:00"]
WRITTEN = {
    "Y": ["{y}", "{y}*", "{y} [YR{y}]"],
    "Q": [
        *("{y}Q{q}", "{y}-Q{q}", "Q{q} {y}", "{y}:{q}", "{y} T{q}", "{q}T{y}", "{q}º trimestre {y}", "{y}q{q}"),
        *("{q}.º Trimestre de {y}", "Q{q}-{y}", "{y}.{q}", "{q}Q{yy}", "{y}|{q}", "{y}|Q{q}"),
    ],
    "M": [
        *("{y}.{m:02}", "{y}M{m:02}", "{y}M{m}", "{m:02}/{y}", "{y}{b}", "{mes} {y}", "{mes} de {y}", "{y}-{m:02}"),
        *("{y}{m:02}", "{b}-{yy}", "{y}:{m:02}", "{y} {b}", "{y}|{m}", "{y}|{mes}"),
    ],
    "W": [],
    "D": [],
}
FORMS = [(frequency, form) for frequency, forms in WRITTEN.items() for form in forms + DATES]
NAMES = ["PIB", "Consumo privado", "Preços, total", "M3", "<b>x</b>", "$x_{$", 'the "real" rate', "i", "Taxa; %"]


def period_cells(period, form, at_end):
    if form in DATES:
        return [(period.end_time if at_end else period.start_time).strftime(form)]
    fields = {"y": period.year, "yy": period.strftime("%y"), "q": period.quarter, "m": period.month}
    return form.format(**fields, b=period.strftime("%b"), mes=MONTHS.split()[period.month - 1]).split("|")


def random_frame(pick, frequency):
    length, start = pick.randint(14, 40), f"{pick.randint(1960, 2005)}-{pick.randint(1, 12)}-15"
    index = pd.period_range(start, periods=length, freq="W-SUN" if frequency == "W" else frequency, name="period")
    columns = {}
    for name in pick.sample(NAMES, pick.randint(1, 3)):
        centre, digits = pick.choice([0, 5, 100, 1990, 40_000, 3e6]), pick.randint(0, 4)
        columns[name] = [round(pick.gauss(centre, 2 + centre / 50), digits) for _ in index]
        columns[name][pick.randrange(1, length - 1)] = np.nan
    return pd.DataFrame(columns, index)


def written(pick, frame, form, decimal):
    thousands = pick.choice(["", "", " ", "\u00a0", "." if decimal == "," else ","])
    missing, flag = pick.choice(["", "..", ":", "-", "NA", "n.d.", "#N/A", "."]), pick.choice([" p", "*", " (e)", ""])
    container = pick.choice([delimited] * 5 + [xlsx, xls, web_page])
    typed = container in (xlsx, xls) and pick.random() < 0.7

    def number(value):
        if np.isnan(value) or typed:
            return missing if np.isnan(value) else value
        text = f"{value:,.4f}".rstrip("0").rstrip(".").translate({ord(","): thousands, ord("."): decimal})
        return text + flag * (pick.random() < 0.1)

    at_end = pick.random() < 0.5 or frame.index.freqstr == "W-SUN"
    dated = [(period_cells(period, form, at_end), list(map(number, row))) for period, row in frame.iterrows()]
    dated = dated[:: pick.choice([1, -1])]
    heads = ["Year", "Period"] if "|" in form else [pick.choice(["Date", "Período", "TIME_PERIOD"])]
    layout = pick.choice(["down", "across", "long"])
    if layout == "long":
        rows = [[name, *cells, values[at]] for at, name in enumerate(frame) for cells, values in dated]
        rows.insert(0, ["Series", *heads, "Value"])
    else:
        rows = [[*heads, *frame], *([*cells, *values] for cells, values in dated)]
    if layout == "across":
        rows = list(zip(*rows, strict=True))
    rows = [
        *pick.choice([[], [["National accounts, base 2016"], ["Extracted on 12/03/2023"], []]]),
        *rows,
        *pick.choice([[], [[], ["Source: invented for a test"], ["(1) Provisional since 2019"]]]),
    ]
    if container is delimited:
        separator, encoding = pick.choice(";,\t|"), pick.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
        return delimited(rows, separator, encoding, quoting=pick.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    return web_page(rows) if container is web_page else container(Contents=[["See the next sheet"]], Data=rows)


def round_trip(frequency, form, seed):
    pick = random.Random(f"{frequency}{form}{seed}")
    frame, decimal = random_frame(pick, frequency), pick.choice(".,")
    content = written(pick, frame, form, decimal)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            result = read_series(content)
        except AmbiguousFileError as question:
            # The only fair question: 01/01/1996, 01/01/1997 and the like settle themselves, and 1.234 need not.
            assert question.option == "decimal"
            result = read_series(content, decimal=decimal)
    pd.testing.assert_frame_equal(result, frame)


@pytest.mark.parametrize(("frequency", "form"), FORMS)
def test_what_is_written_is_read_back(frequency, form):
    for seed in range(4):
        round_trip(frequency, form, seed)
