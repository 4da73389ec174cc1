"""The best block plan by one criterion."""

from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout, centres
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion, weighted
from mofl.search.blockplan.brief import brief_of, cover, layout_of, needs_of
from mofl.search.blockplan.drafts import recovered
from mofl.search.blockplan.kernel import Brief, Draft
from mofl.search.blockplan.limits import is_feasible
from mofl.search.blockplan.polish import annealing_part, can_polish, polished
from mofl.search.blockplan.walk import COLD, Outcome, no_plan, rescued, steps_in, walk
from mofl.search.found import Found
from mofl.search.run import Run

_TIE_WEIGHT = 1e-3


def best_plan(
    problem: Problem,
    criterion: Criterion,
    run: Run,
    *,
    seed: int = 0,
    start: Layout | None = None,
    tie_break: Criterion | None = None,
    effort: float = 1.0,
) -> Found:
    """The best feasible plan found, never worse than a feasible `start`. With none, an InputError."""
    return _search(problem, criterion, needs_of(problem), run, seed, start, tie_break, effort)


def improved(
    problem: Problem, criterion: Criterion, layout: Layout, run: Run, *, held: Sequence[int] = (), seed: int = 0
) -> Found:
    """The best plan found in which each `held` department still covers the point that is its centre now."""
    needs = needs_of(problem)
    for i in held:
        cover(needs, i, centres(np.array([layout[i]], dtype=float))[0])
    return _search(problem, criterion, needs, run, seed, layout, None, 0.5)


def _search(
    problem: Problem,
    criterion: Criterion,
    needs: Array,
    run: Run,
    seed: int,
    start: Layout | None,
    tie_break: Criterion | None,
    effort: float,
) -> Found:
    n = needs.shape[1]
    brief, unit = brief_of(problem, criterion, needs)
    random = np.random.default_rng(seed)
    given = [] if start is None or None in start else [start]
    drafts = [recovered(brief, np.array(each, dtype=float)) for each in given]
    plans = [each for each in given if is_feasible(problem, each)]
    seconds = effort * min(n / 6, 20)
    whole, run = run, annealing_part(run, brief)
    pool = _race(brief, drafts, [], steps_in(min(seconds, run.remaining / 4), n), random, run)
    if pool[0].miss:
        pool = [rescued(brief, pool[0], random, run)]
        pool = _race(brief, [pool[0].draft], [], steps_in(min(seconds, run.remaining) / 2, n), random, run)
    while run.timed and not run.stopped:
        pool = _race(brief, [], pool, steps_in(run.remaining * run.threads / 2 + 0.02, n), random, run)
    if tie_break and not pool[0].miss:
        factor = _TIE_WEIGHT * unit / brief_of(problem, tie_break, needs)[1]
        both, _ = brief_of(problem, weighted([criterion, tie_break], np.array([1, factor])), needs)
        hot, cold = _TIE_WEIGHT / 4, _TIE_WEIGHT * COLD
        pool += run.map([walk(both, pool[0].draft, seed, steps_in(seconds / 20, n), run, hot=hot, cold=cold)])
    plans += [layout_of(each.draft.rectangles) for each in pool if not each.miss]
    if not plans:
        raise no_plan(problem, pool[0], run)
    if can_polish(brief):
        plans += whole.map(polished(problem, criterion, brief, each, whole) for each in plans)
    values = np.array([criterion.value(problem.floor, each) for each in plans])
    tied = [plans[i] for i in np.flatnonzero(values <= values.min() + 1e-10 * unit)]
    return Found(min(tied, key=lambda each: tie_break.value(problem.floor, each)) if tie_break else tied[0])


def _race(
    brief: Brief, drafts: list[Draft], pool: list[Outcome], steps: int, random: np.random.Generator, run: Run
) -> list[Outcome]:
    """Anneal new trees and `drafts`, then reheat the best few."""
    n = brief.needs.shape[1]
    count = 2 * max(1, steps // (4 * 10_000 * n))
    starts: list[Draft | None] = [*drafts, *[None] * (count - len(drafts))]
    for share in (0.5, 0.25, 0.25):
        length = max(1, int(share * steps / len(starts)))
        pool = pool + run.map(walk(brief, each, int(random.integers(2**63)), length, run) for each in starts)
        pool = sorted(pool, key=lambda each: each.rank)[:8]
        starts = [each.draft for each in pool[: max(2, len(starts) // 2)]]
        if run.stopped:
            break
    return pool
