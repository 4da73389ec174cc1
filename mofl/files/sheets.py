"""A sheet: rows of tidy text, whatever file they came from."""

from dataclasses import dataclass, field
from functools import cached_property

Span = tuple[tuple[int, int], tuple[int, int]]

UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula that was saved without its value."""
RESULT_MARKER = "mofl results (not read as input)"
"""A sheet whose cell A1 begins with this is skipped."""
NOTES_MARKER = "How to fill in this workbook"


class Stored(str):
    """A number that a workbook holds as a number, so that its point is a decimal point for certain."""

    __slots__ = ()


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:59] + "…"


@dataclass(eq=False)
class Sheet:
    """Rows and columns count from 0. In a text file, row r is line r + 1, and rows differ in length.

    `separator` is "" in a workbook, and " " where only white space parts the cells, so that an empty
    cell leaves no trace. `extent` is the rows and columns that a workbook says the sheet uses.
    """

    source: str
    name: str
    rows: list[list[str]]
    separator: str = ""
    merged: list[Span] = field(default_factory=list)
    extent: tuple[int, int] = (0, 0)

    @cached_property
    def filled(self) -> list[int]:
        """The rows that hold something."""
        return [r for r, row in enumerate(self.rows) if any(row)]

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def where(self, row: int | None = None, column: int | None = None) -> str:
        """The place as the user's own program shows it."""
        place = self.source if self.separator else f'{self.source}, sheet "{self.name}"'
        if row is None:
            return place
        if self.separator:
            return f"{place}, line {row + 1}"
        return f"{place}, row {row + 1}" if column is None else f"{place}, cell {column_letters(column)}{row + 1}"

    def merged_copies(self, bottom: int, right: int, spans: list[Span] | None = None) -> dict[tuple[int, int], str]:
        """What each merged cell shows, or each of `spans`, up to a row and a column."""
        shown: dict[tuple[int, int], str] = {}
        for (top, left), (last_row, last_column) in self.merged if spans is None else spans:
            if (text := self.cell(top, left)) and (top, left) not in shown:
                for r in range(top, min(last_row, bottom) + 1):
                    shown.update(((r, c), text) for c in range(left, min(last_column, right) + 1))
        return shown
