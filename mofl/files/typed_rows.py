"""Areas, today's rectangles and moving costs as rows of text to edit, and back."""

from mofl.files.cell_values import parse_number
from mofl.model.checks import InputError
from mofl.model.geometry import Rectangle
from mofl.model.problem import Problem
from mofl.model.site import ANCHORS, Space

Row = dict[str, str]

HELD_TO, _POINT = "Held to", "a point"
HOLDS = ("", *ANCHORS, _POINT)
_NAME, _COST = "Department", "Cost of moving"
_SHAPE = ("Area", "Max. aspect ratio", "Min. side")
_POINT_COLUMNS = ("Point x", "Point y")
_RECTANGLE = ("x", "y", "Width", "Depth")


def _texts(headings: tuple[str, ...], values: tuple[float | None, ...] | None) -> Row:
    given = zip(headings, values or (None,) * len(headings), strict=True)
    return {heading: "" if value is None else f"{value:.10g}" for heading, value in given}


def _number(row: Row, heading: str) -> float | None:
    return parse_number(row[heading], f'{row[_NAME]}, column "{heading}"') if row[heading].strip() else None


def _all_of(row: Row, headings: tuple[str, ...]) -> tuple[float, ...]:
    numbers = [_number(row, each) for each in headings]
    if None in numbers:
        raise InputError(f'{row[_NAME]} has nothing in the column "{headings[numbers.index(None)]}". Fill it in.')
    return tuple(each or 0.0 for each in numbers)


def area_rows(problem: Problem) -> list[Row]:
    return [
        {_NAME: name}
        | _texts(_SHAPE, (space.area, space.max_aspect, space.min_side))
        | {HELD_TO: _POINT if isinstance(space.anchor, tuple) else space.anchor or ""}
        | _texts(_POINT_COLUMNS, space.anchor if isinstance(space.anchor, tuple) else None)
        for name, space in zip(problem.departments, problem.spaces or (), strict=True)
    ]


def _space(row: Row) -> Space:
    (area,), aspect, side = _all_of(row, _SHAPE[:1]), _number(row, _SHAPE[1]), _number(row, _SHAPE[2])
    anchor: str | tuple[float, float] | None = row[HELD_TO] or None
    if anchor == _POINT:
        x, y = _all_of(row, _POINT_COLUMNS)
        anchor = x, y
    try:
        return Space(area, max_aspect=aspect, min_side=side, anchor=anchor)
    except InputError as error:
        raise InputError(f"{row[_NAME]}: {error}") from None


def with_area_rows(problem: Problem, rows: list[Row]) -> Problem:
    """A row that was not touched keeps its exact numbers, which the text may have rounded."""
    each_row = zip(rows, area_rows(problem), problem.spaces or (), strict=True)
    return problem.replace(spaces=[space if row == before else _space(row) for row, before, space in each_row])


def today_rows(problem: Problem) -> list[Row]:
    places = problem.today or (None,) * len(problem.departments)
    return [{_NAME: name} | _texts(_RECTANGLE, at) for name, at in zip(problem.departments, places, strict=True)]


def with_today_rows(problem: Problem, rows: list[Row]) -> Problem:
    today: list[Rectangle | tuple[float, ...] | None] = list(problem.today or (None,) * len(rows))
    for i, (row, before) in enumerate(zip(rows, today_rows(problem), strict=True)):
        if row != before:
            today[i] = _all_of(row, _RECTANGLE) if any(row[each].strip() for each in _RECTANGLE) else None
    return problem.replace(today=today)


def move_cost_rows(problem: Problem) -> list[Row]:
    costs = problem.money.move_costs or (None,) * len(problem.departments)
    return [{_NAME: name} | _texts((_COST,), (cost,)) for name, cost in zip(problem.departments, costs, strict=True)]


def with_move_cost_rows(problem: Problem, rows: list[Row]) -> Problem:
    """Payback needs every cost, so it is all of them or none."""
    costs = [_all_of(row, (_COST,))[0] for row in rows] if any(row[_COST].strip() for row in rows) else None
    return problem.replace(money=problem.money.replace(move_costs=costs))
