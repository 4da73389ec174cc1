import itertools

import numpy as np
import pytest

import mofl
from mofl.analysis.scores import fls_criterion
from mofl.model.geometry import moved
from tests.enumeration import all_values, random_problem


@pytest.mark.parametrize("name", ["sample6", "example12", "ht8", "ht12"])
def test_the_papers_problems_give_their_whole_front_and_the_optimum_at_every_weight(paper_problem, name):
    problem, expected = paper_problem(name)
    found = mofl.front(problem)
    assert found.costs.tolist() == expected["front"]
    assert [found.at(w1).fls for w1 in expected["w1"]] == pytest.approx(expected["fls"], abs=5.1e-5)


@pytest.mark.parametrize("seed", range(14))
def test_the_ranges_of_w1_tile_the_slider_and_each_holds_the_optimum(seed):
    problem = random_problem(seed)
    found = mofl.front(problem)
    edges = list(itertools.chain(*found.ranges.values()))
    assert (edges[0], edges[-1], edges[1:-1:2]) == (0, 1, edges[2::2])
    for index, ends in found.ranges.items():
        for w1 in ends:
            best = all_values(problem, fls_criterion(problem, (w1, 1 - w1))).min()
            assert found.result(index, w1).fls == pytest.approx(best, abs=1e-8)


def test_only_a_layout_that_is_best_at_its_weights_is_called_optimal():
    found = mofl.front(mofl.sample("sample6"))
    assert found.complete
    assert [each.proven_optimal for each in found.results] == [i in found.ranges for i in range(5)]
    assert len(found.ranges) < 5


def test_ties_at_the_ends_go_to_the_other_objective():
    problem = mofl.sample("sample6")
    for w1, costs in ((1, [184, 56]), (0, [212, 42])):
        assert list(mofl.solve(problem, w1=w1).costs.values()) == costs
        assert list(mofl.front(problem).at(w1).costs.values()) == costs


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_sweep_runs_from_1_to_0_and_shows_only_real_moves(method):
    results = mofl.sweep(mofl.sample("sample6"), method=method)
    assert [each.weights[0] for each in results] == [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0]
    for before, after in itertools.pairwise(results):
        rows = np.array(after.layout)
        images = (rows, rows[::-1], rows[:, ::-1], rows[::-1, ::-1])
        assert len(moved(before.places, after.places)) == min((each != before.layout).sum() for each in images)
