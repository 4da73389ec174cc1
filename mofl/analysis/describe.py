"""A problem in words."""

from mofl.analysis import phrases
from mofl.model.floors import DistanceChart, Grid
from mofl.model.objective import Objective
from mofl.model.problem import Problem

DISTANCES = {
    "rectilinear": "along rows and columns",
    "euclidean": "in a straight line",
    "walking": "by the shortest walk",
}
CLOSENESS_MEASURES = {
    "distance": "by distance",
    "adjacency": "by sharing a wall",
    "adjacency-corners": "by sharing a wall or a corner",
}


UNIT_NAMES = {"": "unit of distance", "m": "metre", "ft": "foot"}


def facts(problem: Problem) -> str:
    floor = problem.floor
    if isinstance(floor, Grid):
        where = f"a {floor.rows}×{floor.columns} grid"
    elif isinstance(floor, DistanceChart):
        where = phrases.counted(len(floor.places), "location")
    else:
        where = f"a {floor.width:g}×{floor.height:g}{' ' * bool(floor.unit)}{floor.unit} site"
    return f"{len(problem.departments)} departments on {where}"


def cost_meaning(problem: Problem, objective: Objective) -> str:
    """What an objective's cost adds up."""
    if objective.kind == "flow":
        unit = f" in {problem.floor.unit}" if problem.floor.unit else ""
        return f"Loads × distance{unit}, over all trips."
    if problem.closeness_by == "distance":
        return "Rating × distance, counted both ways."
    return "The ratings of pairs that do not touch, counted both ways."


def cost_title(objective: Objective) -> str:
    """Only our own default names get a capital: a user's name stays as written."""
    ours = objective.name.rstrip("0123456789") in ("flow", "closeness")
    return f"{objective.name.capitalize() if ours else objective.name} cost"
