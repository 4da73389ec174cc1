"""A plan as shapes: floor, departments, flows, rulers and a scale bar."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mofl.analysis import phrases
from mofl.analysis.result import Result
from mofl.analysis.summary import Summary
from mofl.exports.lettering import lettering
from mofl.exports.shapes import MUTED, WHITE, Box, Picture, Shape, Text, line, round_step
from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, Rectangle
from mofl.model.problem import Floor
from mofl.plots import colours
from mofl.plots.drawing import Arrow, Drawing, drawing

NOT_TO_SCALE = "A sketch of the distance chart, not to scale"
_RULER, _SCALE_BAR, _EDGE = 20, 26, 2
_SMALL_PRINT = 9
_SHADES, _DARKEST = 6, 0.7
"""Paler than on screen, so that names and flows stay clear on paper."""


class Plan(NamedTuple):
    """`key` spells out the names that had to be cut short. `legend` has a sample of each mark in use."""

    picture: Picture
    key: tuple[str, ...]
    legend: dict[str, Picture]


def scale_to_fit(floor: Floor, width: float, height: float) -> float:
    """Pixels for each unit of length, such that the plan with its rulers fits."""
    across, down = floor.size
    return min((width - _RULER - _EDGE) / across, (height - _RULER - _SCALE_BAR) / down)


def typical_side(result: Result) -> float:
    """The shorter side of a middling department."""
    return float(np.median(result.problem.floor.rectangles(result.places)[:, 2:].min(axis=1)))


def scale_bar(floor: Floor) -> tuple[float, str]:
    """A round length, and its name."""
    length = round_step(floor.size[0] / 4)
    if floor.unit:
        return length, f"{phrases.number(length)} {floor.unit}"
    if isinstance(floor, Grid) and floor.cell_width == floor.cell_depth == 1:
        return max(length, 1), phrases.counted(max(length, 1), "cell")
    return length, phrases.counted(length, "unit")


def shade(level: float) -> str:
    return colours.heat(_DARKEST * round(level * _SHADES) / _SHADES)


def _scaled(rectangle: Rectangle, scale: float) -> Rectangle:
    x, y, width, height = rectangle
    return x * scale, y * scale, width * scale, height * scale


def _blocked(box: Rectangle) -> list[Shape]:
    x, y, width, height = box
    crossed = (((x, y), (x + width, y + height)), ((x + width, y), (x, y + height)))
    return [Box(*box, colours.BLOCKED), *(line(each, stroke=colours.AISLE, weight=0.6) for each in crossed)]


def _outline(box: Rectangle) -> Box:
    x, y, width, height = box
    weight = min(2.0, min(width, height) / 24)
    inset = weight / 2 + min(1.5, weight)
    return Box(x + inset, y + inset, width - 2 * inset, height - 2 * inset, None, colours.MOVED, weight)


def arrow_heads(points: Array, length: float, two_way: bool) -> Iterator[list[list[float]]]:
    """The corners of a triangle at the end of a line, and of another at its start if it is `two_way`."""
    for before, tip in (points[-2:], points[1::-1])[: 1 + two_way]:
        along = (tip - before) / (np.hypot(*(tip - before)) or 1) * length
        base, aside = tip - 0.3 * along, along[::-1] * (0.55, -0.55)
        yield np.array([base + along, base + aside, base - aside]).tolist()


def _arrow(points: Array, weight: float, two_way: bool) -> list[Shape]:
    heads = (line(each, fill=colours.FLOW) for each in arrow_heads(points, 3 + 1.3 * weight, two_way))
    return [line(points.tolist(), stroke=colours.FLOW, weight=weight, opacity=0.6), *heads]


def _flow(arrow: Arrow, scale: float, room: float) -> list[Shape]:
    weight = round((0.7 + 2.8 * arrow.strength) * min(1, max(0.45, room / 70)), 1)
    return _arrow(arrow.points * scale, weight, arrow.two_way)


def _rulers(floor: Floor, scale: float) -> Iterator[Shape]:
    """What the list of moves refers to: rows and columns, or x and y."""
    if isinstance(floor, DistanceChart):
        return
    for axis, length in enumerate(floor.size):
        if isinstance(floor, Grid):
            cell = (floor.cell_width, floor.cell_depth)[axis] * scale
            numbers = range(1, (floor.columns, floor.rows)[axis] + 1, math.ceil(16 / cell))
            marks = [((each - 0.5) * cell, str(each)) for each in numbers]
        else:
            step = round_step(110 / scale)
            marks = [(i * step * scale, phrases.number(i * step)) for i in range(math.ceil(length / step))]
        for at, text in marks:
            x, y = (-9, at) if axis else (at, -9)
            yield Text(x, y, (text,), _SMALL_PRINT, MUTED, "middle", upright=not axis or len(text) < 4)


def _scale(plan: Drawing, floor: Floor, scale: float) -> list[Shape]:
    y = plan.size[1] * scale + 14
    if not plan.to_scale:
        return [Text(0, y, (NOT_TO_SCALE,), _SMALL_PRINT, MUTED)]
    length, name = scale_bar(floor)
    return [
        Box(0, y - 2, length * scale, 4, WHITE, colours.INK, 0.7),
        Box(0, y - 2, length * scale / 2, 4, colours.INK),
        Text(length * scale + 6, y, (name,), _SMALL_PRINT, MUTED),
    ]


def _legend(plan: Drawing) -> dict[str, Picture]:
    box = (1.0, 1.0, 20.0, 11.0)
    shades = [Box(1 + 5 * i, 1, 5, 11, shade(i / 3)) for i in range(4)]
    marks: dict[str, tuple[object, Sequence[Shape]]] = {
        "Moves": (any(b.moved for b in plan.blocks), [Box(*box, WHITE, colours.MOVED, 2)]),
        "Heaviest flows": (plan.arrows, _arrow(np.array([[1, 6.5], [17, 6.5]]), 2, False)),
        "Darker: more of the cost": (True, [*shades, Box(*box, None, colours.WALL, 0.6)]),
        "Free": (plan.spare, [Box(*box, colours.FLOOR, colours.NEUTRAL, 0.6)]),
        "Aisle": (plan.aisles, [Box(*box, colours.AISLE)]),
        "Blocked": (plan.blocked, _blocked(box)),
    }
    return {name: Picture(22, 13, tuple(shapes)) for name, (used, shapes) in marks.items() if used}


def plan_of(result: Result, against: Layout | None, scale: float, *, bare: bool = False) -> Plan:
    """Departments that stand elsewhere in `against` are marked, unless all do. A `bare` plan has no flows,
    rulers or scale bar."""
    floor, plan = result.problem.floor, drawing(result, against, flows=not bare)
    if all(each.moved for each in plan.blocks):
        plan = plan.marking(())
    site = _scaled((0, 0, *plan.size), scale)
    boxes = [_scaled(each.rectangle, scale) for each in plan.blocks]
    fills = [shade(each.level) for each in plan.blocks]
    room = typical_side(result) * scale

    shapes: list[Shape] = [Box(*site, colours.FLOOR)]
    shapes += [Box(*_scaled(each, scale), None, colours.AISLE) for each in plan.spare]
    shapes += [Box(*_scaled(each, scale), colours.AISLE, colours.AISLE, 0.5) for each in plan.aisles]
    shapes += [shape for each in plan.blocked for shape in _blocked(_scaled(each, scale))]
    shapes += [Box(*box, fill, colours.WALL, 0.7) for box, fill in zip(boxes, fills, strict=True)]
    shapes += [_outline(box) for block, box in zip(plan.blocks, boxes, strict=True) if block.moved]
    shapes.append(Box(*site, None, colours.WALL, 1.2))
    shapes += [shape for each in reversed(plan.arrows) for shape in _flow(each, scale, room)]

    names, key = lettering(plan.blocks, boxes, fills, [each.points * scale for each in plan.arrows], floor, bare)
    shapes += names

    picture = Picture(site[2], site[3], tuple(shapes))
    if bare:
        return Plan(picture.padded(1, 1), key, _legend(plan))
    picture = picture._replace(shapes=(*shapes, *_rulers(floor, scale), *_scale(plan, floor, scale)))
    left, top = (_EDGE, _EDGE) if isinstance(floor, DistanceChart) else (_RULER, _RULER)
    framed = Picture(left + site[2] + _EDGE, top + site[3] + _SCALE_BAR, picture.at(left, top))
    return Plan(framed, key, _legend(plan))


def before_and_after(summary: Summary, scale: float) -> dict[str, Plan]:
    """Today's plan, if it is known, and the proposal, by their captions."""
    today, proposal = summary.today, summary.proposal
    plans = {"Today": plan_of(today, proposal.places, scale)} if today else {}
    return plans | {"Proposal": plan_of(proposal, today.places if today else None, scale)}


def legend_and_key(plans: Collection[Plan]) -> tuple[dict[str, Picture], list[str]]:
    """For plans that are shown together."""
    legend = {name: mark for each in plans for name, mark in each.legend.items()}
    return legend, list(dict.fromkeys(entry for each in plans for entry in each.key))


def thumbnail(result: Result, width: float, height: float) -> Picture:
    """What moves against today, in a small space."""
    problem = result.problem
    scale = min((width - 2) / problem.floor.size[0], (height - 2) / problem.floor.size[1])
    return plan_of(result, problem.baseline, scale, bare=True).picture
