"""Encodings, separators, number notations, workbook formats and limits."""

import datetime
import io
import pickle
import zipfile

import openpyxl
import pytest
import xlsxwriter

from mofl.files.cells.values import UnsettledNumberError, parse_number, parse_rating
from mofl.files.load import Source, load_problem
from mofl.model.checks import InputError
from tests.files.reading import INPUTS, entries, notes, saved, text, workbook

WORKBOOKS = INPUTS.parent / "workbooks"


def two_numbers(first, second, separator=";", **options):
    rows = [["", "P", "Q"], ["P", "", f'"{first}"'], ["Q", f'"{second}"', ""]]
    matrix = load_problem(flow=text("\n".join(map(separator.join, rows))), **options).objectives[0].matrix
    return matrix[0, 1], matrix[1, 0]


def rows_with(value):
    return [[None, "Dock", "Saw", "Café"], ["Dock", None, 1.234, 3], ["Saw", None, None, value], ["Café", 2]]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((each, "Café") for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le")),
        *((each, name) for each in ("cp1252", "mac_roman", "cp850") for name in ("Café", "Büro", "Almacén")),
        *(("cp1252", name) for name in ("Größe", "Öl–Lager", "Expedição", "Ä", "Bob’s", "Contrôle qualité", "m²")),
        ("cp1250", "Łożyska"),
        ("cp1251", "Склад сырья"),
        ("cp932", "倉庫と出荷"),
        ("gbk", "原料仓库"),
        ("gbk", "In → out"),
        ("euc_kr", "창고"),
    ],
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, name, line_end):
    content = line_end.join([f",{name},Saw", f"{name},0,5", "Saw,1,0"])
    assert load_problem(Source("a.csv", content.encode(encoding))).departments == (name, "Saw")


@pytest.mark.parametrize(
    ("first", "second", "values"),
    [
        ("1.200", "35,5", (1200, 35.5)),
        ("1,200", "35,5", (1.2, 35.5)),
        ("1,200", "35.5", (1200, 35.5)),
        ("1.200", "0.125", (1.2, 0.125)),
        ("1,200", "1,000,000", (1200, 1e6)),
        ("1.200", "1.234,5", (1200, 1234.5)),
        ("1 200", "1\u202f234,5", (1200, 1234.5)),
        ("1'200", "1’234.5", (1200, 1234.5)),
        ("1,2E+03", ",5", (1200, 0.5)),
        ("$1,200.00", "3 €", (1200, 3)),
        ("1,20,000", "+7", (120000, 7)),
        ("2,5", "3.5", (2.5, 3.5)),
        ("１２", "'5", (12, 5)),
    ],
)
def test_notations(first, second, values):
    assert two_numbers(first, second) == values


@pytest.mark.parametrize(("number", "separator"), [("1,200", ","), ("1,200", ";"), ("1.200", ";"), ("1.200", "\t")])
def test_a_number_that_the_file_cannot_settle_is_a_question(number, separator):
    with pytest.raises(UnsettledNumberError, match=r"from P to Q.*1200 or 1.2") as caught:
        two_numbers(number, 4, separator)
    assert pickle.loads(pickle.dumps(caught.value)).text == number
    for decimal, value in caught.value.readings.items():
        assert two_numbers(number, 4, separator, decimal=decimal) == (value, 4)
    assert sorted(caught.value.readings.values()) == [1.2, 1200]


def test_a_stray_byte_spoils_no_other_name():
    content = "From,To,Trips\nCafé,Büro,1\nBüro,Café,2\nCafé,".encode() + "Öl,3".encode("cp1252")
    problem = load_problem(Source("a.csv", content))
    assert problem.departments == ("Café", "Büro", "Öl")
    assert "a few bytes" in notes(problem)


def test_a_point_between_commas_is_a_decimal_point():
    assert two_numbers("1.414", 4, ",") == (1.414, 4)


def test_names_and_stored_numbers_do_not_settle_a_number():
    for source in (text(";1.5;B\n1.5;0;1,200\nB;3;0\n"), workbook(Data=rows_with("1,200"))):
        with pytest.raises(UnsettledNumberError):
            load_problem(flow=source)


@pytest.mark.parametrize("cell", ["1,2,3", "12 5", "1.2.3", "1_000", "0x10", "(5)", "5-7", "inf", "1,23.4", "½"])
def test_what_is_no_number_is_refused(cell):
    with pytest.raises(InputError, match="not a number"):
        two_numbers(cell, 4)


