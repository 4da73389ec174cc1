"""The records of a list as its reader sees them: without remarks and totals, and with merged cells filled in."""

import math
import re
from collections.abc import Sequence

from mofl.files.cells.blocks import Records
from mofl.files.cells.headings import SAMPLE_ROWS, filled_count, has_known_headings, is_heading
from mofl.files.cells.name_matching import is_sequence
from mofl.files.cells.values import is_nothing, is_number, is_prose, is_whole, likely_value
from mofl.files.cells.vocabulary import is_subtotal
from mofl.files.cells.words import words
from mofl.files.raw.sheets import Sheet, shortened
from mofl.files.raw.sources import MAX_LIST_ROWS
from mofl.files.tables import CHART_ROLES, RATED_PAIRS, SKIP, Range, Table

_DITTO = {'"', "''", "〃", "”", "″", "ditto", "Ditto"}
_REMARKS = ("note", "remark", "comment")
_SEPARATOR = re.compile("[-–>→,;]")
_MOST_NOTES = 5
_HEADING_DISTANCE = 3
_Line = tuple[int, list[str]]
"""A record's row or column in the sheet, and its cells."""


def numbers_the_steps(cells: Sequence[str]) -> bool:
    """A second row of headings, with 1, 2, 3… under Route."""
    filled = [each for each in cells if each]
    return len(filled) > 1 and not cells[0] and filled[0] == "1" and is_sequence(filled)


def heading_row(sheet: Sheet, body: Range) -> int | None:
    """The row that heads a list whose records are `body`, if any does."""
    top, left, bottom, right = body
    rows = (sheet.span(r, left, right) for r in range(top, min(bottom + 1, top + 4 * SAMPLE_ROWS)))
    sample = [row for row in rows if any(row) and not numbers_the_steps(row)][:SAMPLE_ROWS]
    for r in range(top - 1, max(-1, top - 1 - _HEADING_DISTANCE), -1):
        if any(cells := sheet.span(r, left, right)) and not numbers_the_steps(cells):
            return r if is_heading(cells, sample) or has_known_headings(cells) else None
    return None


def headings_of(sheet: Sheet, body: Range) -> list[str]:
    """Where there are two rows of headings, a gap in the lower one is filled from the upper."""
    if (row := heading_row(sheet, body)) is None:
        return [""] * body.width
    cells, above = (sheet.span(r, body.left, body.right) for r in (row, row - 1))
    if filled_count(above) > 1 and not any(map(is_number, above)):
        return [own or upper for own, upper in zip(cells, above, strict=True)]
    return cells


def transposed(sheet: Sheet, cells: Range) -> list[list[str]]:
    return [list(each) for each in zip(*sheet.window(cells.top, cells.left, cells.height, cells.width), strict=True)]


def _is_split_number(before: str, after: str) -> bool:
    return len(after) == 3 >= len(before) and is_whole(before) and is_whole(after)


def _required_columns(records: Records) -> list[int]:
    """The columns that every record must fill: the names of a flow, or else a department or a part."""
    first_step = records.all_columns("step")[:1]
    flow = records.all_columns("from", "to", "pair", "route") or first_step
    return flow or records.all_columns("department") or records.all_columns("part")


def _remark_columns(records: Records) -> list[int]:
    return [column for column, heading in enumerate(records.headings) if column and words(heading).startswith(_REMARKS)]


def _usual_line_width(records: Records) -> int:
    """How many cells a line of the file should have: as many as its headings, or else as most lines."""
    rows = records.sheet.rows
    if (heading := heading_row(records.sheet, records.range)) is not None:
        return len(rows[heading])
    widths = [len(row) for row in rows[records.top : records.bottom + 1][:SAMPLE_ROWS] if row]
    return max(sorted(set(widths)), key=widths.count, default=0)


