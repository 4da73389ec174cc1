"""How far a chart reaches from its corner: the columns that its heading row labels, and the rows below them."""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

from mofl.files.cells.blocks import Scan
from mofl.files.cells.name_matching import key, near_miss, numbered
from mofl.files.cells.values import is_nothing, is_prose, is_value, is_zero, mostly
from mofl.files.cells.vocabulary import is_total
from mofl.model.checks import MAX_CELLS

FIRST_ROWS = 12
"""So many rows below a heading row are searched for its labels."""
_MOST_LABELS = MAX_CELLS + 20
_WIDEST_GAP = 4
_MOST_WORDS_IN_CORNER = 4
_MOST_ROWS_WITHOUT_ENTRIES = 4


class Corner(NamedTuple):
    """The cell where a chart's heading row, `top`, may meet its column of row labels, `left`."""

    scan: Scan
    top: int
    left: int

    @property
    def text(self) -> str:
        return self.scan.cell(self.top, self.left)

    def head(self, column: int) -> str:
        return self.scan.cell(self.top, column)

    def side(self, row: int) -> str:
        return self.scan.cell(row, self.left)

    def below(self, most: int) -> list[int]:
        return self.scan.below(self.top, most)

    def repeated_labels(self) -> set[str]:
        """The keys of the heading row's labels that the first rows repeat."""
        sides = {key(cell) for row in self.below(FIRST_ROWS) if (cell := self.side(row))}
        if not sides:
            return sides
        heading = self.scan.rows[self.top][self.left + 1 : self.left + 2 * _MOST_LABELS]
        heads = {key(cell) for cell in heading if cell}
        return {label for label in sides & heads if not is_total(label) and not is_nothing(label)}

    def rows_by_label(self) -> dict[str, int]:
        """The key of each label down the side with its row, up to the first that comes twice."""
        found: dict[str, int] = {}
        for row in self.below(_MOST_LABELS):
            if label := key(self.side(row)):
                if label in found and len(found) > 1:
                    break
                found.setdefault(label, row)
        return found


@dataclass
class Heading:
    """A chart's `columns` of entries, and their `labels`, which stand in `label_columns`.

    The two kinds of column differ only where the heading row is shifted. `text_columns` hold names or remarks.
    """

    labels: list[str]
    columns: list[int]
    label_columns: list[int]
    text_columns: list[int]

    @property
    def is_shifted(self) -> bool:
        return self.columns != self.label_columns


def _shifted_start(corner: Corner, first_label: str) -> int | None:
    """The column where the heading row has the first row's label, unless that is next to the corner as usual."""
    scan, top, left = corner
    is_spaced = scan.sheet.separator == " "
    starts = range(left, min(len(scan.rows[top]), left + _MOST_WORDS_IN_CORNER + 1)) if is_spaced else [left]
    start = next((column for column in starts if key(corner.head(column)) == first_label), None)
    return None if start == left + 1 else start


def _rows_fit_labels(corner: Corner, lines: list[int], start: int, end: int) -> bool:
    """Whether the first rows have an entry for each label from `start` up to `end`, and bear those labels in order."""
    rows = [corner.scan.rows[line][: end + 2] for line in lines]
    last_filled = max(column for row in rows for column, cell in enumerate(row) if cell or not column)
    sides = [key(corner.side(line)) for line in lines[: end - start]]
    heads = [key(cell) for cell in corner.scan.rows[corner.top][start:end]]
    return last_filled - corner.left == end - start and sides == heads[:3]


def shifted_heading(corner: Corner) -> Heading | None:
    """A heading row that has lost its empty corner, or whose corner was split into several words."""
    lines, row = corner.below(3), corner.scan.rows[corner.top]
    if not lines or not (first_label := key(corner.side(lines[0]))):
        return None
    if (start := _shifted_start(corner, first_label)) is None:
        return None
    end = next((column for column in range(start, len(row)) if not row[column]), len(row))
    may_be_chance = is_value(first_label) or start > corner.left
    if may_be_chance and not _rows_fit_labels(corner, lines, start, end):
        return None
    columns = list(range(corner.left + 1, corner.left + 1 + end - start))
    return Heading(row[start:end], columns, label_columns=list(range(start, end)), text_columns=[])


class _ColumnFinder:
    """Goes along a heading row, until its cells belong to something else."""

    def __init__(self, corner: Corner) -> None:
        self.corner = corner
        row, sides = corner.scan.rows[corner.top], corner.rows_by_label()
        self.headed = [column for column in range(corner.left + 1, len(row)) if row[column]][: 2 * _MOST_LABELS]
        heads = {key(row[column]) for column in self.headed}
        matched_lines = [line for label, line in sides.items() if label in heads]
        self.lines = matched_lines or list(sides.values())[: len(self.headed)]
        self.awaited = set(sides)  # the rows' labels that have no column yet
        self.columns: list[int] = []
        self.text_columns: list[int] = []

    def _cells(self, column: int) -> list[str]:
        return [self.corner.scan.cell(line, column) for line in self.lines]

    def _is_awaited(self, column: int | None) -> bool:
        return column is not None and key(self.corner.head(column)) in self.awaited

    def _gap_before(self, column: int) -> range:
        """The columns with no heading between this one and the last that was taken."""
        return range(max([self.corner.left, *self.columns[-1:], *self.text_columns[-1:]]) + 1, column)

    def _gap_ends_chart(self, gap: range, column: int) -> bool:
        """Among the entries, a chart goes on after a narrow gap with no text in it, and only with a label or total."""
        if len(gap) > _WIDEST_GAP:
            return True
        if not gap or not self.columns:
            return False
        goes_on = self._is_awaited(column) or is_total(key(self.corner.head(column)))
        between = (self.corner.scan.cell(line, skipped) for line in self.lines[:5] for skipped in gap)
        return not goes_on or any(map(is_prose, between))

    def find(self) -> None:
        row_labels = self._cells(self.corner.left)
        for column, following in itertools.zip_longest(self.headed, self.headed[1:]):
            if self._gap_ends_chart(gap := self._gap_before(column), column):
                break
            cells = [] if self._is_awaited(column) else self._cells(column)
            repeats_row_labels = cells == row_labels
            if repeats_row_labels and gap and not self.columns:
                break  # the chart's own names, so those further left belong to another table
            if not repeats_row_labels and not mostly(cells, is_prose):
                self.columns.append(column)
                self.awaited.discard(key(self.corner.head(column)))
                continue
            if not (repeats_row_labels and self.columns):
                self.text_columns.append(column)
            if self.columns and not self._is_awaited(following):
                break


