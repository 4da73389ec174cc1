"""The marks of a floor plan, and the frame of numbers or letters that may stand round it."""

import re
from collections.abc import Sequence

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


def _plain_labels(rows: Rows) -> Rows:
    """A frame's labels as they would be if it counted from 1, and had no words such as Bay and Row."""
    rows = [(r, list(row)) for r, row in rows]
    for at, (_, heading) in enumerate(rows[:_TITLE_ROWS]):
        left = next((c for c, cell in enumerate(heading) if cell), 0)
        sides = [row for _, row in rows[at + 1 :] if left and any(row[left - 1 : left])]
        edges = [(heading, c) for c in range(left, len(heading)) if heading[c]], [(row, left - 1) for row in sides]
        found = [[_FRAME_LABEL.fullmatch(row[c]) for row, c in edge] for edge in edges]
        if all(each and all(each) for each in found):
            for edge, matches in zip(edges, found, strict=True):
                labels = [each[1] for each in matches if each]
                from_zero = labels == [str(i) for i in range(len(labels))]
                for i, (row, c) in enumerate(edge):
                    row[c] = str(i + 1) if from_zero else labels[i]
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


def _below_frame(rows: Rows) -> Rows:
    for at, (_, heading) in enumerate(rows[:_TITLE_ROWS]):
        left = next((c for c, cell in enumerate(heading) if c and cell in ("1", "A", "a")), 0)
        labels = list(filter(None, heading[left:]))
        body = [(r, row) for r, row in rows[at + 1 :] if any(row[left - 1 : left])] if left else []
        count = _count_off([row[left - 1] for _, row in body])
        if count and _count_off(labels) == len(labels) and (count > 1 or body[0][1][left - 1] in labels):
            # Cells typed just beyond the frame belong to the plan too, unless they are its other two edges.
            inside = [(r, row[left:]) for r, row in rows[at + 1 :] if r <= body[count - 1][0] or any(row[left:])]
            inside = [(r, row) for r, row in inside if row[: len(labels)] != labels or r <= body[count - 1][0]]
            if all(row[left + len(labels) :][:1] == [row[left - 1]] for _, row in body[:count]):
                inside = [(r, row[: len(labels)]) for r, row in inside]
            width = max(len(labels), *(c + 1 for _, row in inside for c, cell in enumerate([FREE, *row[1:]]) if cell))
            return [(r, (row + [""] * width)[:width]) for r, row in inside]
    return []
