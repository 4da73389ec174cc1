"""What a plan shows, as plain geometry, for every page and file to draw in its own way."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mofl.analysis import phrases
from mofl.analysis.explain import Wish, cost_shares, wishes
from mofl.analysis.result import Result
from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, Rectangle, centres, moved
from mofl.model.problem import Floor, Problem
from mofl.model.site import Site

_MOST_ARROWS = 30
_MOST_WISHES = 24
# Lines stop this far from a block's centre, as a share of the way to its edge, to leave its name clear.
_CLEARANCE = 0.6
_ALONG = np.linspace(0, 1, 97)[:, None]
_BOW = 4 * _ALONG * (1 - _ALONG)


class Block(NamedTuple):
    """`share` is of the whole cost, and `level` is that share against the largest, for colour."""

    name: str
    rectangle: Rectangle
    where: str
    share: float
    level: float
    moved: bool
    pinned: bool


class Arrow(NamedTuple):
    """`strength` is against the heaviest flow. A flow that is about equal both ways has two heads."""

    points: Array
    strength: float
    two_way: bool
    text: str


class WishLine(NamedTuple):
    points: Array
    rating: str
    met: bool
    text: str


@dataclass(frozen=True)
class Drawing:
    """In the floor's own unit, with y downwards. A sketch of a distance chart is not `to_scale`."""

    size: tuple[float, float]
    unit: str
    to_scale: bool
    blocks: tuple[Block, ...]
    spare: tuple[Rectangle, ...]
    aisles: tuple[Rectangle, ...]
    blocked: tuple[Rectangle, ...]
    arrows: tuple[Arrow, ...]
    wishes: tuple[WishLine, ...]
    grid: tuple[int, int] | None = None
    """Rows and columns, on a grid."""
    pin_word: str = "pinned"

    @property
    def floor_key(self) -> str:
        """What the cells are that no department may use."""
        return " ".join(
            ["Hatched cells are blocked."] * bool(self.blocked) + ["Dotted cells are aisles."] * bool(self.aisles)
        )

    @property
    def shows_moves(self) -> bool:
        """Such a plan is coloured by what moves, and any other by cost."""
        return any(each.moved for each in self.blocks)

    def marking(self, movers: Collection[str]) -> "Drawing":
        return replace(self, blocks=tuple(each._replace(moved=each.name in movers) for each in self.blocks))


def _curve(start: Array, end: Array, bend: float) -> Array:
    """An arc from one rectangle to another, bowed aside by `bend` so that lines along a row stay apart."""
    a, b = centres(np.array([start, end]))
    across = np.array([a[1] - b[1], b[0] - a[0]]) * (1 if tuple(a) < tuple(b) else -1)
    reach = min(np.hypot(*across), 1.6 * min(*start[2:], *end[2:])) / np.hypot(*across)
    points = a + (b - a) * _ALONG + _BOW * (bend * reach * across)
    clear = (np.abs(points - a) > _CLEARANCE * start[2:] / 2).any(axis=1)
    clear &= (np.abs(points - b) > _CLEARANCE * end[2:] / 2).any(axis=1)
    kept = points[clear] if clear.sum() > 1 else points
    return kept if len(kept) <= 9 else kept[np.arange(9) * (len(kept) - 1) // 8]


def _arrows(problem: Problem, rectangles: Array) -> tuple[Arrow, ...]:
    flow, names = problem.first("flow"), problem.departments
    if flow is None:
        return ()
    loads = np.triu(flow.matrix + flow.matrix.T, 1)
    first, second = np.nonzero(loads > 0)
    heaviest = np.argsort(-loads[first, second], kind="stable")[: min(len(names) + 2, _MOST_ARROWS)]
    arrows = []
    for i, k in zip(first[heaviest], second[heaviest], strict=True):
        strength = float(loads[i, k] / loads.max())
        i, k = (i, k) if flow.matrix[i, k] >= flow.matrix[k, i] else (k, i)
        there, back = flow.matrix[i, k], flow.matrix[k, i]
        text = f"{names[i]} → {names[k]}: {phrases.number(there)}"
        text += f", and {phrases.number(back)} back" if back else ""
        arrows.append(Arrow(_curve(rectangles[i], rectangles[k], 0.16), strength, back > there / 2, text))
    return tuple(arrows)


def wish_text(problem: Problem, wish: Wish) -> str:
    pair = f"{problem.departments[wish.first]} and {problem.departments[wish.second]}"
    if wish.rating == "X":
        return f"{pair} should be apart, and {'are' if wish.met else 'touch'}"
    return f"{pair} should be side by side, and are{'' if wish.met else ' apart'}"


def pin_word(floor: Floor) -> str:
    """On a site, a department that is held to a wall may still slide along it."""
    return "held" if isinstance(floor, Site) else "pinned"


def drawing(
    result: Result, against: Layout | None = None, *, flows: bool = True, ratings: str = "", met: bool = True
) -> Drawing:
    """The plan of a result. Departments that stand elsewhere in `against` are marked as moved. Wishes are
    those with `ratings`, and only the missed ones unless `met`."""
    problem, floor, places = result.problem, result.problem.floor, result.places

    def rectangles(some: Layout) -> tuple[Rectangle, ...]:
        return tuple(map(tuple, floor.rectangles(some).tolist())) if some else ()

    boxes, shares = floor.rectangles(places), cost_shares(result)
    levels = shares / (shares.max() or 1)
    movers = set(moved(against, places)) if against else set()
    held = [bool(each.anchor) for each in problem.spaces or ()] if isinstance(floor, Site) else None
    blocks = tuple(
        Block(
            name,
            tuple(boxes[i].tolist()),
            floor.describe(places[i]),
            float(shares[i]),
            float(levels[i]),
            i in movers,
            held[i] if held else problem.pins.get(name) == places[i],
        )
        for i, name in enumerate(problem.departments)
    )
    shown = [
        each
        for each in (wishes(problem, places) if ratings else ())
        if each.rating in ratings and (met or not each.met)
    ]
    taken = set(places)
    return Drawing(
        floor.size,
        floor.unit,
        not isinstance(floor, DistanceChart) or floor.is_grid,
        blocks,
        () if isinstance(floor, Site) else rectangles(tuple(p for p in floor.places if p not in taken)),
        rectangles(floor.aisles) if isinstance(floor, Grid) else (),
        rectangles(floor.blocked) if isinstance(floor, Grid) else (),
        _arrows(problem, boxes) if flows else (),
        tuple(
            WishLine(_curve(boxes[w.first], boxes[w.second], -0.24), w.rating, w.met, wish_text(problem, w))
            for w in shown[:_MOST_WISHES]
        ),
        (floor.rows, floor.columns) if isinstance(floor, Grid) else None,
        pin_word(floor),
    )
