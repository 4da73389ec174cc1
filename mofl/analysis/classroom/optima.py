"""Where many random starts end, when each only ever goes downhill."""

import threading
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mofl.analysis.classroom.aim import Aim
from mofl.analysis.classroom.comparison import lesson_seconds
from mofl.analysis.solve import solve
from mofl.analysis.tables import Table
from mofl.model.checks import Array
from mofl.model.problem import Problem
from mofl.scoring.bounds import lower_bound
from mofl.search.classic.craft import steepest_descent
from mofl.search.classic.pairwise import descend
from mofl.search.classic.seating import Seating
from mofl.search.classic.tracing import Tracer
from mofl.search.frame import Frame
from mofl.search.qap import Qap
from mofl.search.run import Progress, Run, Task

DESCENTS = {"pairwise": descend, "craft": steepest_descent}


class Descent(NamedTuple):
    first: float
    last: float
    iterations: int
    tried: int
    kept: int


def descents(problem: Problem, aim: Aim, method: str, count: int, seed: int, run: Run) -> list[Descent]:
    """One descent from each of `count` random layouts. If the run is stopped, those that were finished."""
    qap, rng = Qap(Frame(problem), aim.criterion(problem)), np.random.default_rng(seed)

    def each_in_turn() -> Task[list[Descent]]:
        found: list[Descent] = []
        while len(found) < count and not (found and run.stopped):
            run.report(len(found) / count, f"Start {len(found) + 1} of {count}")
            seating = Seating(qap, qap.frame.random_placing(rng), Tracer(most_steps=0))
            first = seating.value
            # A run of its own, since a descent that is cut short ends at no local optimum.
            yield from DESCENTS[method](seating, Run())
            found.append(Descent(first, seating.value, seating.iteration, seating.tried, seating.kept))
            yield
        return found

    return run.map([each_in_turn()])[0]


@dataclass(frozen=True)
class Optima:
    """`best` is the least value known, and `bound` pairs the largest entries with the shortest distances."""

    descents: tuple[Descent, ...]
    best: float
    proven: bool
    bound: float
    target: float

    @property
    def starts(self) -> Array:
        return np.array([each.first for each in self.descents])

    @property
    def ends(self) -> Array:
        """Rounded, so that equal local optima are equal numbers."""
        unit = 1e-9 * (np.abs(self.starts).max() or 1)
        return self.best + np.round((np.array([each.last for each in self.descents]) - self.best) / unit) * unit

    @property
    def share_at_best(self) -> float:
        return float(np.mean(self.ends == self.best))

    @property
    def share_passing(self) -> float:
        return float(np.mean(self.ends < self.target))

    def table(self, title: str) -> Table:
        return [
            {title: value, "Starts that end here": count, "Share (%)": 100 * count / len(self.descents)}
            for value, count in sorted(Counter(self.ends.tolist()).items())
        ]


def local_optima(
    problem: Problem,
    *,
    aim: Aim,
    method: str,
    seed: int = 0,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Optima:
    """Up to 500 descents, fewer on a large floor, beside what the default search finds."""
    frame, criterion = Frame(problem), aim.criterion(problem)
    count = int(np.clip(round(6e6 / max(1, frame.n**2 * frame.m), -1), 10, 500))
    found = descents(problem, aim, method, count, seed, Run(progress=progress, cancel=cancel))
    result = solve(problem, weights=aim.weights, seed=seed, seconds=lesson_seconds(problem), cancel=cancel)
    best = min(criterion.value(problem.floor, result.places), *(each.last for each in found))
    return Optima(tuple(found), best, result.proven_optimal, lower_bound(problem, criterion), aim.target(problem))
