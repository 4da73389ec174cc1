"""Floor plans: `#` blocked, `=` aisle, `^` lift, `.` or empty free, and a name where that department stands today."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from mofl.files.cells.blocks import Plan
from mofl.files.cells.name_matching import UnmatchedNameError, key, near_miss, suggestion
from mofl.files.cells.plan_frames import AISLE, BLOCKED, FREE, LIFT, MARKS, Rows, inside_frame
from mofl.files.cells.values import is_nothing
from mofl.files.cells.vocabulary import OWN_STOREY_TITLE, says_floor
from mofl.files.raw.sheets import Sheet, Where, shortened
from mofl.model.checks import MAX_CELLS
from mofl.model.geometry import Cell


@dataclass
class FloorPlan:
    """`open_ended` is true where empty rows and columns at the far edges would have left no trace."""

    rows: int
    columns: int
    open_ended: bool
    blocked: list[Cell] = field(default_factory=list)
    aisles: list[Cell] = field(default_factory=list)
    lifts: list[Cell] = field(default_factory=list)
    today: dict[str, Cell] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _split(line: str, is_known: Callable[[str], bool]) -> list[str]:
    """A line of a plan that was typed with spaces between the cells, or with nothing between the marks."""
    if is_known(line) or says_floor(line):
        return [line]
    cells, words = [], line.split()
    while words:
        length = next((n for n in range(min(6, len(words)), 1, -1) if is_known(" ".join(words[:n]))), 1)
        cell, words = " ".join(words[:length]), words[length:]
        cells += list(cell) if MARKS.fullmatch(cell) and len(line.split()) == 1 else [cell]
    return cells


def _without_remarks(rows: Rows, plan: Plan, is_remark: Callable[[list[str]], bool]) -> Rows:
    """Drop titles and footnotes, with the empty rows that set them off."""
    for _ in ("top", "bottom"):
        while (first := next((i for i, (_, row) in enumerate(rows) if any(row)), None)) is not None:
            line, row = rows[first]
            if not is_remark(row):
                break
            plan.note(f'"{shortened(max(row, key=len))}" in row {line + 1} was taken for a remark, not a department.')
            rest = rows[first + 1 :]
            rows = rest[next((i for i, (_, row) in enumerate(rest) if any(row)), 0) :]
        rows = rows[::-1]
    return rows


def _has_empty_edge(rows: list[list[str]]) -> bool:
    if not rows or not rows[0]:
        return False
    edges = rows[0], rows[-1], [row[0] for row in rows], [row[-1] for row in rows]
    return not all(map(any, edges))


def _within_edges(rows: Rows, plan: Plan) -> Rows:
    """Empty edges are free cells, unless there are so many that a spreadsheet must have added them."""
    used = [i for i, (_, row) in enumerate(rows) if any(row)]
    width = max([plan.sheet.extent[1], *(len(row) for _, row in rows)])
    if used:
        spare = len(rows) - 1 - used[-1]
        if spare > max(3, used[-1] + 1):
            plan.note(f"the {spare:,} empty rows below the plan were left out. Type . in cells that are free.")
            rows = rows[: used[-1] + 1]
        reach = max(c for _, row in rows for c, cell in enumerate(row) if cell) + 1
        if width - reach > max(3, reach):
            plan.note(f"the {width - reach:,} empty columns beside the plan were left out. Type . in free cells.")
            width = reach
    if len(rows) * width > MAX_CELLS:
        raise plan.where.error(
            f"the plan has {len(rows):,} rows of {width:,} cells, and the limit is "
            f"{MAX_CELLS:,} cells. Use fewer, larger cells, and start the plan in the first cell."
        )
    rows = [(r, (row + [""] * width)[:width]) for r, row in rows]
    if _has_empty_edge([row for _, row in rows]):
        plan.note(f"the empty cells at the edge count as free floor, which makes the plan {len(rows)}×{width}.")
    return rows


def _has_too_many_cells(plan: Plan) -> bool:
    """A generous limit, since titles and a frame are yet to be dropped."""
    if plan.whole_sheet:
        return len(plan.sheet.filled) > 2 * MAX_CELLS
    return plan.range.height * plan.range.width > 4 * MAX_CELLS


def _written_rows(plan: Plan, known: dict[str, str]) -> dict[int, list[str]]:
    """The cells of each row of the sheet, with a merged mark or name in every cell that it covers."""
    sheet, (top, left, bottom, right) = plan.sheet, plan.range
    if plan.whole_sheet:
        bottom = min(sheet.height - 1, max([0, *sheet.filled[-1:]]) + 2 * MAX_CELLS)
        rows = {line: list(sheet.rows[line]) for line in range(top, bottom + 1)}
    else:
        rows = {line: sheet.span(line, left, right) for line in range(top, bottom + 1)}
    for (line, column), text in sheet.merged_copies(bottom, min(right, left + 2 * MAX_CELLS)).items():
        is_mark_or_name = text in (BLOCKED, AISLE, LIFT) or key(text) in known
        if is_mark_or_name and 0 <= column - left < len(rows.get(line, ())):
            rows[line][column - left] = text
    return rows


def _with_true_empty_rows(rows: dict[int, list[str]], sheet: Sheet) -> dict[int, list[str]]:
    """A workbook has empty rows as far as it says it reaches. Among lines with separators, a blank one is no row."""
    if not sheet.separator:
        return rows | {line: [] for line in range(len(rows), min(sheet.extent[0], len(rows) + 2 * MAX_CELLS))}
    if any(len(row) > 1 for row in rows.values()):
        return {line: row for line, row in rows.items() if len(row) > 1 or any(row)}
    return rows


def _sheet_rows(plan: Plan, known: dict[str, str]) -> Rows:
    """The cells of a plan, with merged ones filled in and lines of text split."""
    if _has_too_many_cells(plan):
        raise plan.where.error(f"there are too many cells for a floor plan. The limit is {MAX_CELLS:,}.")
    rows = _written_rows(plan, known)
    if plan.sheet.separator == "\n":
        for line, row in rows.items():
            rows[line] = _split(row[0][:5000], lambda text: key(text) in known) if row else []
    if plan.whole_sheet:
        rows = _with_true_empty_rows(rows, plan.sheet)
    return list(rows.items())


def plan_rows(plan: Plan, departments: Sequence[str], known: dict[str, str], may_add: bool) -> tuple[Rows, bool]:
    """The cells of the floor alone, and whether its edges are certain."""

    def is_remark(row: list[str]) -> bool:
        filled = [each for each in row if each]
        if any(key(each) in known or MARKS.fullmatch(each) or near_miss(each, departments) for each in filled[:50]):
            return False
        return any(says_floor(each) or len(each.split()) > 2 or ":" in each for each in filled[:50]) or (
            len(filled) == 1 and not may_add and (" " in filled[0] or len(row) == 1 < plan.right + 1)
        )

    rows = _sheet_rows(plan, known)
    if framed := inside_frame(rows):
        return _without_remarks(framed, plan, is_remark), True
    if plan.whole_sheet:
        return _within_edges(_without_remarks(rows, plan, is_remark), plan), False
    width = max(len(row) for _, row in rows)
    return [(r, row + [""] * (width - len(row))) for r, row in rows], True


def read_plan(block: Plan, departments: Sequence[str], aliases: dict[str, str], may_add: bool) -> FloorPlan:
    """`aliases` are other labels for the departments, by key. With `may_add`, a new name is a new department."""
    plan, sheet = replace(block, notes=[]), block.sheet
    known = aliases | {key(each): each for each in departments}
    rows, has_edges = plan_rows(plan, departments, known, may_add)
    if not rows:
        raise plan.where.error("there is no floor plan here. Type a name, #, = or . in each cell.")
    found = FloorPlan(len(rows), len(rows[0][1]), not (sheet.separator or has_edges), notes=plan.notes)
    marked = {BLOCKED: found.blocked, AISLE: found.aisles}
    if LIFT not in known or sheet.cell(0, 0) == OWN_STOREY_TITLE:
        marked[LIFT] = found.lifts
    for row, (line, cells) in enumerate(rows, 1):
        for column, cell in enumerate(cells, 1):
            if cell in marked:
                marked[cell].append((row, column))
            elif cell != FREE and (key(cell) in known or not is_nothing(cell)):
                written = sheet.rows[line][plan.left :]
                where = sheet.where(line, plan.left + (written.index(cell) if cell in written else 0))
                _place(found, cell, (row, column), known, may_add, where)
    return found


def _place(plan: FloorPlan, text: str, cell: Cell, known: dict[str, str], may_add: bool, where: Where) -> None:
    name = known.get(key(text)) or known.get(key(text.strip('"')))
    if name is None:
        match = suggestion(text, [each for each in dict.fromkeys(known.values()) if each not in plan.today])
        cause = f'the plan has "{shortened(text)}", which is no department in the charts.'
        if match:
            remedy = f'Did you mean "{match}"? Correct it, or match the two: --match "{text}={match}"'
            raise UnmatchedNameError(f"{where}: {cause} {remedy}", *where.cell)
        if not may_add:
            raise where.error(f"{cause} Type # for a blocked cell, = for an aisle, ^ for a lift, . for a free one.")
        name = known[key(text)] = text
    if name in plan.today:
        row, column = plan.today[name]
        raise where.error(
            f'"{name}" stands twice in the plan, at row {row}, column {column} and at row {cell[0]}, '
            f"column {cell[1]}. Give each department one cell, or give areas for departments of unequal size."
        )
    plan.today[name] = cell
