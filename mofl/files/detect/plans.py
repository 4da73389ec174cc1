"""Telling a floor plan from a chart: it holds marks, and each name once."""

from collections.abc import Sequence, Set

from mofl.files.cells.blocks import Block, Matrix
from mofl.files.cells.name_matching import key
from mofl.files.cells.plan_frames import AISLE, BLOCKED, FREE, MARKS, Rows, inside_frame
from mofl.files.cells.values import is_nothing, is_number
from mofl.files.cells.vocabulary import OWN_PLAN_TITLE, OWN_STOREY_TITLE, says_floor
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import Range

_SAMPLE = 200


def is_own_plan(sheet: Sheet) -> bool:
    return sheet.cell(0, 0) in (OWN_PLAN_TITLE, OWN_STOREY_TITLE)


class _Contents:
    def __init__(self, rows: Rows, departments: Set[str]) -> None:
        cells = [cell for _, row in inside_frame(rows) or rows for cell in row[:_SAMPLE]]
        cells = [each for each in cells if each == FREE or not is_nothing(each)]
        entries = [key(each) for each in cells if not MARKS.fullmatch(each.replace(" ", ""))]
        names = [each for each in entries if each in departments]
        self.cells, self.names, self.marks = len(cells), len(names), len(cells) - len(entries)
        columns = {c for _, row in rows for c, cell in enumerate(row[:_SAMPLE]) if cell and key(cell) in departments}
        self.is_spread = len(columns) > 1
        self.repeats = len(set(entries)) < len(entries)
        self.is_plausible = len(set(names)) > 0.7 * len(names) - 1 and not any(
            is_number(each) and each not in departments for each in entries
        )


def _rows(sheet: Sheet) -> Rows:
    return [(r, sheet.rows[r]) for r in sheet.filled[:_SAMPLE]]


def could_be_plan(sheet: Sheet, blocks: Sequence[Block]) -> bool:
    """For a sheet that the user calls a plan. One with free cells can look like a chart, but repeats no entry."""
    contents = _Contents(_rows(sheet), set())
    has_chart = any(isinstance(each, Matrix) and each.named for each in blocks)
    return not (has_chart and contents.repeats) or any(BLOCKED in row or AISLE in row for _, row in _rows(sheet))


def looks_like_plan(sheet: Sheet, departments: Set[str]) -> bool:
    found = _Contents(rows := _rows(sheet), departments)
    if not found.is_plausible:
        return False
    is_titled = says_floor(sheet.name or sheet.source) or any(says_floor(max(row)) for _, row in rows[:1])
    has_names = found.names > 1 and 2 * (found.names + found.marks) >= found.cells
    if is_titled:
        return bool(found.marks) or has_names
    is_grid = len(rows) > 1 and found.is_spread and not found.repeats
    return (found.marks > 1 and (has_names or 2 * found.marks >= found.cells)) or (
        is_grid and found.names + found.marks >= 0.9 * found.cells and found.names >= max(4, len(departments) / 2)
    )


def is_plan_block(sheet: Sheet, cells: Range, departments: Set[str]) -> bool:
    """Whether cells that stand beside other tables are a plan: all marks and names, with most departments once."""
    if min(cells.height, cells.width) < 2 or cells.height > _SAMPLE:
        return False
    found = _Contents(list(enumerate(sheet.window(cells.top, cells.left, cells.height, cells.width))), departments)
    return (
        found.is_spread
        and not found.repeats
        and found.names + found.marks == found.cells
        and found.names > max(2, len(departments) / 2)
    )
