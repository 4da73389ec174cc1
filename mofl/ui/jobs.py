"""Searches shared between visitors: each is run once, kept for a while, and cancelled if all have left."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any

Work = Callable[..., Any]
"""Takes `progress` and `cancel` by keyword, as `solve` does."""


class Job:
    def __init__(self, size: int) -> None:
        self.size = size
        self.done = threading.Event()
        self.cancel = threading.Event()
        self.progress = (0.0, "Searching")
        self.waiters = 0
        self.departures = 0
        self.value: Any = None
        self.error: Exception | None = None


class Jobs:
    """A key must hold all of a job's input, so that nobody gets an answer without having its data."""

    def __init__(self, most_jobs: int = 128, most_bytes: int = 200_000_000, grace_seconds: float = 2.0) -> None:
        self._most_jobs, self._most_bytes = most_jobs, most_bytes
        # A rerun leaves a job and comes straight back, which must not cancel it.
        self._grace_seconds = grace_seconds
        self._jobs: OrderedDict[Hashable, Job] = OrderedDict()
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._jobs)

    @contextmanager
    def waiting_for(self, key: Hashable, work: Work, size: int = 0) -> Iterator[Job]:
        """The job for `key`, started if need be. `size` is about how many bytes its answer holds."""
        with self._lock:
            if (job := self._jobs.get(key)) is None:
                job = self._jobs[key] = Job(size)
                threading.Thread(target=self._run, args=(key, job, work), name="mofl-job", daemon=True).start()
            self._jobs.move_to_end(key)
            job.waiters += 1
        try:
            yield job
        finally:
            with self._lock:
                job.waiters -= 1
                job.departures += 1
                if not job.waiters and not job.done.is_set():
                    timer = threading.Timer(self._grace_seconds, self._abandon, (key, job, job.departures))
                    timer.daemon = True
                    timer.start()

    def stop(self, key: Hashable, job: Job) -> None:
        """End a job early with its best so far, unless somebody else is waiting for it too."""
        with self._lock:
            if job.waiters == 1:
                self._cancel(key, job)

    def _abandon(self, key: Hashable, job: Job, departures: int) -> None:
        with self._lock:
            if not job.waiters and job.departures == departures:
                self._cancel(key, job)

    def _cancel(self, key: Hashable, job: Job) -> None:
        if not job.done.is_set():
            job.cancel.set()
            self._forget(key, job)

    def _forget(self, key: Hashable, job: Job) -> None:
        if self._jobs.get(key) is job:
            del self._jobs[key]

    def _run(self, key: Hashable, job: Job, work: Work) -> None:
        try:
            job.value = work(progress=lambda *told: setattr(job, "progress", told), cancel=job.cancel)
        except Exception as error:  # raised again for each waiter
            job.error = error
        with self._lock:
            finished = [(name, each) for name, each in self._jobs.items() if each.done.is_set()]
            held = job.size + sum(each.size for _, each in finished)
            for count, (name, each) in enumerate(finished):
                if len(finished) - count >= self._most_jobs or held > self._most_bytes:
                    held -= each.size
                    self._forget(name, each)
            job.done.set()
