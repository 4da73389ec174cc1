import pytest

import mofl
from mofl.analysis.explain import cost_shares, load_distance, wishes
from tests.enumeration import random_problem
from tests.examples import in_a_row, rated_row


def test_the_load_distance_table_by_hand():
    problem = in_a_row()
    assert load_distance(problem, problem.today, problem.objectives[0])[:2] == [(0, 3, 20, 3, 60), (0, 2, 15, 2, 30)]
    assert cost_shares(mofl.score(problem)) * 250 == pytest.approx([100, 30, 45, 75])


@pytest.mark.parametrize("seed", range(28))
def test_pairs_add_up_to_the_cost_and_no_share_is_negative(seed):
    problem = random_problem(seed)
    result = mofl.score(problem)
    for each in problem.objectives:
        total = sum(pair.cost for pair in load_distance(problem, problem.today, each))
        assert total == pytest.approx(result.costs[each.name])
    assert cost_shares(result).min() >= 0


def test_missed_wishes_come_first():
    assert wishes(rated_row(), rated_row().today) == [(0, 3, "A", False), (0, 1, "X", False), (1, 2, "E", True)]


@pytest.mark.parametrize(("closeness_by", "met"), [("distance", False), ("adjacency-corners", True)])
def test_corners_count_only_when_asked(closeness_by, met):
    problem = rated_row(floor=mofl.Grid(2, 2), today=mofl.Grid(2, 2).places, closeness_by=closeness_by)
    assert (0, 3, "A", met) in wishes(problem, problem.today)
