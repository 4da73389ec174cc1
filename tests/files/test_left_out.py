"""A note says that cells were left out only if no table reads them."""

import pytest

from mofl.files.load import load_problem
from tests.files.reading import INPUTS, notes

CHART = ",Dock,Saw,Paint,Store\nDock,0,5,1,0\nSaw,0,0,7,2\nPaint,3,0,0,4\nStore,6,0,0,0\n"


def with_column(*cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip(CHART.splitlines(), cells, strict=True))


def test_areas_beside_a_chart_are_not_said_to_be_left_out():
    problem = load_problem(INPUTS / "exports" / "areas_in_chart.xlsx", site="15x11")
    assert [space.area for space in problem.spaces] == [30, 20, 42, 24, 18]
    assert '"Area"' not in notes(problem)
    assert '"Facility" was left out' in notes(problem)


@pytest.mark.parametrize(
    ("content", "areas", "note"),
    [
        (with_column("Area", 30, 20, 42, 24), "A2:F5::department,-,-,-,-,area", 'the column "Area" was left out'),
        (with_column("Total", 6, 9, 7, 6), "F2:F5::area", 'the column of totals "Total" was left out'),
        (with_column("", 6, 9, 7, 6), "F2:F5::area", "the column of totals was left out"),
        (CHART + "Area,30,20,42,24\n", "B6:E6::area", 'the row "Area" was left out'),
        (CHART.replace("\n", "\n,30,20,42,24\n", 1), "B1:E2::department,area", "the numbers in row 2"),
    ],
    ids=["column", "totals", "unlabelled totals", "row", "row below the headings"],
)
def test_a_line_of_a_chart_is_left_out_until_a_list_reads_it(tmp_path, content, areas, note):
    (path := tmp_path / "plant.csv").write_text(content)
    assert note in notes(load_problem(flow=path))
    said = notes(load_problem(flow=path, areas=f"{path}::{areas}", site="15x11"))
    assert "left out" not in said
    assert "not read" not in said


def test_a_column_that_is_mostly_unread_keeps_its_note(tmp_path):
    (path := tmp_path / "plant.csv").write_text(with_column("Area", 30, 20, 42, 24))
    (rest := tmp_path / "rest.csv").write_text("Department,Area\nSaw,5\nPaint,5\nStore,5\n")
    problem = load_problem(flow=path, areas=[f"{path}::A2:F2::department,-,-,-,-,area", rest], site="15x11")
    assert 'the column "Area" was left out' in notes(problem)


def test_a_skipped_column_of_a_list_is_read_by_a_list_with_other_bounds(tmp_path):
    (path := tmp_path / "plant.csv").write_text(
        "From,To,Trips,Area,Code\nDock,Saw,5,30,k\nSaw,Paint,7,20,l\nPaint,Dock,3,42,m\n"
    )
    flow, areas = f"{path}::A2:E4::from,to,amount,-,-", f"{path}::A2:D4::department,-,-,area"
    said = notes(load_problem(flow=flow, areas=areas, site="15x11"))
    assert said.count("not read") == 1
    assert 'the column "Code" was not read' in said