def _merged_downwards(records: Records) -> dict[tuple[int, int], str]:
    """What each cell shows that is merged with those above it, within one column of the list."""
    spans = [(first, last) for first, last in records.sheet.merged if first[0] >= records.top and first[1] == last[1]]
    return records.sheet.merged_copies(records.bottom, records.right, spans)


class _Collector:
    def __init__(self, records: Records, table: Table) -> None:
        self.list = records
        self.is_flows = table.role in (None, *CHART_ROLES, "routings", "demand")
        self.keeps_lone_cells = not self.is_flows or len(table.columns) == 1 or bool({*RATED_PAIRS} & {*table.columns})
        self.steps = records.all_columns("route", "step")
        self.required = _required_columns(records)
        self.joined = records.all_columns("pair", "route") if len(self.steps) < 2 else []
        self.department = records.all_columns("department")
        self.part_of_steps = records.all_columns("part") if self.department else []
        self.remarks = _remark_columns(records)
        self.checks_splits = records.sheet.separator in (",", " ") and not table.across and table.role != "settings"
        self.line_width = _usual_line_width(records)
        self.merged = {} if table.across else _merged_downwards(records)

    def _note_left_out(self, line: int, text: str) -> None:
        records = self.list
        if len(records.notes) >= _MOST_NOTES:
            return
        if records.across:
            records.note_left_out(text, ((row, line) for row in range(records.top, records.bottom + 1)))
        else:
            records.note_left_out(text, ((line, column) for column in range(records.left, records.right + 1)))

    def _names_no_flow(self, cells: list[str], is_last: bool) -> bool:
        """Whether a row lacks a name that its list needs, or has a single name where a pair or route should be."""
        if not all(cells[k] for k in self.required):
            return True
        if not self.joined or _SEPARATOR.search(joined := cells[self.joined[0]]):
            return False
        return is_last or is_subtotal(joined)

    def _sums_the_rest(self, cells: list[str]) -> bool:
        above = self.list.records
        totals = ((k, value) for k, cell in enumerate(cells) if (value := likely_value(cell)))
        return len(above) > 1 and any(
            math.isclose(value, sum(likely_value(record[k]) or 0 for record in above), rel_tol=1e-6)
            for k, value in totals
        )

    def _is_total(self, cells: list[str], is_last: bool) -> bool:
        """A row with no pair or route in it, which is called a total or holds the sum of the rows above."""
        if not self.is_flows or not self._names_no_flow(cells, is_last):
            return False
        if is_subtotal(next(filter(None, cells))):
            return True
        is_worked_out = any("=" in cell for cell in cells) and not any(cells[k] for k in self.required)
        return is_last and (is_worked_out or self._sums_the_rest(cells))

    def _is_remark(self, cells: list[str], is_last: bool) -> bool:
        """A lone text is one, unless it is a step or the name of the part whose steps follow."""
        if self.keeps_lone_cells or filled_count(cells) != 1:
            return False
        lone_columns = self.department + ([] if is_last else self.part_of_steps)
        return not any(cells[k] for k in lone_columns) and is_prose(max(cells))

    def _completed(self, line: int, cells: list[str]) -> list[str]:
        """With what merged cells and ditto marks stand for."""
        records = self.list
        if self.merged:
            cells = [cell or self.merged.get((line, c), "") for c, cell in enumerate(cells, records.left)]
        if records.records and not _DITTO.isdisjoint(cells):
            cells = [above if cell in _DITTO else cell for cell, above in zip(cells, records.records[-1], strict=True)]
        return cells

    def _check_split_cells(self, r: int, cells: list[str]) -> None:
        """Catch a cell that its separator has split, as an unquoted 1,200 is."""
        records, row = self.list, self.list.sheet.rows[r]
        split = any(_is_split_number(cells[k - 1], cells[k]) for k in self.remarks)
        if self.steps and (k := self.steps[0]) and records.meanings[k - 1] in ("amount", "per_load"):
            split |= _is_split_number(cells[k - 1], cells[k]) and not all(map(is_whole, filter(None, cells[k:])))
        if len(row) > self.line_width > records.left and records.meanings[-1] != "step" and all(row[-2:]):
            split |= all(row[self.line_width - 1 :]) and any(map(_is_split_number, row, row[1:]))
        if split:
            records.fail(
                r,
                "the row has more cells than it should, or a number among its remarks. Put quotes round a "
                'name or number that holds the separator, as in "1,200".',
            )

    def add(self, line: int, cells: list[str], is_last: bool) -> None:
        records, cells = self.list, self._completed(line, cells)
        if "" in cells or self.joined:
            if not records.records and self.steps and numbers_the_steps(cells):
                return
            if self._is_total(cells, is_last):
                return self._note_left_out(line, f"the totals in row {line + 1} were left out.")
            if self._is_remark(cells, is_last):
                return self._note_left_out(line, f'"{shortened(max(cells))}" in row {line + 1} was taken for a remark.')
        records.records.append(cells)
        records.lines.append(line)
        if self.checks_splits and (self.remarks or self.steps or len(records.sheet.rows[line]) > self.line_width):
            self._check_split_cells(line, cells)


