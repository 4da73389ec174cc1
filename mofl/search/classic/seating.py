"""The layout that an exchange method works on."""

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.search.classic.tracing import NOBODY, Event, Step, Tracer, positions
from mofl.search.qap import Qap


class Seating:
    """`seats` gives the location of each free department, and then of a dummy for each spare location, so
    that a move to a spare location is an exchange like any other. It counts the effort spent on it."""

    def __init__(self, qap: Qap, placing: Array, tracer: Tracer, attempt: int = 1) -> None:
        self.qap, self.tracer, self.attempt = qap, tracer, attempt
        self.seats = np.concatenate([placing, np.delete(np.arange(qap.frame.m), placing)]).astype(np.int64)
        self.value = qap.constant + qap.cost(self.placing)
        self.iteration = self.tried = self.kept = 0
        self.record("start")

    @property
    def placing(self) -> Array:
        return self.seats[: self.qap.frame.n]

    @property
    def layout(self) -> Layout:
        return self.qap.frame.layout(self.placing)

    def record(self, event: Event, *details: float) -> None:
        if event == "start" or self.tracer.wants(event):  # the tracer counts every start
            at = positions(self.qap.frame, self.placing)
            self.tracer.add(Step(event, at, self.value, self.attempt, self.iteration, *details))  # type: ignore[arg-type]

    def exchange(self, i: int, j: int, change: float, keep: bool = True) -> None:
        frame = self.qap.frame
        other = int(frame.departments[j]) if j < frame.n else NOBODY
        origin, place = int(frame.locations[self.seats[i]]), int(frame.locations[self.seats[j]])
        if keep:
            self.seats[i], self.seats[j] = self.seats[j], self.seats[i]
            self.value += float(change)
            self.kept += 1
        self.record("kept" if keep else "undone", int(frame.departments[i]), other, place, float(change), origin)
