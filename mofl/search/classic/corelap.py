"""CORELAP (Lee & Moore, 1967) for equal areas: the most related department goes in the middle, and the layout
grows outwards from it."""

import numpy as np

from mofl.model.checks import Array
from mofl.search.classic.ties import best_of, ties
from mofl.search.classic.tracing import NOBODY, Step, Tracer, positions
from mofl.search.found import Found
from mofl.search.frame import Frame
from mofl.search.qap import Qap
from mofl.search.run import Run, Task


def placing_ratings(frame: Frame, chart: Array, at: Array, department: int) -> Array:
    """For each place, the department's ties to those that it would touch there. A corner counts for half a
    wall, unless the problem scores them alike."""
    placed = np.flatnonzero(at != NOBODY)
    walls, corners = (1 - frame.floor.matrix(each)[:, at[placed]] for each in ("adjacency", "adjacency-corners"))
    contact = corners if frame.problem.closeness_by == "adjacency-corners" else (walls + corners) / 2
    return contact @ chart[department, placed]


def _next_department(chart: Array, placed: list[int], waiting: Array) -> tuple[int, int]:
    """The strongest tie to a placed department, the earliest placed first; then the highest total closeness
    rating. Gives the department, and the one that it is tied to."""
    totals = chart.sum(axis=1)
    if not placed:
        return int(best_of(waiting, totals)[0]), NOBODY
    partner = placed[best_of(np.arange(len(placed)), chart[placed][:, waiting].max(axis=1))[0]]
    return int(best_of(waiting, chart[partner], totals)[0]), partner


def corelap(qap: Qap, run: Run, tracer: Tracer) -> Task[Found]:
    """It has no layout until its last step, so it always finishes."""
    frame, chart = qap.frame, ties(qap)
    distances = frame.floor.distances + frame.floor.distances.T
    centrality = -distances.sum(axis=1)
    at, placed = positions(frame), frame.pinned.tolist()
    tracer.add(Step("start", at.copy()))
    for count in range(1, frame.n + 1):
        department, partner = _next_department(chart, placed, np.flatnonzero(at == NOBODY))
        nearness = -distances[:, at[placed]] @ chart[department, placed]
        free = np.setdiff1d(frame.locations, at)
        place = int(best_of(free, placing_ratings(frame, chart, at, department), nearness, centrality)[0])
        at[department] = place
        placed.append(department)
        tie = 0.0 if partner == NOBODY else float(chart[department, partner])
        tracer.add(Step("placed", at.copy(), np.nan, 1, count, department, partner, place, tie))
        run.report(count / frame.n, "Placing departments")
        yield
    layout = tuple(frame.floor.places[each] for each in at)
    tracer.add(Step("end", at, qap.criterion.value(frame.floor, layout), 1, frame.n))
    return Found(layout)