def test_single_cells():
    assert [parse_number(each, "x") for each in ("1,5", " 1.7 ", "1.234", "1 200", "", None, "-", 1.234)] == [
        *(1.5, 1.7, 1.234, 1200, 0, 0, 0, 1.234)
    ]
    assert [parse_rating(each, "x") for each in ("a", "E/2", "", "-1", "2,5")] == ["A", "E", "U", -1, 2.5]
    with pytest.raises(UnsettledNumberError, match=r"Saw to Lathe.*thousands or decimals"):
        parse_number("1,200", "Saw to Lathe")
    for cell in ("B", "AE", "A-E", "A/E"):
        with pytest.raises(InputError, match="not a rating"):
            parse_rating(cell, "x")
    with pytest.raises(InputError):
        parse_number(float("nan"), "x")


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_other_workbook_formats(ending):
    expected = entries(load_problem(workbook(Data=rows_with(8))))
    assert expected["Dock", "Saw"] == 1.234
    assert entries(load_problem(WORKBOOKS / f"sound.{ending}")) == expected
    with pytest.raises(InputError, match=r'"Data", cell D4.*Saw to Café.*broken formula'):
        load_problem(WORKBOOKS / f"broken.{ending}")


@pytest.mark.parametrize(
    ("value", "message"),
    [("#REF!", "#REF!"), ("=4+4", "without its value"), (True, "TRUE"), (datetime.date(2024, 1, 5), "2024-01-05")],
)
def test_a_faulty_cell_in_a_workbook_is_never_zero(value, message):
    with pytest.raises(InputError, match=f"cell D3: the entry from Saw to Café.*{message}"):
        load_problem(workbook(Data=rows_with(value)))


def test_formulas_count_by_their_saved_values():
    def with_formula(*value):
        with xlsxwriter.Workbook(data := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            for r, row in enumerate(rows_with(None)):
                sheet.write_row(r, 0, row)
            sheet.write_formula("D3", "=4+4", None, *value)
        return Source("book.xlsx", data.getvalue())

    assert entries(load_problem(with_formula(8)))["Saw", "Café"] == 8
    with pytest.raises(InputError, match="without its value"):
        load_problem(with_formula())


def test_uncalculated_totals_do_no_harm():
    rows = [[*row, *[None] * (4 - len(row)), "=SUM(B2:D2)"] for row in rows_with(8)]
    rows[0][-1] = "Total"
    problem = load_problem(workbook(Data=[*rows, ["Total", *["=SUM(B2:B4)"] * 4]]))
    assert problem.departments == ("Dock", "Saw", "Café")


def test_hidden_sheets_are_left_out_and_merged_cells_are_filled_in():
    pairs = [["From", "To", "Trips"], ["Dock", "Saw", 1], [None, "Café", 2]]
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(Old=rows_with(8), New=pairs, Floor=[["="], ["Dock", "Saw", "Café"]]).data)
    )
    book["Old"].sheet_state = "hidden"
    book["New"].merge_cells("A2:A3")
    book["Floor"].merge_cells("A1:C1")
    book.active = 1
    problem = load_problem(saved(book))
    assert entries(problem) == {("Dock", "Saw"): 1, ("Dock", "Café"): 2}
    assert problem.floor.aisles == ((1, 1), (1, 2), (1, 3))
    assert 'hidden sheet "Old"' in notes(problem)


def rewritten(source, change):
    with zipfile.ZipFile(io.BytesIO(source.data)) as old, zipfile.ZipFile(data := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return Source(source.name, data.getvalue())


def test_a_workbook_is_bounded_by_what_it_holds_and_not_by_what_it_claims(monkeypatch):
    source = workbook(Data=rows_with(8))
    assert load_problem(rewritten(source, lambda xml: xml.replace(b"A1:D4", b"A1:XFD1048576"))) == load_problem(source)
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(InputError, match="row 1,048,576 and column 16,384"):
        load_problem(rewritten(source, lambda xml: xml.replace(b"</sheetData>", far)))
    monkeypatch.setattr("mofl.files.raw.workbooks.MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        load_problem(rewritten(source, lambda xml: xml + b" " * 2**20))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"0," * 11_000_000, "20 MB"),
        (lambda: b"From,To,Trips\n" + b"".join(b"d%d,d%d,1\n" % (i, i + 1) for i in range(500)), "500 departments"),
        (lambda: (b"0," * 501 + b"\n") * 501, "500 departments"),
        (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor a workbook"),
        (lambda: b"<html><table><tr><td>1", "web page"),
        (lambda: (INPUTS / "offset.xlsx").read_bytes()[:3000], "damaged"),
        (lambda: workbook(Data=[]).data, "empty"),
        (lambda: b",,\r\n,,\r\n", "empty"),
        (lambda: b"", "empty"),
    ],
)
def test_files_past_the_limits_or_of_other_kinds_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        load_problem(Source("a.csv", make()))


def test_a_list_past_the_limit_is_refused(monkeypatch):
    for module in ("detect.list_blocks", "parse.records"):
        monkeypatch.setattr(f"mofl.files.{module}.MAX_LIST_ROWS", 2000)
    rows = b"From,To,Trips\n" + b"P,Q,1\n" * 2000
    assert load_problem(Source("a.csv", rows)).objectives[0].matrix.sum() == 2000
    with pytest.raises(InputError, match="2,000 rows"):
        load_problem(Source("a.csv", rows + b"P,Q,1\n"))


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    for path in (tmp_path / "nowhere.csv", tmp_path):
        with pytest.raises(InputError, match=f"Cannot open .*{path.name}"):
            load_problem(flow=path)
