"""Tables that were pasted from a book, a web page or research code are read right or refused."""

import pytest

from mofl.files.load import load_problem
from mofl.model.checks import InputError
from tests.files.detect.pasted import LINKS, NAMES, chart, pair_list
from tests.files.reading import entries, notes, run, text


def assert_read(pasted):
    problem = load_problem(**{pasted.role: text(pasted.text, "pasted.txt")})
    assert (set(problem.departments), len(problem.objectives)) == (set(pasted.names), 1), pasted.text
    assert entries(problem) == pasted.entries, pasted.text


@pytest.mark.parametrize("shape", ["upper", "lower", "square"])
@pytest.mark.parametrize("naming", [*NAMES, "none"])
def test_charts(naming, shape):
    for seed in range(12):
        assert_read(chart(seed, naming, shape))


@pytest.mark.parametrize("link", LINKS)
def test_pairs(link):
    for naming in NAMES:
        for seed in range(4):
            assert_read(pair_list(seed, naming, link))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("Dock 5 3 2/Saw 8 1/Lathe 4", "line 3: the triangle has 4 departments, and its rows name only Dock"),
        ("Saw 5/Lathe 3 8/Paint 2 1 4", "line 1: the triangle has 4 departments"),
        ("From 2 3 4 5 6/1 81 37 22 99 7/2 53 94 64 49 7/3 56 80 70/4 57 57/5 98", "line 3: each row of a triangle"),
        ("Dock/Saw 5/Lathe 3 8/Paint 2 1/Weld 6 7 9 4/Pack 1 2 3 4 5", "line 4: each row of a triangle"),
    ],
)
def test_a_triangle_that_lacks_a_name_or_an_entry_is_refused(lines, message):
    with pytest.raises(InputError, match=message):
        load_problem(flow=text(lines.replace("/", "\n"), "pasted.txt"))


def test_a_triangle_may_run_from_its_columns_to_its_rows():
    problem = load_problem(flow=text("From\nTo A B C D\nA 1 2 3\nB 4 5\nC 6", "pasted.txt"))
    assert entries(problem)["D", "A"] == 3
    assert "its columns are From" in notes(problem)


DISTANCES, FLOWS = "0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0", "0 5 0 9\n2 0 7 0\n0 0 0 4\n1 0 0 0"


@pytest.mark.parametrize(
    "form",
    [
        "# First the distances,\n# and then the flows\n{d}\n\n{f}",
        "% This file has flows and distances\n% for four rooms\n\n% flows\n{f}\n% distances\n{d}",
        "// rooms: 4\n{d}\n// ------\n{f}\n// end",
        "#########\n# Flows #\n#########\n{f}\n\n# Distances, in metres\n{d}",
    ],
)
@pytest.mark.parametrize("separator", [" ", ","])
def test_comments_are_titles_at_most(form, separator, tmp_path):
    (path := tmp_path / "data.txt").write_text(
        form.format(d=DISTANCES.replace(" ", separator), f=FLOWS.replace(" ", separator))
    )
    status, answer = run("check", path)
    assert (status, answer["departments"]) == (0, list("1234"))
    assert entries(load_problem(path)) == {
        ("1", "2"): 5,
        ("1", "4"): 9,
        ("2", "1"): 2,
        ("2", "3"): 7,
        ("3", "4"): 4,
        ("4", "1"): 1,
    }


def test_a_record_that_is_commented_out_does_not_count():
    problem = load_problem(flow=text("From,To,Trips\nDock,Saw,5\n# Saw,Paint,80\n% Scrap,Dock,1\nSaw,Paint,3\n"))
    assert entries(problem) == {("Dock", "Saw"): 5, ("% Scrap", "Dock"): 1, ("Saw", "Paint"): 3}