def _headings_and_lines(sheet: Sheet, table: Table) -> tuple[list[str], list[_Line]]:
    top, left, bottom, right = table.cells
    if table.across:
        headings = [sheet.cell(r, left - 1) for r in range(top, bottom + 1)]
        return headings, list(enumerate(transposed(sheet, table.cells), left))
    rows = [r for r in sheet.filled if top <= r <= bottom]
    return headings_of(sheet, table.cells), [(r, sheet.span(r, left, right)) for r in rows[: MAX_LIST_ROWS + 1]]


def _take_headings(records: Records, lines: list[_Line]) -> None:
    """Move a first line that holds headings, or their units, out of the records."""
    if len(lines) > 1 and not any(records.headings) and _is_own_heading(lines, records.meanings):
        records.headings = lines.pop(0)[1]
        records.note("the first of the cells pointed at are headings, and were not read as a record.")
    if len(lines) > 1 and any(records.headings) and _gives_units(lines[0][1], lines[1][1]):
        units = zip(records.headings, lines.pop(0)[1], strict=True)
        records.headings = [f"{heading} ({unit.strip('()[]')})" if unit else heading for heading, unit in units]


def read_records(sheet: Sheet, table: Table, read_hidden: bool) -> Records:
    headings, lines = _headings_and_lines(sheet, table)
    records = Records(
        sheet=sheet, **table.cells._asdict(), headings=headings, meanings=table.columns, across=table.across
    )
    if len(lines) > MAX_LIST_ROWS:
        records.fail(lines[-1][0], f"the list is longer than the limit of {MAX_LIST_ROWS:,} rows. Add up equal rows.")
        return records
    hidden = frozenset() if read_hidden else sheet.hidden_columns if table.across else sheet.hidden_rows
    lines = [(line, cells) for line, cells in lines if any(cells) and cells != headings and line not in hidden]
    _take_headings(records, lines)
    collector = _Collector(records, table)
    for line, cells in lines:
        collector.add(line, cells, line == lines[-1][0])
    return records


def _gives_units(cells: list[str], following: list[str]) -> bool:
    """Whether a row below the headings holds only words such as "m" or "per week", and those above numbers."""
    pairs = [(cell, below) for cell, below in zip(cells, following, strict=True) if not is_nothing(cell)]
    return all(is_number(below) and not is_number(cell) and not cell[0].isdigit() for cell, below in pairs)


def _is_own_heading(lines: list[_Line], meanings: Sequence[str]) -> bool:
    """Whether a range was drawn round its headings too."""
    first, *below = (
        [cell for cell, meaning in zip(cells, meanings, strict=True) if meaning != SKIP]
        for _, cells in lines[:SAMPLE_ROWS]
    )
    return all(first) and not any(map(is_number, first)) and is_heading(first, below)
