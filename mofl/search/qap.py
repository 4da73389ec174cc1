"""The one problem that every search on a grid or a distance chart solves, and its exact arithmetic."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mofl.model.checks import Array
from mofl.scoring.criterion import Criterion
from mofl.search.compiled import kernel
from mofl.search.frame import Frame

_ROUNDING = 1e-14


class Qap:
    """A criterion over placings p, with the pins folded in:

        constant + Σ linear[i, p[i]] + Σ pairs[t, i, k] × spans[t, p[i], p[k]] over terms t and i < k.

    A term's two matrices are both symmetric or both antisymmetric. `cost` leaves the constant out.
    """

    def __init__(self, frame: Frame, criterion: Criterion) -> None:
        self.frame, self.criterion = frame, criterion
        free, pinned, pinned_at = frame.departments, frame.pinned, frame.pinned_at
        self.constant = criterion.constant
        self.linear = np.zeros((frame.n, frame.m))
        terms = []
        for chart, measure in sorted(criterion.terms, key=lambda term: term.measure != "distance"):
            if len(pinned):
                matrix = frame.floor.matrix(measure)
                self.constant += np.sum(chart[np.ix_(pinned, pinned)] * matrix[np.ix_(pinned_at, pinned_at)])
                for loads, lengths in ((chart, matrix), (chart.T, matrix.T)):
                    to_pins = lengths[np.ix_(frame.locations, pinned_at)]
                    self.linear += loads[np.ix_(free, pinned)] @ to_pins.T
                chart = chart[np.ix_(free, free)]
            both_ways, one_way = frame.spans(measure)
            terms += [(chart + chart.T, both_ways), (chart - chart.T, one_way)]
        terms = [(pairs, spans) for pairs, spans in terms if pairs.any() and spans.any()]
        terms = terms or [(np.zeros((frame.n, frame.n)), frame.spans("distance")[0])]
        self.leads_with_distance = terms[0][1] is frame.spans("distance")[0]
        self.pairs = np.array([pairs for pairs, _ in terms], dtype=float, order="C")
        self.spans = np.array([spans for _, spans in terms], dtype=float, order="C")

    @cached_property
    def tolerance(self) -> float:
        """Costs this close are equal, but for rounding."""
        longest = np.abs(self.spans).max(axis=(1, 2), initial=0)
        size = np.abs(self.pairs).sum(axis=(1, 2)) @ longest / 2
        return _ROUNDING * float(size + np.abs(self.linear).max(axis=1, initial=0).sum())

    def cost(self, placing: Array) -> float:
        return _cost(self.pairs, self.spans, self.linear, placing)

    def deltas(self, placing: Array) -> Array:
        """[i, l]: the change in cost if i goes to location l, and whoever is there takes i's place."""
        changes = np.empty_like(self.linear)
        _exchange(self.pairs, self.spans, self.linear, placing, np.inf, changes, np.empty_like(changes))
        return changes

    def descend(self, placing: Array) -> Array:
        """The placing that exchanges lead to, when each must lower the cost."""
        placing, changes = placing.copy(), np.empty_like(self.linear)
        _exchange(self.pairs, self.spans, self.linear, placing, self.tolerance, changes, changes.copy())
        return placing


class Stack(NamedTuple):
    """Several QAPs for one kernel. The terms of the q-th are first[q] to first[q + 1]."""

    pairs: Array
    spans: Array
    linear: Array
    first: Array

    @classmethod
    def of(cls, qaps: Sequence[Qap]) -> "Stack":
        return cls(
            np.concatenate([each.pairs for each in qaps]),
            np.concatenate([each.spans for each in qaps]),
            np.array([each.linear for each in qaps]),
            np.cumsum([0, *(len(each.pairs) for each in qaps)], dtype=np.int64),
        )


def exchanged(placing: Array, department: int, location: int) -> Array:
    result = np.where(placing == location, placing[department], placing)
    result[department] = location
    return result


@kernel
def _cost(pairs: Array, spans: Array, linear: Array, placing: Array) -> float:
    total = 0.0
    for i in range(len(placing)):
        row = linear[i, placing[i]]
        for t in range(len(pairs)):
            for k in range(i + 1, len(placing)):
                row += pairs[t, i, k] * spans[t, placing[i], placing[k]]
        total += row
    return total


@kernel
def _exchange(
    pairs: Array, spans: Array, linear: Array, placing: Array, least_gain: float, changes: Array, table: Array
) -> None:
    """Make every exchange that gains more than `least_gain`, and leave the changes of the rest.

    table[i, l] is the cost of i at location l, with all the others where they are.
    """
    n, m = linear.shape
    holder = np.empty(m, np.int64)
    for b in range(m):
        holder[b] = -1
    for i in range(n):
        holder[placing[i]] = i
        for b in range(m):
            table[i, b] = linear[i, b]
        for t in range(len(pairs)):
            for k in range(n):
                weight, at = pairs[t, k, i], placing[k]
                if weight != 0:
                    for b in range(m):
                        table[i, b] += weight * spans[t, at, b]
    for _ in range(1000):  # bounded, lest rounding make a cycle of gains
        settled = True
        for i in range(n):
            for b in range(m):
                a, j = placing[i], holder[b]
                change = table[i, b] - table[i, a]
                if j >= 0:
                    change += table[j, a] - table[j, b]
                    for t in range(len(pairs)):
                        change += pairs[t, i, j] * (spans[t, a, b] + spans[t, b, a])
                changes[i, b] = change
                if change < -least_gain:
                    settled = False
                    placing[i], holder[b], holder[a] = b, i, j
                    if j >= 0:
                        placing[j] = a
                    for t in range(len(pairs)):
                        for k in range(n):
                            weight = pairs[t, i, k] - (pairs[t, j, k] if j >= 0 else 0.0)
                            for c in range(m):
                                table[k, c] += weight * (spans[t, b, c] - spans[t, a, c])
        if settled:
            break
