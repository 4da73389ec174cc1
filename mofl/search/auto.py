"""The default search: a population of annealing runs, and a proof where that is cheap."""

import math

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion, weighted
from mofl.search.anneal import Annealer, Cooling
from mofl.search.bounds import lower_bound
from mofl.search.branch import Tree
from mofl.search.budget import SECOND, default_work
from mofl.search.found import Found
from mofl.search.frame import Frame
from mofl.search.goal import Goal
from mofl.search.population import evolve
from mofl.search.qap import Qap
from mofl.search.run import Run

MOST_FOR_A_QUICK_PROOF = 15
"""With more free departments than this, a proof is not tried unasked."""


def proof_work(frame: Frame) -> float:
    """What a proof may cost where nobody asked for one."""
    if frame.n > MOST_FOR_A_QUICK_PROOF:
        return 0.0
    return SECOND * (3.0 if frame.n <= 12 else 0.8)


class Search:
    """The best placing so far and the best bound, and the steps that improve either."""

    def __init__(
        self, problem: Problem, criterion: Criterion, seed: int, start: Layout | None, tie_break: Criterion | None
    ) -> None:
        self.frame = Frame(problem)
        self.goal = Goal(self.frame, criterion, tie_break)
        self._rng = np.random.default_rng(seed)
        self._starts = [] if start is None else [self.frame.placing(start)]
        self.placing = self._starts[0] if self._starts else self.frame.random_placing(self._rng)
        self.finished = self.frame.n == 0 or self.frame.m == 1
        self.bound = math.inf if self.finished else lower_bound(self.goal, self.placing)

    def improve(self, run: Run, work: float) -> None:
        """Search for `work` or, if the run is timed, until it ends."""
        if self.finished:
            return
        ties = len(self.goal.qaps) > 1
        annealer = Annealer(self.goal.qap)
        self._offer(evolve(annealer, run.stage(0, 0.9 if ties else 1), self._rng, work, self._starts))
        if ties:
            self._settle_ties(annealer, run.stage(0.9, 1), work / 10)
        self._starts = [self.placing]

    def _settle_ties(self, annealer: Annealer, run: Run, work: float) -> None:
        """Anneal on a sum in which the tie-break is so faint that the criterion stays frozen."""
        faint = annealer.unit / Annealer(self.goal.qaps[1]).unit / 500
        blend = Annealer(Qap(self.frame, weighted([qap.criterion for qap in self.goal.qaps], np.array([1, faint]))))
        if run.timed:
            work = min(work, run.remaining * SECOND / 2)
        heats = 0.001, 0.001, 0.003, 0.01
        runs = zip(heats, self._rng.spawn(len(heats)), strict=True)
        self._offer(*run.map(blend.anneal(self.placing, Cooling(hot, 2e-5, work / 4), rng, run) for hot, rng in runs))

    def prove(self, run: Run, work: float = math.inf) -> None:
        if self.finished:
            return
        tree = Tree(self.goal, [self.placing])
        run.map([tree.search(run, work)])
        self._offer(tree.placings[0])
        self.finished = tree.finished
        self.bound = math.inf if tree.finished else max(self.bound, tree.bound)

    def _offer(self, *placings: Array) -> None:
        self.placing = self.goal.best([self.placing, *placings])

    def found(self) -> Found:
        return self.goal.found(self.placing, self.bound)


def best_layout(
    problem: Problem,
    criterion: Criterion,
    run: Run,
    *,
    seed: int = 0,
    start: Layout | None = None,
    tie_break: Criterion | None = None,
    effort: float = 1.0,
) -> Found:
    """The best layout found, with a lower bound. It is `start`, with its pins put right, unless one is better.

    Among layouts that are equal in `criterion`, the lowest in `tie_break` is better. `effort` scales the work
    of a run that is not timed.
    """
    search = Search(problem, criterion, seed, start, tie_break)
    if search.finished:
        return search.found()
    work, for_proof = effort * default_work(search.frame), effort * proof_work(search.frame)
    if for_proof:
        search.improve(run.stage(0, 0.2).untimed(), work)
        search.prove(run.stage(0.2, 0.7 if run.timed else 1), run.remaining * SECOND if run.timed else for_proof)
    if run.timed or not for_proof:
        search.improve(run.rest(), work)
    return search.found()
