"""The placings that no other dominates, and Pareto local search from them.

Invariant: the first `size` entries are sorted by their first cost, and none is within the tolerances of
being as good as another in every cost.
"""

from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.search.anneal import TURN
from mofl.search.compiled import kernel
from mofl.search.qap import Qap
from mofl.search.run import Run, Task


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
        self._offer(placing, np.empty((len(self.qaps), 0, 0)))

    def _offer(self, placing: Array, changes: Array) -> int:
        costs = np.array([each.cost(placing) for each in self.qaps])
        state = self._costs, self._slots, self._placings, self._explored, self.tolerances
        position = work = -1
        while position < changes[0].size:
            self.size, position, spent = _offer(*state, self.size, placing, costs, changes, position)
            work += spent
            if self.size == len(self._costs):
                self.thin()
        return work

    def explore(self, run: Run, rng: np.random.Generator, work: float) -> Task[None]:
        """Offer every exchange of each placing, the new ones too, until none is left or `work` is spent."""
        frame = self.qaps[0].frame
        step = sum(8000 + frame.n * frame.m * (6 + len(qap.pairs) * frame.n // 4) for qap in self.qaps)
        since_turn = 0
        while work > 0 and not run.stopped:
            slots = self._slots[: self.size]
            waiting = slots[~self._explored[slots]]
            if not len(waiting):
                return
            slot = waiting[rng.integers(len(waiting))]
            self._explored[slot] = True
            placing = self._placings[slot].copy()
            spent = step + self._offer(placing, np.array([each.deltas(placing) for each in self.qaps]))
            work, since_turn = work - spent, since_turn + spent
            if since_turn > TURN:
                since_turn = 0
                yield

    def thin(self) -> None:
        """Come down to the capacity: keep the best at each weighting, then those farthest from the kept."""
        if self.size <= self.capacity:
            return
        costs, slots = self.costs, self._slots[: self.size]
        kept = np.zeros(self.size, dtype=np.bool_)
        kept[np.einsum("wk,sk->ws", self._weights, costs).argmin(axis=1)] = True
        _spread(np.ascontiguousarray(costs.T), kept, self.capacity)
        self._costs[: self.capacity], slots[:] = costs[kept], np.concatenate([slots[kept], slots[~kept]])
        self.size = self.capacity
        self.thinnings += 1


@kernel
def _spread(costs: Array, kept: Array, count: int) -> None:
    size = len(kept)
    gaps, distances = np.empty(size), np.empty(size)
    for s in range(size):
        gaps[s] = np.inf
    given = 0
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


@kernel
def _offer(
    costs: Array,
    slots: Array,
    placings: Array,
    explored: Array,
    tolerances: Array,
    size: int,
    placing: Array,
    own: Array,
    changes: Array,
    position: int,
) -> tuple[int, int, int]:
    """Offer `placing` (position -1) and its exchanges, until they end or the archive is full.

    Returns the size, the position to go on from, and the work done.
    """
    count, n, m = changes.shape
    offered, work, witness = np.empty(count), 0, 0
    while position < n * m and size < len(costs):
        i, at = (position // m, position % m) if position >= 0 else (0, placing[0])
        gains = position < 0
        for q in range(count):
            change = changes[q, i, at] if position >= 0 else 0.0
            offered[q] = own[q] + change
            gains |= change < -tolerances[q]
        position += 1
        if not gains:
            continue
        low, high = 0, size
        while low < high:
            middle = (low + high) // 2
            low, high = (
                (middle + 1, high) if costs[middle, 0] <= offered[0] + tolerances[0] else (low, middle)
            )
        # With two costs the nearest entry decides. With more, try first the one that decided last time.
        covered = False
        for s in range(low, max(low - 2, -1) if count == 2 else -1, -1):
            entry = s if s < low else witness
            covered = entry < low
            for q in range(1, count):
                covered &= costs[entry, q] <= offered[q] + tolerances[q]
            work += 2 * count
            if covered:
                witness = entry
                break
        work += 30
        if covered:
            continue
        remaining = 0
        for s in range(size):
            beaten = True
            for q in range(count):
                beaten &= offered[q] <= costs[s, q] + tolerances[q]
            if not beaten:
                if remaining < s:
                    slots[remaining], slots[s] = slots[s], slots[remaining]
                    for q in range(count):
                        costs[remaining, q] = costs[s, q]
                remaining += 1
        work += 3 * count * size
        size, s, slot = remaining + 1, remaining, slots[remaining]
        while s > 0 and costs[s - 1, 0] > offered[0]:
            slots[s] = slots[s - 1]
            for q in range(count):
                costs[s, q] = costs[s - 1, q]
            s -= 1
        slots[s], explored[slot] = slot, False
        for q in range(count):
            costs[s, q] = offered[q]
        for k in range(len(placing)):
            placings[slot, k] = placing[i] if placing[k] == at else placing[k]
        placings[slot, i] = at
    return size, position, work
