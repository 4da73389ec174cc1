"""Changes to charts, departments and objectives. Each gives a new Problem, or says why it cannot."""

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from mofl.model.checks import MAX_DEPARTMENTS, InputError, checked_names, listed, name_key
from mofl.model.floors import DistanceChart, Grid
from mofl.model.generate import blank_objective
from mofl.model.objective import Kind, Objective, Part
from mofl.model.problem import Floor, Problem
from mofl.model.site import Site, Space

Pair = tuple[int, int]
"""Row and column of a chart, by department index."""


def _with_objective(problem: Problem, index: int, changed: Objective) -> Problem:
    return problem.replace(objectives=[changed if i == index else each for i, each in enumerate(problem.objectives)])


def with_entries(problem: Problem, index: int, entries: Mapping[Pair, float]) -> Problem:
    """Set entries of a from-to chart. The parts that travel between such a pair keep their shares of it."""
    chart = problem.objectives[index]
    matrix = chart.matrix.copy()
    for pair, value in entries.items():
        matrix[pair] = value
    factors = {pair: value / chart.matrix[pair] for pair, value in entries.items() if chart.matrix[pair]}
    parts = [
        Part(name, tuple((i, k, load * factors.get((i, k), 1)) for i, k, load in legs)) for name, legs in chart.parts
    ]
    return _with_objective(problem, index, chart.replace(matrix=matrix, parts=parts))


def with_ratings(problem: Problem, index: int, ratings: Mapping[Pair, str | float]) -> Problem:
    """Give pairs a letter or a number, both ways."""
    chart = problem.objectives[index]
    matrix = chart.matrix.copy()
    letters = np.full(matrix.shape, "") if chart.ratings is None else chart.ratings.copy()
    for (i, k), rating in ratings.items():
        # The problem's scale gives a letter its value.
        letter, value = (rating, 0.0) if isinstance(rating, str) else ("", rating)
        letters[i, k] = letters[k, i] = letter
        matrix[i, k] = matrix[k, i] = value
    return _with_objective(problem, index, chart.replace(matrix=matrix, ratings=letters))


def unused_names(stem: str, taken: Iterable[str], wanted: int = 1, start: int = 1) -> list[str]:
    """Names such as "Dept 13" that nothing has yet."""
    keys = set(map(name_key, taken))
    free = (name for number in count(start) if name_key(name := f"{stem} {number}") not in keys)
    return [next(free) for _ in range(wanted)]


def add_objective(problem: Problem, kind: Kind) -> Problem:
    """With a blank chart at the end."""
    taken = [each.name for each in problem.objectives]
    name = unused_names(kind, taken, start=2)[0] if kind in map(name_key, taken) else kind
    blank = blank_objective(name, kind, len(problem.departments))
    return problem.replace(objectives=[*problem.objectives, blank])


def rename_objective(problem: Problem, index: int, name: str) -> Problem:
    if not name_key(name):
        raise InputError(f'The chart "{problem.objectives[index].name}" needs a name. Type one.')
    return _with_objective(problem, index, problem.objectives[index].replace(name=name))


def remove_objective(problem: Problem, index: int) -> Problem:
    return problem.replace(objectives=[each for i, each in enumerate(problem.objectives) if i != index])


def rename_departments(problem: Problem, names: Mapping[int, str]) -> Problem:
    """New names by index, all at once, so that two departments can exchange theirs."""
    renamed = checked_names((names.get(i, old) for i, old in enumerate(problem.departments)), "department")
    new_name = dict(zip(problem.departments, renamed, strict=True))
    return problem.replace(departments=renamed, pins={new_name[old]: at for old, at in problem.pins.items()})


def _cut_to(chart: Objective, kept: Sequence[int]) -> Objective:
    new, block = {old: position for position, old in enumerate(kept)}, np.ix_(kept, kept)
    parts = (
        Part(name, tuple((new[i], new[k], load) for i, k, load in legs if i in new and k in new))
        for name, legs in chart.parts
    )
    return chart.replace(
        matrix=chart.matrix[block],
        ratings=None if chart.ratings is None else chart.ratings[block],
        parts=[each for each in parts if each.legs],
    )


def remove_departments(problem: Problem, names: Iterable[str]) -> Problem:
    """Their rows, columns, pins, places and legs of routes go with them. The floor stays as it is."""
    gone = set(map(problem.index, names))
    kept = [i for i in range(len(problem.departments)) if i not in gone]
    if len(kept) < 2:
        raise InputError("A problem needs at least 2 departments. Remove fewer, or start a new problem.")
    departments, costs = [problem.departments[i] for i in kept], problem.money.move_costs
    return problem.replace(
        departments=departments,
        objectives=[_cut_to(each, kept) for each in problem.objectives],
        pins={name: place for name, place in problem.pins.items() if name in departments},
        today=problem.today and [problem.today[i] for i in kept],
        spaces=problem.spaces and [problem.spaces[i] for i in kept],
        money=problem.money.replace(move_costs=costs and [costs[i] for i in kept]),
    )


def _padded(chart: Objective, extra: int) -> Objective:
    ratings = None if chart.ratings is None else np.pad(chart.ratings, (0, extra), constant_values="U")
    return chart.replace(matrix=np.pad(chart.matrix, (0, extra)), ratings=ratings)


def _grown_grid(grid: Grid, needed: int) -> Grid:
    """Rows below or columns to the right, whichever is squarer, so that every cell keeps its address."""
    while len(grid.places) < needed:
        steps = [{"rows": grid.rows + 1}, {"columns": grid.columns + 1}]
        for step in steps if grid.rows <= grid.columns else steps[::-1]:
            with suppress(InputError):  # too many cells, or no way to walk to them
                grid = grid.replace(**step)
                break
        else:
            raise InputError(
                f"The grid has no room for {needed} departments, and cannot grow by a row or a column. "
                "Free some blocked cells first."
            )
    return grid


def _with_room(floor: Floor, names: Sequence[str], spaces: Sequence[Space]) -> Floor:
    if isinstance(floor, Site):
        depth = sum(each.area for each in spaces) / floor.width
        return floor if depth <= floor.height * (1 + 1e-9) else floor.replace(height=math.ceil(depth))
    if isinstance(floor, DistanceChart) and len(names) > len(floor.places):
        raise InputError(
            f"The distance chart has no location left for {listed(names[len(floor.places) :])}. "
            "Import a larger distance chart, or change to a grid on the Floor page."
        )
    return _grown_grid(floor, len(names)) if isinstance(floor, Grid) else floor


def add_departments(problem: Problem, names: Sequence[str]) -> Problem:
    """They start with no flow, U ratings, no place today, and the median area and moving cost. A full grid
    or site grows."""
    departments, extra = checked_names([*problem.departments, *names], "department"), len(names)
    if len(departments) > MAX_DEPARTMENTS:
        raise InputError(f"That makes {len(departments):,} departments, and the limit is {MAX_DEPARTMENTS}.")
    spaces, costs = problem.spaces, problem.money.move_costs
    spaces = spaces and spaces + (Space(statistics.median_low(each.area for each in spaces)),) * extra
    return problem.replace(
        departments=departments,
        objectives=[_padded(each, extra) for each in problem.objectives],
        floor=_with_room(problem.floor, departments, spaces or ()),
        today=problem.today and problem.today + (None,) * extra,
        spaces=spaces,
        money=problem.money.replace(move_costs=costs and costs + (statistics.median_low(costs),) * extra),
    )
