"""A last, continuous improvement of a plan that has floor to spare, by linear programming.

Each pair of departments keeps its order along one axis, while all places and shapes move at once. The
answer need not be a slicing plan.
"""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array

from mofl.model.checks import Array
from mofl.model.geometry import Layout, centres, shared_extents
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.blockplan.brief import has_spare_floor, layout_of, pair_charts
from mofl.search.blockplan.kernel import AREA, HIGH, LOW, SIDE, WIDTH, Brief
from mofl.search.blockplan.limits import is_feasible
from mofl.search.run import Run, Task

_MOST_DEPARTMENTS = 80
"""With more, one programme would keep other searches waiting."""
_REACHES = 0.5, 0.5, 0.25, 0.25, 0.1, 0.1, 0.04
_LEAST_GAIN = 1e-9
_ANNEALING_SHARE = 0.94
# Widths, as shares of the reach, between which chords stand in for the curve width × height = area.
_CHORDS = np.array([-1, -0.4, -0.1, 0, 0.1, 0.4, 1])
# A straight-line distance is the largest of its shadows at these angles to its present direction.
_ANGLES = np.array([-2.2, -1.1, -0.45, -0.15, 0.15, 0.45, 1.1, 2.2])
_CORNERS = np.array([[1, 1, -1, -1], [1, -1, 1, -1]])
# The distances of any further pairs are taken to change in a straight line.
_MOST_EXACT_PAIRS = 300
_SHARED_WALL = 0.05


class _Programme:
    """Minimise `cost` · x, with `low` ≤ x ≤ `high` and the rows added."""

    def __init__(self, size: int) -> None:
        self.cost, self.low, self.high = np.zeros(size), np.zeros(size), np.full(size, np.inf)
        self._entries: list[tuple[Array, Array, Array]] = []
        self._bounds = np.empty(0)

    def at_most(self, bound: Array | float, *terms: tuple[Array | float, Array]) -> None:
        """Add a row, Σ factor × variable ≤ bound, for each entry of the terms' arrays."""
        rows = len(self._bounds) + np.arange(len(terms[0][1]))
        self._entries += [(np.full(len(rows), factor), rows, variables) for factor, variables in terms]
        self._bounds = np.append(self._bounds, np.full(len(rows), bound))

    def solve(self, seconds: float) -> Array | None:
        factors, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = csc_array((factors, (rows, columns)), shape=(len(self._bounds), len(self.cost)))
        options = {"presolve": False, "time_limit": seconds, "primal_feasibility_tolerance": 1e-10}
        bounds = np.column_stack([self.low, self.high])
        answer = linprog(self.cost, matrix, self._bounds, bounds=bounds, method="highs-ds", options=options)
        return answer.x if answer.success else None


def can_polish(brief: Brief) -> bool:
    return has_spare_floor(brief) and brief.needs.shape[1] <= _MOST_DEPARTMENTS


def annealing_part(run: Run, brief: Brief) -> Run:
    """The part of a run that leaves time for polishing."""
    return run.stage(0, _ANNEALING_SHARE if can_polish(brief) else 1)


def polished(problem: Problem, criterion: Criterion, brief: Brief, layout: Layout, run: Run) -> Task[Layout]:
    """A feasible plan that is no worse than the feasible `layout`."""
    charts, value = pair_charts(criterion, len(layout)), criterion.value(problem.floor, layout)
    spent = None
    run.report(_ANNEALING_SHARE, "Adjusting the shapes")
    for reach in _REACHES:
        if run.stopped or reach == spent:
            continue
        moved, spent = _relaxed(brief, charts, np.array(layout), reach, run.remaining), reach
        if moved is not None and is_feasible(problem, plan := layout_of(moved.T)):
            gain = value - criterion.value(problem.floor, plan)
            if gain > _LEAST_GAIN * abs(value - criterion.constant):
                layout, value, spent = plan, value - gain, None
        yield
    return layout


