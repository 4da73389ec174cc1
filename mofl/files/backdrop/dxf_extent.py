"""The rectangle that a drawing's plan takes up, without what lies far from it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mofl.files.backdrop.dxf_content import Content
from mofl.model.checks import Array

_FAR = 20
"""A shape is a stray if it lies more than this many times the plan's size from the plan."""


class Extent(NamedTuple):
    low: Array
    high: Array
    stray_count: int = 0

    @property
    def size(self) -> Array:
        return self.high - self.low

    @property
    def has_area(self) -> bool:
        return bool(self.size.min() > 1e-6 and self.size.max() < 1e15)


def _boxes(contents: Iterable[Content]) -> tuple[Array, Array]:
    """The least and the greatest corner of each polyline and text."""
    lows, highs = [np.empty((0, 2))], [np.empty((0, 2))]
    for content in contents:
        points = np.vstack([content.points, *(text.frame for text in content.texts)])
        starts = np.cumsum([0, *content.lengths, *(len(text.frame) for text in content.texts)])[:-1]
        lows.append(np.minimum.reduceat(points, starts))
        highs.append(np.maximum.reduceat(points, starts))
    return np.vstack(lows), np.vstack(highs)


def _without_strays(lows: Array, highs: Array) -> Extent:
    """The plan starts as the more central half of the shapes, and takes in all that lie near it."""
    centres = (lows + highs) / 2
    distances = np.abs(centres - np.median(centres, axis=0)).max(axis=1)
    in_plan = distances <= np.sort(distances)[len(distances) // 2]
    # A long wall belongs to the plan even if all that is drawn in detail is one small machine.
    own_sizes = (highs - lows).max(axis=1)
    while True:
        plan = Extent(lows[in_plan].min(axis=0), highs[in_plan].max(axis=0), int((~in_plan).sum()))
        gaps = np.maximum(lows - plan.high, plan.low - highs).max(axis=1)
        is_near = gaps <= _FAR * plan.size.max() + own_sizes
        if not (is_near & ~in_plan).any():
            return plan
        in_plan |= is_near


def extent_of(contents: Iterable[Content]) -> Extent | None:
    """None if the layers hold nothing, or no more than one straight line."""
    lows, highs = _boxes(contents)
    if not len(lows) or not np.isfinite([lows, highs]).all():
        return None
    extents = _without_strays(lows, highs), Extent(lows.min(axis=0), highs.max(axis=0))
    return next((extent for extent in extents if extent.has_area), None)
