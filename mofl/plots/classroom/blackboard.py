"""A plan in type large enough for a projector, as SVG, with a step of a search drawn on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import NamedTuple

import numpy as np

from mofl.analysis.classroom.traces import Trace, offered_ratings, sweep_path
from mofl.analysis.result import Result
from mofl.model.checks import Array
from mofl.model.geometry import Place, Rectangle, centres
from mofl.plots import colours
from mofl.plots.drawing import Block, Drawing, drawing
from mofl.plots.thumbnail import thumbnail
from mofl.search.classic.tracing import NOBODY, Step

_QUIET, _LIT = 0.12, 0.8
"""Levels on the heat scale."""


class Picture(NamedTuple):
    """The SVG is drawn small and shown `width` pixels wide, which enlarges its type."""

    svg: str
    width: int


class _Board:
    def __init__(self, plan: Drawing, width: int, height: int, names: Sequence[str]) -> None:
        """Type is sized for all `names`, so that it stays the same while a layout grows."""
        cell = float(np.median([each.rectangle[2] for each in plan.blocks] + [each[2] for each in plan.spare]))
        pixels = min(width / plan.size[0], height / plan.size[1], 170 / cell)
        longest_word = max(len(word) for name in names for word in name.split())
        # The thumbnail's names are 12 high at most, and about 7 wide a letter.
        self.zoom = float(np.clip(cell * pixels / (7 * max(longest_word, 4) + 10), 1, 3))
        self.scale, self.cell = pixels / self.zoom, cell * pixels / self.zoom
        across, down = (round(each * self.scale) + 2 for each in plan.size)
        self.svg, self.width = thumbnail(plan, across, down), round(across * self.zoom)
        self.add("<style>rect { vector-effect: non-scaling-stroke }</style>")

    def add(self, markup: str) -> None:
        self.svg = f"{self.svg.removesuffix('</svg>')}{markup}</svg>"

    def line(self, points: Array, colour: str, dashed: bool, ends: Sequence[int]) -> None:
        """With a dot on the points at `ends`."""
        at, pen = (points * self.scale).round(1).tolist(), 3 / self.zoom
        dashes = f' stroke-dasharray="{2.5 * pen:.1f}"' * dashed
        path = " ".join(f"{x},{y}" for x, y in at)
        self.add(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{pen:.1f}"{dashes}/>')
        for x, y in (at[each] for each in ends):
            self.add(f'<circle cx="{x}" cy="{y}" r="{2 * pen:.1f}" fill="{colour}"/>')

    def footnotes(self, texts: Mapping[Rectangle, str]) -> None:
        """At the foot of each box, if there is room to read them."""
        size = min(9, self.cell / 5)
        for (x, y, w, h), text in texts.items() if size * self.zoom >= 9 else ():
            where = f'x="{(x + w / 2) * self.scale:.1f}" y="{(y + h) * self.scale - size * 0.6:.1f}"'
            self.add(
                f'<text {where} font-size="{size:.1f}" font-weight="bold" fill="{colours.FLOW}">{escape(text)}</text>'
            )

    @property
    def picture(self) -> Picture:
        return Picture(self.svg, self.width)


def plan_picture(result: Result, width: int, height: int, against: Result | None = None) -> Picture:
    plan = drawing(result, against.places if against else None, flows=False)
    return _Board(plan, width, height, result.problem.departments).picture


def step_picture(traced: Trace, step: Step, width: int, height: int) -> Picture:
    """The departments of the step are lit and outlined. An exchange that was undone has a dashed link."""
    problem, floor, layout = traced.problem, traced.qap.frame.floor, traced.layout(step)

    def box(place: Place) -> Rectangle:
        return tuple(floor.rectangles([place])[0].tolist())

    lit = (step.department,) if step.event == "placed" else (step.department, step.other)
    blocks = tuple(
        Block(name, box(place), "", 0, _LIT if i in lit else _QUIET, i in lit, False)
        for i, (name, place) in enumerate(zip(problem.departments, layout, strict=True))
        if place is not None
    )
    final = drawing(Result(problem, traced.layout(traced.steps[-1]), traced.aim.weights), flows=False)
    spare = tuple(map(box, sorted(set(floor.places) - set(layout))))
    board = _Board(replace(final, blocks=blocks, spare=spare), width, height, problem.departments)
    # Lines pass above the middle of a cell, to leave its name clear.
    lift = np.array([0, 0.33 * box(floor.places[0])[3]])
    if step.event in ("kept", "undone"):
        ends = [traced.place(step.place), traced.place(step.origin)]
        points = centres(floor.rectangles(ends)) - lift
        if points[0, 1] != points[1, 1]:  # between rows, it also keeps to the left of the names
            points[:, 0] -= 0.42 * box(floor.places[0])[2]
        board.line(points, colours.MOVED, step.event == "undone", (0, 1))
    elif traced.method == "aldep" and step.event != "end":
        board.line(centres(floor.rectangles(sweep_path(traced))) - lift, f"{colours.FLOW}70", True, (0,))
    elif step.event == "placed" and step.other != NOBODY:
        board.footnotes({box(place): traced.aim.text(each) for place, each in offered_ratings(traced, step).items()})
    return board.picture
