"""Routings and logs with a row for each step: which rows make one route, and in what order."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import key
from mofl.files.cells.ordering import is_date, ranks_of, step_number, time_of_day
from mofl.files.cells.statuses import is_not_in_use
from mofl.files.parse.routes import Route, is_step
from mofl.model.checks import listed

Cells = Sequence[str]
Rank = tuple[float, ...]
_SORTED = 0.8
"""From this share of successive rows that rise, or that fall, a list counts as sorted that way."""
_FIRST_ROW_ONLY = 0.3
"""With this share of empty cells, a column names its parts on their first rows only."""


def filled_down(cells: Cells) -> Cells:
    above = ""
    return [above := cell or above for cell in cells] if "" in cells else cells


def _grouped(rows: Sequence[int], cells: Cells) -> list[list[int]]:
    """The rows with each label. An empty cell has the label above it."""
    groups: dict[str, list[int]] = {}
    label, group = None, list[int]()
    for row in rows:
        if cells[row] != label and (cells[row] or label is None):
            label = cells[row]
            group = groups.setdefault(key(label), [])
        group.append(row)
    return list(groups.values())


def _split_before(rows: list[int], starts: Sequence[int]) -> list[list[int]]:
    return [rows[start:end] for start, end in itertools.pairwise([0, *starts, len(rows)])]


def row_groups(count: int, parts: Cells | None, variants: Cells | None, is_ordered: bool) -> list[list[int]]:
    """The rows of each part or, where a column such as the work order tells its routes apart, of each of those."""
    groups = _grouped(range(count), parts) if parts else [list(range(count))]
    if variants:
        return [group for rows in groups for group in _grouped(rows, variants)]
    if parts and not is_ordered and parts.count("") > _FIRST_ROW_ONLY * count:  # so a part named again begins again
        starts = ([at for at, row in enumerate(rows) if at and parts[row]] for rows in groups)
        return [group for rows, own in zip(groups, starts, strict=True) for group in _split_before(rows, own)]
    return groups


def _precedence(cells: Cells) -> int:
    """Rows are sorted by date, then by the time of day, and then by step number."""
    first = next(filter(None, cells), "")
    return 0 if is_date(first) else 1 if time_of_day(first) is not None else 2


def row_ranks(columns: Sequence[Cells]) -> list[Rank | None]:
    """What to sort each row by. None where a cell does not say."""
    ranks = [map(ranks_of(set(cells)).get, cells) for cells in sorted(columns, key=_precedence)]
    return [None if None in rank else rank for rank in zip(*ranks, strict=True)]


def rising_share(groups: Sequence[Sequence[int]], ranks: Sequence[Rank | None]) -> tuple[float, int]:
    """Of the successive rows of a group whose ranks differ, the share that rise, and how many such there are."""
    rises = changes = 0
    for rows in groups:
        for before, after in itertools.pairwise(filter(None, map(ranks.__getitem__, rows))):
            rises += before < after
            changes += before != after
    return rises / max(1, changes), changes


@dataclass
class Ordering:
    """Puts the rows of each route in order, and records what it had to do.

    `counts_steps` says that the ranks are step numbers, which may start again, and no times.
    """

    ranks: Sequence[Rank | None]
    counts_steps: bool
    events: set[str] = field(default_factory=set)

    def routes(self, groups: list[list[int]]) -> list[list[int]]:
        rising, changes = rising_share(groups, self.ranks)
        if changes > 1 and rising <= 1 - _SORTED:  # the latest comes first, also among rows of one day
            groups = [rows[::-1] for rows in groups]
            self.events.add("sorted")
        if self.counts_steps:
            pieces = [piece for rows in groups for piece in self._split_at_restarts(rows)]
            if len(pieces) > len(groups) and rising_share(pieces, self.ranks)[0] >= _SORTED:
                groups = pieces
                self.events.add("restarted")
        return [self._sorted(rows) for rows in groups]

    def _known_ranks(self, rows: list[int]) -> list[Rank]:
        """Those of some rows, or none unless each row has one."""
        ranks = list(filter(None, map(self.ranks.__getitem__, rows)))
        return ranks if len(ranks) == len(rows) else []

    def _split_at_restarts(self, rows: list[int]) -> list[list[int]]:
        ranks = self._known_ranks(rows)
        if len(set(ranks)) == len(ranks):
            return [rows]
        pieces = _split_before(rows, [at for at in range(1, len(ranks)) if ranks[at] <= ranks[0] < ranks[at - 1]])
        return pieces if all(len(piece) > 1 for piece in pieces) else [rows]

    def _sorted(self, rows: list[int]) -> list[int]:
        if not (ranks := self._known_ranks(rows)):
            self.events.add("unranked")
            return rows
        if self.counts_steps and len(set(ranks)) < len(ranks):
            self.events.add("tied")
        if ranks == sorted(ranks):
            return rows
        self.events.add("sorted")
        return [row for _, row in sorted(zip(ranks, rows, strict=True), key=lambda ranked: ranked[0])]


def are_step_numbers(columns: Sequence[Cells]) -> bool:
    return len(columns) == 1 and any(step_number(cell) is not None for cell in columns[0][:20])


def part_lines(parts: Cells | None, orders: Sequence[Cells]) -> set[int]:
    """The rows that stand above a part's steps: they alone name the part, and they alone have no step number."""
    if not parts or "" not in parts or not are_step_numbers(orders):
        return set()
    named = {row for row, part in enumerate(parts) if part}
    has_number = ranks_of(set(orders[0])).__contains__
    return named if all((row in named) != has_number(cell) for row, cell in enumerate(orders[0])) else set()


