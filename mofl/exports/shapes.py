"""Shapes that every file draws in its own way. Lengths are CSS pixels, 96 to the inch, with y downwards."""

import math
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from mofl.plots.colours import INK
from mofl.plots.labels import LINE_HEIGHT

MUTED = "#566170"
RULE = "#d5dae1"
PANEL = "#f3f6fa"
ACCENT = "#1f5fa8"
WHITE = "#ffffff"


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    stroke: str | None = None
    weight: float = 1.0


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    fill: str | None = None
    stroke: str | None = None
    weight: float = 1.0


class Line(NamedTuple):
    """`points` are measured from x and y. A line with a fill is closed."""

    x: float
    y: float
    points: tuple[tuple[float, float], ...]
    fill: str | None = None
    stroke: str | None = None
    weight: float = 1.0
    opacity: float = 1.0


class Text(NamedTuple):
    """`y` is the middle of the lines. `halo` is a colour that clears whatever runs behind the letters, and
    `whole` the name that the lines were made from, where they differ from it."""

    x: float
    y: float
    lines: tuple[str, ...]
    size: float
    colour: str = INK
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    upright: bool = True
    halo: str | None = None
    whole: str = ""

    @property
    def baselines(self) -> list[float]:
        """Of each line, below `y`."""
        top = 0.35 - (len(self.lines) - 1) * LINE_HEIGHT / 2
        return [(top + row * LINE_HEIGHT) * self.size for row in range(len(self.lines))]


Shape = Box | Dot | Line | Text


class Picture(NamedTuple):
    width: float
    height: float
    shapes: tuple[Shape, ...] = ()

    def at(self, x: float, y: float) -> tuple[Shape, ...]:
        return tuple(each._replace(x=each.x + x, y=each.y + y) for each in self.shapes)

    def padded(self, across: float, down: float) -> "Picture":
        return Picture(self.width + 2 * across, self.height + 2 * down, self.at(across, down))


def line(points: Iterable[Iterable[float]], **style: Any) -> Line:
    (x, y), *rest = points
    return Line(x, y, ((0, 0), *((a - x, b - y) for a, b in rest)), **style)


def stacked(pictures: Iterable[Picture], gap: float = 0) -> Picture:
    """One below another. Empty pictures take no room."""
    shapes: list[Shape] = []
    width, y = 0.0, 0.0
    for each in pictures:
        if each.height:
            shapes += each.at(0, y)
            width, y = max(width, each.width), y + each.height + gap
    return Picture(width, max(y - gap, 0), tuple(shapes))


def abreast(pictures: Iterable[Picture], gap: float = 0) -> Picture:
    shapes: list[Shape] = []
    height, x = 0.0, 0.0
    for each in pictures:
        shapes += each.at(x, 0)
        height, x = max(height, each.height), x + each.width + gap
    return Picture(max(x - gap, 0), height, tuple(shapes))


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 … (or their tenths) that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most) + 1e-9)
    return power * max(each for each in (1, 2, 5) if each * power <= most * (1 + 1e-8))
