"""Whether a reading takes the right column for the volume."""

from mofl.files.guess.columns import Column
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.sample import Groups, Sample, counts_up, looks_like_codes
from mofl.files.guess.ways.amounts import volume_candidates
from mofl.files.guess.ways.steps import route_facts

_NO_VOLUME = -3
_VOLUME_HEADINGS = {"volume": 12, "quantity": 9, "booked": 6, "weight": 1}


def _volume_points(column: Column, routes: Groups, has_step_rows: bool) -> float:
    if column.topic in _VOLUME_HEADINGS:
        return _VOLUME_HEADINGS[column.topic]
    if not has_step_rows:
        return 3
    if len(column.keys) == 1 < len(routes) or (len(routes) > 3 and counts_up(column)):
        return _NO_VOLUME
    numbers = column.values[column.values > 0]
    is_like_volumes = column.is_whole and ((numbers < 100).all() or (numbers % 5 == 0).all())
    if looks_like_codes(column):
        return -0.5
    return 3 if is_like_volumes else 1


def _best_volume_points(sample: Sample, columns: tuple[Column, ...], routes: Groups, has_step_rows: bool) -> float:
    facts = route_facts(columns, routes) if has_step_rows else columns
    return max([0, *(_volume_points(column, routes, has_step_rows) for column in volume_candidates(facts, 0))])


def volume_is_a_serial_number(outcome: Outcome) -> float:
    """Against a column that numbers the routes, or is the same for all, as the plant's number is."""
    volume = outcome.column("amount") if outcome.has_step_rows else None
    return -12 * bool(volume and _volume_points(volume, outcome.route_rows, True) <= _NO_VOLUME)


def volume_is_the_likeliest(outcome: Outcome) -> float:
    """Against a reading that passes over a likelier volume than its own."""
    if outcome.guess.role not in ("routings", "demand"):
        return 0
    sample, volume, routes = outcome.sample, outcome.column("amount"), outcome.route_rows
    own = _volume_points(volume, routes, outcome.has_step_rows) if volume else 0
    others = tuple(column for column in sample.columns if outcome.guess.meanings.get(column.index) in (None, "amount"))
    return max(-3, min(0, own - sample.cached(_best_volume_points, sample, others, routes, outcome.has_step_rows)))
