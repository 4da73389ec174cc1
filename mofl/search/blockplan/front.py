"""Efficient block plans: annealing at a spread of weights, keeping what no other plan beats on the way."""

from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion, weighted
from mofl.search.blockplan.brief import brief_of, layout_of, needs_of
from mofl.search.blockplan.drafts import recovered
from mofl.search.blockplan.kernel import Draft
from mofl.search.blockplan.limits import is_feasible
from mofl.search.blockplan.polish import annealing_part, can_polish, polished
from mofl.search.blockplan.scores import Scorer
from mofl.search.blockplan.single import best_plan
from mofl.search.blockplan.walk import Outcome, no_plan, rescued, steps_in, walk
from mofl.search.found import FoundFront
from mofl.search.run import Run, Task

MOST_PLANS = 50
# In standard deviations: plans that score closer than this are not worth showing both.
_DISTINCT = 0.01
_SAME = 1e-9
_TRACE = 1e-3
"""This much of every criterion breaks ties."""


def efficient_plans(
    problem: Problem,
    criteria: list[Criterion],
    run: Run,
    *,
    seed: int = 0,
    starts: Sequence[Layout] = (),
    effort: float = 1.0,
) -> FoundFront:
    """A spread of feasible plans, none of which beats another on all of the standardised `criteria`.

    A feasible one of `starts` is dropped only if it is beaten or equalled.
    """
    starts = [each for each in starts if None not in each]
    given = [each for each in starts if is_feasible(problem, each)]
    if len(criteria) == 1:
        start = min(given or starts, key=lambda each: criteria[0].value(problem.floor, each), default=None)
        return FoundFront((best_plan(problem, criteria[0], run, seed=seed, start=start, effort=effort).layout,))
    search = _FrontSearch(problem, criteria, seed, starts)
    n = len(problem.departments)
    seconds = effort * min(n / 4, 30)
    part = annealing_part(run, search.brief)
    search.sweep(part, steps_in(min(seconds, part.remaining / 3), n))
    while part.timed and not part.stopped:
        search.sweep(part, steps_in(part.remaining * part.threads / 2 + 0.05, n))
    plans = given + [layout_of(each) for each in search.plans]
    if not plans:
        raise no_plan(problem, search.nearest, part)
    if can_polish(search.brief) and len(search.plans):
        plans += search.polish(run)
    values = np.array([[each.value(problem.floor, plan) for each in criteria] for plan in plans])
    chosen = _efficient(values, _SAME)
    chosen = chosen[_spread(values[chosen], np.flatnonzero(chosen < len(given)))]
    return FoundFront(tuple(plans[i] for i in sorted(chosen, key=lambda i: tuple(values[i]))))


def _weights(criteria: int, count: int) -> Array:
    """Even steps for two criteria. For more: each alone, all alike, and a fixed spread of mixtures."""
    if criteria == 2:
        return np.linspace([1, 0], [0, 1], count)
    mixtures = np.random.default_rng(0).dirichlet(np.ones(criteria), 500)
    options = np.vstack([np.eye(criteria), np.full(criteria, 1 / criteria), mixtures])
    return options[_farthest(options, list(range(criteria + 1)), count + criteria)]


def _farthest(points: Array, chosen: list[int], count: int) -> list[int]:
    """`chosen`, with the point farthest from those chosen added until there are `count`."""
    gaps = np.linalg.norm(points[:, None] - points[chosen], axis=2).min(axis=1)
    while len(chosen) < count and gaps.max() > _DISTINCT:
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return chosen


def _efficient(values: Array, tolerance: float) -> Array:
    """The rows that no other beats. Of equal rows, the first."""
    left, kept = np.argsort(values.sum(axis=1), kind="stable"), []
    while len(left):
        gaps = values[left] - values[left[0]]
        kept.append(left[(np.abs(gaps) <= tolerance).all(axis=1)].min())
        left = left[(gaps < -tolerance).any(axis=1)]
    return np.sort(np.array(kept, dtype=int))


