"""The rows of a list that its readings are tried on."""

import itertools
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, TypeVar

from mofl.files.cells.export_headings import topic_of
from mofl.files.cells.headings import filled_count
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_whole
from mofl.files.cells.vocabulary import is_subtotal
from mofl.files.guess.columns import Column, Context, columns_of
from mofl.files.parse.records import numbers_the_steps
from mofl.files.parse.step_rows import Ordering, Rank, are_step_numbers, part_lines, row_groups, row_ranks
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import Range

T = TypeVar("T")
Groups = tuple[tuple[int, ...], ...]
"""The rows of each route, by their position in the sample."""
_FIRST_ROWS, _STRETCHES, _STRETCH_ROWS = 300, 10, 30
_FOLLOWED_LABELS = 20


def _scattered_labels(sheet: Sheet, body: Range, headings: Sequence[str]) -> Iterator[tuple[int, set[str]]]:
    """The columns that may label routes but seldom repeat in the first rows, each with its first few labels."""
    headed = [at for at, heading in enumerate(headings) if topic_of(heading) in ("part", "job")]
    for column in (body.left + at for at in headed[:2] or range(min(2, body.width))):
        labels = [sheet.cell(row, column) for row in range(body.top, body.top + _FIRST_ROWS)]
        if _FIRST_ROWS > len(set(labels)) > _FIRST_ROWS / 2 or (headed and len(set(labels)) == _FIRST_ROWS):
            yield column, set(labels[:_FOLLOWED_LABELS]) - {""}


def sampled_rows(sheet: Sheet, body: Range, headings: Sequence[str]) -> Sequence[int]:
    """The first rows, and stretches from the rest: a sorted list shows few of its departments at the top.

    Where the rows of a route lie far apart, as in a log, the first few routes are followed to their ends.
    """
    every = range(body.top, min(body.bottom + 1, sheet.height))
    if len(every) <= _FIRST_ROWS + _STRETCHES * _STRETCH_ROWS:
        return every
    starts = range(_FIRST_ROWS, len(every), (len(every) - _FIRST_ROWS) // _STRETCHES)
    rows = {*every[:_FIRST_ROWS], *(row for start in starts for row in every[start : start + _STRETCH_ROWS])}
    for column, labels in _scattered_labels(sheet, body, headings):
        rows.update(itertools.islice((row for row in every if sheet.cell(row, column) in labels), _FIRST_ROWS))
    return sorted(rows)


def _records(rows: list[list[str]], headings: list[str], context: Context) -> list[list[str]]:
    """The rows that are no total, remark or heading."""

    def is_total(row: list[str]) -> bool:
        return any(is_subtotal(cell) and key(cell) not in context.departments for cell in row[:5])

    rows = [row for row in rows if any(row) and row != headings and not is_total(row)]
    rows = rows[1:] if len(rows) > 1 and numbers_the_steps(rows[0]) else rows
    several = [row for row in rows if filled_count(row) > 1]
    if 2 * len(several) <= len(rows):
        return rows
    # A cell alone in its row is a remark, unless its column holds nothing else: then it labels the rows below.
    shared_columns = {at for row in several for at, cell in enumerate(row) if cell}
    lone_columns = [row.index(max(row)) for row in rows if filled_count(row) == 1]
    labels = {at for at in set(lone_columns) - shared_columns if rows[0][at]}
    return [row for row in rows if filled_count(row) > 1 or row.index(max(row)) in labels]


class Sample:
    """`is_partial` says that the list has more rows, so that a route may lack some of its steps."""

    def __init__(self, headings: list[str], rows: list[list[str]], context: Context, is_partial: bool = False) -> None:
        records = _records(rows, headings, context)
        self.columns, self.count = columns_of(headings, records), len(records)
        self.context, self.is_partial = context, is_partial
        self._cache: dict[Hashable, Any] = {}

    def cached(self, work: Callable[..., T], *arguments: Hashable) -> T:
        """Most readings differ in one column, and share the work on the others."""
        if (index := (work, *arguments)) not in self._cache:
            self._cache[index] = work(*arguments)
        return self._cache[index]

    def ranks(self, order: tuple[Column, ...]) -> list[Rank | None]:
        return self.cached(_ranks, order)

    def groups(self, part: Column | None, variant: Column | None = None) -> Groups:
        """The rows with each label, as they stand."""
        return self.cached(_groups, self.count, part, variant, True)

    def routes(self, part: Column | None, variant: Column | None, order: tuple[Column, ...]) -> Groups:
        """The rows of each route in the order of its steps, as the parser will take them."""
        return self.cached(self._routes, part, variant, order)

    def _routes(self, part: Column | None, variant: Column | None, order: tuple[Column, ...]) -> Groups:
        groups = self.cached(_groups, self.count, part, variant, bool(order))
        if not order:
            return groups
        cells = [column.cells for column in order]
        skipped = part_lines(part.cells if part else None, cells)
        steps = [[row for row in rows if row not in skipped] for rows in groups]
        routes = Ordering(self.ranks(order), are_step_numbers(cells)).routes([rows for rows in steps if rows])
        return tuple(map(tuple, routes))


def _ranks(order: tuple[Column, ...]) -> list[Rank | None]:
    return row_ranks([column.cells for column in order])


def _groups(count: int, part: Column | None, variant: Column | None, is_ordered: bool) -> Groups:
    groups = row_groups(count, part.cells if part else None, variant.cells if variant else None, is_ordered)
    return tuple(map(tuple, groups))


def constant_share(column: Column, groups: Groups) -> float:
    """The share of the groups of several rows in which a column has a single entry."""
    cells, several = column.cells, [rows for rows in groups if len(rows) > 1]
    constant = sum(len({cells[row] for row in rows} - {""}) <= 1 for rows in several)
    return constant / len(several) if several else 1.0


def determines(first: Column, second: Column) -> bool:
    """Whether entries of one column recur, and nearly always with the same entry of another."""
    pairs = {(own, other) for own, other in zip(first.cells, second.cells, strict=True) if own and other}
    return len(first.counts) <= 0.8 * len(first.filled) and len(pairs) <= 1.1 * len(first.counts)


def counts_up(column: Column) -> bool:
    """Whether its numbers are serial: they leave out none between the least and the greatest, or have leading zeros."""
    numbers = {int(cell) for cell in column.counts if is_whole(cell)}
    return column.has_leading_zeros or (len(numbers) > 2 and max(numbers) - min(numbers) < len(numbers))


def looks_like_codes(column: Column) -> bool:
    """Whether numbers label things: they are serial, or long and not round."""
    numbers = [int(cell) for cell in column.counts if is_whole(cell)]
    is_long = len(numbers) > 1 and 2 * sum(number > 999 for number in numbers) > len(numbers)
    return column.is_whole and (counts_up(column) or (is_long and any(number % 5 for number in numbers)))
