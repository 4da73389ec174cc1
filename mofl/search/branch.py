"""Branch and bound that can be paused, and that knows a lower bound whenever it is."""

import math
from typing import Any

import numpy as np

from mofl.model.checks import Array
from mofl.search.branch_kernel import branch
from mofl.search.budget import TURN
from mofl.search.goal import Goal
from mofl.search.qap import Stack
from mofl.search.run import Run, Task


def hopeless(spent: float, share: float, work: float) -> bool:
    """Whether a tree search that has covered `share` of its tree should give up on ending within `work`.

    The first branches are the largest, so the share understates the progress.
    """
    return spent >= work or (spent >= work / 10 and share * 8 < spent / work)


def share_done(cursor: Array, counts: Array) -> float:
    """How far a depth-first search has come, if all the branches of a node are taken as equal."""
    return float(np.sum((cursor - 1) / np.cumprod(counts, dtype=float)))


def _others_in_order(matrices: Array) -> Array:
    """For each row, the other columns from the least entry to the greatest."""
    last = np.diag(np.full(matrices.shape[1], np.inf))
    return np.argsort(matrices + last, axis=2, kind="stable")[:, :, :-1].astype(np.uint16)


class Tree:
    """Looks for placings that beat `placings`, and replaces them.

    With `home`, placings[k] is the best with at most k departments away from it. Without, there is just one.
    """

    def __init__(self, goal: Goal, placings: list[Array], home: Array | None = None) -> None:
        n, m = goal.frame.n, goal.frame.m
        stack = Stack.of(goal.qaps)
        self.placings = np.array(placings)
        self._best = np.array([[*goal.costs(each), -np.inf][:2] for each in placings])
        self._problem: tuple[Array, ...] = (
            *stack,
            _others_in_order(-stack.pairs),
            _others_in_order(stack.spans),
            np.array([goal.qaps[0].tolerance, goal.qaps[-1].tolerance]),
            goal.frame.symmetries if home is None else np.arange(m)[None],
            np.empty(0, dtype=np.int64) if home is None else home,
        )
        self._path = np.full(n, -1), np.full(m, -1), np.zeros((n + 1, m, 2), dtype=np.int64)
        self._bounds = np.zeros((n + 1, m, 2))
        self._counts, self._cursor = np.zeros((2, n + 1), dtype=np.int64)
        self._depth = 0
        width = max(m, len(goal.frame.symmetries), 2)
        self._room = (
            np.empty((2, n, m)),
            np.empty((m + 1, m)),
            np.empty((4, width)),
            *np.empty((2, 4, width), dtype=np.int64),
        )

    @property
    def finished(self) -> bool:
        return self._depth < 0

    @property
    def bound(self) -> float:
        """A cost that no placing goes below: the least among the best so far and the open branches."""
        if self._depth == 0:
            return -math.inf
        least = self._best[-1, 0]
        for depth in range(self._depth):
            first_open = self._cursor[depth] - (depth == self._depth - 1)
            least = self._bounds[depth, first_open : self._counts[depth], 0].min(initial=least)
        return float(least)

    def advance(self, work: int) -> None:
        state = self._best, self.placings, *self._path, self._bounds, self._counts, self._cursor
        arguments: tuple[Any, ...] = *self._problem, *state, *self._room, self._depth, work
        self._depth = branch(*arguments)

    def search(self, run: Run, work: float = math.inf) -> Task[None]:
        """Go on until the end, or until the end is plainly more than `work` away."""
        turn = int(min(TURN, work / 10 + 1))
        spent, share = 0, 0.0
        while not (self.finished or run.stopped or hopeless(spent, share, work)):
            self.advance(turn)
            spent += turn
            depth = self._depth
            share = 1.0 if self.finished else share_done(self._cursor[:depth], self._counts[:depth])
            run.report(max(share, spent / work), "Looking for a proof")
            yield
