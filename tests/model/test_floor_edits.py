import pytest

import mofl
from mofl.model import floor_edits as edit
from tests.examples import in_a_row

ROOMY = in_a_row(floor=mofl.Grid(2, 4), pins={"d": (2, 4)})


def test_painting_a_cell_twice_frees_it():
    blocked = edit.with_cells(ROOMY, [(2, 1), (2, 2)], "blocked")
    assert blocked.floor.blocked == ((2, 1), (2, 2))
    assert edit.with_cells(blocked, [(2, 1)], "aisle").floor.aisles == ((2, 1),)
    assert edit.with_cells(blocked, [(2, 1), (2, 2)], "blocked") == ROOMY


def test_a_department_on_a_closed_cell_is_reported_and_can_be_placed_again():
    changed = edit.with_cells(ROOMY, [(1, 2)], "blocked")
    assert (edit.displaced(ROOMY, changed), changed.baseline) == (["b"], None)
    assert edit.in_listed_order(changed) == ((1, 1), (2, 1), (1, 3), (1, 4))
    with pytest.raises(mofl.InputError, match="d is pinned"):
        edit.with_cells(ROOMY, [(2, 4)], "aisle")


def test_shrinking_drops_what_falls_outside():
    smaller = edit.resized(edit.with_cells(ROOMY, [(2, 1)], "blocked"), 1, 4)
    assert (smaller, edit.displaced(ROOMY, smaller)) == (in_a_row(), ["d"])


def test_pinning_twice_unpins():
    assert edit.with_pin(ROOMY, "d", (1, 1)).pins == {"d": (1, 1)}
    assert not edit.with_pin(ROOMY, "d", (2, 4)).pins


def test_areas_survive_a_trip_to_a_grid():
    works = mofl.sample("furniture-works")
    assert edit.as_site(edit.as_grid(works)).spaces == works.spaces
    assert [each.area for each in edit.as_site(mofl.sample()).spaces] == [120] * 12
