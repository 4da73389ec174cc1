"""Chen & Sha's heuristic (steps 0–16): exchanges in order, each kept at once if it helps, from new random
starts until the result passes DI."""

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.search.classic.seating import Seating
from mofl.search.classic.tracing import Tracer
from mofl.search.compiled import kernel
from mofl.search.found import Found
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

MOST_STARTS = 100
"""The paper starts again for ever when no layout passes DI."""
STARTS_WITHOUT_TARGET = 5
"""As many as the paper's Tables 5–8 take the best of."""


def descend(seating: Seating, run: Run) -> Task[None]:
    """Major iterations over I < J, by department, until one changes nothing."""
    qap, n, m = seating.qap, seating.qap.frame.n, seating.qap.frame.m
    changes = np.empty(m)
    while True:
        seating.iteration += 1
        kept_before = seating.kept
        for i in range(n):
            j = i + 1
            while j < m:
                gain = _first_gain(qap.pairs, qap.spans, qap.linear, seating.seats, i, j, qap.tolerance, changes)
                seating.tried += min(gain + 1, m) - j
                for undone in range(j, gain):
                    if not seating.tracer.wants("undone"):
                        break
                    seating.exchange(i, undone, changes[undone], keep=False)
                if gain < m:
                    seating.exchange(i, gain, changes[gain])
                j = gain + 1
            if i % 16 == 0:
                yield
                if run.stopped:
                    return
        seating.record("again" if seating.kept > kept_before else "settled")
        if seating.kept == kept_before:
            return


def pairwise(
    qap: Qap, run: Run, rng: np.random.Generator, start: Layout | None, target: float | None, tracer: Tracer
) -> Task[Found]:
    frame, most = qap.frame, STARTS_WITHOUT_TARGET if target is None else MOST_STARTS
    best, passed = None, False
    for attempt in range(1, most + 1):
        run.report((attempt - 1) / most, f"Start {attempt}")
        placing = frame.placing(start) if start and attempt == 1 else frame.random_placing(rng)
        seating = Seating(qap, placing, tracer, attempt)
        yield from descend(seating, run)
        if best is None or seating.value < best.value - qap.tolerance:
            best = seating
        if stopped := run.stopped:
            break
        if target is not None:
            passed = seating.value < target
            seating.record("passed" if passed else "failed")
        if passed:
            break
    assert best is not None
    best.record("end")
    if stopped:
        note = f"The heuristic was stopped during start {attempt}. This is its best layout so far."
    elif target is None:
        note = f"DI belongs to Chen & Sha's score, so this is the best of {most} starts."
    else:
        note = (
            f"DI seems out of reach: none of {most} starts got below {target:.4f}, and this is the best of "
            f"them, at {best.value:.4f}. As published, the heuristic would start again for ever. A lower "
            "confidence gives a DI that is easier to pass."
        )
    return Found(best.layout, notes=() if passed else (note,))


@kernel
def _first_gain(
    pairs: Array, spans: Array, linear: Array, seats: Array, i: int, first: int, least: float, changes: Array
) -> int:
    """The first j from `first` whose exchange with i gains more than `least`, or the number of seats if none
    does. Leaves the change of each exchange tried in `changes`."""
    n, a = len(linear), seats[i]
    for j in range(first, len(seats)):
        b = seats[j]
        change = linear[i, b] - linear[i, a]
        if j < n:
            change += linear[j, a] - linear[j, b]
        for t in range(len(pairs)):
            for k in range(n):
                if k == j:
                    change += pairs[t, i, j] * (spans[t, b, a] - spans[t, a, b])
                elif k != i:
                    weight = pairs[t, i, k] - (pairs[t, j, k] if j < n else 0.0)
                    change += weight * (spans[t, b, seats[k]] - spans[t, a, seats[k]])
        changes[j] = change
        if change < -least:
            return j
    return len(seats)
