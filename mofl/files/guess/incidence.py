"""Knowing a machine–part incidence matrix, which gives no flows but looks as if it might."""

from mofl.files.cells.blocks import Block
from mofl.files.cells.values import is_zero
from mofl.files.guess.books import Book
from mofl.files.raw.sheets import CellError

_MARKS = {"1", "x", "X", "✓", "✔", "•", "*"}
_SAMPLE = 60
_LEAST_SIDE = 3


def _is_incidence_matrix(block: Block) -> bool:
    """Whether the cells inside the labels each hold one and the same mark, or nothing."""
    height, width = block.range.height, block.range.width
    rows = block.sheet.window(block.top + 1, block.left + 1, min(_SAMPLE, height - 1), min(_SAMPLE, width - 1))
    rows = [row for row in rows if any(row)]
    marks = {cell for row in rows for cell in row if not is_zero(cell)}
    has_gaps = any(is_zero(cell) for row in rows for cell in row)
    return min(len(rows), width - 1) >= _LEAST_SIDE and len(marks) == 1 and marks <= _MARKS and has_gaps


class IncidenceMatrixError(CellError):
    """No pointing can make flows of such a table."""


def refusal_of(block: Block) -> IncidenceMatrixError | None:
    if not _is_incidence_matrix(block):
        return None
    message = (
        f"{block.where}: the cells {block.range} look like a machine–part incidence matrix. It says which machines a "
        "part visits, but not in what order, so it gives no flows. Replace each mark with the number of that step "
        "(1, 2, 3…), or bring the parts' routings."
    )
    return IncidenceMatrixError(message, *block.where.cell)


def incidence_refusal(book: Book) -> IncidenceMatrixError | None:
    return next(filter(None, (refusal_of(block) for blocks in book.blocks.values() for block in blocks)), None)
