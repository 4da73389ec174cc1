"""Muther's reason codes, where they stand apart from the letters of a closeness chart."""

import itertools
import re
from collections.abc import Iterator

from mofl.files.cells.blocks import Matrix
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_nothing, rating_letter

_REASONS = re.compile(r"(?:1[0-2]|[1-9])(?:[ ,;/&+.]{1,3}(?:1[0-2]|[1-9])){0,9}")
_Places = Iterator[tuple[int, int, str]]
"""Each row and column where a code may stand, and the cell that it would explain."""


def _arrangements(matrix: Matrix) -> list[_Places]:
    """Codes stand in either triangle of a square chart, or else on rows with no label, under the letters."""
    cells, count = matrix.cells, len(matrix.cells)
    if list(map(key, matrix.row_labels)) == list(map(key, matrix.column_labels)):
        lower = ((row, column, cells[column][row]) for row in range(count) for column in range(row))
        upper = ((row, column, cells[column][row]) for column in range(count) for row in range(column))
        return [lower, upper]
    unlabelled = [row for row in range(1, count) if not matrix.row_labels[row]]
    return [((row, column, above) for row in unlabelled for column, above in enumerate(cells[row - 1]))]


def _reason_codes(cells: list[list[str]], places: _Places) -> list[tuple[int, int]]:
    """The places that hold something, if each holds a code that faces a rating."""
    codes = []
    for row, column, faced in places:
        if is_nothing(cell := cells[row][column]):
            continue
        if not (_REASONS.fullmatch(cell) and rating_letter(faced)):
            return []
        codes.append((row, column))
    return codes


def drop_reason_codes(matrix: Matrix) -> None:
    if not set(map(rating_letter, itertools.islice(matrix.values(), 1000))) - {"", "X"}:
        return  # X alone may cross out the unused half of a flow chart
    for places in _arrangements(matrix):
        if codes := _reason_codes(matrix.cells, places):
            for row, column in codes:
                matrix.cells[row][column] = ""
            matrix.note("the numbers that face the letters were taken for reason codes, and left out.")
            return
