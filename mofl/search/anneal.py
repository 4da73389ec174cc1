"""Simulated annealing of one QAP: its tables in single precision, its temperatures, and single runs."""

import math
from functools import cached_property

import numpy as np

from mofl.model.checks import MAX_CELLS, Array
from mofl.search.anneal_kernel import DRAWS, LANES, cool, fill_table
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

SECOND = 1_000_000_000
"""Work is counted in units of about a nanosecond of one core."""
TURN = SECOND // 50

_DRAWS = np.random.default_rng(0).standard_exponential(DRAWS + MAX_CELLS).astype(np.float32)
_NO_HOMES = np.empty(0, dtype=np.int64)
_NEAREST = 8


def _aligned(rows: int, columns: int) -> Array:
    """Zeros whose rows never straddle a cache line within a vector."""
    room = np.zeros(rows * columns + LANES, dtype=np.float32)
    start = -room.ctypes.data // room.itemsize % LANES
    return room[start : start + rows * columns].reshape(rows, columns)


def _reaches(others: int) -> Array:
    """How many of the nearest locations each sweep tries. Near exchanges are accepted most, so come most."""
    reaches = [min(_NEAREST, others)]
    while (longest := max(reaches)) < others:
        reaches = [*reaches, *reaches[:-1], min(2 * longest, others)]
    return np.array(reaches, dtype=np.int64)


class Annealer:
    """Temperatures are in standard deviations of an exchange's change, from a random placing."""

    def __init__(self, qap: Qap) -> None:
        self.qap, self.frame = qap, qap.frame
        n, m, terms = self.frame.n, self.frame.m, len(qap.pairs)
        changes = qap.deltas(self.frame.random_placing(np.random.default_rng(0)))
        self.unit = float(np.sqrt(np.mean(changes**2)))
        if self.unit <= qap.tolerance:
            self.unit = 1e12 * qap.tolerance or 1.0
        points = self.frame.coordinates if qap.leads_with_distance else None
        axes, axis_rows, along = np.zeros((m, 2), dtype=np.uint16), np.zeros(3, dtype=np.int64), []
        for axis, values in enumerate(() if points is None else points):
            levels, level = np.unique(values, return_inverse=True)
            axes[:, axis], axis_rows[axis + 1] = axis_rows[axis] + level, axis_rows[axis] + len(levels)
            along.append(np.abs(values[:, None] - levels))
        dense_from = int(axis_rows[2])
        dense = points is None or terms > 1 or qap.linear.any()
        width = math.ceil((n + (m > n)) / LANES) * LANES
        self._empty_table = np.zeros((dense_from + m * dense, width), dtype=np.float32)
        if dense:
            self._empty_table[dense_from:, :n] = (qap.linear.T - qap.linear.min(axis=1)) / self.unit
        pairs = _aligned(terms * (n + 1), width)
        effects = np.zeros((terms, m, len(self._empty_table)), dtype=np.float32)
        rows = np.tile(np.array([dense_from, len(self._empty_table)], dtype=np.int64), (terms, 1))
        round_trips = np.empty((terms, m, m - 1), dtype=np.float32)
        for t, spans in enumerate(qap.spans):
            length = np.abs(spans).max() or 1.0
            pairs[t * (n + 1) :][:n, :n] = qap.pairs[t] * (length / self.unit)
            round_trips[t] = np.take_along_axis(spans + spans.T, self.frame.nearest, axis=1) / length
            if t == 0 and along:
                effects[0, :, :dense_from], rows[0] = np.hstack(along) / length, (0, dense_from)
            else:
                effects[t, :, dense_from:] = spans / length
        self._terms = pairs, effects, rows
        self._floor = axes, axis_rows, dense_from, self.frame.nearest, round_trips, _reaches(m - 1), _DRAWS
        self._turn = max(TURN, int(np.diff(rows).sum()) * n * width // 4)

    @cached_property
    def temperatures(self) -> tuple[float, float]:
        """Where a run from a random placing starts, and where every run ends."""
        return 0.3, 0.03

    def anneal(
        self,
        placing: Array,
        hot: float,
        work: float,
        rng: np.random.Generator,
        run: Run,
        cold: float | None = None,
    ) -> Task[Array]:
        """The best placing of one run, which no exchange improves."""
        _, placings = yield from self.anneal_near(placing, hot, work, rng, run, _NO_HOMES, 0, cold)
        return self.qap.descend(placings[0])

    def anneal_near(
        self,
        placing: Array,
        hot: float,
        work: float,
        rng: np.random.Generator,
        run: Run,
        home: Array,
        limit: int,
        cold: float | None = None,
    ) -> Task[tuple[Array, Array]]:
        """For each number of departments away from `home`, up to `limit`: roughly the least cost that one run
        reached, or infinity, and its placing."""
        n, m = self.frame.n, self.frame.m
        placing, holder = placing.copy(), np.full(m, n, dtype=np.uint16)
        holder[placing] = np.arange(n)
        home = np.append(home, -1) if len(home) else home
        costs, placings = np.full(limit + 1, np.inf), np.tile(placing, (limit + 1, 1))
        table, pull = _aligned(*self._empty_table.shape), _aligned(1, self._empty_table.shape[1])
        turns = math.ceil(work / self._turn)
        step = (min(cold or self.temperatures[1], hot) / hot) ** (1 / turns)
        cost = 0.0
        for turn in range(turns):
            if run.stopped:
                break
            table[:] = self._empty_table  # afresh, so that rounding does not build up
            fill_table(table, *self._terms, placing)
            state = table, pull, placing, holder, home, limit, costs, placings, cost
            schedule = hot * step**turn, hot * step ** (turn + 1), int(work / turns), int(rng.integers(2**62))
            cost = cool(*self._terms, *self._floor, *state, *schedule)
            yield
        return costs * self.unit + self.qap.cost(placing) - cost * self.unit, placings
