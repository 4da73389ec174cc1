"""Savings against the number of moves: the best layout with at most k departments moved, for every k."""

import math

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import moved
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.anneal import Annealer, Cooling
from mofl.search.auto import Search, proof_work
from mofl.search.bounds import MOST_NODE_WORK
from mofl.search.branch import Tree
from mofl.search.budget import SECOND, Budget, default_work
from mofl.search.found import Found
from mofl.search.goal import Goal
from mofl.search.run import Run, Task

_RUNS_A_ROUND = 8
_KEPT_FROM_A_RUN = 6
_GOLDEN = (math.sqrt(5) - 1) / 2
"""Steps of this size around a circle spread evenly, however many there are."""
_HOTTEST = 0.5


class _Curve:
    """placings[k] is the best so far with at most k free departments away from home, from k = `fewest` on."""

    def __init__(self, goal: Goal, home: Array, nearest: Array) -> None:
        self.goal, self.home = goal, home
        self.fewest = self.away(nearest)
        self.placings = [nearest] * (goal.frame.n + 1)
        self._explored: set[bytes] = set()

    def away(self, placing: Array) -> int:
        return int(np.count_nonzero(placing != self.home))

    def offer(self, placing: Array) -> None:
        away = self.away(placing)
        for k in range(away, len(self.placings)):
            held = self.placings[k]
            if self.goal.beats(held, placing) or (self.away(held) <= away and not self.goal.beats(placing, held)):
                break
            self.placings[k] = placing

    def explore(self, run: Run, work: float) -> Task[None]:
        """Offer each placing's best exchange for each change in the number away, until nothing is new."""
        frame, home = self.goal.frame, self.home
        while work > 0 and not run.stopped:
            placing = next((each for each in self.placings if each.tobytes() not in self._explored), None)
            if placing is None:
                return
            self._explored.add(placing.tobytes())
            changes = [qap.deltas(placing) for qap in self.goal.qaps]
            more = (placing == home).astype(np.int8)[:, None] - (np.arange(frame.m) == home[:, None])
            more[:, placing] += more[:, placing].T
            for count in range(-2, 3):
                if (allowed := more == count).any():
                    self.offer(self.goal.best_exchange(placing, changes, allowed))
            work -= 400_000 + sum(qap.table_work + 30 * more.size for qap in self.goal.qaps)
            yield

    def anneal(self, run: Run, rng: np.random.Generator, work: float) -> None:
        """Anneal under one limit after another. A run also yields placings for the limits just below its own."""
        annealer, budget = Annealer(self.goal.qap), Budget(run, work)
        cold = annealer.freezing_point(self.placings[-1])
        ideal = annealer.overhead + annealer.scale
        turn = rng.random()
        while (each := budget.portion(_RUNS_A_ROUND, ideal)) > ideal / 20:
            tasks = []
            for own in rng.spawn(_RUNS_A_ROUND):
                turn = (turn + _GOLDEN) % 1
                limit = self.fewest + 1 + int(turn * (self.away(self.placings[-1]) - self.fewest))
                limit = min(limit, len(self.placings) - 1)
                cooling = Cooling(cold * (_HOTTEST / cold) ** own.uniform(0.4, 1), cold, each)
                tasks.append(annealer.anneal_near(self.placings[limit], cooling, own, run, self.home, limit))
            for costs, placings in run.map(tasks):
                improving = costs < np.minimum.accumulate(np.append(np.inf, costs[:-1]))
                for placing in placings[improving][-_KEPT_FROM_A_RUN:]:
                    self.offer(placing)
            budget.spend(_RUNS_A_ROUND * each, "Searching for each number of moves")
            run.map([self.explore(run, _RUNS_A_ROUND * each / 3)])

    def prove(self, run: Run, work: float) -> int:
        """Prove the whole curve or else its beginning, as far as `work` goes. Returns the last number proven."""
        proven, n = self.fewest - 1, self.goal.frame.n
        for limits, allowed in (([n], proof_work(self.goal.frame)), (range(self.fewest, n + 1), work)):
            for limit in limits if allowed and proven < n else ():
                tree = Tree(self.goal, self.placings[: limit + 1], self.home)
                run.map([tree.search(run, allowed)])
                for placing in tree.placings:
                    self.offer(placing)
                if not tree.finished:
                    break
                proven = limit
        return proven


def best_by_moves(
    problem: Problem, criterion: Criterion, run: Run, *, seed: int = 0, tie_break: Criterion | None = None
) -> list[Found | None]:
    """Item k is the best layout with at most k departments moved from today's, or None if the pins move more.

    Of two layouts that are equal in `criterion` and in `tie_break`, the one with fewer moves is kept.
    """
    today = problem.baseline
    assert today is not None
    search = Search(problem, criterion, seed, today, tie_break)
    frame, goal = search.frame, search.goal
    curve = _Curve(goal, frame.homes(today), search.placing)
    by_pins = len(moved(today, frame.layout(search.placing))) - curve.fewest
    proven = frame.n
    if not search.finished:
        work, small = default_work(frame), proof_work(frame) > 0
        first = run.stage(0, 0.25)
        search.improve(first.untimed() if small else first, 0.7 * work)
        for image in frame.symmetries[:, search.placing]:
            curve.offer(image)
        second = run.stage(0.25, 0.4 if small else 0.9)
        second.map([curve.explore(second, work / 2 + SECOND / 10)])
        curve.anneal(second.untimed() if small else second, np.random.default_rng(seed), 1.3 * work)
        proven = 0
        if frame.n**2 * frame.m <= MOST_NODE_WORK:
            proven = curve.prove(run.stage(0.4 if small else 0.9, 1), SECOND / 4)
    return [
        goal.found(curve.placings[k], math.inf if k <= proven else search.bound) if k >= curve.fewest else None
        for k in np.minimum(np.arange(len(problem.departments) + 1) - by_pins, frame.n)
    ]
