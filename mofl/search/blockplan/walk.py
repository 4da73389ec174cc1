"""One annealing of one tree, as a task, and what it finds."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mofl.model.checks import Array, InputError
from mofl.model.problem import Problem
from mofl.search.blockplan.brief import has_spare_floor, layout_of
from mofl.search.blockplan.drafts import blank, draft_in, fresh, rectangles_in, scratch
from mofl.search.blockplan.kernel import Brief, Draft, Stint, anneal
from mofl.search.blockplan.limits import refusal
from mofl.search.run import Run, Task

HOT, WARM, COLD = 0.5, 0.15, 0.02
"""Temperatures, in the unit of `brief_of`."""
_SLICE_SECONDS = 0.02
_TRAIL_LENGTH = 64
_RESCUES = 8


class Outcome(NamedTuple):
    """The best plan of a walk. It is feasible if `miss` is 0."""

    miss: float
    cost: float
    draft: Draft

    @property
    def rank(self) -> tuple[float, float]:
        return self.miss, self.cost


def steps_in(seconds: float, n: int) -> int:
    """The steps that a typical core takes in this time. Work is counted so, and not by the clock."""
    return max(1, int(seconds * 1e9 / (300 + 30 * n + 0.05 * n * n)))


def walk(
    brief: Brief,
    start: Draft | None,
    seed: int,
    steps: int,
    run: Run,
    *,
    hot: float = WARM,
    cold: float = COLD,
    visit: Callable[[Array], None] | None = None,
) -> Task[Outcome]:
    """Anneal from `start`, or from a new tree. `visit` is shown stacks of feasible plans on the way."""
    n = brief.needs.shape[1]
    random = np.random.default_rng(seed)
    if start is None:
        start, hot = fresh(brief, random, pulled=n > 70, room=0.1), HOT if n <= 70 else WARM
        yield
    draft, trial, best = draft_in(start.memory.copy()), blank(n), blank(n)
    work = scratch(n, int(random.integers(2**63)))
    record, fines = np.full(2, np.inf), np.full(n, 2.0)
    trail = np.empty((_TRAIL_LENGTH if visit else 0, len(draft.memory)))
    slices = -(-steps // steps_in(_SLICE_SECONDS, n))
    heats = np.geomspace(hot, cold, slices + 1)
    for each in range(slices):
        stint = Stint(steps // slices, heats[each], heats[each + 1], 0.3 * has_spare_floor(brief), 0.0)
        kept = anneal(brief, stint, draft, trial, fines, best.memory, record, trail, work)
        if visit and kept:
            visit(rectangles_in(trail[:kept]))
        if run.stopped:
            break
        yield
    return Outcome(record[0], record[1], best)


def rescued(brief: Brief, nearest: Outcome, random: np.random.Generator, run: Run) -> Outcome:
    """A feasible plan at any cost, or else the nearest to one."""
    n = brief.needs.shape[1]
    free = brief._replace(rings=np.zeros_like(brief.rings), adjacency=False, sprawl=0.0)
    steps = steps_in(0.1 + n / 200, n)
    for attempt in range(0, _RESCUES, 2):
        if not nearest.miss or run.stopped:
            break
        run.report(attempt / _RESCUES, "Looking for a plan that meets every limit")
        starts = (nearest.draft, fresh(brief, random, pulled=False, room=4.0**attempt))
        walks = [walk(free, each, int(random.integers(2**63)), steps, run, hot=0.1, cold=0.001) for each in starts]
        nearest = min([nearest, *run.map(walks)], key=lambda each: each.miss)
    return nearest


def no_plan(problem: Problem, nearest: Outcome, run: Run) -> InputError:
    when = " before the search was stopped" if run.stopped else ""
    opening = f"No plan that meets every limit was found{when}. In the nearest one:"
    other = "search for longer" if run.stopped else "enlarge the site"
    return refusal(problem, layout_of(nearest.draft.rectangles), opening, other)
