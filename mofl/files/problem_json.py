"""A problem as the plain values of the project file, and back. docs/project-file.md defines the keys.

Keys are spelled out here, not taken from the model's fields, so that the model can change and the format not.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mofl.files.json_nodes import Node
from mofl.model.checks import MAX_DEPARTMENTS, MAX_MAGNITUDE, Array, checked_names, position_of
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, Place
from mofl.model.objective import RATINGS, Objective, Part, RatingScale
from mofl.model.problem import Floor, Money, Problem
from mofl.model.site import Site, Space

Plain = dict[str, Any]


def plain(value: Any) -> Any:
    """Lists for tuples, and 3 for 3.0."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and repr(value) != "-0.0" else value
    return [plain(each) for each in value] if isinstance(value, tuple | list) else value


def _attributes(value: Any, *names: str) -> Plain:
    return {name: plain(getattr(value, name)) for name in names if getattr(value, name) is not None}


def by_department(problem: Problem, values: Sequence[Any] | None) -> Plain | None:
    if values is None:
        return None
    return {name: plain(v) for name, v in zip(problem.departments, values, strict=True) if v is not None}


def _rows(matrix: Array) -> list[list[Any]]:
    return plain(matrix.tolist()) if (matrix % 1).any() else matrix.astype(np.int64).tolist()


def _plain_objective(objective: Objective, names: Sequence[str]) -> Plain:
    chart = _rows(objective.matrix)
    if objective.ratings is not None:
        for row, letters in zip(chart, objective.ratings.tolist(), strict=True):
            row[:] = [letter or number for letter, number in zip(letters, row, strict=True)]
    parts = [
        {"name": name, "legs": [[names[i], names[k], plain(amount)] for i, k, amount in legs]}
        for name, legs in objective.parts
    ]
    return {**_attributes(objective, "name", "kind"), "chart": chart, **({"parts": parts} if parts else {})}


def _plain_floor(floor: Floor) -> Plain:
    if isinstance(floor, Grid):
        keys = ("rows", "columns", "cell_width", "cell_depth", "metric", "unit", "blocked", "aisles")
        return {"kind": "grid", **_attributes(floor, *keys)}
    if isinstance(floor, Site):
        return {"kind": "site", **_attributes(floor, "width", "height", "metric", "unit")}
    locations, distances = list(floor.places), _rows(floor.distances)
    return {"kind": "distance-chart", "unit": floor.unit, "locations": locations, "distances": distances}


def plain_problem(problem: Problem) -> Plain:
    spaces = [_attributes(each, "area", "max_aspect", "min_side", "anchor") for each in problem.spaces or ()]
    return {
        **_attributes(problem, "name", "departments"),
        "objectives": [_plain_objective(each, problem.departments) for each in problem.objectives],
        "scale": _attributes(problem.scale, *RATINGS),
        "closeness_by": problem.closeness_by,
        "floor": _plain_floor(problem.floor),
        "spaces": by_department(problem, spaces or None),
        "pins": {name: plain(place) for name, place in problem.pins.items()},
        "today": by_department(problem, problem.today),
        "money": _attributes(problem.money, "cost_per_distance", "periods_per_year", "currency"),
        "move_costs": by_department(problem, problem.money.move_costs),
        "notes": list(problem.notes),
    }


def kept(node: Node) -> Node:
    """The reader of a field that can be read only once others are known."""
    return node


def _texts(node: Node) -> tuple[str, ...]:
    return tuple(each.text() for each in node.items())


def _place(node: Node) -> Place:
    return node.value if isinstance(node.value, str) else tuple(each.number() for each in node.items())


def _cells(node: Node) -> tuple[Place, ...]:
    return tuple(map(_place, node.items()))


def _places(node: Node) -> dict[str, Place]:
    return {name: _place(each) for name, each in node.entries().items() if each.value is not None}


def read_layout(node: Node, problem: Problem) -> Layout:
    with node.blamed():
        return problem.checked_layout(_places(node))


def _chart(node: Node, count: int, letters: Sequence[str] = ()) -> list[list[Any]]:
    for row in node.items(count):
        # Making a node of every cell of a large chart is slow, so only a faulty row pays for it.
        if not (
            isinstance(row.value, list)
            and len(row.value) == count
            and all(abs(v) <= MAX_MAGNITUDE if type(v) in (int, float) else v in letters for v in row.value)
        ):
            for cell in row.items(count):
                if letters and isinstance(cell.value, str) and cell.value not in letters:
                    cell.fail(f'found "{cell.value[:40]}". Give a number, or one of {", ".join(letters)}.')
                if cell.value not in letters:
                    cell.number()
    return node.value


