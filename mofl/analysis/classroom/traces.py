"""A classic method's run, recorded to be stepped through, and the tables that go with a step."""

import threading
from dataclasses import dataclass

import numpy as np

from mofl.analysis.classroom.aim import Aim
from mofl.analysis.solve import check_method
from mofl.analysis.tables import Table
from mofl.model.geometry import Layout, Place
from mofl.model.problem import Problem
from mofl.search.classic import classic_layout
from mofl.search.classic.aldep import least_strong_tie, sweep_order
from mofl.search.classic.corelap import placing_ratings
from mofl.search.classic.craft import exchange_changes
from mofl.search.classic.seating import Seating
from mofl.search.classic.ties import ties
from mofl.search.classic.tracing import NOBODY, Step, Tracer
from mofl.search.frame import Frame
from mofl.search.qap import Qap
from mofl.search.run import Progress, Run

IMPROVING, BUILDING = ("pairwise", "craft"), ("corelap", "aldep")
ATTEMPTS_SHOWN = 3
_MOST_ROWS_IN_ORDER = 10


@dataclass(frozen=True)
class Trace:
    """`steps` has the first few starts or sweeps and the best one, out of `attempts`. It is not `complete` if
    the run was too long to record whole."""

    method: str
    aim: Aim
    qap: Qap
    steps: tuple[Step, ...]
    attempts: int
    complete: bool
    notes: tuple[str, ...]

    @property
    def problem(self) -> Problem:
        return self.qap.frame.problem

    def place(self, position: int) -> Place:
        return self.qap.frame.floor.places[position]

    def layout(self, step: Step) -> Layout:
        """With None for a department that is still to be placed."""
        return tuple(None if each == NOBODY else self.place(each) for each in step.at.tolist())

    def next_change(self, index: int) -> int:
        """The next step that is more than an exchange undone, or than one more department placed."""
        later = range(index + 1, len(self.steps))
        return next((i for i in later if self.steps[i].event not in ("undone", "placed")), index)


def trace(
    problem: Problem,
    *,
    method: str,
    aim: Aim,
    start: Layout | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Trace:
    check_method(problem, method)
    criterion, tracer, run = aim.criterion(problem), Tracer(), Run(progress=progress, cancel=cancel)
    found = classic_layout(
        method, problem, criterion, run, seed=seed, start=start, target=aim.target(problem), tracer=tracer
    )
    best = tracer.steps[-1].attempt
    steps = tuple(s for s in tracer.steps if s.attempt <= ATTEMPTS_SHOWN or s.attempt == best or s.event == "scored")
    qap = Qap(Frame(problem), criterion)
    return Trace(method, aim, qap, steps, tracer.attempts, tracer.complete, found.notes)


def exchange_table(traced: Trace, step: Step) -> Table:
    """Every exchange from a step's layout. A long list starts with the best."""
    frame, title = traced.qap.frame, traced.aim.title(traced.problem)
    seating = Seating(traced.qap, frame.placing(traced.layout(step)), Tracer(most_steps=0))
    changes = exchange_changes(seating)
    names = [traced.problem.departments[i] for i in frame.departments]
    names += [frame.floor.describe(traced.place(frame.locations[seat])) for seat in seating.seats[frame.n :]]
    first, second = np.nonzero(np.isfinite(changes))
    amounts = changes[first, second]
    amounts[np.abs(amounts) <= traced.qap.tolerance] = 0
    tied = amounts <= amounts.min(initial=0) + traced.qap.tolerance
    best = int(tied.argmax()) if amounts.min(initial=0) < 0 else None
    order = np.lexsort((amounts * ~tied, ~tied)) if len(amounts) > _MOST_ROWS_IN_ORDER else range(len(amounts))
    return [
        {
            "Exchange": f"{'▶ ' * (row == best)}{names[first[row]]} – {names[second[row]]}",
            title: seating.value + float(amounts[row]),
            "Change": float(amounts[row]),
        }
        for row in map(int, order)
    ]


def closeness_table(traced: Trace, index: int) -> Table:
    """CORELAP's total closeness ratings, highest first, with the order of placing up to a step."""
    totals = ties(traced.qap).sum(axis=1)
    order = {int(i): "pinned" for i in traced.qap.frame.pinned}
    order |= {s.department: str(s.iteration) for s in traced.steps[: index + 1] if s.event == "placed"}
    return [
        {"Department": traced.problem.departments[i], "TCR": float(totals[i]), "Placed": order.get(i, "")}
        for i in np.argsort(-totals, kind="stable").tolist()
    ]


def offered_ratings(traced: Trace, step: Step) -> dict[Place, float]:
    """The placing rating of each place that was open to the department that CORELAP has just placed."""
    frame, before = traced.qap.frame, step.at.copy()
    before[step.department] = NOBODY
    ratings = placing_ratings(frame, ties(traced.qap), before, step.department)
    return {traced.place(each): float(ratings[each]) for each in np.setdiff1d(frame.locations, before)}


def sweep_path(traced: Trace) -> Layout:
    return tuple(map(traced.place, sweep_order(traced.qap.frame.floor)))


def strong_tie(traced: Trace) -> float:
    return least_strong_tie(traced.qap, ties(traced.qap))


def chain_table(traced: Trace, index: int) -> Table:
    """ALDEP's order of departments so far, in a step's sweep."""
    names, attempt = traced.problem.departments, traced.steps[index].attempt
    return [
        {
            "Order": step.iteration,
            "Department": names[step.department],
            "Chosen": "at random" if step.other == NOBODY else f"tie of {traced.aim.text(step.amount)}",
        }
        for step in traced.steps[: index + 1]
        if step.event == "placed" and step.attempt == attempt
    ]
