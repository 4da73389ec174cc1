"""Floor plans: `#` blocked, `=` aisle, `.` or empty free, and a name where that department stands today."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from mofl.files.blocks import Matrix, Plan, Scan, Table, key
from mofl.files.cell_values import is_nothing, is_whole
from mofl.files.names import near_miss, numbered
from mofl.files.sheets import shortened
from mofl.files.vocabulary import OWN_PLAN_TITLE, says_floor
from mofl.model.checks import MAX_CELLS, InputError
from mofl.model.geometry import Cell

BLOCKED, AISLE, FREE = "#", "=", "."
_PICTURE = re.compile(r"[#=.]+")
_Rows = list[tuple[int, list[str]]]
"""Rows of cells, each with its row in the sheet."""


@dataclass
class FloorPlan:
    """`open_ended` is true where empty rows and columns at the far edges would have left no trace."""

    rows: int
    columns: int
    open_ended: bool
    blocked: list[Cell] = field(default_factory=list)
    aisles: list[Cell] = field(default_factory=list)
    today: dict[str, Cell] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def find_plan(scan: Scan, labels: set[str], sure: bool) -> Plan | None:
    """The sheet as a plan, if it looks like one. With `sure`, the user has said that it is one."""
    sheet = scan.sheet
    has_chart = any(
        isinstance(each, Table) or (isinstance(each, Matrix) and not _is_framed(each)) for each in scan.blocks
    )
    all_unnamed = all(isinstance(each, Matrix) and not each.named for each in scan.blocks)
    if sheet.cell(0, 0) == OWN_PLAN_TITLE:
        sure = True
    elif has_chart and not (sure and (all_unnamed or _could_be_plan(scan))):
        return None
    width = max(map(len, sheet.rows), default=1)
    plan = Plan(
        sheet=sheet, top=0, left=0, bottom=min(len(sheet.rows), 2 * MAX_CELLS) - 1, right=min(width, 2 * MAX_CELLS) - 1
    )
    if sure:
        return plan
    cells = [cell for r in sheet.filled[:200] for cell in sheet.rows[r][:200] if cell]
    marks = sum(bool(_PICTURE.fullmatch(each.replace(" ", ""))) for each in cells)
    names = [key(each) for each in cells if key(each) in labels]
    titled = says_floor(sheet.name or sheet.source) or any(map(says_floor, cells[:1]))
    framed = any(_frame(list(enumerate(sheet.rows[:50]))))
    if titled and (marks or (len(names) > 1 and 2 * len(names) >= len(cells))):
        return plan
    if not scan.blocks and (marks > 1 or (titled and not labels and len(sheet.filled) > 1 and sheet.separator)):
        return (
            plan
            if all(len(each) <= 60 for each in cells[1:]) and (framed or marks >= len(cells) / 10 or titled)
            else None
        )
    return None


def _could_be_plan(scan: Scan) -> bool:
    """A plan with free cells can look like a chart with names on one edge. Only a chart repeats an entry."""
    if any(isinstance(each, Table) for each in scan.blocks):
        return False
    cells = [key(cell) for r in scan.sheet.filled for cell in scan.sheet.rows[r] if not is_nothing(cell)]
    entries = [each for each in cells if each not in (BLOCKED, AISLE)]
    return len(set(entries)) == len(entries)


def _is_framed(matrix: Matrix) -> bool:
    """A plan with its rows and columns numbered looks like a chart of the departments 1, 2, 3…"""
    marked = any(cell in (BLOCKED, AISLE, FREE) for row in matrix.cells for cell in row)
    return (
        (marked or says_floor(matrix.sheet.name))
        and (
            not matrix.named
            or says_floor(matrix.sheet.name)
            or any(BLOCKED in row or AISLE in row for row in matrix.cells)
        )
        and all(map(is_whole, matrix.row_labels))
    )


def _frame(rows: _Rows) -> _Rows:
    """The cells inside numbered edges, if the plan has those."""
    for at, (_, heading) in enumerate(rows[:20]):
        if "1" in heading[1:]:
            left = heading.index("1", 1)
            numbers = list(filter(None, heading[left:]))
            body = [(r, row) for r, row in rows[at + 1 :] if any(row[left - 1 : left])]
            sides = [row[left - 1] for _, row in body]
            count = sum(a == b for a, b in zip(sides, numbered(len(sides)), strict=True))
            if numbers == numbered(len(numbers)) and count and sides[:count] == numbered(count):
                # Cells typed just beyond the numbers belong to the plan too.
                last = body[count - 1][0]
                inside = [(r, row[left:]) for r, row in rows[at + 1 :] if r <= last or any(row[left:])]
                width = max(
                    len(numbers), *(c + 1 for _, row in inside for c, cell in enumerate([FREE, *row[1:]]) if cell)
                )
                return [(r, (row + [""] * width)[:width]) for r, row in inside]
    return []


def _split(line: str, is_known: Callable[[str], bool]) -> list[str]:
    """A line of a plan that was typed with spaces between the cells, or with nothing between the marks."""
    if is_known(line) or says_floor(line):
        return [line]
    cells, words = [], line.split()
    while words:
        length = next((n for n in range(min(6, len(words)), 1, -1) if is_known(" ".join(words[:n]))), 1)
        cell, words = " ".join(words[:length]), words[length:]
        cells += list(cell) if _PICTURE.fullmatch(cell) and len(line.split()) == 1 else [cell]
    return cells


def _without_remarks(rows: _Rows, plan: Plan, is_remark: Callable[[list[str]], bool]) -> _Rows:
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


def _extent(rows: _Rows, plan: Plan) -> _Rows:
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
        raise InputError(
            f"{plan.sheet.where()}: the plan has {len(rows):,} rows of {width:,} cells, and the limit is "
            f"{MAX_CELLS:,} cells. Use fewer, larger cells, and start the plan in the first cell."
        )
    rows = [(r, (row + [""] * width)[:width]) for r, row in rows]
    edges = (
        [rows[0][1], rows[-1][1], [row[0] for _, row in rows], [row[-1] for _, row in rows]] if rows and width else []
    )
    if not all(map(any, edges)):
        plan.note(f"the empty cells at the edge count as free floor, which makes the plan {len(rows)}×{width}.")
    return rows


def read_plan(block: Plan, departments: Sequence[str], codes: dict[str, str], may_add: bool) -> FloorPlan:
    """`codes` are other labels for the departments. With `may_add`, a new name is a new department."""
    plan, sheet = Plan(sheet=block.sheet, top=0, left=0, bottom=0, right=0), block.sheet
    known = codes | {key(each): each for each in departments}

    def is_remark(row: list[str]) -> bool:
        filled = [each for each in row if each]
        if any(key(each) in known or _PICTURE.fullmatch(each) or near_miss(each, departments) for each in filled[:50]):
            return False
        return any(says_floor(each) or len(each.split()) > 2 or ":" in each for each in filled[:50]) or (
            len(filled) == 1 and not may_add and (" " in filled[0] or len(row) == 1 < block.right + 1)
        )

    rows = [(r, list(row)) for r, row in enumerate(sheet.rows[: max([0, *sheet.filled[-1:]]) + 2 * MAX_CELLS])]
    if len(sheet.filled) > 2 * MAX_CELLS:
        raise InputError(f"{sheet.where()} has too many rows for a floor plan. The limit is {MAX_CELLS:,} cells.")
    for (r, c), text in sheet.merged_copies(len(rows) - 1, block.right).items():
        if (text in (BLOCKED, AISLE) or key(text) in known) and c < len(rows[r][1]):
            rows[r][1][c] = text
    if sheet.separator == "\n":
        rows = [(r, _split(row[0][:5000], lambda each: key(each) in known) if row else []) for r, row in rows]
    if not sheet.separator:
        rows += [(r, []) for r in range(len(rows), min(sheet.extent[0], len(rows) + 2 * MAX_CELLS))]
    elif any(len(row) > 1 for _, row in rows):
        rows = [(r, row) for r, row in rows if len(row) > 1 or any(row)]  # a line with no separators is no row
    framed = _frame(rows)
    rows = (
        _without_remarks(framed, plan, is_remark) if framed else _extent(_without_remarks(rows, plan, is_remark), plan)
    )
    if not rows:
        raise InputError(f"{sheet.where()} holds no floor plan. Type a name, #, = or . in each cell.")
    found = FloorPlan(len(rows), len(rows[0][1]), not (sheet.separator or framed), notes=plan.notes)
    for row, (line, cells) in enumerate(rows, 1):
        for column, cell in enumerate(cells, 1):
            if cell in (BLOCKED, AISLE):
                (found.blocked if cell == BLOCKED else found.aisles).append((row, column))
            elif cell != FREE and (key(cell) in known or not is_nothing(cell)):
                _place(found, cell, (row, column), known, may_add, sheet.where(line))
    return found


def _place(plan: FloorPlan, text: str, cell: Cell, known: dict[str, str], may_add: bool, where: str) -> None:
    name = known.get(key(text)) or known.get(key(text.strip('"')))
    if name is None:
        match = near_miss(text, [each for each in known.values() if each not in plan.today])
        if match or not may_add:
            remedy = (
                f'Did you mean "{match}"?' if match else "Type # for a blocked cell, = for an aisle, . for a free one."
            )
            raise InputError(
                f'{where}: the plan has "{shortened(text)}", which is no department in the charts. {remedy}'
            )
        name = known[key(text)] = text
    if name in plan.today:
        row, column = plan.today[name]
        raise InputError(
            f'{where}: "{name}" stands twice in the plan, at row {row}, column {column} and at row {cell[0]}, '
            f"column {cell[1]}. Give each department one cell, or give areas for departments of unequal size."
        )
    plan.today[name] = cell
