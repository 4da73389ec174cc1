"""The one problem that every search on a grid or a distance chart solves, and its exact arithmetic."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mofl.model.checks import Array
from mofl.scoring.criterion import Criterion
from mofl.search.exchange_kernel import cost, list_changes, shift, tabulate
from mofl.search.frame import Frame
from mofl.search.run import Run, Task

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
        self._terms = self.pairs, self.spans, 0, len(terms)
        self.table_work = 5000 + frame.n * frame.m * (8 + len(terms) * frame.n // 3)
        """The work of `deltas`."""

    @cached_property
    def tolerance(self) -> float:
        """Costs this close are equal, but for rounding."""
        longest = np.abs(self.spans).max(axis=(1, 2), initial=0)
        size = np.abs(self.pairs).sum(axis=(1, 2)) @ longest / 2
        return _ROUNDING * float(size + np.abs(self.linear).max(axis=1, initial=0).sum())

    def cost(self, placing: Array) -> float:
        return cost(self.pairs, self.spans, self.linear, placing)

    def tabulated(self, placing: Array) -> tuple[Array, Array]:
        """Which department is at each location, and what each would cost at each with the others unmoved."""
        holder, table = np.empty(self.frame.m, dtype=np.int64), np.empty_like(self.linear)
        tabulate(self.pairs, self.spans, self.linear, placing, holder, table)
        return holder, table

    def deltas(self, placing: Array) -> Array:
        """[i, l]: the change in cost if i goes to location l, and whoever is there takes i's place."""
        changes = np.empty_like(self.linear)
        list_changes(*self._terms, placing, *self.tabulated(placing), changes)
        return changes

    def descend(self, placing: Array, run: Run) -> Task[Array]:
        """The placing that the best exchange leads to, again and again, while it lowers the cost."""
        if run.stopped:
            return placing
        (holder, table), changes = self.tabulated(placing), np.empty_like(self.linear)
        for _ in range(20 * self.frame.n):  # bounded, lest rounding make a cycle of gains
            list_changes(*self._terms, placing, holder, table, changes)
            i, b = divmod(int(changes.argmin()), self.frame.m)
            if changes[i, b] >= -self.tolerance or run.stopped:
                break
            a, j = placing[i], holder[b]
            shift(*self._terms, table, i, j, a, b)
            placing, holder[a], holder[b] = exchanged(placing, i, b), j, i
            yield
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
