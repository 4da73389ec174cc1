"""A sheet: rows of cleaned text, whatever file they came from."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from mofl.model.checks import InputError

Span = tuple[tuple[int, int], tuple[int, int]]

UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula that was saved without its value."""
RESULT_MARKER = "mofl results (not read as input)"
"""A sheet whose cell A1 begins with this is skipped."""
NOTES_MARKER = "How to fill in this workbook"


class Stored(str):
    """A number that a workbook holds as a number, so that its point is a decimal point for certain."""

    __slots__ = ()


class CellError(InputError):
    """A refusal with the place that caused it. `row` and `column` count from 0, and `file` is "" where it has none.

    `reason` is the message without the pointing that ends it on the command line.
    """

    def __init__(self, message: str, file: str = "", sheet: str = "", row: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.reason, self.file, self.sheet, self.row, self.column = message, file, sheet, row, column


class Where(str):
    """A place in words, which keeps its file, sheet, row and column for a refusal."""

    cell: tuple[str, str, int, int]

    def __new__(cls, text: str, cell: tuple[str, str, int, int] = ("", "", 0, 0)) -> "Where":
        where = super().__new__(cls, text)
        where.cell = cell
        return where

    def then(self, text: str) -> "Where":
        """The same place, with words on what stands there."""
        return Where(f"{self}: {text}", self.cell)

    def error(self, text: str) -> CellError:
        return CellError(f"{self}: {text}", *self.cell)


def refusal(place: str, predicate: str) -> InputError:
    """An error whose subject is `place`, as in "cell B2: the area of Saw" and "is empty"."""
    message = f"{place} {predicate}"
    return CellError(message, *place.cell) if isinstance(place, Where) else InputError(message)


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:59] + "…"


@dataclass(eq=False)
class Sheet:
    """Rows and columns count from 0. In a text file, row r is line r + 1, and rows differ in length.

    `separator` is "" in a workbook, and " " where only white space parts the cells, so that an empty
    cell leaves no trace. `extent` is the rows and columns that a workbook says the sheet uses.
    `comments` holds a text file's comment lines by row. Those rows are empty, as are the lines over which a quoted
    cell is `continued`. Where the rows are not the file's lines, as in JSON,
    `place` words where a row and a column come from.
    """

    source: str
    name: str
    rows: list[list[str]]
    separator: str = ""
    merged: list[Span] = field(default_factory=list)
    extent: tuple[int, int] = (0, 0)
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    comments: dict[int, str] = field(default_factory=dict)
    continued: frozenset[int] = frozenset()
    place: Callable[[int, int | None], str] | None = None

    @property
    def height(self) -> int:
        return len(self.rows)

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def span(self, row: int, left: int, right: int) -> list[str]:
        """The cells of one row from `left` to `right`, both included."""
        cells = self.rows[row][left : right + 1] if 0 <= row < len(self.rows) else []
        return cells + [""] * (right + 1 - left - len(cells))

    def window(self, top: int, left: int, rows: int, columns: int) -> list[list[str]]:
        """A rectangle of cells to show. Those past the sheet's edge are empty."""
        return [self.span(r, left, left + columns - 1) for r in range(top, top + rows)]

    @cached_property
    def filled(self) -> list[int]:
        """The rows that hold something."""
        return [r for r, row in enumerate(self.rows) if any(row)]

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def where(self, row: int | None = None, column: int | None = None) -> Where:
        """The place as the user's own program shows it."""
        text = self.source if self.separator else f'{self.source}, sheet "{self.name}"'
        if self.place:
            text += f', "{self.name}"' if self.name else ""
            text += "" if row is None else self.place(row, column)
        elif row is not None and self.separator:
            text += f", line {row + 1}"
        elif row is not None:
            text += f", row {row + 1}" if column is None else f", cell {column_letters(column)}{row + 1}"
        return Where(text, (self.source, self.name, row or 0, column or 0))

    def cropped(self, top: int, left: int, bottom: int, right: int) -> "Sheet":
        """This sheet with everything outside a rectangle emptied. Cells keep their addresses."""
        rows = [[""] * left + row[left : right + 1] if row else row for row in self.rows[top : bottom + 1]]
        return replace(self, rows=[[]] * min(top, self.height) + rows)

    def merged_copies(self, bottom: int, right: int, spans: list[Span] | None = None) -> dict[tuple[int, int], str]:
        """What each merged cell shows, or each of `spans`, up to a row and a column."""
        shown: dict[tuple[int, int], str] = {}
        for (top, left), (last_row, last_column) in self.merged if spans is None else spans:
            if (text := self.cell(top, left)) and (top, left) not in shown:
                for r in range(top, min(last_row, bottom) + 1):
                    shown.update(((r, c), text) for c in range(left, min(last_column, right) + 1))
        return shown
