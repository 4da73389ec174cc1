"""Every efficient layout: weighted searches, Pareto local search from their results, and a proof if cheap."""

import math
from collections.abc import Sequence

import numpy as np

from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.archive import Archive
from mofl.search.auto import best_layout
from mofl.search.budget import SECOND, default_work, front_work
from mofl.search.completeness import complete
from mofl.search.found import FoundFront
from mofl.search.frame import Frame
from mofl.search.goal import Goal
from mofl.search.qap import Qap
from mofl.search.run import Run
from mofl.search.weighted import lattice, search_weights

CAPACITY = 2000
"""The most layouts in a front that is not proven complete, or that has three objectives or more."""
_MOST_PROVEN = 20_000
_GUARDED_WEIGHTINGS = 500


def _proof_work(frame: Frame, count: int, effort: float) -> float:
    """What a proof of completeness may cost: nothing where the layouts are far too many."""
    layouts = math.perm(frame.m, min(frame.n, 20)) // len(frame.symmetries)
    if layouts > (1e12 if frame.n <= 10 else 2e9) * min(effort, 10) ** 2:
        return 0.0
    return SECOND * (8 if frame.n <= 10 else 2.5) * min(effort, effort**2)


def efficient_layouts(
    problem: Problem,
    criteria: list[Criterion],
    run: Run,
    *,
    seed: int = 0,
    starts: Sequence[Layout] = (),
    effort: float = 1.0,
) -> FoundFront:
    """A layout for each efficient vector of the standardised `criteria`. None of `starts` dominates any.

    `effort` scales the work of a run that is not timed.
    """
    frame = Frame(problem)
    given = [frame.placing(each) for each in starts]
    if len(criteria) == 1 or frame.n == 0 or frame.m == 1:
        start = frame.layout(Goal(frame, criteria[0]).best(given)) if given else None
        found = best_layout(problem, criteria[0], run, seed=seed, start=start, effort=effort)
        return FoundFront((found.layout,), found.proven)
    rng = np.random.default_rng(seed)
    archive = Archive([Qap(frame, each) for each in criteria], lattice(len(criteria), _GUARDED_WEIGHTINGS), CAPACITY)
    for placing in given or [frame.random_placing(rng)]:
        archive.add(placing)

    def improve(part: Run) -> None:
        search_weights(archive, part.stage(0, 0.85), rng, effort * front_work(frame))
        local = part.stage(0.85, 1)
        work = math.inf if part.timed else effort * min(default_work(frame) / 2, 1.2 * SECOND)
        local.map([archive.explore(local, rng, work)])

    proven = False
    if for_proof := _proof_work(frame, len(criteria), 1 if run.timed else effort):
        improve(run.stage(0, 0.25).untimed())
        proof = run.stage(0.25, 0.8 if run.timed else 1)
        (proven,) = proof.map([complete(archive, proof, proof.remaining * SECOND if run.timed else for_proof)])
    if not proven and (run.timed or not for_proof):
        improve(run.rest())
    if archive.thinnings:  # a start may have been thinned out, and something worse let in afterwards
        for placing in given:
            archive.add(placing)
    archive.thin()
    return FoundFront(tuple(map(frame.layout, archive.placings)), proven)
