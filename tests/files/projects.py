"""Invented projects that use every field, one for each kind of floor."""

import numpy as np

from mofl.model.floors import DistanceChart, Grid
from mofl.model.objective import ALDEP_SCALE, Objective, Part
from mofl.model.problem import Money, Problem
from mofl.model.project import Project, Scenario
from mofl.model.site import Site, Space

NAMES = ("Café", "=1+1", "007", "Total")
PARTS = (Part("Shaft", ((0, 1, 100.0), (1, 2, 100.0))), Part("Pin", ((0, 1, 0.1), (1, 3, 1 / 3))))
FLOW = Objective("flow", np.array([[0, 100.1, 0, 0], [0, 0, 100, 1 / 3], [0] * 4, [0] * 4]), parts=PARTS)
CLOSENESS = Objective.from_ratings(
    "closeness", [[0, "A", "X", 2.5], ["A", 0, "U", "E"], ["X", "U", 0, "O"], [2.5, "E", "O", 0]]
)


def grid_project():
    floor = Grid(3, 3, blocked=[(1, 3)], aisles=[(2, 2)], cell_width=7.5, metric="walking", unit="m")
    problem = Problem(
        NAMES,
        [FLOW, CLOSENESS],
        floor,
        pins={"Café": (1, 1)},
        today={"Café": (1, 1), "007": (2, 3)},
        closeness_by="adjacency",
        scale=ALDEP_SCALE,
        money=Money(cost_per_distance=0.02, periods_per_year=52, move_costs=(10, 0, 2.5, 4), currency="€"),
        name="<b>Shop</b>",
        notes=["A note."],
    )
    layout = ((1, 1), (1, 2), (2, 1), (3, 3))
    other = problem.replace(objectives=[FLOW], floor=Grid(3, 4), today=None)
    scenarios = (Scenario("Same", problem, layout, (1, 0)), Scenario("Wider", other, layout))
    return Project(
        problem, weights=(0.3, 0.7), confidence=0.99, seed=7, chosen=layout, trial=layout, scenarios=scenarios
    )


def distance_project():
    floor = DistanceChart(("Dock", "1", "A", "X", "Yard"), np.arange(25).reshape(5, 5) / 2, unit="ft")
    noise = Objective("Noise", -np.arange(16).reshape(4, 4), "closeness")
    problem = Problem(NAMES, [noise, FLOW], floor, pins={"007": "1"}, today=("Dock", "A", "1", "Yard"))
    return Project(problem, chosen=("X", "A", "1", "Dock"))


def site_project():
    spaces = [Space(4, anchor="top-left"), Space(4, max_aspect=2), Space(4, min_side=1), Space(6, anchor=(5, 3))]
    today = ((0, 0, 2, 2), (2, 0, 2, 2), (0, 2, 2, 2), (2.5, 2, 3, 2))
    site = Site(6, 4.5, metric="euclidean", unit="m")
    return Project(Problem(NAMES, [FLOW, CLOSENESS], site, spaces=spaces, today=today), trial=today)


PROJECTS = {"grid": grid_project, "distance": distance_project, "site": site_project}
