"""A criterion to minimise, and perhaps a second one that settles its ties."""

from collections.abc import Iterable
from functools import reduce

import numpy as np

from mofl.model.checks import Array
from mofl.scoring.criterion import Criterion
from mofl.search.found import Found
from mofl.search.frame import Frame
from mofl.search.qap import Qap, exchanged


class Goal:
    def __init__(self, frame: Frame, criterion: Criterion, tie_break: Criterion | None = None) -> None:
        self.frame = frame
        self.qap = Qap(frame, criterion)
        self.qaps = [self.qap] if tie_break is None else [self.qap, Qap(frame, tie_break)]

    def costs(self, placing: Array) -> list[float]:
        return [each.cost(placing) for each in self.qaps]

    def beats(self, placing: Array, other: Array) -> bool:
        for qap in self.qaps:
            gain = qap.cost(other) - qap.cost(placing)
            if abs(gain) > qap.tolerance:
                return gain > 0
        return False

    def best(self, placings: Iterable[Array]) -> Array:
        """The first of the best."""
        return reduce(lambda best, placing: placing if self.beats(placing, best) else best, placings)

    def best_exchange(self, placing: Array, changes: list[Array], allowed: Array) -> Array:
        """`placing` after the best of the `allowed` exchanges, given each QAP's `deltas`."""
        for qap, change in zip(self.qaps, changes, strict=True):
            allowed = allowed & (change <= change[allowed].min() + qap.tolerance)
        return exchanged(placing, *divmod(int(np.argmax(allowed)), self.frame.m))

    def found(self, placing: Array, bound: float) -> Found:
        """`bound` leaves out the constant, as costs do. A placing that reaches it is proven."""
        layout = self.frame.layout(placing)
        value = self.qap.criterion.value(self.frame.floor, layout)
        proven = bound >= self.qap.cost(placing) - self.qap.tolerance
        return Found(layout, proven, value if proven else min(value, float(bound + self.qap.constant)))
