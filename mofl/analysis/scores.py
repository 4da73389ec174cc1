"""A problem's yardstick, and the criteria that searches are given."""

from weakref import WeakKeyDictionary

import numpy as np

from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.scoring.criterion import Criterion, objective_criteria
from mofl.scoring.moments import moments
from mofl.scoring.yardstick import Weights, Yardstick

_yardsticks: WeakKeyDictionary[Problem, Yardstick] = WeakKeyDictionary()


def yardstick(problem: Problem) -> Yardstick:
    if (found := _yardsticks.get(problem)) is None:
        criteria = objective_criteria(problem)
        if isinstance(problem.floor, Site):
            from mofl.search.blockplan import sample_costs

            found = Yardstick.from_sample(sample_costs(problem, criteria))
        else:
            found = Yardstick(*moments(problem.floor, [each.terms[0] for each in criteria]))
        _yardsticks[problem] = found
    return found


def fls_criterion(problem: Problem, weights: Weights) -> Criterion:
    return yardstick(problem).criterion(objective_criteria(problem), weights)


def tie_break(problem: Problem, weights: Weights) -> Criterion | None:
    """The objectives that have no weight, which decide between layouts of equal score."""
    ignored = (np.asarray(weights) == 0) & yardstick(problem).varies
    return fls_criterion(problem, ignored / ignored.sum()) if ignored.any() else None


def constant_notes(problem: Problem) -> list[str]:
    return [
        f'"{each.name}" costs the same in every layout, so it counts for nothing.'
        for each, varies in zip(problem.objectives, yardstick(problem).varies, strict=True)
        if not varies
    ]
