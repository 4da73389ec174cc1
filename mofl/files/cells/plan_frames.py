"""The marks of a floor plan, and the frame of numbers or letters that may stand round it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mofl.files.cells.name_matching import numbered
from mofl.files.raw.sheets import column_letters

BLOCKED, AISLE, FREE, LIFT = "#", "=", ".", "^"
MARKS = re.compile(r"[#=.^]+")
Rows = list[tuple[int, list[str]]]
"""Rows of cells, each with its row in the sheet."""
_FRAME_LABEL = re.compile(r"(?i:(?:bay|row|col|column|axis|reihe|spalte|achse|fila|columna) )?(\d{1,3}|[A-Z])")
_TITLE_ROWS = 20


def _count_off(labels: Sequence[str]) -> int:
    """How many labels from the first run 1, 2, 3… or A, B, C…, or count down to 1 as a chessboard's rows do."""
    start = int(labels[0]) if labels and labels[0].isascii() and labels[0].isdigit() and len(labels[0]) < 4 else 0
    if start > 1:
        return start if list(labels[:start]) == [str(each) for each in range(start, 0, -1)] else 0
    expected = (str(i + 1) if start else column_letters(i) for i in range(len(labels)))
    return next((i for i, each in enumerate(expected) if labels[i].upper() != each), len(labels))


def _plain_edge(cells: list[str]) -> list[str]:
    """An edge's labels, counted from 1 and without words such as Bay and Row, or nothing if some cell is no label."""
    labels = [match[1] for match in map(_FRAME_LABEL.fullmatch, cells) if match]
    if len(labels) < len(cells):
        return []
    counts_from_zero = labels == [str(number) for number in range(len(labels))]
    return numbered(len(labels)) if counts_from_zero else labels


def _labelled_rows(rows: Rows, left: int) -> Rows:
    """The rows with something just before the column `left`."""
    return [(line, row) for line, row in rows if left and any(row[left - 1 : left])]


def _plain_labels(rows: Rows) -> Rows:
    """The rows, with plain labels in their frame."""
    rows = [(line, list(row)) for line, row in rows]
    for at, (_, heading) in enumerate(rows[:_TITLE_ROWS]):
        columns = [column for column, cell in enumerate(heading) if cell]
        left = min(columns, default=0)
        labelled = _labelled_rows(rows[at + 1 :], left)
        heads = _plain_edge([heading[column] for column in columns])
        sides = _plain_edge([row[left - 1] for _, row in labelled])
        if heads and sides:
            for column, label in zip(columns, heads, strict=True):
                heading[column] = label
            for (_, row), label in zip(labelled, sides, strict=True):
                row[left - 1] = label
            break
    return rows


def inside_frame(rows: Rows) -> Rows:
    """The cells inside edges of numbers or letters, or nothing if the plan has no such frame."""
    last = next((row for _, row in reversed(rows) if any(row)), [])
    has_letters_below = "A" in last[1:] and not any(last[: last.index("A")])  # as a chessboard has
    inside = _below_frame(rows) or _below_frame(_plain_labels(rows))
    return _upside_down(_below_frame(_upside_down(rows))) if has_letters_below and not inside else inside


def _upside_down(rows: Rows) -> Rows:
    return [(-r, row) for r, row in reversed(rows)]


class _Frame(NamedTuple):
    """The `labels` along the top, which start in the column `left`, and the `rows` that are counted down the side."""

    left: int
    labels: list[str]
    rows: Rows

    @property
    def has_right_edge(self) -> bool:
        """Whether each row ends in its label again."""
        right = self.left + len(self.labels)
        return all(row[right : right + 1] == [row[self.left - 1]] for _, row in self.rows)

    def takes_in(self, line: int, cells: list[str]) -> bool:
        """Cells typed just below the frame belong to the plan too, unless they are its bottom edge."""
        last_line, _ = self.rows[-1]
        return line <= last_line or (any(cells) and cells[: len(self.labels)] != self.labels)


def _frame(heading: list[str], below: Rows) -> _Frame | None:
    """The frame whose top edge is this row, if it is one."""
    left = next((column for column, cell in enumerate(heading) if column and cell in ("1", "A", "a")), 0)
    labels, labelled = list(filter(None, heading[left:])), _labelled_rows(below, left)
    sides = [row[left - 1] for _, row in labelled]
    height = _count_off(sides)
    if not height or _count_off(labels) < len(labels):
        return None
    # A single label shows no counting, so it must be of the same kind as those on top.
    return _Frame(left, labels, labelled[:height]) if height > 1 or sides[0] in labels else None


def _cells_inside(frame: _Frame, below: Rows) -> Rows:
    """Rows of one length, which take in any cells typed to the right of a frame that is open there."""
    inside = [(line, row[frame.left :]) for line, row in below if frame.takes_in(line, row[frame.left :])]
    width = len(frame.labels)
    if not frame.has_right_edge:
        width = max([width, *(column + 1 for _, row in inside for column, cell in enumerate(row) if cell)])
    return [(line, (row + [""] * width)[:width]) for line, row in inside]


def _below_frame(rows: Rows) -> Rows:
    for at, (_, heading) in enumerate(rows[:_TITLE_ROWS]):
        if frame := _frame(heading, below := rows[at + 1 :]):
            return _cells_inside(frame, below)
    return []
