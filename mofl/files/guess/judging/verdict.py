"""The one place where the readings of a list are compared."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from mofl.files.guess.judging import evidence
from mofl.files.guess.judging.evidence.steps import shows_what_moves
from mofl.files.guess.judging.evidence.volumes import volume_is_the_likeliest
from mofl.files.guess.judging.outcome import Outcome

PLAUSIBLE = 1.5
"""The support from which a reading is offered to the user."""
CONVINCING = 4.0
"""The support from which it is taken unasked, if it also has a clear lead."""
CLEAR_LEAD = 2.5
_MOST_SUPPORT_FROM_ROUTES = 3.0
"""Well-numbered steps show that a list is a routing, but not that the right column was taken for the departments."""
_MOST_READINGS = 3
_FAR_BEHIND = 7.0


class Scored(NamedTuple):
    """`score` ranks a reading among the others, and `support` says how well it stands by itself."""

    outcome: Outcome
    score: float
    support: float


class Verdict(NamedTuple):
    """The plausible readings that give different results, the best first. In doubt, those that could be the best."""

    readings: list[Outcome]
    is_convincing: bool
    has_rival: bool

    @property
    def is_clear(self) -> bool:
        return self.is_convincing and not self.has_rival


def scored(outcome: Outcome) -> Scored:
    of_departments = sum(weigh(outcome) for weigh in evidence.OF_DEPARTMENTS)
    of_routes = [weigh(outcome) for weigh in evidence.OF_ROUTES]
    in_favour, against = sum(max(0, points) for points in of_routes), sum(min(0, points) for points in of_routes)
    score = of_departments + in_favour + against + volume_is_the_likeliest(outcome)
    support = of_departments + min(in_favour, _MOST_SUPPORT_FROM_ROUTES) + against
    # A list of sizes is proposed only after its own checks, and its faults are best named by reading it.
    return Scored(outcome, score, support if outcome.is_flow else max(support, CONVINCING))


def _most_different(readings: list[Outcome]) -> list[Outcome]:
    """The best few. One that finds other departments counts for more than one that only takes another volume."""
    by_departments: dict[Hashable, Outcome] = {}
    for reading in readings:
        by_departments.setdefault(tuple(reading.name_columns), reading)
    kept = list(dict.fromkeys([*by_departments.values(), *readings]))[:_MOST_READINGS]
    return [reading for reading in readings if reading in kept]


def judge(outcomes: Iterable[Outcome]) -> Verdict:
    by_result: dict[Hashable, Scored] = {}
    for reading in sorted(map(scored, outcomes), key=lambda reading: -reading.score):
        if reading.support >= PLAUSIBLE:
            by_result.setdefault(reading.outcome.result, reading)
    if not by_result:
        return Verdict([], False, False)
    best, *others = by_result.values()
    rivals = [other.outcome for other in others if other.score > best.score - CLEAR_LEAD]
    near = [other.outcome for other in others if other.score > best.score - _FAR_BEHIND]
    is_convincing = best.support >= CONVINCING and shows_what_moves(best.outcome)
    readings = [best.outcome, *(near if is_convincing and not rivals else rivals)]
    return Verdict(_most_different(readings), is_convincing, bool(rivals))
