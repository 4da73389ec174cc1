"""A problem and a criterion as the arrays that the kernels work on."""

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import MEASURES, TOUCH_TOLERANCE, Layout
from mofl.model.problem import Problem
from mofl.model.site import Site, Space
from mofl.scoring.criterion import Criterion
from mofl.search.blockplan.kernel import AREA, HIGH, HOMING, LANES, LOW, SIDE, Brief

# What a department's worth of spare floor inside the plan costs: enough to close gaps that serve nothing.
_SPRAWL = 1e-4
# A pair that should not touch must stand this share of a typical side apart, not just a hair's breadth.
_CLEARANCE = 0.1
_LEAST_SPARE = 1e-4


def site_of(problem: Problem) -> tuple[Site, tuple[Space, ...]]:
    if not isinstance(problem.floor, Site) or problem.spaces is None:
        raise TypeError("Block plans are for problems on a Site.")
    return problem.floor, problem.spaces


def needs_of(problem: Problem) -> Array:
    """The kernel's table of areas, shortest sides and anchors."""
    site, spaces = site_of(problem)
    needs = np.zeros((HOMING + 1, len(spaces)))
    needs[AREA] = [space.area for space in spaces]
    needs[SIDE] = np.minimum([space.shortest_side for space in spaces], np.sqrt(needs[AREA]))
    needs[LOW : LOW + 2], needs[HIGH : HIGH + 2] = np.inf, -np.inf
    walls = {"left": (LOW, 0), "top": (LOW + 1, 0), "right": (HIGH, site.width), "bottom": (HIGH + 1, site.height)}
    for i, space in enumerate(spaces):
        if isinstance(space.anchor, tuple):
            cover(needs, i, np.array(space.anchor))
        elif space.anchor:
            for wall in space.anchor.split("-"):
                needs[walls[wall][0], i] = walls[wall][1]
    return needs


def cover(needs: Array, i: int, point: Array) -> None:
    """Require department i to cover a point, as well as its anchor."""
    needs[LOW : LOW + 2, i] = np.minimum(needs[LOW : LOW + 2, i], point)
    needs[HIGH : HIGH + 2, i] = np.maximum(needs[HIGH : HIGH + 2, i], point)


def pair_charts(criterion: Criterion, count: int) -> Array:
    """For each measure, the symmetric chart of what a pair costs, both ways together."""
    charts = np.zeros((len(MEASURES), count, count))
    for chart, measure in criterion.terms:
        charts[MEASURES.index(measure)] += chart + chart.T
    charts[:, range(count), range(count)] = 0
    return charts


def brief_of(problem: Problem, criterion: Criterion, needs: Array) -> tuple[Brief, float]:
    """The kernel's brief, and the criterion's value of one unit of the kernel's cost.

    That unit is about what it costs to move a typical department by its own width.
    """
    site, _ = site_of(problem)
    count, side = needs.shape[1], float(np.sqrt(needs[AREA].mean()))
    charts = pair_charts(criterion, count)
    pulls = side * charts[0] + charts[1] + charts[2]
    unit = float(np.sqrt(((side * charts[0]) ** 2 + charts[1] ** 2 + charts[2] ** 2).sum(axis=1)).mean()) or 1.0
    padded = -(-count // LANES) * LANES
    rings = np.zeros((len(MEASURES), count // 2, padded), np.float32)
    each = np.arange(count)
    rings[:, :, :count] = charts[:, each, (each + np.arange(1, count // 2 + 1)[:, None]) % count] / unit
    if count % 2 == 0:
        rings[:, -1] /= 2  # the last ring meets each of its pairs twice
    shares = np.zeros((count, padded), np.float32)
    shares[:, :count] = pulls / np.maximum(np.abs(pulls).sum(axis=1, keepdims=True), 1e-300)
    touch = TOUCH_TOLERANCE * max(site.size)
    brief = Brief(
        needs=needs,
        rings=rings,
        pulls=shares,
        adjacency=bool(charts[1:].any()),
        anchored=bool(np.isfinite(needs[LOW : HIGH + 2]).any()),
        euclidean=site.metric == "euclidean",
        width=site.width,
        height=site.height,
        touch=touch,
        clear=max(touch, _CLEARANCE * side),
        sprawl=_SPRAWL / side**2,
    )
    return brief, unit


def has_spare_floor(brief: Brief) -> bool:
    return bool(brief.width * brief.height > brief.needs[AREA].sum() * (1 + _LEAST_SPARE))


def layout_of(rectangles: Array) -> Layout:
    """From the kernel's rows of x, y, width and height."""
    return tuple(map(tuple, (np.maximum(rectangles[:4].T, 0.0) + 0.0).tolist()))
