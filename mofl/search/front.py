"""Every efficient layout: weighted searches, Pareto local search from their results, and a proof if cheap."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion, weighted
from mofl.search.anneal import SECOND, Annealer
from mofl.search.archive import Archive
from mofl.search.auto import best_layout, default_work
from mofl.search.completeness import complete
from mofl.search.found import FoundFront
from mofl.search.frame import Frame
from mofl.search.goal import Goal
from mofl.search.population import crossed
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

CAPACITY = 2000


def _lattice(count: int, most: int) -> Array:
    """Evenly spread weightings of `count` objectives: at most `most`, unless the single objectives are more."""
    steps = 1
    while math.comb(steps + count, count - 1) <= most:
        steps += 1
    shares = itertools.combinations_with_replacement(range(count), steps)
    return np.array([np.bincount(each, minlength=count) for each in shares]) / steps


def efficient_layouts(
    problem: Problem,
    criteria: list[Criterion],
    run: Run,
    *,
    seed: int = 0,
    starts: Sequence[Layout] = (),
    effort: float = 1.0,
) -> FoundFront:
    frame = Frame(problem)
    given = [frame.placing(each) for each in starts]
    if len(criteria) == 1 or frame.n == 0 or frame.m == 1:
        start = frame.layout(Goal(frame, criteria[0]).best(given)) if given else None
        found = best_layout(problem, criteria[0], run, seed=seed, start=start, effort=effort)
        return FoundFront((found.layout,), found.proven)
    rng = np.random.default_rng(seed)
    archive = Archive([Qap(frame, each) for each in criteria], _lattice(len(criteria), 500), CAPACITY)
    for placing in given or [frame.random_placing(rng)]:
        archive.add(placing)
    work = effort * default_work(frame) * 1.5
    weights = _lattice(len(criteria), 12)

    def search(w, rng, first):
        annealer = Annealer(Qap(frame, weighted(criteria, w)))
        hot = annealer.temperatures[0]
        placing = frame.random_placing(rng) if first else archive.best(w)
        return (
            yield from annealer.anneal(placing, hot if first else hot / 2, work / 4 / len(weights), rng, run)
        )

    for round in range(4):
        for placing in run.map(search(w, own, round < 2) for w, own in zip(weights, rng.spawn(len(weights)))):
            archive.add(placing)
    run.map([archive.explore(run, rng, work / 2 + 2e8)])
    proven = False
    if frame.n <= 12 and (effort >= 1 or frame.m <= 9):
        (proven,) = run.map([complete(archive, run, 3 * SECOND)])
    archive.thin()
    return FoundFront(tuple(map(frame.layout, archive.placings)), proven)
