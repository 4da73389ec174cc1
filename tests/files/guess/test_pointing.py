"""FILE::RANGE::COLUMNS, and the pointing that ends a refusal."""

import shlex

import pytest

from mofl.files.load import Source, load_problem
from mofl.files.raw.sheets import CellError
from mofl.files.tables import Range
from mofl.model.checks import InputError
from tests.files.guess.test_lists_by_content import AREAS, CHART, FLOW, FLOWS
from tests.files.reading import INPUTS, entries, guessed, notes, run, text, workbook

ROWS = [line.split(",") for line in CHART.data.decode().splitlines()]
BOOK = workbook(**{"Notes": [["Draft"]], "Tab 1's": [[], [], [], *([None, 7, *row, 99] for row in ROWS)]})


def at(source, pointing):
    return Source(f"{source.name}::{pointing}", source.data)


@pytest.mark.parametrize(
    ("written", "cells"),
    [("C4:H9", (3, 2, 8, 7)), ("$h$9:$c$4", (3, 2, 8, 7)), ("AA1", (0, 26, 0, 26)), ("B2:C", (1, 1, 1_048_575, 2))],
)
def test_ranges(written, cells):
    assert Range.parse(written) == cells


@pytest.mark.parametrize("pointing", ["Tab 1's!C4:G8", "'Tab 1''s'!$C$4:$G$8", "tab 1's!C:G", "Tab 1's!C2:G40"])
def test_a_chart_in_a_workbook(pointing):
    assert entries(load_problem(flow=at(BOOK, pointing))) == entries(load_problem(at(BOOK, pointing))) == FLOW


def test_just_these_cells_are_read_and_the_rest_is_noted():
    problem = load_problem(flow=at(BOOK, "Tab 1's!D5:F7"))
    assert entries(problem) == {("1", "2"): 130, ("2", "3"): 100}
    assert 'the sheet "Notes" was not used' in notes(problem)
    assert "were not read" in notes(problem)


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "|"])
def test_columns_in_any_text_file(separator):
    rows = ["x 1 2 3", "x 24 9 Dock", "x 36 9 Saw", "x 48 9 Weld", "x 18 9 Paint", "x 126 9 Rest"]
    sizes = text("\n".join(rows).replace(" ", separator), "sizes.csv::B2:D5::area,-,department")
    assert [each.area for each in load_problem(flow=CHART, areas=sizes, site="20x20").spaces] == [24, 36, 48, 18]


@pytest.mark.parametrize(
    ("form", "pointing"),
    [
        ("pairs in Japanese, amount first", "A2:C5::trips,from,to"),
        ("pairs in Japanese, amount first", "A1:C5::amount,from,to"),
        ("a pair in one cell, in French", "A2:B5::pair,amount"),
        ("a log of trips", "C2:D::from,to"),
        ("routes in Turkish", "A2:C3::part,volume,route"),
        ("a row a step, in Swedish", "A2:D8::part,step,department,volume"),
        ("a sequence matrix", "A2:F3::part,visit,visit,visit,visit,amount"),
        ("steps in columns, in Portuguese", "B2:F3::amount,step,step,step,step"),
    ],
)
def test_lists_column_by_column(form, pointing):
    source = at(text(FLOWS[form]), pointing)
    assert entries(load_problem(flow=source)) == entries(load_problem(source)) == FLOW


def test_a_plan_keeps_the_edges_that_were_pointed_at():
    problem = load_problem(flow=CHART, floor=text("1,2,3\n,Dock,Saw\n,Weld,Paint", "plan.csv::B2:D4"))
    assert (problem.floor.shape, problem.today[3]) == ((3, 3), (2, 2))


def test_a_matrix_of_a_qaplib_file():
    source = text("2\n\n0 1\n1 0\n\n0 5\n6 0\n", "tiny.dat::A6:B7")
    assert load_problem(flow=source).objectives[0].matrix.tolist() == [[0, 5], [6, 0]]


def test_a_file_whose_name_holds_two_colons_is_no_pointing(tmp_path):
    try:
        (path := tmp_path / "a::b.csv").write_bytes(CHART.data)
    except OSError:
        pytest.skip("This system forbids colons in names.")
    assert entries(load_problem(path)) == FLOW


