"""Savings against the number of moves: the best layout with at most k departments moved, for every k."""

import math

import numpy as np

from mofl.model.checks import Array
from mofl.model.geometry import moved
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.anneal import SECOND, Annealer
from mofl.search.auto import Search, default_work, proof_work
from mofl.search.branch import Tree
from mofl.search.found import Found
from mofl.search.goal import Goal
from mofl.search.run import Run, Task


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
            if self.goal.beats(held, placing) or (
                self.away(held) <= away and not self.goal.beats(placing, held)
            ):
                break
            self.placings[k] = placing

    def offer_images(self, placing: Array) -> None:
        for image in self.goal.frame.symmetries[:, placing]:
            self.offer(image)

    def explore(self, run: Run) -> Task[None]:
        """Offer the best exchange of each placing for each change in the number away, until nothing is new."""
        frame, home = self.goal.frame, self.home
        while not run.stopped:
            new = [k for k, each in enumerate(self.placings) if each.tobytes() not in self._explored]
            if not new:
                return
            placing = self.placings[new[0]]
            self._explored.add(placing.tobytes())
            changes = [qap.deltas(placing) for qap in self.goal.qaps]
            at_home = (placing == home).astype(int)
            more = at_home[:, None] - (np.arange(frame.m) == home[:, None])
            more[:, placing] += more[:, placing].T
            for count in range(-2, 3):
                if (allowed := more == count).any():
                    self.offer(self.goal.best_exchange(placing, changes, allowed))
            yield


def best_by_moves(
    problem: Problem, criterion: Criterion, run: Run, *, seed: int = 0, tie_break: Criterion | None = None
) -> list[Found | None]:
    """Item k is the best layout with at most k departments moved from today's, or None if the pins move more.

    Of two layouts that are equal in `criterion` and in `tie_break`, the one with fewer moves is kept.
    """
    today = problem.baseline
    assert today is not None
    search = Search(problem, criterion, seed, today, tie_break)
    frame, goal, rng = search.frame, search.goal, np.random.default_rng(seed)
    curve = _Curve(goal, frame.homes(today), search.placing)
    by_pins = len(moved(today, frame.layout(search.placing))) - curve.fewest
    proven = frame.n
    if not search.finished:
        work = default_work(frame)
        search.improve(run.stage(0, 0.2).untimed(), work / 2)
        curve.offer_images(search.placing)
        run.map([curve.explore(run)])
        annealer = Annealer(goal.qap)
        for limit in range(max(curve.fewest, 2), frame.n + 1):
            tasks = (
                annealer.anneal_near(curve.placings[limit], 0.3, work / frame.n, own, run, curve.home, limit)
                for own in rng.spawn(2)
            )
            for costs, placings in run.map(tasks):
                for placing in placings[np.isfinite(costs)]:
                    curve.offer(placing)
        run.map([curve.explore(run)])
        proven = curve.fewest - 1
        for limit in [frame.n] if frame.n <= 12 else range(curve.fewest, 4):
            tree = Tree(goal, curve.placings[: limit + 1], curve.home)
            run.map([tree.search(run, 2 * SECOND)])
            for placing in tree.placings:
                curve.offer(placing)
            if not tree.finished:
                break
            proven = limit
    bound = search.found().bound - goal.qap.constant
    return [
        goal.found(curve.placings[min(k, frame.n)], math.inf if min(k, frame.n) <= proven else bound)
        if k >= curve.fewest
        else None
        for k in range(-by_pins, len(problem.departments) + 1 - by_pins)
    ]
