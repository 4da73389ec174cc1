"""A record of what a method did, one step at a time."""

import math
from typing import Literal, NamedTuple

import numpy as np

from mofl.model.checks import Array
from mofl.search.frame import Frame

NOBODY = -1

Event = Literal["start", "kept", "undone", "again", "settled", "passed", "failed", "placed", "scored", "end"]
"""An exchange is kept or undone. After a pass the method goes again or has settled, and a settled layout has
passed or failed DI. A method that builds has placed a department, or scored a whole layout."""


class Step(NamedTuple):
    """`at` gives each department's index in the floor's places after the step, or NOBODY, and `value` the
    criterion there. `attempt` counts starts or sweeps, and `iteration` passes or exchanges within one.

    In an exchange, `department` goes from `origin` to `place`, where `other` stood, and the value changes by
    `amount`. In a placing, `department` was chosen for its tie of strength `amount` to `other`.
    """

    event: Event
    at: Array
    value: float = math.nan
    attempt: int = 1
    iteration: int = 0
    department: int = NOBODY
    other: int = NOBODY
    place: int = NOBODY
    amount: float = 0.0
    origin: int = NOBODY


class Tracer:
    """Keeps up to `most_steps`, and the last. Undone exchanges far outnumber the rest, so they are the first
    to be left out."""

    def __init__(self, most_steps: int = 12_000) -> None:
        self.steps: list[Step] = []
        self.most_steps = most_steps
        self.complete = True
        self.attempts = 0

    def wants(self, event: Event) -> bool:
        room = self.most_steps // 2 if event == "undone" else self.most_steps
        wanted = len(self.steps) < room or (event == "end" and room > 0)
        self.complete &= wanted
        return wanted

    def add(self, step: Step) -> None:
        self.attempts = max(self.attempts, step.attempt)
        if self.wants(step.event):
            self.steps.append(step)


def positions(frame: Frame, placing: Array | None = None) -> Array:
    """A placing as a step's `at`. Without one, only the pinned departments have a place."""
    at = np.full(len(frame.problem.departments), NOBODY, dtype=np.int16)
    at[frame.pinned] = frame.pinned_at
    if placing is not None:
        at[frame.departments] = frame.locations[placing]
    return at
