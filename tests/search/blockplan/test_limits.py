import pytest

from mofl.model.site import Space
from mofl.search.blockplan import faults, is_feasible
from tests.plan_checker import violations

NEIGHBOUR = (8, 8, 2, 2)


@pytest.mark.parametrize(
    ("space", "place", "kind", "sentence"),
    [
        (Space(6), (0, 0, 2, 2), "area", "A has an area of 4, and needs 6."),
        (Space(5), (0, 0, 5, 1), "aspect", "A is 5 times as long as it is wide, and its limit is 4."),
        (Space(9, min_side=2), (0, 0, 9, 1), "side", "A has a side of 1, and its minimum is 2."),
        (Space(4, anchor="bottom"), (0, 0, 2, 2), "anchor", "A is not on the bottom wall that it is held to."),
        (Space(4, anchor="top-right"), (0, 0, 2, 2), "anchor", "A is not in the top-right corner that it is held to."),
        (Space(4, anchor=(3, 1)), (0, 0, 2, 2), "anchor", "A does not cover the point (3, 1) that it is held to."),
        (Space(4), (9, 0, 2, 2), "bounds", "A reaches outside the site."),
        (Space(4), (7, 7, 2, 2), "overlap", "A and B overlap."),
    ],
)
def test_each_fault_is_put_in_words_and_caught_by_the_checker(on_site, space, place, kind, sentence):
    problem, layout = on_site((10, 10), [space, Space(4)]), (place, NEIGHBOUR)
    assert faults(problem, layout) == [sentence]
    assert not is_feasible(problem, layout)
    assert violations(problem, layout) == [(0, kind)]


def test_a_plan_at_its_very_limits_is_feasible(on_site):
    problem = on_site((10, 10), [Space(4, anchor=(4, 1)), Space(4, min_side=2, anchor="bottom-right")])
    assert is_feasible(problem, ((0, 0, 4, 1), NEIGHBOUR))


def test_typed_rounding_is_no_fault_but_is_no_solution_either(on_site):
    problem, layout = on_site((10, 10), [Space(10), Space(4)]), ((0, 0, 3.33, 3), NEIGHBOUR)
    assert faults(problem, layout) == []
    assert not is_feasible(problem, layout)


def test_a_department_with_no_place_yet_is_passed_over(on_site):
    problem = on_site((10, 10), [Space(10), Space(4)])
    assert faults(problem, (None, NEIGHBOUR)) == []
    assert not is_feasible(problem, (None, NEIGHBOUR))
