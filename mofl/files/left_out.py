"""Whether the cells that one table leaves out are read by another, as a column of areas beside a chart is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from mofl.files.cells.blocks import Block, LeftOut, Matrix, Position, Records
from mofl.files.cells.name_matching import key
from mofl.files.tables import SKIP


class _Crossing(NamedTuple):
    """The cells where some rows of a sheet cross some of its columns."""

    rows: set[int]
    columns: set[int]

    def holds(self, position: Position) -> bool:
        row, column = position
        return row in self.rows and column in self.columns


def _holds_row_label(matrix: Matrix, column: int) -> bool:
    """Whether a column has the last row's name, perhaps after a number, or the code for it."""
    text = key(matrix.sheet.cell(matrix.lines[-1], column))
    return text.endswith(key(matrix.row_labels[-1])) or text in matrix.codes


def _read_by_chart(matrix: Matrix) -> Iterator[_Crossing]:
    yield _Crossing(set(matrix.lines), set(matrix.columns))
    if matrix.named and matrix.entries:
        before_entries = range(matrix.left, matrix.columns[0])
        yield _Crossing(set(matrix.lines), {column for column in before_entries if _holds_row_label(matrix, column)})
        yield _Crossing({matrix.top}, set(matrix.columns))


def _read_by_list(records: Records) -> Iterator[_Crossing]:
    read = [column for column, meaning in enumerate(records.meanings) if meaning != SKIP]
    if records.across:
        yield _Crossing({records.top + column for column in read}, set(records.lines))
        return
    rows_by_left: dict[int, set[int]] = defaultdict(set)  # lists that are read as one may stand side by side
    for record in range(len(records.records)):
        row, left = records.position(record, 0)
        rows_by_left[left].add(row)
    for left, rows in rows_by_left.items():
        yield _Crossing(rows, {left + column for column in read})


class OtherTables:
    """The charts and lists that share a sheet with one block."""

    def __init__(self, block: Block, blocks: Sequence[Block]) -> None:
        self._sheet = block.sheet
        self._others = [other for other in blocks if other is not block and other.sheet is block.sheet]

    @cached_property
    def _read(self) -> list[_Crossing]:
        crossings: list[_Crossing] = []
        for block in self._others:
            if isinstance(block, Matrix):
                crossings += _read_by_chart(block)
            elif isinstance(block, Records):
                crossings += _read_by_list(block)
        return crossings

    def read(self, positions: Iterable[Position]) -> bool:
        """Whether they read most of these cells that are filled. A heading or a total among them may go unread."""
        filled = [position for position in positions if self._sheet.cell(*position)]
        count = sum(any(crossing.holds(position) for crossing in self._read) for position in filled)
        return 2 * count > len(filled)


def block_notes(blocks: Sequence[Block]) -> Iterator[str]:
    """The notes of the tables that are read, but for those that leave out what another of them reads."""
    for block in blocks:
        others = OtherTables(block, blocks)
        for note in block.notes:
            if not (isinstance(note, LeftOut) and others.read(note.positions)):
                yield str(note)
