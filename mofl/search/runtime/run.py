"""One search's budget, progress and cancellation, on the worker pool that all searches share."""

import copy
import math
import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Any, TypeVar

from mofl.model.checks import checked_count, checked_size
from mofl.model.geometry import Layout
from mofl.search.runtime.compiled import clock, compiling

T = TypeVar("T")
Task = Generator[None, None, T]
"""Work that yields every few tens of milliseconds, and returns its best soon after `Run.stopped`."""
Progress = Callable[[float, str], None]
"""Told the share done, from 0 to 1, and what is going on. Called on the thread that asked for the search."""

WORKERS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_TURN_SECONDS = 0.03
COMPILING = "Compiling the search for this computer, on first use only"
_REPORT_SECONDS = 0.1
_PREVIEW_SECONDS = 0.7


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(WORKERS, thread_name_prefix="mofl-search")


_pool()
if hasattr(os, "register_at_fork"):  # a forked child has none of its parent's threads, so it needs its own pool
    os.register_at_fork(after_in_child=_pool.cache_clear)


def _take_turn(waiting: deque[tuple[int, Task[Any]]], results: dict[int, Any]) -> None:
    """Advance a search's tasks for one turn. The pool is first come, first served, so searches alternate."""
    end = clock() + _TURN_SECONDS
    while clock() < end:
        try:
            index, task = waiting.popleft()
        except IndexError:
            return
        try:
            while clock() < end:
                next(task)
        except StopIteration as finished:
            results[index] = finished.value
        else:
            waiting.appendleft((index, task))


class Run:
    """With `seconds` a search fills that time. Without, it does a fixed amount of work, split into tasks
    that do not depend on `threads`, so that a seed always gives the same answer."""

    def __init__(
        self,
        seconds: float | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
        cancel: threading.Event | None = None,
        show: Callable[[tuple[Layout, ...]], None] | None = None,
    ) -> None:
        self.threads = WORKERS if threads is None else min(WORKERS, checked_count(threads, "Threads", 1))
        self.cancel = cancel or threading.Event()
        self._started = clock()
        self._deadline = math.inf if seconds is None else self._started + checked_size(seconds, "Seconds")
        self.timed = seconds is not None
        self._progress = progress
        self._show, self._shown_at = show, [self._started]
        self._span = (0.0, 1.0)
        self._farthest = [0.0]  # shared by the stages, so that progress never runs backwards
        self._share, self._text, self._reported = 0.0, "Searching", -math.inf

    @property
    def elapsed(self) -> float:
        return clock() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - clock())

    @property
    def stopped(self) -> bool:
        return self.cancel.is_set() or clock() >= self._deadline

    def stage(self, start: float, end: float) -> "Run":
        """The part of this run from one share of it to another, for progress and for time."""
        part = copy.copy(self)
        low, high = self._span
        part._span = (low + start * (high - low), low + end * (high - low))
        part._started, part._share = clock(), 0.0
        if self._deadline < math.inf:
            part._deadline = self._started + end * (self._deadline - self._started)
        return part

    def rest(self) -> "Run":
        """The part of this run that is still to come."""
        return self.stage(min(self.elapsed / (self._deadline - self._started), 1.0), 1)

    def untimed(self) -> "Run":
        """This run, for a search that does a fixed amount of work. It still stops at the deadline."""
        part = copy.copy(self)
        part.timed = False
        return part

    def report(self, share: float, text: str | None = None) -> None:
        """Record progress. Safe to call from a task: `map` passes it on."""
        self._share, self._text = share, text or self._text

    def tell(self) -> None:
        """Pass the recorded progress to the caller, if it is due."""
        if self._progress and (compiling() or clock() - self._reported >= _REPORT_SECONDS):
            self._reported = clock()
            share = self.elapsed / max(self._deadline - self._started, 1e-9) if self.timed else self._share
            low, high = self._span
            text = COMPILING if compiling() else self._text
            self._farthest[0] = max(self._farthest[0], low + min(share, 1.0) * (high - low))
            self._progress(self._farthest[0], text)

    def preview(self, best_layouts: Callable[[], Iterable[Layout]]) -> None:
        """Show the best valid layouts so far, if anybody is watching and it is due."""
        if self._show and clock() - self._shown_at[0] >= _PREVIEW_SECONDS and (layouts := tuple(best_layouts())):
            self._shown_at[0] = clock()
            self._show(layouts)

    def map(self, tasks: Iterable[Task[T]]) -> list[T]:
        """Run tasks on the shared pool, `threads` at a time, and give their results in order."""
        waiting = deque(enumerate(tasks))
        count = len(waiting)
        results: dict[int, T] = {}
        turns: set[Future[None]] = set()
        try:
            while len(results) < count:
                for _ in range(min(self.threads, count - len(results)) - len(turns)):
                    turns.add(_pool().submit(_take_turn, waiting, results))
                self.tell()
                done, turns = wait(turns, _REPORT_SECONDS, FIRST_COMPLETED)
                for turn in done:
                    turn.result()
        finally:
            waiting.clear()
        return [results[index] for index in range(count)]
