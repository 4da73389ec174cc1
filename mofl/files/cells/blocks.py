"""The shapes that are found on a sheet, before their cells are read as numbers."""

import bisect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from mofl.files.cells.name_matching import key
from mofl.files.cells.vocabulary import is_total
from mofl.files.raw.sheets import Sheet, Where
from mofl.files.tables import SKIP, Range

_NAME_COLUMNS = ("from", "to", "pair", "step", "route", "order", "visit", "part", "department", "code", "status", SKIP)
Position = tuple[int, int]
"""A row and a column of a sheet."""


class LeftOut(str):
    """A note that the cells at some `positions` are not read. It is dropped if another table reads them."""

    positions: tuple[Position, ...]

    def __new__(cls, text: str, positions: Iterable[Position] = ()) -> "LeftOut":
        note = super().__new__(cls, text)
        note.positions = tuple(positions)
        return note


@dataclass(eq=False, kw_only=True)
class Block:
    """A rectangle of a sheet, bounds included.

    `fault` is the place and reason why it cannot be read, should it be needed. `doubt` is one that pointing at it
    overrules. `labelled` holds the values that mofl writes above its own charts.
    """

    sheet: Sheet
    top: int
    left: int
    bottom: int
    right: int
    titles: list[str] = field(default_factory=list)
    labelled: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    fault: tuple[Where, str] | None = None
    doubt: tuple[Where, str] | None = None

    @property
    def where(self) -> Where:
        return self.sheet.where(self.top, self.left)

    @property
    def range(self) -> Range:
        return Range(self.top, self.left, self.bottom, self.right)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.sheet.where()}: {text}")

    def note_left_out(self, text: str, positions: Iterable[Position]) -> None:
        self.notes.append(LeftOut(f"{self.sheet.where()}: {text}", positions))

    def fail(self, row: int, text: str) -> None:
        self.fault = self.fault or (self.sheet.where(row), text)

    def values(self) -> Iterator[str]:
        """The cells that should hold numbers."""
        return iter(())


@dataclass(eq=False, kw_only=True)
class Matrix(Block):
    """A chart with departments down the side and along the top.

    `lines` and `columns` are the sheet's row and column for each label. With no names in the file, `named`
    is false and the labels are 1, 2, 3… `codes` maps the numbers that stand beside names to those names.
    """

    row_labels: list[str]
    column_labels: list[str]
    cells: list[list[str]]
    lines: list[int]
    columns: list[int]
    corner: str = ""
    named: bool = True
    transposed: bool = False
    codes: dict[str, str] = field(default_factory=dict)

    def values(self) -> Iterator[str]:
        columns = [key(each) for each in self.column_labels]
        for label, row in zip(map(key, self.row_labels), self.cells, strict=True):
            yield from (cell for cell, column in zip(row, columns, strict=True) if cell and column != label)

    @property
    def entries(self) -> Range | None:
        """The cells inside the labels."""
        lines, columns = self.lines, self.columns
        return Range(lines[0], columns[0], lines[-1], columns[-1]) if lines and columns else None

    @property
    def shared_labels(self) -> set[str]:
        """The keys of the labels on both edges, other than totals."""
        shared = set(map(key, self.row_labels)) & set(map(key, self.column_labels))
        return {each for each in shared if not is_total(each)}

    def along_row(self, row: int) -> list[Position]:
        """The places in a row of the sheet that are level with the entries."""
        return [(row, column) for column in self.columns]

    def down_column(self, column: int) -> list[Position]:
        return [(row, column) for row in self.lines]

    def keep(self, rows: list[int], columns: list[int]) -> None:
        self.cells = [[self.cells[i][k] for k in columns] for i in rows]
        self.row_labels, self.lines = [self.row_labels[i] for i in rows], [self.lines[i] for i in rows]
        self.column_labels = [self.column_labels[k] for k in columns]
        self.columns = [self.columns[k] for k in columns]


@dataclass(eq=False, kw_only=True)
class ListBlock(Block):
    """Rows of like cells, whose columns have no meanings yet. Its records begin at row `first`, below any headings."""

    first: int

    @property
    def body(self) -> Range:
        return Range(self.first, self.left, self.bottom, self.right)


@dataclass(eq=False, kw_only=True)
class Records(Block):
    """A list whose columns have `meanings`. `lines` holds each record's row or, if it runs `across`, its column."""

    headings: list[str]
    meanings: tuple[str, ...]
    across: bool = False
    records: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    _lefts: dict[int, int] = field(default_factory=dict)

    def extend(self, other: "Records") -> None:
        """Take over the records of a list with the same columns."""
        self._lefts = self._lefts | {len(self.records) + at: other.left for at in range(len(other.records))}
        self.records, self.lines = self.records + other.records, self.lines + other.lines
        self.notes = self.notes + other.notes
        self.fault = self.fault or other.fault

    def column(self, meaning: str) -> int | None:
        return self.meanings.index(meaning) if meaning in self.meanings else None

    def all_columns(self, *meanings: str) -> list[int]:
        return [k for k, each in enumerate(self.meanings) if each in meanings]

    def heading(self, column: int) -> str:
        """What to call a column in a message."""
        return self.headings[column] or self.meanings[column].replace("_", " ")

    def position(self, record: int, column: int) -> Position:
        if self.across:
            return self.top + column, self.lines[record]
        return self.lines[record], self._lefts.get(record, self.left) + column

    def at(self, record: int, column: int) -> Where:
        return self.sheet.where(*self.position(record, column))

    def entry(self, record: int, column: int, owner: str) -> Where:
        """A cell for a message, as in "line 2: Volume of Shaft"."""
        return self.at(record, column).then(f"{self.heading(column)} of {owner}")

    def values(self) -> Iterator[str]:
        for k in set(range(len(self.meanings))) - set(self.all_columns(*_NAME_COLUMNS)):
            yield from (record[k] for record in self.records)


@dataclass(eq=False, kw_only=True)
class Plan(Block):
    """Cells that draw a floor. Where the plan is a `whole_sheet`, its edges are yet to be found."""

    whole_sheet: bool


class Scan:
    """A sheet from which blocks are taken one by one, so that no cell is read twice."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.rows = list(sheet.rows)
        self.blocks: list[Block] = []

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def span(self, row: int, left: int, right: int) -> list[str]:
        cells = self.rows[row][left : right + 1]
        return cells + [""] * (right + 1 - left - len(cells))

    def below(self, row: int, most: int) -> list[int]:
        """The next rows that hold, or held, something."""
        start = bisect.bisect_right(self.sheet.filled, row)
        return self.sheet.filled[start : start + most]

    def above(self, row: int) -> list[int]:
        """The nearest row above that holds, or held, something, if there is one."""
        end = bisect.bisect_left(self.sheet.filled, row)
        return self.sheet.filled[max(0, end - 1) : end]

    def take(self, block: Block) -> None:
        self.blocks.append(block)
        for r in range(block.top, min(block.bottom + 1, len(self.rows))):
            row = self.rows[r]
            rest = row[block.right + 1 :]
            if any(rest):
                self.rows[r] = row[: block.left] + [""] * (block.right + 1 - block.left) + rest
            elif row:
                self.rows[r] = row[: block.left]

    def runs(self, row: int) -> Iterator[tuple[int, int]]:
        """The first and last column of each stretch of filled cells. Cells may be taken meanwhile."""
        column = 0
        while column < len(self.rows[row]):
            first, cells = column, self.rows[row]
            while column < len(cells) and cells[column]:
                column += 1
            if column > first:
                yield first, column - 1
                if self.rows[row] is not cells:
                    column = first
            column += 1
