"""Fitting a plan into the room that it has, and a name into its box."""

import textwrap
import unicodedata
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mofl.model.checks import Array

_READABLE_BOX, _TALLEST_PLAN = 60, 760
_LETTER_WIDTH = 0.56
LINE_HEIGHT = 1.25


class Label(NamedTuple):
    lines: tuple[str, ...]
    size: float
    upright: bool = True
    """False for a label that runs up a tall, narrow box."""


def _wrapped(name: str, width: float, height: float, size: float, split_words: bool) -> tuple[str, ...] | None:
    wide = sum(unicodedata.east_asian_width(each) in "WF" for each in name) / len(name)
    letters = max(1, int(width / (size * (_LETTER_WIDTH + wide * (1 - _LETTER_WIDTH)))))
    rows = max(1, int(height / (size * LINE_HEIGHT)))
    lines = textwrap.wrap(name, letters, break_long_words=split_words)
    if len(lines) <= rows and max(map(len, lines)) <= letters:
        return tuple(lines)
    if not split_words:
        return None
    # Of "Dept 12", the number says more than "Dep…" does.
    number = name.rpartition(" ")[2]
    last = number if number.isdigit() and len(number) <= letters else lines[rows - 1][: max(1, letters - 1)] + "…"
    return (*lines[: rows - 1], last)


@lru_cache(maxsize=4096)
def fitted(name: str, width: float, height: float, largest: float = 15, smallest: float = 8) -> Label:
    """The largest type in which `name` fits, in the box's own unit. Failing that, it is cut short."""
    width, height = width * 0.94, height * 0.94
    for step in range(9):
        size = largest + (smallest - largest) * step / 8
        if size <= height and (lines := _wrapped(name, width, height, size, split_words=False)):
            return Label(lines, size)
        if (
            step > 2
            and height > 1.3 * width
            and size <= width
            and (lines := _wrapped(name, height, width, size, False))
        ):
            return Label(lines, size, upright=False)
    if height > 1.3 * width:
        return Label(_wrapped(name, height, width, smallest, split_words=True) or (), smallest, upright=False)
    return Label(_wrapped(name, width, height, smallest, split_words=True) or (), smallest)


def plan_scale(size: tuple[float, float], rectangles: Array, width: float, height: float) -> float:
    """Pixels for each unit of length. A crowded plan may take more than `height`, to keep names readable."""
    across, down = size
    readable = min(_READABLE_BOX / float(np.median(rectangles[:, 2:].min(axis=1))), _TALLEST_PLAN / down)
    return min(width / across, max(height / down, readable))
