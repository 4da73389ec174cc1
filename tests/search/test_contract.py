"""What every search promises, checked against trying every layout."""

import numpy as np
import pytest

from mofl.model.geometry import moved
from mofl.scoring.criterion import objective_criteria, weighted
from mofl.search.auto import best_layout
from mofl.search.exact import proven_layout
from mofl.search.front import efficient_layouts
from mofl.search.moves import best_by_moves
from mofl.search.run import Run
from tests.enumeration import all_layouts, all_values, assert_valid, efficient, random_problem

EVERY_KIND = range(56)


def standardised(problem):
    pairs = ((each, all_values(problem, each)) for each in objective_criteria(problem))
    return [weighted([each], [1 / v.std()], -v.mean() / v.std()) for each, v in pairs if v.std() > slack(v)]


def slack(values):
    return 1e-12 * np.abs(values).max()


@pytest.mark.parametrize("search", [best_layout, proven_layout])
@pytest.mark.parametrize("seed", EVERY_KIND)
def test_the_optimum_is_found_and_proven(search, seed):
    problem = random_problem(seed)
    criterion = weighted(objective_criteria(problem), [0.7, 0.3 if seed % 3 else -0.3], 5e-6)
    values = all_values(problem, criterion)
    found = search(problem, criterion, Run(), seed=seed, start=problem.today if seed % 2 else None)
    assert_valid(problem, found.layout)
    assert found.proven
    assert found.bound == criterion.value(problem.floor, found.layout)
    assert found.bound == pytest.approx(values.min(), abs=slack(values))


@pytest.mark.parametrize("seed", EVERY_KIND)
def test_ties_go_to_the_second_criterion(seed):
    problem = random_problem(seed)
    second, first = objective_criteria(problem)
    values, seconds = all_values(problem, first), all_values(problem, second)
    found = best_layout(problem, first, Run(), tie_break=second)
    at = all_layouts(problem).index(found.layout)
    assert values[at] <= values.min() + slack(values)
    assert seconds[at] <= seconds[values <= values.min() + slack(values) / 1000].min() + slack(seconds)


@pytest.mark.parametrize("seed", EVERY_KIND)
def test_the_front_is_the_set_of_efficient_costs(seed):
    problem = random_problem(seed, objectives=2 + seed % 3)
    criteria = standardised(problem)
    vectors = np.column_stack([all_values(problem, each) for each in criteria])
    front = efficient_layouts(problem, criteria, Run(), seed=seed, starts=[problem.today])
    assert front.complete
    position = {layout: row for row, layout in enumerate(all_layouts(problem))}
    ours = vectors[[position[layout] for layout in front.layouts]]
    assert len(efficient(ours)) == len(ours)
    for vector in efficient(vectors):
        assert (ours <= vector + 1e-11).all(axis=1).any()


@pytest.mark.parametrize("seed", EVERY_KIND)
def test_each_number_of_moves_gets_its_optimum_with_the_fewest_moves(seed):
    problem = random_problem(seed)
    criterion = weighted(objective_criteria(problem), [0.5, 0.5])
    values = all_values(problem, criterion)
    moves = np.array([len(moved(problem.today, layout)) for layout in all_layouts(problem)])
    curve = best_by_moves(problem, criterion, Run(), seed=seed)
    assert len(curve) == len(problem.departments) + 1
    for k, found in enumerate(curve):
        if k < moves.min():
            assert found is None
            continue
        assert_valid(problem, found.layout)
        least = values[moves <= k].min()
        assert found.proven
        assert criterion.value(problem.floor, found.layout) == pytest.approx(least, abs=slack(values))
        assert len(moved(problem.today, found.layout)) <= moves[values <= least].min()
