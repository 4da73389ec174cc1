"""Which columns could put the steps of a route in order, and how well each shows that it does."""

import itertools
from collections import Counter
from collections.abc import Sequence

from mofl.files.cells.ordering import is_date, step_number
from mofl.files.guess.columns import Column
from mofl.files.guess.sample import Groups, Sample, constant_share
from mofl.files.parse.step_rows import rising_share

Order = tuple[Column, ...]
# The points that a heading gives to a column of numbers, of dates, and of times of day. Minutes get none.
_NUMBER_HEADINGS: dict[str, float] = {"step_number": 3, "moment": 3, "order": 1.5, "operation": 1, "number": 0, "": 0}
_DATE_HEADINGS: dict[str, float] = {"moment": 4, "time": 4, "": 2, "record_date": 1}
_CLOCK_HEADINGS = {"moment": 1.5, "time": 0.5, "": 0.5}
_FIRST_STEPS = (0, 1, 5, 10, 100, 1000)
_ENOUGH_STEPS = 8
"""So many steps that all rise, or all fall, do not do so by chance."""
_AGREE = 0.8
EVEN_NUMBERING = 4
"""The points for steps numbered 1, 2, 3 or 10, 20, 30 in nearly every route."""


def _kind(column: Column) -> str:
    if column.is_date:
        return "date" if column.share(is_date) > 0.5 else "clock"
    return "number" if column.share(lambda cell: step_number(cell) is not None) > 0.5 else ""


def _numbers_by_route(column: Column, groups: Groups, sample: Sample) -> list[list[float]]:
    ranks = sample.ranks((column,))
    numbers = (sorted({rank[0] for row in rows if (rank := ranks[row])}) for rows in groups)
    return [own for own in numbers if len(own) > 1]


def _is_even(numbers: list[float]) -> bool:
    """1, 2, 3… or 10, 20, 30…"""
    step = numbers[1] - numbers[0]
    is_regular = numbers == [numbers[0] + step * at for at in range(len(numbers))]
    return is_regular and step in _FIRST_STEPS and numbers[0] in (0, step)


def numbering_points(column: Column, groups: Groups, sample: Sample) -> float:
    """How much a column's numbers look like step numbers, whatever its heading."""
    routes = _numbers_by_route(column, groups, sample)
    steps, rows = sum(map(len, routes)), sum(len(rows) for rows in groups if len(rows) > 1)
    if not routes or (not column.topic and steps < max(4, rows / 4)):  # too few to tell from chance, or flags
        return 0
    most = (0.6 if sample.is_partial else 0.8) * len(routes)
    if sum(map(_is_even, routes)) >= most and (
        column.topic or steps == rows or _seldom_returns(column, groups, sample)
    ):
        return EVEN_NUMBERING
    first, count = Counter(numbers[0] for numbers in routes).most_common(1)[0]
    if first in _FIRST_STEPS and count >= most and _repeats_in_a_row(column, groups):
        return 1.5
    are_round = all(number % 5 == 0 for numbers in routes for number in numbers)
    return 1 if are_round and steps == rows else 0


def _seldom_returns(column: Column, groups: Groups, sample: Sample) -> bool:
    """Unlike a crew's size, which goes to and fro between 1 and 2. Any two or three small numbers look like steps."""
    return len(column.keys) > 3 or (sample.count > _ENOUGH_STEPS and _repeats_in_a_row(column, groups))


def _repeats_in_a_row(column: Column, groups: Groups) -> bool:
    """Whether a number seldom comes back within a route, as minutes do. A log repeats it on successive rows."""
    stays = [[cell for cell, _ in itertools.groupby(column.cells[row] for row in rows)] for rows in groups]
    return sum(len(set(own)) == len(own) for own in stays) >= 0.9 * len(stays)


def _direction_points(order: Order, groups: Groups, sample: Sample) -> float:
    """For rows that already stand in this order, or in its reverse."""
    rising, changes = rising_share(groups, sample.ranks(order))
    is_sorted = max(rising, 1 - rising) >= 0.95
    if is_sorted and changes >= _ENOUGH_STEPS:
        return 2
    return 0.5 if changes and rising == 1 and order[0].topic else 0


def _column_points(column: Column, groups: Groups, sample: Sample) -> float:
    kind = _kind(column)
    headings = {"number": _NUMBER_HEADINGS, "date": _DATE_HEADINGS, "clock": _CLOCK_HEADINGS}.get(kind, {})
    if column.topic not in headings or constant_share(column, groups) > (0.95 if column.topic else 0.7):
        return 0
    points = headings[column.topic] + _direction_points((column,), groups, sample)
    if kind == "number":
        return points + numbering_points(column, groups, sample)
    return points + (kind == "date" and column.clock_share > 0.5)


def order_points(order: Order, groups: Groups, sample: Sample) -> float:
    """How well some columns, together, show that they order the steps."""
    return max((sample.cached(_column_points, column, groups, sample) for column in order), default=0)


def _time_order(times: Sequence[Column], columns: Sequence[Column]) -> Order:
    """The likeliest date or time. A date goes with the time of day that stands beside it."""
    if not times:
        return ()
    dates = [column for column in times if _kind(column) == "date"]
    first = (dates or times)[0]
    for date, clock in ((a, b) for a in columns for b in columns if b.index == a.index + 1 and first in (a, b)):
        if (_kind(date), _kind(clock)) == ("date", "clock") and clock.topic in _CLOCK_HEADINGS:
            return (date, clock) if date.clock_share < 0.5 else (first,)
    return (first,)


def _agree(steps: Column, times: Order, groups: Groups, sample: Sample) -> bool:
    """Whether the times mostly rise with the step numbers."""
    ranks = sample.ranks((steps,))
    by_step = [sorted(rows, key=lambda row: ranks[row] or ()) for rows in groups]
    return rising_share(by_step, sample.ranks(times))[0] >= _AGREE


def likely_orders(columns: Sequence[Column], groups: Groups, sample: Sample) -> list[Order]:
    """Where times and step numbers agree they are one order: times show rework, and step numbers settle their ties."""
    points = {column: order_points((column,), groups, sample) for column in columns[:40]}
    ranked = sorted((column for column in points if points[column] > 0), key=lambda column: -points[column])
    timed = [column for column in ranked if _kind(column) != "number" or column.topic == "moment"]
    timed.sort(key=lambda column: (-min(points[column], 4), len(column.filled) < len(column.cells), column.index))
    times = _time_order(timed, columns)
    steps = [column for column in ranked if column not in timed][:2]
    if times and steps and _agree(steps[0], times, groups, sample):
        tells_all = _kind(times[0]) == "date" and None not in sample.ranks(times) and times[0].topic != "record_date"
        are_steps = steps[0].topic or numbering_points(steps[0], groups, sample) == EVEN_NUMBERING
        return [times if not are_steps else (*times, steps[0]) if tells_all else (steps[0],)]
    return [order for order in (times, *((column,) for column in steps)) if order]