def _spread(values: Array, required: Sequence[int] | Array = ()) -> list[int]:
    """The `required` rows, the best at each weight, and then those that fill the widest gaps."""
    best = (values @ _weights(values.shape[1], 21).T).argmin(axis=0)
    return _farthest(values, sorted({*map(int, required), *map(int, best)}), MOST_PLANS)


class _FrontSearch:
    """`plans` and `values` hold the efficient plans so far; `drafts` are trees worth reheating."""

    def __init__(self, problem: Problem, criteria: list[Criterion], seed: int, starts: list[Layout]) -> None:
        self.problem, self.criteria, self.needs = problem, criteria, needs_of(problem)
        self.random = np.random.default_rng(seed)
        self.score = Scorer(problem, criteria)
        self.brief, _ = brief_of(problem, weighted(criteria, np.ones(len(criteria))), self.needs)
        self.plans = np.empty((0, 5, len(problem.departments)))
        self.values = np.empty((0, len(criteria)))
        self.drafts: list[Draft] = [recovered(self.brief, np.array(each, dtype=float)) for each in starts]
        self.nearest: Outcome

    def sweep(self, run: Run, steps: int) -> None:
        count = len(self.criteria)
        self._round(run, _weights(count, 8), steps // 2, anew=True)
        if not len(self.plans):
            self.nearest = rescued(self.brief, self.nearest, self.random, run)
            if self.nearest.miss and not self.drafts:
                return
            self.drafts.append(self.nearest.draft)
        for weights in (11, 21):
            self._round(run, _weights(count, weights), steps // 4, anew=False)

    def polish(self, run: Run) -> list[Layout]:
        """The best plan at each of a few weights, with its shapes adjusted."""
        weights = _weights(len(self.criteria), 11)
        bests = (self.values @ weights.T).argmin(axis=0)
        criteria = (weighted(self.criteria, each + _TRACE) for each in weights)
        return run.map(
            polished(self.problem, criterion, self.brief, layout_of(self.plans[best]), run)
            for criterion, best in zip(criteria, bests, strict=True)
        )

    def _round(self, run: Run, weights: Array, steps: int, anew: bool) -> None:
        starts: list[Draft | None] = [None] * len(weights)
        if not anew:
            values = self.score(np.array([each.rectangles for each in self.drafts]))
            starts = [self.drafts[i] for i in (values @ weights.T).argmin(axis=0)]
        seeds = self.random.integers(2**63, size=len(weights)).tolist()
        length = max(1, steps // len(weights))
        found = run.map(self._walk(*each, length, run) for each in zip(weights, starts, seeds, strict=True))
        self.nearest = min((outcome for outcome, _ in found), key=lambda each: each.miss)
        self.drafts += [outcome.draft for outcome, _ in found if not outcome.miss]
        plans = np.concatenate([self.plans, *(seen for _, seen in found)])
        if len(plans):
            values = self.score(plans)
            kept = _efficient(values, 0)
            kept = kept[_spread(values[kept])]
            self.plans, self.values = plans[kept], values[kept]

    def _walk(
        self, weights: Array, start: Draft | None, seed: int, steps: int, run: Run
    ) -> Task[tuple[Outcome, Array]]:
        brief, _ = brief_of(self.problem, weighted(self.criteria, weights + _TRACE), self.needs)
        seen = [self.plans[:0]]

        def visit(plans: Array) -> None:
            values = self.score(plans)
            is_new = ~np.any((self.values <= values[:, None]).all(axis=2), axis=1)
            seen.append(plans[is_new][_efficient(values[is_new], 0)])

        outcome = yield from walk(brief, start, seed, steps, run, visit=None if start is None else visit)
        if not outcome.miss:
            seen.append(outcome.draft.rectangles[None])
        return outcome, np.concatenate(seen)