_EVENT_NOTES = {
    "unranked": "where {order} is no number or time, a part's steps follow the rows.",
    "restarted": "where {order} starts again, another route begins, with its own volume.",
    "tied": "steps with the same {order} were taken one after the other, in the order of the rows.",
    "sorted": "the steps were put in the order of {order}.",
}


class StepRows:
    """A part's name and volume may stand on its first row only, or on a line above its steps."""

    def __init__(self, records: Records, volume: int | None, notes: list[str]) -> None:
        self.list, self.volume, self.notes = records, volume, notes
        self.parts, self.variants = self._cells_of("part"), self._cells_of("variant")
        self.departments = self._cells(records.all_columns("department")[0])
        self.orders = [self._cells(column) for column in records.all_columns("order")]
        self.amounts = {column: self._cells(column) for column in records.all_columns("amount", "per_load", "share")}

    def _cells(self, column: int) -> Cells:
        return [record[column] for record in self.list.records]

    def _cells_of(self, meaning: str) -> Cells | None:
        return None if (column := self.list.column(meaning)) is None else self._cells(column)

    def _headings(self, meaning: str) -> str:
        return listed([f'"{self.list.heading(column)}"' for column in self.list.all_columns(meaning)])

    def _rows_without_step(self) -> set[int]:
        """Rows with no department are passed over, as are those of work that is done outside."""
        no_names = {cell for cell in set(self.departments) if not is_step(cell)}
        empty = {row for row, cell in enumerate(self.departments) if cell in no_names} if no_names else set()
        above_steps = part_lines(self.parts, self.orders)
        if missing := sorted(empty - above_steps):
            self.notes.append(
                f"rows with nothing under {self._headings('department')} were passed over: {len(missing):,}, "
                f"the first in row {self.list.lines[missing[0]] + 1}."
            )
        return empty | above_steps

    def _rows_not_in_use(self) -> set[int]:
        rows = set[int]()
        for column in self.list.all_columns("status"):
            cells, heading = self._cells(column), self.list.heading(column)
            if marks := {cell for cell in set(cells) if is_not_in_use(heading, cell)}:
                rows.update(own := [row for row, cell in enumerate(cells) if cell in marks])
                quoted = listed([f'"{mark}"' for mark in sorted(marks)])
                self.notes.append(f'rows with {quoted} under "{heading}" were left out: {len(own):,}.')
        return rows

    def _ordered(self, groups: list[list[int]]) -> list[list[int]]:
        if not self.orders:
            return groups
        ordering = Ordering(row_ranks(self.orders), are_step_numbers(self.orders))
        routes = ordering.routes(groups)
        order = self._headings("order")
        self.notes += [note.format(order=order) for event, note in _EVENT_NOTES.items() if event in ordering.events]
        return routes

    def _check_agreement(self, rows: list[int], name: str) -> None:
        for column, cells in self.amounts.items():
            if len(given := {cells[row] for row in rows} - {""}) > 1:
                rarest = min(sorted(given), key=[cells[row] for row in rows].count)
                raise self.list.at(next(row for row in rows if cells[row] == rarest), column).error(
                    f'{name} has several entries under "{self.list.heading(column)}": {listed(sorted(given))}. '
                    "A route has just one, so correct the other. If the amount does change along the route, list "
                    "each move under From, To and Loads instead."
                )

    def _volume_row(self, rows: list[int], first_of_group: int) -> int:
        """The route's own row with a volume, or else the line above its steps."""
        if self.volume is None:
            return rows[0]
        volumes = self.amounts[self.volume]
        return next((row for row in (*rows, first_of_group) if volumes[row]), rows[0])

    def routes(self) -> Iterator[Route]:
        if self.parts and not self.parts[0]:
            raise self.list.at(0, self.list.all_columns("part")[0]).error("this step lacks its part. Name it.")
        groups = row_groups(len(self.departments), self.parts, self.variants, bool(self.orders))
        first_rows = dict[int, int]()
        if skipped := self._rows_without_step() | self._rows_not_in_use():
            first_rows = {row: rows[0] for rows in groups for row in rows}
            groups = list(filter(None, ([row for row in rows if row not in skipped] for rows in groups)))
        names = filled_down(self.parts) if self.parts else None
        spellings: dict[str, str] = {}
        for rows in self._ordered(groups):
            name = names[rows[0]] if names else f"Row {self.list.lines[min(rows)] + 1}"
            name = spellings.setdefault(key(name), name)
            self._check_agreement(rows, name)
            steps = [self.departments[row] for row in rows]
            yield Route(self._volume_row(rows, first_rows.get(rows[0], rows[0])), name, steps)
