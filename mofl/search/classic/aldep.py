"""ALDEP (Seehof & Evans, 1967) for equal areas: chain the departments by their strong ties, lay the chain
along a sweep of the floor, and keep the best of many such layouts."""

import numpy as np

from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid
from mofl.search.classic.ties import best_of, ties
from mofl.search.classic.tracing import NOBODY, Step, Tracer, positions
from mofl.search.found import Found
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

SWEEPS = 20


def sweep_order(floor: Grid | DistanceChart) -> Array:
    """The floor's places from the top left, down one strip and up the next. A strip is one cell wide, or two
    on a floor of at least four by four."""
    cells = floor.cells if isinstance(floor, DistanceChart) else np.array(floor.places)
    row, column = (cells - cells.min(axis=0)).T
    width = 2 if min(row.max(), column.max()) >= 3 else 1
    strip = column // width
    along = np.where(strip % 2, row.max() - row, row)
    return np.lexsort((np.where(along % 2, -column, column), along, strip))


def least_strong_tie(qap: Qap, chart: Array) -> float:
    """An E, where the chart is the closeness ratings alone. Otherwise the top quarter of ties are strong."""
    problem, pulls = qap.frame.problem, chart[chart > 0]
    if not len(pulls):
        return np.inf
    closeness = problem.first("closeness")
    if closeness is not None and 0 < problem.scale.E <= closeness.matrix.max():
        factor = pulls.max() / closeness.matrix.max()
        if np.allclose(chart, factor * closeness.matrix, rtol=1e-9, atol=0):
            return float(factor * problem.scale.E)
    return float(np.quantile(pulls, 0.75, method="lower"))


def aldep(qap: Qap, run: Run, rng: np.random.Generator, tracer: Tracer) -> Task[Found]:
    frame, chart = qap.frame, ties(qap)
    order, strong = sweep_order(frame.floor).tolist(), least_strong_tie(qap, chart) * (1 - 1e-9)
    pinned_on = dict(zip(frame.pinned_at.tolist(), frame.pinned.tolist(), strict=True))
    best = None
    for sweep in range(1, SWEEPS + 1):
        at, last, count = positions(frame), NOBODY, 0
        tracer.add(Step("start", at.copy(), attempt=sweep))
        for place in order:
            if place in pinned_on:
                last = pinned_on[place]
            elif count < frame.n:
                waiting = np.flatnonzero(at == NOBODY)
                tied = last != NOBODY and chart[last, waiting].max() >= strong
                department = int(rng.choice(best_of(waiting, chart[last]) if tied else waiting))
                partner, tie = (last, float(chart[last, department])) if tied else (NOBODY, 0.0)
                at[department], last, count = place, department, count + 1
                tracer.add(Step("placed", at.copy(), np.nan, sweep, count, department, partner, place, tie))
        value = qap.criterion.value(frame.floor, tuple(frame.floor.places[each] for each in at))
        tracer.add(scored := Step("scored", at, value, sweep, count))
        if best is None or value < best.value - qap.tolerance:
            best = scored
        run.report(sweep / SWEEPS, f"Sweep {sweep}")
        yield
        if run.stopped:
            break
    assert best is not None
    tracer.add(best._replace(event="end"))
    return Found(tuple(frame.floor.places[each] for each in best.at))