def aligned_heading(corner: Corner) -> Heading:
    """A heading row whose labels stand above their entries."""
    finder = _ColumnFinder(corner)
    finder.find()
    labels = [corner.head(column) for column in finder.columns]
    return Heading(labels, finder.columns, label_columns=finder.columns, text_columns=finder.text_columns)


class _Line(NamedTuple):
    """A row of the sheet, the key of its label, its cells in the chart's columns, and those that are not empty."""

    row: int
    label: str
    cells: list[str]
    filled: list[str]

    @property
    def has_entries(self) -> bool:
        is_remark = len(self.filled) == 1 and is_prose(self.filled[0])
        return bool(self.filled) and not is_remark


class _RowFinder:
    """Goes down from a heading row, until the rows belong to something else."""

    def __init__(self, corner: Corner, labels: list[str], columns: list[int]) -> None:
        self.corner, self.labels, self.columns = corner, labels, columns
        self.heads = set(map(key, labels))
        self.sides = set(corner.rows_by_label())
        self.awaited = {head for head in self.heads if not is_total(head)}  # the columns' labels that have no row yet
        self.rows: list[int] = []
        self.undecided: list[int] = []  # rows with no entries, which are the chart's if it goes on below them
        self.previous = corner.top
        self.spacing = 0  # 2 where every other row is empty

    def _line(self, row: int) -> _Line:
        left = self.corner.left
        span = self.corner.scan.span(row, left, self.columns[-1])
        cells = [span[column - left] for column in self.columns]
        return _Line(row, key(span[0]), cells, list(filter(None, cells)))

    def _is_passed_over(self, line: _Line) -> bool:
        """Whether a row is empty, or stands above the first entries with the columns' numbers or facts, as areas."""
        if line.label:
            return False
        if self.rows or not line.filled:
            return not line.filled
        if line.filled == numbered(len(line.filled)):
            return True
        has_caption = any(self.corner.scan.rows[line.row][max(0, self.corner.left - 2) : self.corner.left])
        is_like_facts = has_caption or not any(map(is_zero, line.cells))
        return is_like_facts and self.awaited <= self.sides

    def _begins_other_table(self, line: _Line) -> bool:
        """Whether a row repeats the headings, or is one of text."""
        has_several = len(line.filled) > 1
        has_only_heads = has_several and len(set(map(key, line.filled)) & self.heads) == len(line.filled)
        is_text = mostly(line.cells, is_prose) and (has_several or not line.label)
        return (has_only_heads and line.cells == self.labels) or is_text

    def _adjoins(self, line: _Line) -> bool:
        return not self.undecided and (not self.rows or line.row - self.previous <= self.spacing)

    def _is_further_department(self, line: _Line) -> bool:
        """Whether a row a little apart has a new name and enough entries. Half do, while some column lacks its row."""
        is_near = line.row - max([self.previous, *self.undecided]) <= self.spacing + 1 and len(self.undecided) < 2
        has_new_name = bool(line.label) and line.label not in self.heads
        is_complete = len(line.filled) >= len(line.cells) - 1 and not self.undecided
        may_be_respelt = bool(self.awaited) and 2 * len(line.filled) >= len(line.cells)
        return is_near and has_new_name and (is_complete or may_be_respelt)

    def _take(self, line: _Line) -> None:
        if not self.rows:
            self.spacing = line.row - self.corner.top
        elif len(self.rows) == 1:
            self.spacing = min(self.spacing, line.row - self.previous)
        self.rows += [*self.undecided, line.row]
        self.undecided, self.previous = [], line.row
        self.awaited.discard(line.label)

    def _misspelt_last_row(self) -> list[int]:
        """The row after the last entries, if its label is nearly that of a column with no row."""
        labels = {row: self.corner.side(row) for row in self.undecided[:1]}
        return [row for row, label in labels.items() if label and near_miss(label, self.awaited)]

    def find(self) -> list[int]:
        for line in map(self._line, self.corner.below(2 * _MOST_LABELS)):
            if self._is_passed_over(line):
                continue
            if line.label in self.awaited:
                self._take(line)
            elif self._begins_other_table(line):
                break
            elif line.has_entries:
                if not (self._adjoins(line) or is_total(line.label) or self._is_further_department(line)):
                    break
                self._take(line)
            elif self._adjoins(line) and is_total(line.label):
                self.rows.append(line.row)
            elif len(self.undecided) >= _MOST_ROWS_WITHOUT_ENTRIES or line.label in self.heads:
                break
            else:
                self.undecided.append(line.row)
        return self.rows + self._misspelt_last_row()


def chart_rows(corner: Corner, labels: list[str], columns: list[int]) -> list[int]:
    """The rows of the chart whose columns have these labels, with any that lack a label or hold only a label."""
    return _RowFinder(corner, labels, columns).find()
