"""How much a search may do. Work is counted in units of about a nanosecond of one core."""

from mofl.search.frame import Frame
from mofl.search.run import Run

SECOND = 1_000_000_000
TURN = SECOND // 50
"""What a task does before it lets others have a turn."""


def _size(frame: Frame) -> float:
    return frame.n**0.85 * frame.m**0.15 / 30


def default_work(frame: Frame) -> float:
    """Some milliseconds at 6 departments, about a second at 30, and ten at 150."""
    size = _size(frame)
    return SECOND * min(size**3 + 0.002, size**1.43, 20)


def front_work(frame: Frame) -> float:
    """For the weighted searches of a front. Neighbouring weights help each other less as problems grow."""
    size = _size(frame)
    return 1.8 * SECOND * min(size**3 + 0.002, size**1.9, 14)


class Budget:
    """`work` to spend or, in a timed run, as much as the time holds at the pace so far."""

    def __init__(self, run: Run, work: float) -> None:
        self._run, self._work, self._spent = run, work, 0.0
        self._since = run.elapsed
        self._pace = SECOND * run.threads / 2

    @property
    def left(self) -> float:
        if self._run.stopped:
            return 0.0
        return 0.97 * self._pace * self._run.remaining if self._run.timed else max(self._work - self._spent, 0.0)

    @property
    def share(self) -> float:
        """How much is spent, from 0 to 1."""
        return self._spent / max(self._spent + self.left, 1)

    def portion(self, tasks: int, ideal: float) -> float:
        """The work for each of a round's tasks, near to `ideal`, so that whole rounds use up what is left."""
        each = self.left / tasks
        return each / max(1, round(each / ideal))

    def spend(self, work: float, text: str) -> None:
        now = self._run.elapsed
        self._spent += work
        self._pace, self._since = work / max(now - self._since, 1e-6), now
        self._run.report(self.share, text)
