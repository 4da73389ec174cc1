"""Why a layout costs what it does: pair by pair, department by department, and wish by wish."""

from typing import NamedTuple

import numpy as np

from mofl.analysis.result import Result
from mofl.analysis.scores import yardstick
from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.model.objective import Objective
from mofl.model.problem import Problem


class PairCost(NamedTuple):
    """`load` is both ways together, and `cost` is load × distance."""

    first: int
    second: int
    load: float
    distance: float
    cost: float


class Wish(NamedTuple):
    """An A or E pair wishes to touch, and an X pair not to."""

    first: int
    second: int
    rating: str
    met: bool


def load_distance(problem: Problem, layout: Layout, objective: Objective) -> list[PairCost]:
    """Every pair with a load, costliest first. The costs add up to the objective's."""
    separation = problem.floor.separation(layout, problem.measure(objective))
    chart, costs = objective.matrix, objective.matrix * separation
    first, second = np.nonzero(np.triu((chart != 0) | (chart.T != 0), 1))
    load, cost = (chart + chart.T)[first, second], (costs + costs.T)[first, second]
    # One-way distances differ, so this is their mean by load.
    distance = np.divide(cost, load, out=separation[first, second].copy(), where=load != 0)
    order = np.argsort(-cost, kind="stable")
    columns = (each[order].tolist() for each in (first, second, load, distance, cost))
    return [PairCost(*row) for row in zip(*columns, strict=True)]


def cost_shares(result: Result) -> Array:
    """Each department's share of the weighted cost: half of each of its pairs'. A pair that should be
    apart costs for being near, so that no share is negative."""
    problem, measure = result.problem, yardstick(result.problem)
    shares = np.zeros(len(result.places))
    for objective, weight, deviation in zip(problem.objectives, result.weights, measure.deviations, strict=True):
        if weight and deviation:
            separation = problem.floor.separation(result.places, problem.measure(objective))
            costs = objective.matrix * (separation - separation.max() * (objective.matrix < 0))
            shares += weight / deviation * (costs.sum(axis=0) + costs.sum(axis=1))
    return shares / (shares.sum() or 1)


def wishes(problem: Problem, layout: Layout) -> list[Wish]:
    """The A, E and X ratings of the first closeness chart, missed ones first. Corners count as touching
    only where the problem scores them so."""
    closeness = problem.first("closeness")
    if closeness is None:
        return []
    corners = problem.closeness_by == "adjacency-corners"
    apart = problem.floor.separation(layout, "adjacency-corners" if corners else "adjacency") > 0
    letters = closeness.letters(problem.scale)
    found = [
        Wish(i, k, rating, bool(apart[i, k]) == (rating == "X"))
        for rating in "AXE"
        for i, k in np.argwhere(np.triu(letters == rating, 1)).tolist()
    ]
    return sorted(found, key=lambda wish: wish.met)
