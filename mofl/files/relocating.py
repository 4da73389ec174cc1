"""Finding a remembered table again in a later export, where it may have moved, grown or shrunk."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import Any

from mofl.files.cells.blocks import Block, ListBlock, Matrix
from mofl.files.cells.values import is_number
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import SKIP, Range, Table
from mofl.model.checks import name_key

_MOST_HEADINGS = 60
_LONGEST_LABEL = 60
_MOST_LEFT_OUT = 20
_SEARCHED_ROWS = 2000
_SEARCHED_COLUMNS = 2000

Landmarks = dict[str, Any]
"""What a table is found by, as JSON.

`headings` are its words along the top. It ends `rows_after` rows before the end of stretch number `block` of filled
rows. If it lay within a detected block, `left_out` has the words in that block's rows below it, and the number of
that block's columns to its right. Otherwise `left_out` is None, and choices saved by version 1.1 lack it.
"""


def _heading_row(table: Table) -> int:
    return table.cells.top - (bool(table.columns) and not table.across)


def _labels(cells: Sequence[str]) -> list[str]:
    """The words in some cells, which stay the same when the numbers change."""
    return ["" if is_number(cell) else name_key(cell)[:_LONGEST_LABEL] for cell in cells[:_MOST_HEADINGS]]


def _row_labels(sheet: Sheet, row: int, cells: Range) -> list[str]:
    """The first words in a row of a table."""
    return [label for label in _labels(sheet.span(row, cells.left, cells.right)) if label][:2]


def _filled_rows(sheet: Sheet, cells: Range) -> list[int]:
    top, left, bottom, right = cells
    return [row for row in sheet.filled if top <= row <= bottom and any(sheet.rows[row][left : right + 1])]


def _stretch_ends(sheet: Sheet, cells: Range) -> list[int]:
    """The last row of each stretch of filled rows, from the top of `cells` to the end of the sheet."""
    rows = _filled_rows(sheet, cells._replace(bottom=sheet.height))
    return [row for row, following in zip(rows, [*rows[1:], -1], strict=False) if following != row + 1]


def _block_at(blocks: Sequence[Block], table: Table) -> Block | None:
    """The detected list or chart in which a table begins."""
    if table.across or table.role == "floor":
        return None
    first_row, shape = table.cells._replace(bottom=table.cells.top), ListBlock if table.columns else Matrix
    return next((block for block in blocks if isinstance(block, shape) and block.range.overlaps(first_row)), None)


def _left_out(sheet: Sheet, block: Block | None, cells: Range) -> dict[str, Any] | None:
    if not block or _filled_rows(sheet, cells._replace(top=block.bottom + 1)):
        return None
    below = _filled_rows(sheet, cells._replace(top=cells.bottom + 1, bottom=block.bottom))
    labels = [_row_labels(sheet, row, cells) for row in below[: _MOST_LEFT_OUT + 1]]
    if len(labels) > _MOST_LEFT_OUT or (isinstance(block, Matrix) and not all(labels)):
        return None
    return {"rows": labels, "columns": block.right - cells.right}


def landmarks(sheet: Sheet, blocks: Sequence[Block], table: Table) -> Landmarks:
    cells = table.cells
    headings = _labels(sheet.span(_heading_row(table), cells.left, cells.right))
    ends = _stretch_ends(sheet, cells) or [cells.bottom]
    stretch = next((at for at, end in enumerate(ends) if end >= cells.bottom), len(ends) - 1)
    is_last_of_several = len(ends) > 1 and stretch == len(ends) - 1
    return {
        "headings": headings if sum(map(bool, headings)) > 1 and table.role != "floor" else [],
        "block": -1 if is_last_of_several else stretch,
        "rows_after": ends[stretch] - cells.bottom,
        "left_out": _left_out(sheet, _block_at(blocks, table), cells),
    }


# Where it begins


def _heading_places(sheet: Sheet, headings: list[str]) -> Iterator[tuple[int, list[int | None]]]:
    """Each row that holds all the headings, or at least two and two thirds of them, with the column of each."""
    wanted = set(headings) - {""}
    for row in sheet.filled[:_SEARCHED_ROWS]:
        cells = [cell.casefold()[:_LONGEST_LABEL] for cell in sheet.rows[row][:_SEARCHED_COLUMNS]]
        if len(wanted.intersection(cells)) >= min(len(wanted), max(2, 2 * len(wanted) / 3)):
            yield row, [cells.index(heading) if heading and heading in cells else None for heading in headings]


def _with_columns_moved(table: Table, found: list[int | None], shift: int) -> Table | None:
    """A list whose columns were inserted or exchanged. One whose heading is not `found` moves by `shift`."""
    positions = dict(enumerate(found))
    meanings = {
        table.cells.left + k + shift if (column := positions.get(k)) is None else column: meaning
        for k, meaning in enumerate(table.columns)
        if meaning != SKIP
    }
    if len(meanings) < len(table.columns) - table.columns.count(SKIP) or min(meanings) < 0:
        return None
    left, right = min(meanings), max(meanings)
    columns = tuple(meanings.get(column, SKIP) for column in range(left, right + 1))
    return replace(table, cells=table.cells._replace(left=left, right=right), columns=columns)


def moved(sheet: Sheet, table: Table, headings: list[str]) -> Table | None:
    """The table with its top left corner where its headings now stand. Its bottom is not yet right."""
    (top, left, bottom, right), old_row = table.cells, _heading_row(table)
    if not (places := list(_heading_places(sheet, headings))):
        return None
    row, found = min(places, key=lambda place: (place[1].count(None), abs(place[0] - old_row)))
    table = replace(table, cells=Range(top + row - old_row, left, bottom + row - old_row, right))
    in_place = [cell.casefold()[:_LONGEST_LABEL] for cell in sheet.span(row, left, left + len(headings) - 1)]
    if all(heading in ("", cell) for heading, cell in zip(headings, in_place, strict=True)):
        return table
    shifts = [column - k - left for k, column in enumerate(found) if column is not None]
    if table.columns and not table.across and len(set(shifts)) > 1:
        return _with_columns_moved(table, found, shifts[0])
    shift = min(shifts, key=abs)
    return replace(table, cells=table.cells._replace(left=max(0, left + shift), right=right + shift))


# Where it ends


def _by_stretches(sheet: Sheet, table: Table, saved: Landmarks) -> Range | None:
    """The cells of a table that ends as far from an empty row as it did."""
    top, left, bottom, right = table.cells
    if not (ends := _stretch_ends(sheet, table.cells)):
        return None
    if table.across:
        while any(sheet.cell(row, right + 1) for row in range(top, bottom + 1)):
            right += 1
    elif table.role != "floor":
        last = max(top, ends[min(int(saved["block"]), len(ends) - 1)] - int(saved["rows_after"]))
        bottom, right = last, right if table.columns else max(left, right + last - bottom)
    return Range(top, left, bottom, right)


def _rows_to_cut(sheet: Sheet, cells: Range, rows: list[int], saved: Landmarks, known: Set[str]) -> int:
    """How many of a block's last `rows` are ones that the user left out before, such as a total under another name.

    Such a row has the words that it had. Or else it is in the same place, and names no known department.
    """
    left_out = saved.get("left_out")
    if left_out:
        labels, most = left_out["rows"], len(left_out["rows"])
    else:  # all that is known is how many rows followed the table, inside the block or not
        end = next(end for end in _stretch_ends(sheet, cells) if end >= rows[-1])
        labels, most = [], int(saved["rows_after"]) - (end - rows[-1])
    count = 0
    while count < min(most, len(rows) - 1):
        own = _row_labels(sheet, rows[-1 - count], cells)
        is_full = all(sheet.span(rows[-1 - count], cells.left, cells.right))
        if own not in labels and (not known.isdisjoint(own) or (left_out and is_full)):
            break
        count += 1
    return count


def _within_block(sheet: Sheet, table: Table, block: Block, saved: Landmarks, known: Set[str]) -> Range | None:
    """The cells of a table that ends where its block does, less what the user left out of that."""
    cells = table.cells._replace(bottom=block.bottom)
    if not (rows := _filled_rows(sheet, cells)):
        return None
    cut = _rows_to_cut(sheet, cells, rows, saved, known)
    cells = cells._replace(bottom=rows[-1 - cut] if cut else block.bottom)
    if table.columns:
        return cells
    columns_left_out = int(saved["left_out"]["columns"]) if saved.get("left_out") else cut
    return cells._replace(right=max(cells.left, block.right - columns_left_out))


def _lay_within_block(table: Table, saved: Landmarks) -> bool:
    """Where that was not saved, it is taken to hold of any chart, and of a list with no empty row in it."""
    if "left_out" in saved:
        return saved["left_out"] is not None
    return not table.columns or saved["block"] == 0


def resized(sheet: Sheet, blocks: Sequence[Block], table: Table, saved: Landmarks, known: Set[str]) -> Table | None:
    """The table with the rows, and for a chart the columns, that it has gained or lost.

    `known` are the keys of the open problem's departments.
    """
    block = _block_at(blocks, table)
    if block and _lay_within_block(table, saved):
        cells = _within_block(sheet, table, block, saved, known)
    else:
        cells = _by_stretches(sheet, table, saved)
        if cells and block and table.columns and not saved["rows_after"]:  # a new empty row must not cut it short
            cells = cells._replace(bottom=max(cells.bottom, block.bottom))
    return replace(table, cells=cells) if cells else None
