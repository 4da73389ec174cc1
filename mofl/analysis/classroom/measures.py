"""The textbooks' ways to rate a layout: load-distance, adjacency score and efficiency rating."""

from typing import NamedTuple

import numpy as np

from mofl.analysis.explain import load_distance
from mofl.analysis.tables import Table
from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.model.objective import Objective
from mofl.model.problem import Problem


class Measures(NamedTuple):
    """`earned` is the positive entries of pairs that touch and the size of the negative ones of pairs that do
    not, out of a `possible` total of all sizes."""

    load_distance: float
    adjacency: float
    earned: float
    possible: float

    @property
    def efficiency(self) -> float | None:
        return self.earned / self.possible if self.possible else None


def is_symmetric(objective: Objective) -> bool:
    return bool(np.array_equal(objective.matrix, objective.matrix.T))


def as_counted(objective: Objective, once: bool) -> float:
    """A symmetric chart holds each pair twice, so counting it once halves it. A from-to chart is all
    trips."""
    return 0.5 if once and is_symmetric(objective) else 1.0


def _touching(problem: Problem, layout: Layout, corners: bool) -> Array:
    return problem.floor.separation(layout, "adjacency-corners" if corners else "adjacency") == 0


def measures(problem: Problem, layout: Layout, objective: Objective, once: bool, corners: bool) -> Measures:
    chart, touch = objective.matrix * as_counted(objective, once), _touching(problem, layout, corners)
    return Measures(
        float((chart * problem.floor.separation(layout)).sum()),
        float(chart[touch].sum()),
        float(np.abs(chart[touch == (chart > 0)]).sum()),
        float(np.abs(chart).sum()),
    )


def working_table(problem: Problem, layout: Layout, objective: Objective, once: bool, corners: bool) -> Table:
    """Pair by pair, in the chart's order. The columns add up to the load-distance and the adjacency score."""
    names, factor, touch = (problem.departments, as_counted(objective, once), _touching(problem, layout, corners))
    what = "Load" if objective.kind == "flow" else "Rating"
    by_distance = problem if problem.closeness_by == "distance" else problem.replace(closeness_by="distance")
    return [
        {
            "Pair": f"{names[i]} – {names[k]}",
            f"{what}, both ways" if factor == 1 else what: load * factor,
            "Distance": distance,
            f"{what} × distance": cost * factor,
            "Adjacent": "yes" if touch[i, k] else "no",
            "Adjacency score": load * factor if touch[i, k] else 0.0,
        }
        for i, k, load, distance, cost in sorted(load_distance(by_distance, layout, objective))
    ]
