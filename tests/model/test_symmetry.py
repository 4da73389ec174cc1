import pytest

import mofl
from mofl.model.symmetry import nearest_image
from tests.enumeration import all_layouts, assert_valid, random_problem
from tests.examples import in_a_row


@pytest.mark.parametrize("seed", range(28))
def test_an_image_keeps_every_cost_and_pin(seed):
    problem = random_problem(seed)
    layout = all_layouts(problem)[-1]
    image = nearest_image(problem, layout, problem.today)
    assert_valid(problem, image)
    assert mofl.score(problem, image).costs == pytest.approx(mofl.score(problem, layout).costs)


def test_a_layout_is_turned_and_slid_back_onto_the_one_before():
    problem = in_a_row(floor=mofl.Grid(4, 5))
    assert nearest_image(problem, ((4, 5), (3, 5), (2, 5), (1, 5)), problem.today) == problem.today


@pytest.mark.parametrize(("anchor", "flips"), [(None, True), ("top", True), ("right", False), ((3, 1), False)])
def test_a_plan_flips_only_where_its_anchors_allow(anchor, flips):
    spaces = [mofl.Space(2, anchor=anchor), mofl.Space(6)]
    problem = mofl.Problem("ab", [mofl.Objective("flow", [[0, 1], [0, 0]])], mofl.Site(4, 2), spaces=spaces)
    layout, mirrored = ((3, 0, 1, 2), (0, 0, 3, 2)), ((0, 0, 1, 2), (1, 0, 3, 2))
    assert nearest_image(problem, layout, mirrored) == (mirrored if flips else layout)