def _relaxed(brief: Brief, charts: Array, rectangles: Array, reach: float, seconds: float) -> Array | None:
    """The cheapest plan with the order of `rectangles`, no side changing by more than e to the `reach`.

    `charts` are the criterion's pair charts. None means that no such plan meets the limits.
    """
    n = len(rectangles)
    scale = np.sqrt(brief.needs[AREA].mean())
    now, areas = rectangles / scale, brief.needs[AREA] / scale**2
    low, high = brief.needs[LOW : LOW + 2] / scale, brief.needs[HIGH : HIGH + 2] / scale
    places, sizes = np.arange(4 * n).reshape(2, 2, n)
    programme = _Programme(4 * n + min(_MOST_EXACT_PAIRS, int((charts[0] > 0).sum()) // 2))
    for axis, length in enumerate(np.array([brief.width, brief.height]) / scale):
        for sign, wall, anchor in ((1, length, -high[axis]), (-1, 0, low[axis])):
            programme.at_most(wall, (sign, places[axis]), (0.5, sizes[axis]))
            held = np.isfinite(anchor)
            programme.at_most(anchor[held], (-sign, places[axis, held]), (-0.5, sizes[axis, held]))
    _keep_order(programme, now, charts[1:], places, sizes, brief.clear / scale)
    _keep_areas(programme, now[:, WIDTH], areas, brief.needs[SIDE] / scale, reach, sizes)
    _price_distances(programme, centres(now), charts[0], brief.euclidean, max(reach, 0.2), places)
    answer = programme.solve(seconds)
    if answer is None:
        return None
    size = np.array([answer[sizes[0]], areas / answer[sizes[0]]])
    corner = np.minimum(np.maximum(answer[places] - size / 2, high - size), low)
    return np.vstack([corner, size]).T * scale


def _keep_order(programme: _Programme, now: Array, adjacency: Array, places: Array, sizes: Array, clear: float) -> None:
    """No overlaps. Pairs that gain by touching go on touching, and those that lose by it stay clear."""
    middle, gaps = centres(now), -np.array(shared_extents(now))
    wish = adjacency.sum(axis=0)
    joined = (wish > 0) & (gaps.max(axis=0) < 1e-9)
    for axis in (0, 1):
        place, size = places[axis], sizes[axis]
        before = (gaps.argmax(axis=0) == axis) & (middle[:, None, axis] < middle[:, axis])
        implied = before.astype(np.float32) @ before.astype(np.float32) > 0
        i, k = np.nonzero(before & ~implied)
        apart = np.clip(gaps[axis, i, k], 0, 1.01 * clear) * (wish[i, k] < 0)
        programme.at_most(-apart, (1, place[i]), (0.5, size[i]), (-1, place[k]), (0.5, size[k]))
        i, k = np.nonzero(joined)
        overlap = np.clip(gaps[axis, i, k], -_SHARED_WALL, 0)
        programme.at_most(overlap, (1, place[k]), (-0.5, size[k]), (-1, place[i]), (-0.5, size[i]))


def _keep_areas(programme: _Programme, widths: Array, areas: Array, sides: Array, reach: float, sizes: Array) -> None:
    """Each shape lies between the curve's short chords and its long one, so it holds the true area."""
    widths = np.clip(widths, sides, areas / sides)
    marks = np.clip(widths * np.exp(reach * _CHORDS[:, None]), sides, areas / sides)
    programme.low[sizes], programme.high[sizes] = (marks[0], areas / marks[-1]), (marks[-1], areas / marks[0])
    chords = [(-1, marks[each], marks[each + 1]) for each in range(len(marks) - 1)]
    for sign, narrow, wide in [*chords, (1, marks[0], marks[-1])]:
        used = wide > narrow
        slope = sign * (areas / (narrow * wide))[used]
        programme.at_most(slope * (narrow + wide)[used], (slope, sizes[0, used]), (sign, sizes[1, used]))
    programme.cost[sizes] = 1e-5 * np.array([areas / widths, widths])


def _price_distances(
    programme: _Programme, middle: Array, chart: Array, euclidean: bool, reach: float, places: Array
) -> None:
    i, k = np.nonzero(np.triu(chart))
    prices, offsets = chart[i, k] / (np.abs(chart).max() or 1), (middle[i] - middle[k]).T
    lengths = np.maximum(np.hypot(*offsets), 1e-12)
    distances = np.arange(2 * places.size, len(programme.cost))
    exact, rest = np.split(np.argsort(-prices / lengths, kind="stable"), [len(distances)])
    programme.cost[distances] = prices[exact]
    if euclidean:
        angles = np.arctan2(offsets[1, exact], offsets[0, exact]) + _ANGLES[:, None]
        directions = np.array([np.cos(angles), np.sin(angles)])
    else:
        directions = _CORNERS
    (x_i, y_i), (x_k, y_k) = places[:, i[exact]], places[:, k[exact]]
    for along_x, along_y in zip(*directions, strict=True):
        programme.at_most(0, (along_x, x_i), (-along_x, x_k), (along_y, y_i), (-along_y, y_k), (-1, distances))
    # A pair that repels and stands in line gains by parting either way.
    signs = np.where(offsets.round(9) == 0, prices < 0, np.sign(offsets))
    slopes = (prices * (offsets / lengths if euclidean else signs))[:, rest]
    np.add.at(programme.cost, places[:, i[rest]], slopes)
    np.add.at(programme.cost, places[:, k[rest]], -slopes)
    if (prices[rest] > 0).any():
        programme.low[places], programme.high[places] = middle.T - reach, middle.T + reach
    # Of equal plans, the one that is packed towards the top left corner.
    programme.cost[places] += 1e-6
