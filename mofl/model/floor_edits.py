"""Changes to the floor, the pins and today's layout. Each gives a new Problem, or says why it cannot."""

import math
from collections.abc import Sequence
from typing import Literal

from mofl.model.checks import InputError
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Cell, Layout, Place
from mofl.model.problem import Floor, Problem
from mofl.model.site import Site, Space

CellKind = Literal["free", "blocked", "aisle"]


def with_floor(problem: Problem, floor: Floor) -> Problem:
    """On another floor. A department whose place is gone loses its pin, and its place in today's layout."""

    def kept(place: Place) -> Place:
        try:
            return floor.checked_place(place, "") if type(floor) is type(problem.floor) and place else None
        except InputError:
            return None

    pins = {name: place for name, place in problem.pins.items() if kept(place)}
    return problem.replace(floor=floor, pins=pins, today=problem.today and [kept(each) for each in problem.today])


def displaced(before: Problem, after: Problem) -> list[str]:
    """The departments that have lost a pin or today's place."""
    nowhere = [None] * len(before.departments)
    places = zip(before.departments, before.today or nowhere, after.today or nowhere, strict=True)
    return [name for name, was, now in places if (was and not now) or (name in before.pins) > (name in after.pins)]


def resized(problem: Problem, rows: int, columns: int) -> Problem:
    grid = problem.floor
    assert isinstance(grid, Grid)
    blocked, aisles = (
        [(r, c) for r, c in cells if r <= rows and c <= columns] for cells in (grid.blocked, grid.aisles)
    )
    return with_floor(problem, grid.replace(rows=rows, columns=columns, blocked=blocked, aisles=aisles))


def with_cells(problem: Problem, cells: Sequence[Cell], kind: CellKind) -> Problem:
    """Make cells blocked, aisle or free. If all are of that kind already, they become free."""
    grid = problem.floor
    assert isinstance(grid, Grid)
    kinds: dict[Cell, CellKind] = dict.fromkeys(grid.blocked, "blocked")
    kinds.update((cell, "aisle") for cell in grid.aisles)
    if all(kinds.get(cell) == kind for cell in cells):
        kind = "free"
    for name, place in problem.pins.items():
        if place in cells and kind != "free":
            raise InputError(f"{name} is pinned at {grid.describe(place)}. Unpin it before closing that cell.")
    kinds |= dict.fromkeys(cells, kind)
    blocked, aisles = ([cell for cell in kinds if kinds[cell] == each] for each in ("blocked", "aisle"))
    return with_floor(problem, grid.replace(blocked=blocked, aisles=aisles))


def with_pin(problem: Problem, name: str, place: Place) -> Problem:
    """Pin a department, or unpin it if that is where it is pinned."""
    pins = {each: at for each, at in problem.pins.items() if each != name}
    return problem.replace(pins=pins if problem.pins.get(name) == place else pins | {name: place})


def placed(layout: Layout, department: int, place: Place) -> Layout:
    """A department put on a place. Whoever stood there takes its old one."""
    origin = layout[department]
    return tuple(place if i == department else origin if at == place else at for i, at in enumerate(layout))


def in_listed_order(problem: Problem) -> Layout:
    """Today's layout, with each department that has no place on its pin or else on the first free one."""
    assert not isinstance(problem.floor, Site)
    layout = list(problem.today or [None] * len(problem.departments))
    for name, place in problem.pins.items():
        if layout[problem.index(name)] is None and place not in layout:
            layout[problem.index(name)] = place
    taken = set(layout)
    free = (place for place in problem.floor.places if place not in taken)
    return tuple(place or next(free) for place in layout)


def as_grid(problem: Problem) -> Problem:
    return with_floor(problem, Grid.squarest(len(problem.departments)).replace(unit=problem.floor.unit))


def as_site(problem: Problem) -> Problem:
    """On a site that holds the areas. Without areas, each department starts with that of a cell."""
    floor = problem.floor
    cell = floor.cell_width * floor.cell_depth if isinstance(floor, Grid) else 1.0
    spaces = problem.spaces or (Space(cell),) * len(problem.departments)
    spaces = tuple(each.replace(anchor=None) if isinstance(each.anchor, tuple) else each for each in spaces)
    width, height = floor.size
    growth = math.sqrt(sum(each.area for each in spaces) / (width * height))
    if isinstance(floor, DistanceChart) or growth > 1:
        width, height = math.ceil(width * growth), math.ceil(height * growth)
    return with_floor(problem.replace(spaces=spaces), Site(width, height, unit=floor.unit))
