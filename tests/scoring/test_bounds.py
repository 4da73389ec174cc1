import pytest

import mofl
from mofl.analysis.scores import fls_criterion
from mofl.scoring.bounds import lower_bound
from mofl.scoring.criterion import objective_criteria
from tests.enumeration import all_values, random_problem
from tests.examples import in_a_row


@pytest.mark.parametrize("seed", range(56))
def test_no_layout_is_below_the_bound(seed):
    problem = random_problem(seed)
    criterion = fls_criterion(problem, (0.4, 0.6))
    assert lower_bound(problem, criterion) <= all_values(problem, criterion).min() + 1e-9


def test_the_textbook_bound():
    assert lower_bound(in_a_row(), objective_criteria(in_a_row())[0]) == 90


def test_two_squares_that_fill_a_site_meet_the_bound():
    flow = mofl.Objective("flow", [[0, 5], [0, 0]])
    problem = mofl.Problem(["a", "b"], [flow], mofl.Site(4, 2), spaces=[mofl.Space(4, max_aspect=1)] * 2)
    assert lower_bound(problem, objective_criteria(problem)[0]) == 10
