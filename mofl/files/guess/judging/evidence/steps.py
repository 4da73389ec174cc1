"""Whether a reading makes the right routes of a list with a row for each step."""

from collections import Counter

from mofl.files.guess.columns import Column
from mofl.files.guess.judging.outcome import Outcome
from mofl.files.guess.sample import Groups, determines
from mofl.files.guess.step_orders import EVEN_NUMBERING, numbering_points, order_points
from mofl.files.guess.ways.steps import label_columns

_LABEL_HEADINGS = {"part": 2, "job": 2, "routing": 2, "order": 1.5, "person": -1}


def routes_have_labels(outcome: Outcome) -> float:
    labels = outcome.columns("part", "variant") if outcome.has_step_rows else []
    points = max((_LABEL_HEADINGS.get(column.topic, 0) for column in labels), default=0)
    passes_over_a_label = bool(labels) and points <= 0 and any(one.topic in ("part", "job") for one in outcome.unused)
    return points - 2 * passes_over_a_label


def _is_scattered(groups: Groups) -> bool:
    return sum(rows[-1] - rows[0] >= len(rows) for rows in groups) > len(groups) / 3


def _order_is_doubted(outcome: Outcome) -> bool:
    """Whether numbers that may be no step numbers upset rows which stand together, or merely code the operations."""
    numbers, place, groups = outcome.order[0], outcome.place, outcome.groups
    is_as_written = all(list(rows) in (sorted(rows), sorted(rows, reverse=True)) for rows in outcome.route_rows)
    if is_as_written or len(outcome.order) > 1 or numbers.is_date or numbers.topic in ("step_number", "moment"):
        return False
    if determines(numbers, place) and determines(place, numbers):
        return True
    return not _is_scattered(groups) and numbering_points(numbers, groups, outcome.sample) < EVEN_NUMBERING


def _could_be_codes(numbers: Column, outcome: Outcome) -> bool:
    """Work centres are often numbered along the flow, so their codes rise too. But routes do not all start alike."""
    return not (numbers.topic or numbers.is_date) and numbering_points(numbers, outcome.groups, outcome.sample) <= 1


def steps_rise(outcome: Outcome) -> float:
    """For step numbers or times. Without any, the rows must stand in the order of the steps."""
    if not outcome.has_step_rows:
        return 0
    place, groups = outcome.place, outcome.groups
    if outcome.order:
        points = order_points(outcome.order, groups, outcome.sample)
        if _order_is_doubted(outcome):
            return min(points - 3, 0)
        return min(points, 0.5) if _could_be_codes(outcome.order[0], outcome) else points
    if not _is_scattered(groups):
        return 0
    is_sorted_by_place = len(place.keys) > 2 and not _is_scattered(outcome.sample.groups(place))
    return -9 if is_sorted_by_place else -1.5


def _spread(groups: Groups, count: int) -> float:
    """The share of the list that lies between the first and the last row of a group, on average over the rows."""
    return sum((rows[-1] - rows[0] + 1 - len(rows)) * len(rows) for rows in groups) / count**2


def parts_come_and_go(outcome: Outcome) -> float:
    """A part or an order fills one stretch of a list, and a department turns up all through it."""
    if not outcome.has_step_rows or any(column.topic for column in outcome.columns("part", "variant", "department")):
        return 0
    sample, place = outcome.sample, outcome.place
    spreads = _spread(outcome.groups, sample.count), _spread(sample.groups(place), sample.count)
    return -3 * spreads[0] - 1.5 * (spreads[1] < spreads[0])


def _tells_routes_apart(label: Column, place: Column, routes: Groups) -> bool:
    """Whether a column splits some routes into pieces that are routes too."""
    pieces, owners = list[list[int]](), Counter[str]()
    for rows in routes:
        by_label: dict[str, list[int]] = {}
        current = ""
        for row in sorted(rows):
            by_label.setdefault(current := label.cells[row] or current, []).append(row)
        owners.update(by_label.keys())
        pieces += by_label.values() if len(by_label) > 1 else ()
    moving = sum(len({place.cells[row] for row in rows}) > 1 for rows in pieces)
    is_headed = label.topic in ("part", "job", "routing", "order")
    # A phase such as Finishing recurs from part to part, and an order does not.
    return moving > 0.6 * len(pieces) and (is_headed or max(owners.values()) == 1)


def routes_are_not_joined(outcome: Outcome) -> float:
    """Against a reading that makes one route of several orders."""
    if not outcome.has_step_rows:
        return 0
    sample, place = outcome.sample, outcome.place
    labels = [column for column in sample.cached(label_columns, sample) if column in outcome.unused]
    return -4 * any(sample.cached(_tells_routes_apart, label, place, outcome.groups) for label in labels)


def routes_are_not_cut(outcome: Outcome) -> float:
    """Against cutting a part's route by a column such as the phase, which does not tell its routes apart."""
    part, variant = outcome.column("part"), outcome.column("variant")
    if not (outcome.has_step_rows and variant):
        return 0
    sample, place = outcome.sample, outcome.place
    return -4 * (not sample.cached(_tells_routes_apart, variant, place, sample.groups(part)))


def first_rows_are_steps(outcome: Outcome) -> float:
    """Against taking the line above a part's steps for its first step: such entries never recur."""
    if not outcome.has_step_rows or len(outcome.routes) < 2:
        return 0
    firsts = [route[0] for route in outcome.routes if route]
    later = Counter(name for route in outcome.routes for name in route[1:])
    is_each_its_own = len(set(firsts)) == len(firsts) and later.keys().isdisjoint(firsts)
    are_numbers = all(name.isdigit() for name in firsts) and not any(name.isdigit() for name in later)
    return -9 * (is_each_its_own and (are_numbers or len(firsts) > 3) and later.total() > 1.5 * len(later))


def _is_only_dated(outcome: Outcome) -> bool:
    """Whether nothing but dates, or the order of rows that lie far apart, makes routes of the groups."""
    return all(column.is_date for column in outcome.order) if outcome.order else _is_scattered(outcome.groups)


def shows_what_moves(outcome: Outcome) -> bool:
    """Whether a heading, step numbers or another table shows that the rows of a group are the steps of one thing.

    Any dated list, such as one of breakdowns, can be grouped by some column and put in order.
    """
    if not outcome.has_step_rows or routes_have_labels(outcome) > 0:
        return True
    is_known = any(label.share_of_parts(outcome.context.parts) > 0.5 for label in outcome.columns("part"))
    return is_known or not _is_only_dated(outcome)


def groups_are_arbitrary(outcome: Outcome) -> float:
    """Against a person's days, as in a timesheet, and against routes that are made of scores alone."""
    if not outcome.has_step_rows or not (label := outcome.column("part")):
        return 0
    has_clock = any(column.clock_share > 0.5 for column in outcome.order)
    if label.topic == "person" and _is_only_dated(outcome) and not has_clock:
        return -12
    are_scores = all(one.is_numeric and not one.topic for one in (label, *outcome.name_columns))
    return -3 * (are_scores and _is_scattered(outcome.groups) and not has_clock)
