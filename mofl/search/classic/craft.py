"""CRAFT (Armour & Buffa, 1963) for equal areas: price every exchange, make the best, and repeat."""

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.search.classic.seating import Seating
from mofl.search.classic.tracing import Tracer
from mofl.search.found import Found
from mofl.search.qap import Qap
from mofl.search.run import Run, Task


def exchange_changes(seating: Seating) -> Array:
    """[i, j]: the change in value from exchanging i with a later j, or else infinity. Spare locations come
    last, in the floor's order."""
    n = seating.qap.frame.n
    seating.seats[n:].sort()
    changes = seating.qap.deltas(seating.placing)[:, seating.seats]
    changes[np.tril_indices(n, m=changes.shape[1])] = np.inf
    return changes


def steepest_descent(seating: Seating, run: Run) -> Task[None]:
    tolerance = seating.qap.tolerance
    while not run.stopped:
        changes = exchange_changes(seating)
        seating.iteration += 1
        least = changes.min(initial=0)
        if least >= -tolerance:
            seating.record("settled")
            return
        i, j = divmod(int(np.argmax(changes <= least + tolerance)), changes.shape[1])  # the first of a tie
        seating.exchange(i, j, changes[i, j])
        yield


def craft(qap: Qap, run: Run, rng: np.random.Generator, start: Layout | None, tracer: Tracer) -> Task[Found]:
    frame = qap.frame
    seating = Seating(qap, frame.placing(start) if start else frame.random_placing(rng), tracer)
    for _ in steepest_descent(seating, run):
        # A descent takes about as many exchanges as there are departments.
        run.report(1 - 0.2 ** (seating.kept / frame.n), f"Exchange {seating.kept}")
        yield
    seating.record("end")
    notes = [] if start else ["CRAFT improves a given layout. There is none, so it began from a random one."]
    notes += ["CRAFT was stopped early. This is its best layout so far."] * run.stopped
    return Found(seating.layout, notes=tuple(notes))
