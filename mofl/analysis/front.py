"""The efficient layouts of a problem. They are found once, and a weight then only picks among them."""

import threading
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from mofl.analysis.result import Result
from mofl.analysis.scores import fls_criterion, yardstick
from mofl.model.checks import Array, checked_count, checked_size
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE, asked_weights, checked_confidence
from mofl.model.site import Site
from mofl.model.symmetry import nearest_image
from mofl.scoring.criterion import raw_costs
from mofl.search.run import Progress, Run

_TIE = 1e-10
"""Scores closer than this, in standard deviations, are equal."""


@dataclass(frozen=True, eq=False)
class Front:
    """One layout for each efficient cost vector, by rising first cost: none can gain on one objective
    without losing on another. `complete` says that it is proven that there are no others."""

    problem: Problem = field(repr=False)
    layouts: tuple[Layout, ...] = field(repr=False)
    costs: Array = field(repr=False)
    _: KW_ONLY
    complete: bool
    seconds: float
    confidence: float = DEFAULT_CONFIDENCE

    def __len__(self) -> int:
        return len(self.layouts)

    @cached_property
    def _normalised(self) -> Array:
        return yardstick(self.problem).normalised(self.costs)

    def index_at(self, w1: float | None = None, *, weights: Sequence[float] | None = None) -> int:
        """Which layout is best at these weights. A tie goes to the one that is best on all objectives."""
        scores = self._normalised @ asked_weights(self.problem, w1, weights)
        return int(np.where(scores <= scores.min() + _TIE, self._normalised.sum(axis=1), np.inf).argmin())

    def at(self, w1: float | None = None, *, weights: Sequence[float] | None = None) -> Result:
        """The best layout at these weights, with no search."""
        return self.result(self.index_at(w1, weights=weights), w1, weights=weights)

    def result(self, index: int, w1: float | None = None, *, weights: Sequence[float] | None = None) -> Result:
        """Any layout of the front, scored at these weights, in its mirror image nearest to today's."""
        chosen = asked_weights(self.problem, w1, weights)
        scores = self._normalised @ chosen
        is_best = bool(scores[index] <= scores.min() + _TIE)
        return Result(
            self.problem,
            nearest_image(self.problem, self.layouts[index], self.problem.baseline),
            chosen,
            confidence=self.confidence,
            proven_optimal=self.complete and is_best,
            seconds=self.seconds,
            method="auto",
            _bound=float(scores.min()) if self.complete else None,
        )

    def index_of(self, result: Result) -> int | None:
        """Which layout of the front has the costs of `result`, if any."""
        gaps = np.abs(self._normalised - list(result.normalised.values())).max(axis=1)
        return int(gaps.argmin()) if gaps.min() < 1e-8 else None

    def weight_for(self, index: int) -> float:
        """A round W₁ at which a layout that has a range is best."""
        low, high = self.ranges[index]
        return next((w1 for d in range(2, 12) if low < (w1 := round((low + high) / 2, d)) < high), low)

    @cached_property
    def ranges(self) -> dict[int, tuple[float, float]]:
        """Index → the range of W₁ over which that layout is best, from W₁ = 0 upwards. Other objectives
        share the rest of the weight equally."""
        if self.costs.shape[1] == 1:
            return {0: (0.0, 1.0)}
        at_zero = self._normalised[:, 1:].mean(axis=1)
        slopes = self._normalised[:, 0] - at_zero
        ranges: dict[int, tuple[float, float]] = {}
        low = 0.0
        while low < 1:
            scores = at_zero + slopes * low
            best = int(np.where(scores <= scores.min() + _TIE, slopes, np.inf).argmin())
            gaining = slopes < slopes[best]
            crossings = (at_zero[gaining] - at_zero[best]) / (slopes[best] - slopes[gaining])
            high = float(crossings.min(initial=1.0))
            high = 1.0 if high > 1 - _TIE else max(high, low + _TIE)
            ranges[best], low = (ranges.get(best, (low,))[0], high), high
        return ranges

    @property
    def results(self) -> list[Result]:
        """Every layout, scored in the middle of its range of W₁, or at equal weights if it has none."""
        middles = {index: self.weight_for(index) for index in self.ranges}
        return [self.result(index, middles.get(index)) for index in range(len(self))]

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        results = [
            each.to_dict() | {"w1_range": list(self.ranges[index]) if index in self.ranges else None}
            for index, each in enumerate(self.results)
        ]
        return {"complete": self.complete, "seconds": self.seconds, "results": results}


def front(
    problem: Problem,
    *,
    starts: Sequence[Layout] = (),
    effort: float = 1.0,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Front:
    """Find the efficient layouts, including those that are best at no weight.

    `effort` scales the default amount of work. To search harder, pass an earlier front's `layouts` as
    `starts`, with another seed. The other arguments are those of `solve`.

    Examples
    --------
    >>> import mofl
    >>> found = mofl.front(mofl.sample("sample6"))
    >>> len(found), found.complete, found.at(w1=1).costs
    (5, True, {'flow': 184.0, 'closeness': 56.0})
    """
    if isinstance(problem.floor, Site):
        from mofl.search.blockplan import efficient_plans as search
    else:
        from mofl.search.front import efficient_layouts as search

    confidence = checked_confidence(confidence)
    units = np.eye(len(problem.objectives))
    varying = units[yardstick(problem).varies]
    criteria = [fls_criterion(problem, unit) for unit in (varying if len(varying) else units[:1])]
    known = [problem.baseline] if problem.baseline else []
    known += [problem.checked_layout(each, "a starting layout") for each in starts]
    run = Run(seconds, threads, progress, cancel)
    seed, effort = checked_count(seed, "The seed"), checked_size(effort, "The effort")
    found = search(problem, criteria, run, seed=seed, starts=known, effort=effort)
    costs = np.array([raw_costs(problem, layout) for layout in found.layouts])
    order = np.lexsort((costs * yardstick(problem).varies).T[::-1])
    costs = costs[order]
    costs.setflags(write=False)
    layouts = tuple(found.layouts[i] for i in order)
    return Front(problem, layouts, costs, complete=found.complete, seconds=run.elapsed, confidence=confidence)
