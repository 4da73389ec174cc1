"""The placings that no other dominates, and Pareto local search from them."""

from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.search.budget import TURN
from mofl.search.compiled import lean_kernel
from mofl.search.exchange_kernel import insert, wander
from mofl.search.qap import Qap, Stack
from mofl.search.run import Run, Task

_CALL_WORK = 40_000
_SHORT_WALK, _LONG_WALK = 3, 40
_TARGET_NOISE = 0.3
"""In standard deviations: how far from its start a walk is aimed."""


class Archive:
    """Holds at most `capacity` placings. Beyond that it thins itself, and keeps the best at each of `weights`."""

    def __init__(self, qaps: Sequence[Qap], weights: Array, capacity: int) -> None:
        self.qaps, self.capacity, self._weights = qaps, capacity, weights
        self.tolerances = np.array([each.tolerance for each in qaps])
        self.size, self.thinnings = 0, 0
        room = capacity + capacity // 4
        self._costs = np.empty((room, len(qaps)))
        self._slots = np.arange(room)  # where each entry's placing is; the free slots follow the entries
        self._placings = np.empty((room, qaps[0].frame.n), dtype=np.int64)
        self._explored = np.zeros(room, dtype=np.bool_)

    @property
    def costs(self) -> Array:
        return self._costs[: self.size]

    @property
    def placings(self) -> Array:
        return self._placings[self._slots[: self.size]]

    def best(self, weights: Array) -> Array:
        return self._placings[self._slots[(self.costs @ weights).argmin()]].copy()

    def add(self, placing: Array) -> None:
        costs = np.array([each.cost(placing) for each in self.qaps])
        self.size, slot = insert(self._costs, self._slots, self.tolerances, self.size, costs)
        if slot >= 0:
            self._placings[slot], self._explored[slot] = placing, False
        if self.size == len(self._costs):
            self.thin()

    def explore(self, run: Run, rng: np.random.Generator, work: float) -> Task[None]:
        """Offer every exchange of each placing, the new ones too, until `work` is spent.

        Some efficient placings lie many exchanges from any other, so while none is new the walks are long.
        """
        pairs, spans, linear, first = Stack.of(self.qaps)
        changes, n = np.empty_like(linear), linear.shape[1]
        state = self._costs, self._slots, self.tolerances, self._placings, self._explored
        setting_out = _CALL_WORK + sum(qap.table_work for qap in self.qaps)
        spent = 0
        while spent < work and not run.stopped:
            waiting = np.flatnonzero(~self._explored[self._slots[: self.size]])
            entry = waiting[rng.integers(len(waiting))] if len(waiting) else rng.integers(self.size)
            slot = self._slots[entry]
            self._explored[slot] = True
            target = self._costs[entry] + rng.normal(0, _TARGET_NOISE, len(self.qaps))
            tenures = rng.integers(2, n + 3, _SHORT_WALK if len(waiting) else _LONG_WALK)
            placing = self._placings[slot].copy()
            holders, tables = zip(*(qap.tabulated(placing) for qap in self.qaps), strict=True)
            own = np.array([qap.cost(placing) for qap in self.qaps])
            walker = (placing, holders[0], np.array(tables), changes, np.zeros(changes.shape[1:]), own, own.copy())
            self.size, done = wander(pairs, spans, first, *state, self.size, *walker, target, tenures)
            if self.size == len(self._costs):
                self.thin()
                done += self.capacity * len(self._costs) * (2 + len(self.qaps) // 2)
            before, spent = spent, spent + setting_out + done
            if spent // TURN > before // TURN:
                run.report(spent / work, "Filling in the trade-offs between them")
                yield

    def thin(self) -> None:
        """Come down to the capacity: keep the best at each weighting, then those farthest from the kept."""
        if self.size <= self.capacity:
            return
        costs, slots = self.costs, self._slots[: self.size]
        kept = np.zeros(self.size, dtype=np.bool_)
        kept[np.einsum("wk,sk->ws", self._weights, costs).argmin(axis=1)] = True
        _spread(np.ascontiguousarray(costs.T), kept, self.capacity, *np.full((2, self.size), np.inf))
        self._costs[: self.capacity], slots[:] = costs[kept], np.concatenate([slots[kept], slots[~kept]])
        self.size = self.capacity
        self.thinnings += 1


@lean_kernel
def _spread(costs: Array, kept: Array, count: int, gaps: Array, distances: Array) -> None:
    """Mark more as `kept`, each time the farthest from those that are, until there are `count`."""
    size, given = len(kept), 0
    for _ in range(count):
        while given < size and not (kept[given] and gaps[given] >= 0):
            given += 1
        chosen, widest = given, -1.0
        if given == size:
            for s in range(size):
                if gaps[s] > widest:
                    chosen, widest = s, gaps[s]
        for s in range(size):
            distances[s] = 0.0
        for q in range(len(costs)):
            centre = costs[q, chosen]
            for s in range(size):
                distances[s] += (costs[q, s] - centre) ** 2
        for s in range(size):
            gaps[s] = min(gaps[s], distances[s])
        kept[chosen], gaps[chosen] = True, -1.0
