"""Places, layouts and rectangles. x runs to the right and y downwards, from the top left corner."""

from typing import Any, Literal

import numpy as np

from mofl.model.checks import Array

Cell = tuple[int, int]
"""Row and column, counted from 1."""
Rectangle = tuple[float, float, float, float]
"""x, y, width and height."""
Place = Any
"""Where a department stands: a Cell on a grid, a label on a distance chart, a Rectangle on a site."""
Layout = tuple[Place, ...]
"""A place for each department, in the problem's order."""

Measure = Literal["distance", "adjacency", "adjacency-corners"]
"""What a chart is multiplied by: the distance, or 1 for a pair that is apart and 0 for one that touches."""
MEASURES: tuple[Measure, ...] = ("distance", "adjacency", "adjacency-corners")

UNITS = ("", "m", "ft")
TOUCH_TOLERANCE = 1e-6
"""Edges this close, as a share of the plan's longer side, coincide."""


def centres(rectangles: Array) -> Array:
    return rectangles[:, :2] + rectangles[:, 2:] / 2


def centre_distances(rectangles: Array, metric: str) -> Array:
    dx, dy = (np.abs(axis[:, None] - axis) for axis in centres(rectangles).T)
    return np.hypot(dx, dy) if metric == "euclidean" else dx + dy


def shared_extents(rectangles: Array) -> tuple[Array, Array]:
    """How far each pair overlaps along x and along y. A gap is negative."""
    low, high = rectangles[:, :2].T, (rectangles[:, :2] + rectangles[:, 2:]).T
    dx, dy = (np.minimum.outer(high[a], high[a]) - np.maximum.outer(low[a], low[a]) for a in (0, 1))
    return dx, dy


def touching(rectangles: Array, corners: bool, extent: float) -> Array:
    """Which pairs share a stretch of wall or, with `corners`, at least a point."""
    tolerance = TOUCH_TOLERANCE * extent
    dx, dy = shared_extents(rectangles)
    touch = np.minimum(dx, dy) >= -tolerance
    if not corners:
        touch &= np.maximum(dx, dy) > tolerance
    np.fill_diagonal(touch, False)
    return touch


def apart(touch: Array) -> Array:
    """1 for two different places that do not touch, else 0."""
    return 1.0 - touch - np.eye(len(touch))


def moved(before: Layout, after: Layout) -> list[int]:
    """The departments that stand somewhere else. Rounding in a rectangle is no move."""

    def same(a: Place, b: Place) -> bool:
        if a == b:
            return True
        are_rectangles = all(isinstance(each, tuple) and len(each) == 4 for each in (a, b))
        return are_rectangles and bool(np.allclose(a, b, rtol=0, atol=1e-4 * max(a[2:])))

    return [i for i, (a, b) in enumerate(zip(before, after, strict=True)) if not same(a, b)]
