"""An export is one list, from its first record to its last, however wide and gappy it is."""

import pytest

from mofl.files.cells.blocks import ListBlock
from mofl.files.guess.books import open_book
from mofl.files.load import load_problem
from tests.files.detect.exports import GROUPINGS, HEADINGS, export
from tests.files.reading import entries, notes, text, workbook


def lists_in(source):
    """The top row, first record, last row, and first and last column of each block."""
    (blocks,) = open_book(source).blocks.values()
    assert all(isinstance(block, ListBlock) for block in blocks)
    return [(block.top, block.first, block.bottom, block.left, block.right) for block in blocks]


@pytest.mark.parametrize("grouping", GROUPINGS)
@pytest.mark.parametrize("language", HEADINGS)
def test_an_export_is_one_list(language, grouping):
    for seed in range(12):
        made = export(seed, language, grouping)
        top = made.first - made.is_headed
        assert lists_in(made.source) == [(top, made.first, made.bottom, 0, made.width - 1)], seed


def test_a_first_record_whose_words_could_be_headings_is_a_record():
    rows = [f"Part,Machine {i % 3 + 1},Press,2031-05-06 0{i}:00,Y,Area\n" for i in range(8)]
    rows[0] = rows[0].replace("Press", "Process")
    assert lists_in(text("".join(rows))) == [(0, 0, 7, 0, 5)]


def test_a_heading_may_also_be_an_entry():
    rows = [f"Job {i // 3},Saw {i % 3},{i + 5},{'Umbau' if i % 4 else 'Neu'},ja\n" for i in range(9)]
    assert lists_in(text("Auftr,Platz,Min,Art,Umbau\n" + "".join(rows))) == [(0, 1, 9, 0, 4)]


PAIRS = [[a, b, len(a + b)] for a in ("Dock", "Saw", "Lathe", "Paint") for b in ("Mill", "Dock", "Saw") if a != b]
ROOMS = ["Dock", "Saw", "Lathe", "Paint", "Mill", "Wash", "Pack", "Ship", "Store", "Office"]


@pytest.mark.parametrize(
    "beside",
    [
        [["Raum", "Qm"], *([room, 10 + i] for i, room in enumerate(ROOMS))],
        [["Von", "Nach", "Meter"], *([b, a, 2 * trips] for a, b, trips in PAIRS)],
        [["Setting", "Value"], ["Width", 40], ["Length", 30]],
    ],
)
def test_a_list_of_its_own_stays_apart_though_it_is_as_long(beside):
    flows = [["From", "To", "Trips"], *PAIRS]
    rows = [[*row, None, *(beside[r] if r < len(beside) else ())] for r, row in enumerate(flows)]
    assert lists_in(workbook(Data=rows)) == [(0, 1, 10, 0, 2), (0, 1, len(beside) - 1, 4, 3 + len(beside[0]))]


@pytest.mark.parametrize("page", ["Page {} of 150", "Seite {}", "- {} -"])
def test_page_numbers_and_repeated_titles_are_no_records(page):
    pages = (f"Acme,Moves\nFrom,To,Trips\nDock,Saw,2\nSaw,Paint,1\n\n{page.format(i + 1)}\n" for i in range(150))
    problem = load_problem(flow=text("".join(pages)))
    assert entries(problem) == {("Dock", "Saw"): 300, ("Saw", "Paint"): 150}
    assert "line 6: the pages were read as one list" in notes(problem)
