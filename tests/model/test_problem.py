import pickle

import numpy as np
import pytest

import mofl
from mofl.model.project import Project, reweighted
from tests.examples import in_a_row, rated_row


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"floor": mofl.Grid(1, 3), "today": None}, "only 3 free cells, which leaves no room for d"),
        ({"pins": {"a": (1, 1), "c": (1, 1)}}, "a and c are both at row 1, column 1"),
        ({"pins": {"a": (2, 1)}}, "a is at row 2, column 1, outside"),
        (
            {"pins": {"b": (1, 5)}, "floor": mofl.Grid(1, 5, blocked=[(1, 5)])},
            "b is at row 1, column 5, which is blocked",
        ),
        ({"pins": {"e": (1, 1)}}, 'no department called "e"'),
        ({"departments": ["a", "b", "c", " A"]}, "used twice"),
        (
            {"floor": mofl.Site(2, 2), "today": None, "spaces": [mofl.Space(n) for n in (1, 1, 3, 1)]},
            "add up to 6.*largest are c",
        ),
    ],
)
def test_what_cannot_be_laid_out_is_named(changes, words):
    with pytest.raises(mofl.InputError, match=words):
        in_a_row(**changes)


def test_a_cell_that_cannot_be_walked_to_is_named():
    with pytest.raises(mofl.InputError, match=r"walk to \(row 1, column 4\)"):
        mofl.Grid(1, 4, blocked=[(1, 3)], metric="walking")


@pytest.mark.parametrize(("metric", "distance"), [("rectilinear", 6), ("euclidean", 6), ("walking", 14)])
def test_only_walking_goes_round_a_blocked_cell(metric, distance):
    grid = mofl.Grid(2, 3, blocked=[(1, 2)], aisles=[(2, 2)], cell_width=3, cell_depth=4, metric=metric)
    assert grid.separation([(1, 1), (1, 3)])[0, 1] == distance


def test_a_new_scale_revalues_letters_and_leaves_numbers():
    mixed = mofl.Objective.from_ratings("closeness", [["", "a", 7], ["A", "", "X"], [7, "x", ""]])
    problem = mofl.Problem("abc", [mixed], scale=mofl.RatingScale(64, 16, 4, 1, 0, -1024))
    assert problem.objectives[0].matrix[np.triu_indices(3, 1)].tolist() == [64, 7, -1024]


def test_problems_are_read_only_values():
    problem = rated_row(pins={"d": (1, 4), "a": (1, 1)})
    assert pickle.loads(pickle.dumps(problem)) == rated_row(pins={"a": (1, 1), "d": (1, 4)}) != rated_row()
    with pytest.raises(ValueError, match="read-only"):
        problem.objectives[0].matrix[0, 1] = 1


def test_a_project_keeps_what_still_fits_a_changed_problem():
    project = Project(rated_row(), weights=(0.2, 0.8), chosen=rated_row().today, trial=rated_row().today)
    pinned = project.with_problem(rated_row(pins={"a": (1, 2)}))
    assert (pinned.weights, pinned.chosen, pinned.trial) == ((0.2, 0.8), None, project.trial)
    assert project.with_problem(in_a_row(floor=mofl.Grid(2, 2), today=None)) == Project(
        in_a_row(floor=mofl.Grid(2, 2), today=None)
    )


def test_setting_one_weight_keeps_the_others_in_proportion():
    assert reweighted((0.5, 0.3, 0.2), 0, 0.75) == (0.75, 0.15, 0.1)
    assert reweighted((1, 0, 0), 0, 0.5) == (0.5, 0.25, 0.25)
