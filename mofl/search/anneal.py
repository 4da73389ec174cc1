"""Simulated annealing of one QAP: its tables in single precision, its temperatures, and single runs."""

import math
from typing import Any, NamedTuple

import numpy as np

from mofl.model.checks import MAX_CELLS, Array
from mofl.search.anneal_kernel import DRAWS, cool
from mofl.search.budget import TURN
from mofl.search.lanes import LANES, aligned
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

HOT = 0.22
"""Above this temperature a layout has hardly any order."""

_DRAWS = np.random.default_rng(0).standard_exponential(DRAWS + MAX_CELLS + LANES).astype(np.float32)
_NO_HOMES = np.empty(0, dtype=np.int64)


class Cooling(NamedTuple):
    """One run. Temperatures are in units of `Annealer.unit`."""

    hot: float
    cold: float
    work: float


def _kinds(qap: Qap) -> Array:
    """For each department, the first that it can trade places with at no cost in any layout; -1 for one that
    is as good as an empty location. Told apart by random sums of their flows."""
    rng = np.random.default_rng(0)
    marks = rng.random(qap.frame.n)
    flows = np.einsum("t,tik->ik", rng.random(len(qap.pairs)) + 1, qap.pairs)
    sums = (flows * marks).sum(axis=1) + (qap.linear * rng.random(qap.frame.m)).sum(axis=1)
    without = sums[:, None] - flows * marks
    alike = (np.abs(without - without.T) <= 1e-12 * np.abs(sums)) & (flows == flows.T)
    return np.where(sums == 0, -1, alike.argmax(axis=1))


class Annealer:
    """`unit` is the size of a typical exchange's change in cost, from a random placing."""

    def __init__(self, qap: Qap) -> None:
        self.qap, self.frame = qap, qap.frame
        n, m, terms = self.frame.n, self.frame.m, len(qap.pairs)
        changes = qap.deltas(self.frame.random_placing(np.random.default_rng(0)))
        self.unit = float(np.sqrt(np.mean(changes**2)))
        if self.unit <= qap.tolerance:
            self.unit = 1e12 * qap.tolerance or 1.0
        lengths = np.array([np.abs(spans).max() or 1.0 for spans in qap.spans])[:, None, None]
        separable = qap.leads_with_distance and self.frame.coordinates is not None
        dense = not separable or terms > 1 or qap.linear.any()
        points = np.ascontiguousarray(self.frame.coordinates / lengths[0]) if separable else np.zeros((2, m))
        rows_of, bounds, along = np.zeros((3, m), dtype=np.int64), np.zeros(4, dtype=np.int64), []
        for axis, values in enumerate(points if separable else ()):
            levels, level = np.unique(values, return_inverse=True)
            rows_of[axis], bounds[axis + 1] = bounds[axis] + level, bounds[axis] + len(levels)
            along.append(np.abs(values[:, None] - levels))
        rows_of[2], bounds[3] = bounds[2] + np.arange(m), bounds[2] + m * dense
        width = math.ceil(m / LANES) * LANES
        pairs, effects = aligned((terms, n + 1, width)), aligned((terms, m, bounds[3]))
        pairs[:, :n, :n] = qap.pairs * (lengths / self.unit)
        self._linear = aligned((bounds[3], width))
        if separable:
            effects[0, :, : bounds[2]] = np.hstack(along)
        if dense:
            effects[int(separable) :, :, bounds[2] :] = (qap.spans / lengths)[int(separable) :]
            self._linear[bounds[2] :, :n] = (qap.linear.T - qap.linear.min(axis=1)) / self.unit
        round_trips = ((qap.spans + qap.spans.transpose(0, 2, 1)) / lengths).astype(np.float32, order="C")
        self._tables = pairs, effects, round_trips, rows_of, bounds, points.astype(np.float32)
        self._kinds = np.pad(_kinds(qap), (0, width - n), constant_values=-1).astype(np.float32)
        dense_terms = terms - separable
        self._turn = max(TURN, dense_terms * m * n * n // 4)
        self.scale = 1000 * n * m * (1 + dense_terms * math.sqrt(n * m) / 100)
        """The work of a fair run."""
        self.overhead = 250_000 + 2 * qap.table_work
        """The part of a run's work that goes on preparing and polishing."""

    def freezing_point(self, *settled: Array) -> float:
        """The temperature at which local optima all but stop changing: a tenth of the departments move a sweep."""
        changes = np.array([self.qap.deltas(each) for each in settled]) / self.unit
        count = len(settled) * self.frame.n
        gentlest = np.sort(changes[changes > 1e-5])[: 4 * count]
        temperatures = HOT * np.geomspace(0.001, 0.6, 30)
        return float(np.interp(0.1 * count, np.exp(-gentlest / temperatures[:, None]).sum(axis=1), temperatures))

    def anneal(self, placing: Array, cooling: Cooling, rng: np.random.Generator, run: Run) -> Task[Array]:
        """The best placing of one run, which no exchange improves."""
        _, placings = yield from self.anneal_near(placing, cooling, rng, run, _NO_HOMES, 0)
        return (yield from self.qap.descend(placings[0], run))

    def anneal_near(
        self, placing: Array, cooling: Cooling, rng: np.random.Generator, run: Run, home: Array, limit: int
    ) -> Task[tuple[Array, Array]]:
        """For each number of departments away from `home`, up to `limit`: roughly the least change in cost that
        one run reached, or infinity, and its placing."""
        (hot, cold, work), n, m, kinds = cooling, self.frame.n, self.frame.m, self._kinds
        work = max(work - self.overhead, work / 3)
        costs, placings = np.full(limit + 1, np.inf), placing[None].repeat(limit + 1, axis=0)
        placing = np.append(placing, np.delete(np.arange(m), placing)) if m > n else placing.copy()
        if len(home):
            home = np.pad(home, (0, m - n), constant_values=-1)
            kinds = np.arange(len(kinds), dtype=np.float32)
        table, columns = aligned(self._linear.shape), aligned((4, len(kinds)))
        offsets = np.zeros((4, len(kinds)), dtype=np.int32)
        turns = math.ceil(work / self._turn)
        step = (min(cold, hot) / hot) ** (1 / max(turns, 1))
        cost = 0.0
        for turn in range(turns):
            if run.stopped:
                break
            table[:] = self._linear  # afresh, so that rounding does not build up
            state = table, columns, offsets, placing, home, limit, costs, placings, cost
            schedule = hot * step**turn, hot * step ** (turn + 1), int(work / turns), int(rng.integers(2**62))
            arguments: tuple[Any, ...] = *self._tables, kinds, _DRAWS, *state, *schedule
            cost = cool(*arguments)
            yield
        return costs * self.unit, placings