@pytest.mark.parametrize(("role", "forms"), [("flow", FLOWS), ("areas", AREAS)])
def test_what_is_guessed_can_be_stated(role, forms):
    """Guessing and pointing describe one kind of table, so the pointing of a guess reads the same."""
    others = {"flow": CHART, "site": "20x20"} if role == "areas" else {}
    for form, content in forms.items():
        tables = guessed(source := text(content), *[CHART] * len(others and [1]))[1].tables
        own = [each for each in tables if each.file == source.name and (each.role == "areas") == (role == "areas")]
        if own:
            stated = load_problem(**others, **{role: [Source(each.pointing, source.data) for each in own]})
            assert stated == load_problem(**others, **{role: source}), form


@pytest.mark.parametrize(
    ("pointing", "message"),
    [
        ("C4:G8", "has the sheets Notes and Tab 1's. Name one"),
        ("Tab 2's!C4:G8", 'Did you mean "Tab 1\'s"'),
        ("Tab 1's!C4-G8", "not a range"),
        ("Tab 1's!C0:G8", "not a range"),
        ("Tab 1's!X40:Z50", "are empty. What is filled lies in A1:H8"),
        ("Tab 1's!C5:E8::from,to", "has 3 columns, and 2 are named"),
        ("Tab 1's!C5:E8::from,to,amonut", 'Did you mean "amount"'),
        ("Tab 1's!C5:E8::from,-,amount", "holds 'to'"),
        ("Tab 1's!C5:E8::from,to,distance", "none of the columns named holds flows"),
        ("", "points at no cells"),
    ],
)
def test_faulty_pointings(pointing, message):
    with pytest.raises(InputError, match=message):
        load_problem(flow=at(BOOK, pointing))


REFUSED = {
    "two months": "From,To,Jan,Feb\nDock,Saw,4,6\nSaw,Paint,1,9",
    "two volumes": "Part,Demand,Trips,Route\nShaft,5,2,Dock-Saw",
    "two charts": ",P,Q\nP,0,3\nQ,4,0\n\n,P,Q\nP,0,1\nQ,7,0",
    "other names on top": ",Red,Green,Blue\nDock,0,12,3\nSaw,1,0,8\nPaint,0,6,0",
    "no diagonal": "12,3,5\n,8,4\n,,7",
    "ratings": ",P,Q\nP,,A\nQ,A,",
}


@pytest.mark.parametrize("flag", [[], ["--flow"]])
@pytest.mark.parametrize("form", REFUSED)
def test_the_pointing_that_ends_a_refusal_works(form, flag, tmp_path):
    (path := tmp_path / "my file.csv").write_text(REFUSED[form])
    status, message = run("check", *flag, path)
    if (form, flag) != ("ratings", []):
        assert status == 2
        assert run("check", *shlex.split(message.rpartition(" give: ")[2].replace("\\", "/")))[0] == 0, message


@pytest.mark.parametrize("flag", [[], ["--flow"]])
def test_no_pointing_is_offered_for_what_is_no_plant(flag, tmp_path):
    (path := tmp_path / "staff.csv").write_text("Wer,Wem,Wieviel\nMine,Works,5\nQuarry,Yard,7")
    status, message = run("check", *flag, path)
    assert (status, "likeliest" in message, "To point at a table" in message) == (2, False, True)


def test_a_refusal_of_one_cell_says_where_it_is_and_promises_nothing():
    with pytest.raises(CellError, match=r"Once it is corrected, the table is: --flow .*bad_typo.csv::A1:F6") as caught:
        load_problem(flow=INPUTS / "bad_typo.csv")
    assert (caught.value.row, caught.value.column, "--flow" in caught.value.reason) == (2, 3, False)


def test_the_match_that_a_refusal_names_works(tmp_path):
    (flow := tmp_path / "flow.csv").write_bytes(CHART.data)
    (sizes := tmp_path / "sizes.csv").write_text("Dock,1\nSaw,2\nWelding,3\nPaint,4")
    given = "check", "--flow", flow, "--areas", sizes, "--site", "9x9"
    status, message = run(*given)
    assert (status, '--match "Welding=Weld"' in message) == (2, True)
    assert run(*given, "--match", "Welding=Weld")[1]["departments"] == ["Dock", "Saw", "Weld", "Paint"]