def _objective(node: Node, names: Sequence[str]) -> Objective:
    positions = {name: i for i, name in enumerate(names)}

    def department(node: Node) -> int:
        if node.text() in positions:
            return positions[node.value]
        with node.blamed():
            return position_of(node.value, names, "department")

    def legs(node: Node) -> tuple[tuple[int, int, float], ...]:
        triples = (each.items(3) for each in node.items())
        return tuple((department(start), department(end), load.number()) for start, end, load in triples)

    def parts(node: Node) -> tuple[Part, ...]:
        return tuple(each.build(Part, ("name", "legs"), name=Node.text, legs=legs) for each in node.items())

    def make(name: str, kind: Any, chart: Node, parts: tuple[Part, ...] = ()) -> Objective:
        rated = Objective.from_ratings(name, _chart(chart, len(names), tuple(RATINGS)))
        return rated.replace(kind=kind, parts=parts)

    required = ("name", "kind", "chart")
    return node.build(make, required, name=Node.text, kind=Node.text, chart=kept, parts=parts)


def _distance_chart(locations: tuple[str, ...], distances: Node, unit: str = "") -> DistanceChart:
    return DistanceChart(locations, np.array(_chart(distances, len(locations))), unit=unit)


def _floor(node: Node) -> Floor:
    kind = node.entries().get("kind", Node(None, "")).value
    rest = Node({key: each for key, each in node.value.items() if key != "kind"}, node.source, node.path)
    number, text = Node.number, Node.text
    if kind == "grid":
        sizes = dict.fromkeys(("rows", "columns", "cell_width", "cell_depth"), number)
        required = ("rows", "columns")
        return rest.build(Grid, required, **sizes, metric=text, unit=text, blocked=_cells, aisles=_cells)
    if kind == "site":
        return rest.build(Site, ("width", "height"), width=number, height=number, metric=text, unit=text)
    if kind != "distance-chart":
        node.fail('"kind" must be "grid", "distance-chart" or "site".')
    required = ("locations", "distances")
    return rest.build(_distance_chart, required, locations=_texts, distances=kept, unit=text)


def _space(node: Node) -> Space:
    number = Node.number
    return node.build(Space, ("area",), area=number, max_aspect=number, min_side=number, anchor=_place)


def _for_each(node: Node, names: Sequence[str], read: Callable[[Node], Any]) -> tuple[Any, ...]:
    with node.blamed():
        checked_names(node.entries(), "department")
        found = {position_of(name, names, "department"): read(each) for name, each in node.entries().items()}
    for missing in (name for i, name in enumerate(names) if i not in found):
        node.fail(f'"{missing}" is missing. Give an entry for every department.')
    return tuple(found[i] for i in range(len(names)))


def _departments(node: Node) -> tuple[str, ...]:
    if not 2 <= len(node.items()) <= MAX_DEPARTMENTS:
        node.fail(f"give 2 to {MAX_DEPARTMENTS} departments, not {len(node.value):,}.")
    with node.blamed():
        return checked_names(_texts(node), "department")


def _money(node: Node) -> Money:
    number = Node.number
    return node.build(Money, (), cost_per_distance=number, periods_per_year=number, currency=Node.text)


def _problem(departments: tuple[str, ...], objectives: Node, **rest: Any) -> Problem:
    if "spaces" in rest:
        rest["spaces"] = _for_each(rest["spaces"], departments, _space)
    if "move_costs" in rest:
        move_costs = _for_each(rest.pop("move_costs"), departments, Node.number)
        rest["money"] = rest.get("money", Money()).replace(move_costs=move_costs)
    return Problem(departments, [_objective(each, departments) for each in objectives.items()], **rest)


def read_problem(node: Node) -> Problem:
    return node.build(
        _problem,
        ("departments", "objectives"),
        name=Node.text,
        departments=_departments,
        objectives=kept,
        scale=lambda scale: scale.build(RatingScale, RATINGS, **dict.fromkeys(RATINGS, Node.number)),
        closeness_by=Node.text,
        floor=_floor,
        spaces=kept,
        pins=_places,
        today=_places,
        money=_money,
        move_costs=kept,
        notes=_texts,
    )
