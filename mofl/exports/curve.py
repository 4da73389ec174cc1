"""The trade-off between two objectives as shapes: the efficient layouts, today's and the proposal."""

import math
from typing import NamedTuple

import numpy as np

from mofl.analysis import phrases
from mofl.analysis.describe import cost_title
from mofl.exports.contents import Report
from mofl.exports.shapes import MUTED, RULE, WHITE, Dot, Picture, Shape, Text, line, round_step
from mofl.model.checks import Array
from mofl.plots import colours
from mofl.plots.labels import fitted

_TOP, _RIGHT, _BOTTOM = 14, 26, 40
_MOST_FAINT_DOTS = 250


class Curve(NamedTuple):
    """`spots` has the x and y in the picture of every layout of the front."""

    picture: Picture
    spots: Array


def _ticks(values: Array) -> tuple[float, float, dict[float, str]]:
    """The ends of an axis, and round values between them."""
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-9 * abs(high):
        margin = abs(high) / 20 or 1.0
        low, high = low - margin, high + margin
    span = high - low
    low, high, step = low - 0.08 * span, high + 0.08 * span, round_step(span / 2)
    digits = 2 + math.ceil(math.log10(max(abs(low), abs(high), step) / step))
    multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
    return low, high, {i * step: phrases.number(i * step, digits) for i in multiples}


def _marks(spot: Array, name: str, flipped: bool) -> list[Shape]:
    x, y = spot.tolist()
    label = Text(x + (-12 if flipped else 12), y - 9, (name,), 11, anchor="end" if flipped else "start", bold=True)
    if name == "Today":
        strokes = (line(((x - 4, y - side), (x + 4, y + side)), stroke=colours.INK, weight=2) for side in (4, -4))
        return [*strokes, label._replace(halo=WHITE)]
    diamond = line(((x - 5.5, y), (x, y - 5.5), (x + 5.5, y), (x, y + 5.5)), fill=colours.INK)
    return [diamond, label._replace(halo=WHITE)]


def trade_off(report: Report, other: int, reachable: list[int], width: float, height: float) -> Curve:
    """The first objective against `other`. The layouts in `reachable` are drawn solid."""
    summary, objectives, axes = report.summary, report.project.problem.objectives, [0, other]
    named = {"Today": summary.today, "Proposal": summary.proposal}
    marked = {name: np.array(list(each.costs.values()))[axes] for name, each in named.items() if each}
    costs = report.front.costs[:, axes]
    (x_low, x_high, x_ticks), (y_low, y_high, y_ticks) = map(_ticks, np.vstack([costs, *marked.values()]).T)
    left, right, bottom = 28 + 6 * max(map(len, y_ticks.values())), width - _RIGHT, height - _BOTTOM

    def placed(values: Array) -> Array:
        shares = (values - np.array([x_low, y_low])) / (x_high - x_low, y_high - y_low)
        return shares * (right - left, _TOP - bottom) + (left, bottom)

    shapes: list[Shape] = []
    every = math.ceil(len(x_ticks) * 7 * max(map(len, x_ticks.values())) / (right - left))
    for value, text in list(x_ticks.items())[::every]:
        x = float(placed(np.array([value, 0]))[0])
        shapes += [
            line(((x, bottom), (x, bottom + 4)), stroke=MUTED),
            Text(x, bottom + 12, (text,), 10, MUTED, "middle"),
        ]
    for value, text in y_ticks.items():
        y = float(placed(np.array([0, value]))[1])
        shapes += [line(((left, y), (right, y)), stroke=RULE, weight=0.6), Text(left - 6, y, (text,), 10, MUTED, "end")]
    shapes.append(line(((left, bottom), (right, bottom)), stroke=MUTED))
    titles = ((0, (left + right) / 2, height - 9, right - left), (other, 8, (_TOP + bottom) / 2, bottom))
    for index, x, y, room in titles:
        name = cost_title(objectives[index])
        label = fitted(name, room, 15, 11, 8)
        whole = "" if label.lines == (name,) else name
        shapes.append(Text(x, y, label.lines, label.size, MUTED, "middle", upright=not index, whole=whole))

    spots = placed(costs)
    rest = np.delete(spots, reachable, axis=0)
    shapes += [Dot(x, y, 2, "#b4cfee") for x, y in rest[:: 1 + len(rest) // _MOST_FAINT_DOTS].tolist()]
    if len(objectives) == 2 and len(reachable) > 1:
        shapes.append(line(spots[sorted(reachable)].tolist(), stroke=colours.BLUE))
    shapes += [Dot(x, y, 3.2 if len(reachable) < 40 else 2.2, colours.BLUE) for x, y in spots[reachable].tolist()]
    for name, values in marked.items():
        shapes += _marks(placed(values), name, flipped=placed(values)[0] > right - 50)
    return Curve(Picture(width, height, tuple(shapes)), spots)
