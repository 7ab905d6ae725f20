"""One small file for each layout that portals and people use. The numbers are invented."""

import gzip
import io
import zipfile
from datetime import date
from textwrap import dedent

import numpy as np
import pandas as pd
import pytest
from spreadsheets import delimited, xls, xlsx

from macrolab import read_series
from macrolab.data import inspect_file

nan = np.nan
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def layout(name, text, first, series, **options):
    return pytest.param(dedent(text).lstrip("\n").encode(), first, series, options, id=name)


LAYOUTS = [
    layout("long with flags", """
        "LOCATION","INDICATOR","FREQUENCY","TIME","Value","Flag Codes"
        "AUS","CPI","Q","2019-Q4",1.5,
        "AUS","CPI","Q","2020-Q1",-0.25,"B"
        "PRT","CPI","Q","2019-Q4",0.5,
        "PRT","CPI","Q","2020-Q1",0.75,"E"
        """, "2019Q4", {"AUS": [1.5, -0.25], "PRT": [0.5, 0.75]}),
    layout("long with a base year, a scale and the period twice", """
        LOCATION,Country,TIME,Period,PowerCode Code,Reference Period,Value,Flags
        PRT,Portugal,2019-Q4,Q4-2019,6,2015,201.5,
        PRT,Portugal,2020-Q1,Q1-2020,6,2015,195.5,Provisional value
        ESP,Spain,2019-Q4,Q4-2019,6,2016,1201.5,
        ESP,Spain,2020-Q1,Q1-2020,6,2016,1195.5,
        """, "2019Q4", {"Portugal": [201.5, 195.5], "Spain": [1201.5, 1195.5]}),
    layout("long in no order", """
        REF_AREA,Reference area,TIME_PERIOD,Time period,OBS_VALUE,Observation value,OBS_STATUS,DECIMALS,BASE_PER
        USA,United States,2023-Q3,,8.5,,A,1,2015
        PRT,Portugal,2023-Q2,,4.5,,A,1,2015
        USA,United States,2023-Q1,,6.5,,A,1,2015
        USA,United States,2023-Q2,,7.5,,A,1,2015
        PRT,Portugal,2023-Q1,,3.5,,E,1,2015
        """, "2023Q1", {"United States": [6.5, 7.5, 8.5], "Portugal": [3.5, 4.5, nan]}),
    layout("long, with series that do not overlap", """
        geo,year,value
        US,2001,1.5
        US,2002,1.6
        PT,2003,7.5
        PT,2004,7.6
        """, "2001", {"US": [1.5, 1.6, nan, nan], "PT": [nan, nan, 7.5, 7.6]}),
    layout("long with numbered series and month ends", """
        #Série;Descrição;Unidade;Período de referência;Valor;Estado
        5701;IPC total;Percentagem;2020-02-29;0.4;Definitivo
        5701;IPC total;Percentagem;2020-01-31;0.8;Definitivo
        5702;IPC energia;Percentagem;2020-01-31;1.8;Provisório
        5702;IPC energia;Percentagem;2020-02-29;1.4;Provisório
        """, "2020-01", {"IPC total": [0.8, 0.4], "IPC energia": [1.8, 1.4]}),
    layout("quarters among months, all written as dates", """
        Series;Date;Value
        Prices;2020-01-31;1.5
        Prices;2020-02-29;2.5
        Prices;2020-03-31;3.5
        Prices;2020-04-30;4.5
        Prices;2020-05-31;5.5
        GDP;2019-12-31;50.5
        GDP;2020-03-31;51.5
        """, "2019Q4", {"GDP": [50.5, 51.5]}, frequency="Q"),
    layout("headings over five rows, newest first", """
        Data Source: a warehouse
        ,ICP.M.U2.N,ICP.M.PT.N
        ,"Prices, euro area","Prices, Portugal"
        Collection:,Average (A),Average (A)
        Period\\Unit:,[Percentage change],[Percentage change]
        2021Apr,1.6,-0.1
        2021Mar,1.3,-
        """, "2021-03", {"Prices, euro area": [1.3, 1.6], "Prices, Portugal": [nan, -0.1]}),
    layout("details above the periods, dates among them", """
        Name of series,Call rate
        Start of the series,1998/01
        Last update,2023/03/01
        1998/01,0.49
        1998/02,0.43
        1998/03,0.44
        """, "1998-01", {"Call rate": [0.49, 0.43, 0.44]}),
    layout("merged periods, codes and columns of flags", """
        Taxa de desemprego; Trimestral;
        Extraído em 02 de Julho de 2023 (13:49:50);
        ;
        Período de referência;Local;;Sexo;
        ;;;H;;M;
        1.º Trimestre de 2023;Portugal;PT;6,8;;7,6;
        ;Norte;11;6,9;§;7,7;
        4.º Trimestre de 2022;Portugal;PT;5,8;*;7,1;
        ;Norte;11;x;;7,2;
        ;
        Última atualização: 10 de maio de 2023;
        """, "2022Q4",
        {"Portugal | H": [5.8, 6.8], "Portugal | M": [7.1, 7.6], "Norte | H": [nan, 6.9], "Norte | M": [7.2, 7.7]}),
    layout("merged periods across", """
        Local;2.º Trimestre de 2023;;1.º Trimestre de 2023;
        ;H;M;H;M
        Portugal;2 501,1;2 478,3;2 480,1;2 444,6
        """, "2023Q1", {"H": [2480.1, 2501.1], "M": [2444.6, 2478.3]}),
    layout("across, with flags after numbers", """
        freq,geo\\TIME_PERIOD\t1980-01 \t1980-02 \t1980-03
        M,AT\t: \t8.25 e\t8.5
        M,BE\t11.5 bp\t: c\t12.25
        """, "1980-01", {"M,AT": [nan, 8.25, 8.5], "M,BE": [11.5, nan, 12.25]}),
    layout("across, under titles and with a last column of years", """
        "Last Updated Date","2017-04-27",

        "Country Name","Country Code","2019","2020","2021","Estimates start after"
        "Aruba","ABW","","1.25","2.5","2020"
        "Brazil","BRA","1,001.5","..","3","2021"
        """, "2019", {"Aruba": [nan, 1.25, 2.5], "Brazil": [1001.5, nan, 3]}),
    layout("years over quarters", """
        Line,,2021,2021,2022,2022
        Line,,Q3,Q4,Q1,Q2
        1,GDP,1.5,2.5,3.5,4.5
        """, "2021Q3", {"GDP": [1.5, 2.5, 3.5, 4.5]}),
    layout("sections across", """
        ,2001,2002
        Portugal,,
        GDP,1,2
        Spain,,
        GDP,7,8
        """, "2001", {"Portugal | GDP": [1, 2], "Spain | GDP": [7, 8]}),
    layout("sections down", "date,value\nPortugal,\n2001,1\n2002,2\nSpain,\n2001,7\n2002,8", "2001",
        {"Portugal": [1, 2], "Spain": [7, 8]}),
    layout("a year a row", "Year,Q1,Q2,Q3,Q4,Annual\n2001,1,2,3,4,10\n2002,5,6,7,8,26", "2001Q1",
        {"value": range(1, 9)}),
    layout("the year written once", "ano;trim;pib\n1996;3;1,5\n;4;2,5\n1997;1;3,5", "1996Q3", {"pib": [1.5, 2.5, 3.5]}),
    layout("roman quarters", "t,x\n1996 III,1\nIV,2\n1997 I,3", "1996Q3", {"x": [1, 2, 3]}),
    layout("a code beside the label", """
        Trimestre (Código);Trimestre;Variável;Valor
        199604;4º trimestre 1996;PIB;3,5
        199701;1º trimestre 1997;PIB;4,5
        """, "1996Q4", {"PIB": [3.5, 4.5]}),
    layout("rolling quarters", "t;u\njan-fev-mar 2012;8,5\nfev-mar-abr 2012;7,5", "2012-03", {"u": [8.5, 7.5]}),
    layout("quarters named by their months", "t,u\nOct-Dec 2011,8\nJan-Mar 2012,7", "2011Q4", {"u": [8, 7]}),
    layout("October shown as .1", "t,x\n1996.09,1\n1996.1,2\n1996.11,3", "1996-09", {"x": [1, 2, 3]}),
    layout("October among unpadded months", "t,x\n1996.9,1\n1996.1,2\n1996.11,3\n1996.12,4\n1997.1,5", "1996-09",
        {"x": range(1, 6)}),
    layout("fractions of a year", "time,x\n1996.5,1\n1996.75,2\n1997,3\n1997.25,4", "1996Q3", {"x": range(1, 5)}),
    layout("values that look like years", "year,pop\n2001,1990\n2002,1991\n2003,1992", "2001",
        {"pop": [1990, 1991, 1992]}),
    layout("marks before and after numbers", "Anos;PIB\n1960;┴ 1.234,5\n1961;Pro 2,5\n1962;3,5 Po\n1963;(4,5)", "1960",
        {"PIB": [1234.5, 2.5, 3.5, -4.5]}),
    layout("a separator line", "sep=|\nyear|a;b\n2001|1,5\n2002|2,5", "2001", {"a;b": [1.5, 2.5]}),
    layout("row numbers, notes and an average", ",year,x,Notes\n1,2001,1,\n2,2002,3,strike\n,Average,2,", "2001",
        {"x": [1, 3]}),
    layout("two tables side by side", "year,a,,year,b\n2001,1,,2002,7\n2002,2,,2003,8", "2001",
        {"a": [1, 2, nan], "b": [nan, 7, 8]}),
    layout("one frequency of several", "Title,u\n2020,5\n2021,6\n2021 Q1,1\n2021 Q2,2\n2021 JAN,9", "2021Q1",
        {"u": [1, 2]}, frequency="Q"),
    layout("passing a thousand", "Data;x\n2001;950\n2002;987\n2003;1.023", "2001", {"x": [950, 987, 1023]}),
    layout("countries that look like months", "country,year,value\nMAR,2001,1\nMAR,2002,2\nAGO,2001,3\nAGO,2002,4",
        "2001", {"MAR": [1, 2], "AGO": [3, 4]}),
    layout("a series named like a unit of time", "t,mm\n2001,480\n2002,520", "2001", {"mm": [480, 520]}),
    layout("more prose than data", "t,x\n2001,1\n2002,2\n\n" + "See the notes of 2015 and 2016\n" * 9, "2001",
        {"x": [1, 2]}),
    layout("names after the periods", "2001,2002,country\n1.5,2.5,Peru\n3.5,4.5,Chad", "2001",
        {"Peru": [1.5, 2.5], "Chad": [3.5, 4.5]}),
    layout("one name typed two ways", "geo,t,x\nSa\u0303o\u00a0Tomé,2001,1\nSão Tomé,2002,2\nPeru,2001,3\nPeru,2002,4",
        "2001", {"São Tomé": [1, 2], "Peru": [3, 4]}),
    layout("an absent quarter", "t,x\n2001Q1,1\n2001Q2,2\n2001Q4,4", "2001Q1", {"x": [1, 2, nan, 4]}),
    layout("columns lined up with spaces", "obs      x     y\n1996:4  1.5  10.5\n1997:1  2.5   9.5", "1996Q4",
        {"x": [1.5, 2.5], "y": [10.5, 9.5]}),
    layout("a web page with merged cells", """
        <html><style>td {}</style><table><tr><th rowspan=2>Country<th colspan="2">2020<th>2021
        <tr><th>Q3<th>Q4<th>Q1<tr><td>C&ocirc;te d'Ivoire<td>1&nbsp;001.5<sup>2</sup><td>..<td><b>3</b></table>
        """, "2020Q3", {"Côte d'Ivoire": [1001.5, nan, 3]}),
    layout("Excel 2003 XML", """
        <?xml version="1.0"?><Workbook><Worksheet ss:Name="Data"><Table>
        <Row><Cell><Data ss:Type="String">year</Data></Cell><Cell ss:Index="3"><Data>x</Data></Cell></Row>
        <Row><Cell><Data>2001</Data></Cell><Cell/><Cell><Data ss:Type="Number">1.234</Data></Cell></Row>
        <Row><Cell><Data>2002</Data></Cell><Cell ss:Index="3"><Data ss:Type="Number">2.345</Data></Cell></Row>
        </Table></Worksheet></Workbook>
        """, "2001", {"x": [1.234, 2.345]}),
]  # fmt: skip


