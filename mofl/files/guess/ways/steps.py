"""Routings and logs with a row for each step.

A reading is a choice of four things: the columns that tell routes apart, the department, what orders the steps, and
the volume. Every choice that the cells allow is proposed.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mofl.files.cells.export_headings import PLACE_TOPICS, describes
from mofl.files.cells.statuses import is_not_in_use
from mofl.files.cells.values import is_number
from mofl.files.guess.columns import Column, Guess, without
from mofl.files.guess.sample import Groups, Sample, constant_share, looks_like_codes
from mofl.files.guess.step_orders import Order, likely_orders, numbering_points
from mofl.files.guess.ways.amounts import volume_candidates, with_volumes

_LABEL_TOPICS = ("part", "job", "routing", "order", "", "number", "description", "person")
"""What the heading over a route's label may speak of, the likeliest first."""
_WORK_TOPICS = ("", "activity", "operation", "description", "step_number", "number", "step")
_STATUS_TOPICS = ("", "other", "routing", "record_date")
_MOST_LABELS, _MOST_PLACES, _MOST_STATUSES = 5, 6, 8


class _Labels(NamedTuple):
    """The columns that tell routes apart. With neither, step numbers that start again do."""

    part: Column | None
    variant: Column | None = None

    @property
    def meanings(self) -> dict[int, str]:
        return {column.index: meaning for meaning, column in self._asdict().items() if column}


def _groups_rows(column: Column, sample: Sample) -> bool:
    """Whether most rows share their label with another."""
    groups = sample.groups(column)
    if len(groups) == 1:
        return column.topic in ("part", "job")
    is_headed = column.topic in ("part", "job", "routing")
    shared = sum(len(rows) for rows in groups if len(rows) > 1)
    return shared > 0 if is_headed or sample.is_partial else shared >= 0.7 * sample.count


def _label_preference(column: Column, sample: Sample) -> tuple[int, bool, bool, bool]:
    is_amount = column.is_numeric and not looks_like_codes(column)
    is_unknown_part = column.share_of_parts(sample.context.parts) <= 0.5
    return _LABEL_TOPICS.index(column.topic), is_unknown_part, describes(column.heading), is_amount


def label_columns(sample: Sample) -> list[Column]:
    """Those that could name a part or an order. Of columns that group the rows alike, the likeliest."""
    columns = [
        column
        for column in sample.columns
        if column.topic in _LABEL_TOPICS
        and column.cells[0]
        and (column.is_text or column.is_whole)
        and not _marks_rows_not_in_use(column)
    ]
    columns = [column for column in columns if column.topic or not column.keys <= {"0", "1"}]
    by_groups: dict[object, Column] = {}
    for column in sorted(columns[:40], key=lambda column: _label_preference(column, sample)):
        if _groups_rows(column, sample):
            by_groups.setdefault(tuple(map(tuple, sample.groups(column))), column)
    return list(by_groups.values())[:_MOST_LABELS]


def _label_choices(labels: Sequence[Column]) -> Iterator[_Labels]:
    part = next((column for column in labels if column.topic == "part"), None)
    for column in labels:
        if part and column is not part and column.topic != "person":
            yield _Labels(part, column)
        if not part or column is part or column.topic in ("job", "order", "routing"):
            yield _Labels(column)
    if not any(column.topic in ("part", "job") for column in labels):
        yield _Labels(None)


def _place_columns(columns: Sequence[Column], groups: Groups) -> list[Column]:
    """Those that could say where each step is done: they hold names or numbers, and change along a route."""
    headed = [column for column in columns if column.topic in PLACE_TOPICS and (column.is_text or column.is_whole)]
    headed = [column for column in headed if column.is_text or column.hint != "area"]
    others = [
        column for column in columns if column.topic in _WORK_TOPICS and len(column.filled) > 0.4 * len(column.cells)
    ]
    others = [column for column in others if column.is_text or (column.is_whole and column.topic in ("", "number"))]
    moving = [
        column for column in headed + sorted(others, key=lambda column: column.is_numeric)
        if constant_share(column, groups) < (1 if column in headed else 0.7)
    ]  # fmt: skip
    return moving[:_MOST_PLACES]


def _holds_for_routes(column: Column, routes: Groups) -> bool:
    """Whether a column has one entry for each route. One slip, under a known heading or in typing, is reported."""
    slips = round((1 - constant_share(column, routes)) * sum(len(rows) > 1 for rows in routes))
    has_typo = sum(not is_number(cell) for cell in column.filled) == 1 and len(routes) > 2
    return slips <= (has_typo or column.topic in ("volume", "quantity"))


def route_facts(columns: Sequence[Column], routes: Groups) -> list[Column]:
    """The columns that could give a route's volume, or turn it into loads."""
    could_be = (column for column in columns if column.is_numeric or column.topic in ("volume", "quantity"))
    return [column for column in could_be if _holds_for_routes(column, routes)]


def _shows_routes_unlabelled(order: Order, place: Column, sample: Sample) -> bool:
    """With no column of parts: whether step numbers start again, or the headings announce one route."""
    if not order:
        return False
    is_announced = order[0].topic in ("step_number", "operation", "order") and place.topic in PLACE_TOPICS
    routes = sample.routes(None, None, order)
    return is_announced or (len(routes) > 1 and numbering_points(order[0], routes, sample) > 1)


def _marks_rows_not_in_use(column: Column) -> bool:
    marked = sum(count for cell, count in column.counts.items() if is_not_in_use(column.heading, cell))
    has_few_entries = len(column.keys) <= _MOST_STATUSES
    return 0 < marked < len(column.cells) and has_few_entries and column.is_full and column.topic in _STATUS_TOPICS


def steps_in_rows(sample: Sample) -> Iterator[Guess]:
    statuses = {column.index: "status" for column in sample.columns if _marks_rows_not_in_use(column)}
    for labels in _label_choices(label_columns(sample)) if sample.count > 1 else ():
        rest, groups = without(sample.columns, labels.meanings | statuses), sample.groups(*labels)
        orders = likely_orders(rest, groups, sample)
        choices = itertools.product([*orders, ()], _place_columns(rest, groups))
        for order, place in dict.fromkeys((tuple(without(order, [place.index])), place) for order, place in choices):
            if not (labels.part or _shows_routes_unlabelled(order, place, sample)):
                continue
            meanings = labels.meanings | {column.index: "order" for column in order} | {place.index: "department"}
            facts = sample.cached(route_facts, tuple(rest), sample.routes(*labels, order))
            facts = without(facts, meanings)
            for own in with_volumes(facts, meanings, volume_candidates(facts, place.index)):
                yield Guess("routings", own | statuses)