def assert_read(frame, first, series):
    expected = pd.DataFrame(series, dtype=float)
    expected.index = pd.period_range(pd.Period(first), periods=len(expected), name="period")
    pd.testing.assert_frame_equal(frame, expected)


@pytest.mark.parametrize(("content", "first", "series", "options"), LAYOUTS)
def test_layout(content, first, series, options):
    assert_read(read_series(content, **options), first, series)


def test_a_thousands_mark_inferred_from_the_units_comes_with_a_warning():
    content = "Data;Crédito - R$ (milhões)\n03/2011;81.342 \n04/2011;76.370 \nFonte;BCB\n".encode("latin-1")
    with pytest.warns(UserWarning, match="'81.342' .* was read as 81342"):
        assert_read(read_series(content), "2011-03", {"Crédito - R$ (milhões)": [81342, 76370]})
    assert read_series(content, decimal=".").iloc[0, 0] == 81.342


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("t,x\n2001,1\n2002,-999\n2003,2", "marks a missing value"),
        ("t,x\n2001Q1,1\n2001Q2,2\n2010Q3,3\n2001Q4,4", "absent from the file"),
        ("t,x\n2001,1\n2002,2\nNew base,\n2003,7", "straight through 'New base'"),
        ("t,x\n2001,1\n2002,2\nOur forecast,3", "'Our forecast' is not a period"),
        ("t,x,y\n2001,1,10\n2002,20\n2003,3,30", "Row 3 has fewer cells"),
        ("t,x\nJan 15,1\nJan 16,2\nJan 17,3", "If it is a day"),
        ("year,1,2,3,4\n2001,5,6,7,8\n2002,5,6,7,9", "parts of the year"),
        ("t,x\n2001,1\n2002,2\n,3", "row 4 have no period"),
    ],
)
def test_what_deserves_a_second_look_is_said(text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read_series(text.encode())


def test_a_stray_byte_does_not_spoil_the_other_names():
    content = "t,Produção,Preços,Salário,".encode() + b"Cr\xe9dito\n2001,1,2,3,4\n2002,1,2,3,4"
    assert list(read_series(content)) == ["Produção", "Preços", "Salário", "Crédito"]


def test_an_unknown_code_page_is_pointed_out():
    content = "t,国内総生産\n2001,1\n2002,2".encode("cp932")
    with pytest.warns(UserWarning, match="garbled"):
        read_series(content)
    assert list(read_series(content, encoding="cp932")) == ["国内総生産"]


def test_daily_data_keep_only_their_own_days():
    frame = read_series(b"DATE,r\n2021-01-07,1.5\n2021-01-08,.\n2021-01-11,2.5\n2021-01-12,3")
    assert list(frame.index.day) == [7, 8, 11, 12]
    assert frame.index.freqstr == "D"


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_a_contents_sheet_is_passed_over_and_date_cells_stand_for_quarters(workbook):
    contents = [["Table", "Released", "Series"], ["GDP", date(2023, 3, 8), 1]]
    rows = [["", "GDP"], [date(2020, 3, 31), 1.234], [date(2020, 6, 30), 2.345]]
    reading = inspect_file(workbook(Contents=contents, Data=rows))
    assert_read(reading.data, "2020Q1", {"GDP": [1.234, 2.345]})
    assert reading.sheets == ("Contents", "Data")
    assert "sheet 'Data'" in reading.data.attrs["reading"]


ROWS = [["year", "Выпуск"], [2001, 1.5], [2002, 2.5]]


def zipped(content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("about.csv", "Code,Meaning\nx,output")
        archive.writestr("data.csv", content)
    return file.getvalue()


@pytest.mark.parametrize(
    "source",
    [
        delimited(ROWS, encoding="cp1251"),
        delimited(ROWS, "\t", "utf-16-be"),
        delimited(ROWS, lineterminator="\r"),
        gzip.compress(delimited(ROWS), mtime=0),
        zipped(delimited(ROWS)),
        xlsx(Pasted=[[",".join(map(str, row))] for row in ROWS]),
        io.BytesIO(delimited(ROWS)),
        io.StringIO(delimited(ROWS).decode()),
    ],
    ids=["cp1251", "utf-16", "old mac", "gzip", "zip", "lines in one column", "open file", "open text"],
)
def test_every_wrapping_gives_the_same_series(source):
    assert_read(read_series(source), "2001", {"Выпуск": [1.5, 2.5]})


@pytest.mark.parametrize(
    ("page", "name"),
    [
        ("cp1252", "Produção, preços de 2015 (m², €), 1º trimestre"),
        ("cp1252", "Crédit à l’économie, Côte d’Ivoire, Curaçao, Türkiye"),
        ("cp1252", "Año, São Tomé e Príncipe, España"),
        ("cp1252", "Österreich, Größe, £ million"),
        ("cp1252", "Genève, Málaga"),
        ("cp1252", "Società è più"),
        ("cp1250", "Ceny żywności, wartość"),
        ("cp1250", "Hrubý domácí produkt, běžné ceny, čtvrtletí"),
        ("cp1251", "Валовой внутренний продукт"),
        ("cp1253", "Δείκτης τιμών καταναλωτή"),
        ("cp1254", "Tüketici fiyatı, değişim"),
    ],
)
def test_names_survive_their_code_page(page, name):
    assert list(read_series(delimited([["year", name], [2001, 1.5], [2002, 2.5]], encoding=page))) == [name]


def test_the_content_decides_the_format_and_not_the_name(tmp_path):
    (tmp_path / "data.xls").write_bytes(delimited(ROWS, "\t"))
    assert_read(read_series(tmp_path / "data.xls"), "2001", {"Выпуск": [1.5, 2.5]})


def test_names_stay_text():
    names = ["<b>x</b>", "$x_{$", "=1+1"]
    reading = inspect_file(delimited([["year", *names], [2001, 1, 2, 3], [2002, 4, 5, 6]]))
    assert list(reading.data) == names
    assert "&lt;b&gt;x&lt;/b&gt;" in reading._repr_html_()
