"""Finding lists: of pairs, of routings, of departments and of settings."""

import re
from collections import Counter

from mofl.files.blocks import Form, Scan, Table, key
from mofl.files.cell_values import is_number, is_value, is_whole, rating_letter
from mofl.files.find_labelled import labelled_matrix
from mofl.files.names import is_sequence
from mofl.files.sheets import shortened
from mofl.files.sources import MAX_LIST_ROWS, MAX_SHEET_ROWS
from mofl.files.vocabulary import CHART_ROLES, column_meaning, is_subtotal, step_end, words

AMOUNTS = (*CHART_ROLES, "unclear")
DETAILS = ("area", "width", "move_cost", "row", "location", "x", "anchor", "pin", "pin_row", "max_aspect", "min_side")
_MOST_COLUMNS = 300
_NO_PAIR = ("part", "order", "route", *DETAILS)
_DITTO = {'"', "''", "〃", "”", "″", "ditto", "Ditto"}
_REMARKS = ("note", "remark", "comment")


def _extend_steps(headings: list[str], meanings: list[str]) -> None:
    """Start, Step 1, Step 2, End."""
    if steps := [k for k, each in enumerate(meanings) if each == "step" and not is_whole(headings[k])]:
        for k, end in ((steps[0] - 1, "start"), (steps[-1] + 1, "end")):
            if 0 <= k < len(meanings) and step_end(headings[k]) == end:
                meanings[k] = "step"


def _form(headings: list[str], meanings: list[str]) -> Form | None:
    """What a heading row announces. Settles the meanings that depend on the form."""
    count = Counter(meanings)

    def rename(old: str, new: str, most: int = _MOST_COLUMNS) -> None:
        for k in [k for k, each in enumerate(meanings) if each == old][:most]:
            meanings[k] = new

    if meanings[:1] == ["setting"] and [words(each) for each in headings[1:2]] == ["value"]:
        return "settings"
    numbered_pair = count["step"] == 2 and not count["part"] and len(meanings) > 2
    numbered_pair &= not any(is_whole(each) or words(each).startswith(("step", "op")) for each in headings)
    places = [words(text) for each, text in zip(meanings, headings, strict=True) if each == "department"]
    # Department and Machine, beside a step or an area, are two ways to say where, and no pair.
    is_pair = len(places) == 2 and (places[0] == places[1] or not any(count[each] for each in _NO_PAIR))
    if not count["from"] and (numbered_pair or is_pair):
        for end in ("from", "to"):
            rename("step" if numbered_pair else "department", end, 1)
    elif len(places) > 2 and len(set(places)) == 1:  # Machine, Time, Machine, Time…
        rename("department", "step")
    elif len(places) > 1:
        doubts = [(not each.startswith("dep"), each.startswith(("name", "process", "activity"))) for each in places]
        main = doubts.index(min(doubts))
        for at, k in enumerate([k for k, each in enumerate(meanings) if each == "department"]):
            meanings[k] = "department" if at == main else "other"
    _extend_steps(headings, meanings)
    if "from" in meanings and "to" in meanings:
        rename("height", "distance")
        return "pairs"
    worded_steps = sum(each == "step" and not is_whole(text) for each, text in zip(meanings, headings, strict=True))
    if (count["part"] or count["flow"]) and count["department"] and (count["order"] or count["route"] or count["part"]):
        rename("route", "order")
        return "routings"
    if count["flow"] and count["order"] and not count["route"] and count["step"] < 2:
        rename("order", "route", 1)
        return "routings"
    if (count["route"] and (count["flow"] or count["part"])) or (worded_steps > 1 and len(meanings) > worded_steps):
        return "routings"
    if count["step"] > 1 and count["flow"] and (count["part"] or meanings[0] != "flow"):
        return "routings"
    if any(count[each] for each in DETAILS) and not count["part"] and not count["step"]:
        if not count["department"]:
            rename("code", "department", 1)
        if count["height"] == 2 and not count["x"]:  # beside a length, a height is the ceiling's
            meanings[:] = [
                "" if words(text) in ("height", "h") else each for each, text in zip(meanings, headings, strict=True)
            ]
        worded = any(each in DETAILS and len(text) > 1 for each, text in zip(meanings, headings, strict=True))
        if "department" not in meanings and meanings[0] == "" and worded:
            meanings[0] = "department"
        if "department" not in meanings and meanings[0] in ("area", "location") and meanings.count("area") > 1:
            meanings[0] = "department"
        return "departments" if "department" in meanings else None
    return "departments" if meanings == ["department"] else None


def _last_step(scan: Scan, top: int, last: int) -> int:
    """Steps may run on past the last heading, unless whole routes stand in one cell."""
    row = scan.rows[top]
    end = next((c for c in range(last + 1, len(row)) if row[c]), last + _MOST_COLUMNS)
    lines = [r for r in scan.below(top, MAX_LIST_ROWS + 1) if scan.cell(r, last)]
    if 2 * sum(bool(re.search("[->→;,–]", scan.cell(r, last))) for r in lines[:20]) > len(lines[:20]):
        return last
    while last + 1 < end and (lines := [r for r in lines if scan.cell(r, last + 1)]):
        last += 1
    return last


def _announced(scan: Scan, top: int, first: int, last: int) -> Table | None:
    """The empty table that a heading row announces."""
    if last - first >= _MOST_COLUMNS:
        return None
    row = scan.rows[top]
    below = scan.below(top, 5)
    while last + 2 < len(row) and row[last + 2] and not any(scan.cell(r, last + 1) for r in below):
        # Look over an empty column, unless another list begins there.
        end = next((c for c in range(last + 2, len(row)) if not row[c]), len(row)) - 1
        known = {column_meaning(each) for each in row[first : last + 1]}
        more = [column_meaning(each) for each in row[last + 2 : end + 1]]
        if end > last + 2 or not more[0] or more[0] in known - {"step"} or end - first >= _MOST_COLUMNS:
            break
        last = end
    headings = scan.span(top, first, last)
    again = headings.index(headings[0], 2) if headings[0] in headings[2:] else 0
    if again and headings[again : 2 * again] == headings[:again]:  # the list goes on beside itself
        last, headings = first + again - 1, headings[:again]
    meanings = [column_meaning(each) if each else "aside" for each in headings]
    if not any(meanings):
        return None
    unheaded = first and not row[first - 1] and below and all(scan.cell(r, first - 1) for r in below[:2])
    if unheaded and not {"department", "from", "part", "code", "setting"} & set(meanings):
        first, headings, meanings = first - 1, ["", *headings], ["", *meanings]
    if not (form := _form(headings, meanings)):
        return None
    if form == "routings" and meanings[-1] in ("route", "step"):
        last = _last_step(scan, top, last)
        extra = last + 1 - first - len(headings)
        headings, meanings = headings + [""] * extra, meanings + ["step"] * extra
    return Table(
        sheet=scan.sheet, top=top, left=first, bottom=top, right=last, form=form, headings=headings, meanings=meanings
    )


class _Filler:
    """Collects a table's records, passing over empty rows and remarks, up to whatever comes next."""

    def __init__(self, scan: Scan, table: Table) -> None:
        self.scan, self.table = scan, table
        self.names = table.all_columns("from", "to", "department", "setting")
        self.steps = table.all_columns("route", "step")
        self.numbers = table.all_columns(*AMOUNTS, *DETAILS, "order", "")
        self.remarks = [k for k, each in enumerate(table.headings) if k and words(each).startswith(_REMARKS)]
        self.width = len(scan.sheet.rows[table.top])
        self.known: set[str] = set()
        self.merged = scan.sheet.merged_copies(len(scan.rows), table.right)
        spans = scan.sheet.merged if table.form in ("pairs", "routings") else []
        downwards = [(first, last) for first, last in spans if first[0] > table.top and first[1] == last[1]]
        self.merged_down = scan.sheet.merged_copies(len(scan.rows), table.right, downwards)

    def cells(self, r: int) -> list[str]:
        """A row as its reader sees it: merged cells and ditto marks repeat what is above them."""
        table = self.table
        cells = self.scan.span(r, table.left, table.right)
        for k in self.names if self.merged else ():
            cells[k] = cells[k] or self.merged.get((r, table.left + k), "")
        if self.merged_down and any(cells):
            cells = [cell or self.merged_down.get((r, c), "") for c, cell in enumerate(cells, table.left)]
        if table.records and not _DITTO.isdisjoint(cells):
            cells = [above if cell in _DITTO else cell for cell, above in zip(cells, table.records[-1], strict=True)]
        return cells

    def numbers_the_steps(self, cells: list[str]) -> bool:
        """A second row of headings, with 1, 2, 3… under Route."""
        steps = [cells[k] for k in self.steps if cells[k]]
        return len(cells) - cells.count("") == len(steps) > 1 and is_sequence(steps)

    def fits(self, cells: list[str]) -> bool:
        named = all(cells[k] for k in self.names) and (not self.steps or any(cells[k] for k in self.steps))
        return named and (self.table.form == "settings" or any(cells[k] and is_value(cells[k]) for k in self.numbers))

    def begins_another(self, r: int, cells: list[str]) -> bool:
        left = self.table.left
        runs = [run for run in self.scan.runs(r) if run[1] >= left and run[0] <= self.table.right][:3]
        return any(
            (last > first and _announced(self.scan, r, first, last)) or labelled_matrix(self.scan, r, first)
            for first, last in runs
        )

    def fill(self, start: int) -> None:
        table, scan = self.table, self.scan
        waiting: list[tuple[int, list[str]]] = []
        previous, step, looks = start, 1, 0
        for r in scan.below(start, MAX_SHEET_ROWS):
            cells = self.cells(r)
            if not any(cells) or (not table.records and self.numbers_the_steps(cells)):
                continue
            if cells == table.headings:
                if waiting:
                    break
                previous = r
                continue
            fits, adjoins = self.fits(cells), not waiting and (r - previous <= step or not table.records)
            if not (fits and adjoins) and (looks := looks + 1) < 300 and self.begins_another(r, cells):
                break
            lone = len(cells) - cells.count("") == 1
            bare_name = lone and table.form in ("departments", "settings") and bool(cells[self.names[0]])
            if adjoins and (bare_name or not lone):
                step = r - previous if len(table.records) == 1 else step
                self.add(r, cells)
            elif fits and self.resumes(cells, waiting):
                step = r - previous if len(table.records) == 1 else step
                for line, record in waiting:
                    is_remark = len(record) - record.count("") == 1 and not any(map(is_number, record))
                    (self.skip if is_remark else self.add)(line, record)
                self.add(r, cells)
                waiting = []
            elif len(waiting) < 20:
                waiting.append((r, cells))
                continue
            else:
                break
            previous = r
            if len(table.records) > MAX_LIST_ROWS:
                table.fail(r, f"the list is longer than the limit of {MAX_LIST_ROWS:,} rows. Add up equal rows.")
                table.bottom = scan.sheet.filled[-1]
                return
        for line, record in waiting[:1]:
            if len(self.names) == 2 and self.known & {key(record[k]) for k in self.names} and all(record[:3]):
                self.add(line, record)  # a last row with a mistyped amount must not pass for a remark

    def resumes(self, cells: list[str], waiting: list[tuple[int, list[str]]]) -> bool:
        """Whether a row after a gap belongs to this table, and not to some other list or a key."""
        names = {key(cells[k]) for k in self.names + self.steps}
        if self.table.form != "departments" and names & self.known:
            return True
        is_key = bool(self.names) and len(cells[self.names[0]]) == 1 and rating_letter(cells[self.names[0]])
        return all(len(record) - record.count("") == 1 for _, record in waiting) and not (is_key and waiting)

    def skip(self, line: int, cells: list[str]) -> None:
        if len(self.table.notes) < 5:
            self.table.note(f'"{shortened(max(cells, key=len))}" in row {line + 1} was taken for a remark.')

    def add(self, r: int, cells: list[str]) -> None:
        table = self.table
        table.bottom = r
        lead = next(filter(None, cells))
        if table.form in ("pairs", "routings") and not self.fits(cells) and is_subtotal(lead):
            if len(table.notes) < 5:
                table.note(f"the totals in row {r + 1} were left out.")
            return
        table.records.append(cells)
        table.lines.append(r)
        if len(self.known) < 2000:
            self.known.update(key(cells[k]) for k in self.names + self.steps if cells[k])
        self.check_overflow(r, cells)

    def check_overflow(self, r: int, cells: list[str]) -> None:
        """Catch a cell that its separator has split, as an unquoted 1,200 is."""
        table, row = self.table, self.scan.sheet.rows[r]
        if table.sheet.separator not in (",", " ") or table.form == "settings":
            return
        split = any(_is_split_number(cells[k - 1], cells[k]) for k in self.remarks)
        if self.steps and table.meanings[(k := self.steps[0]) - 1] in ("flow", "per_load"):
            split |= _is_split_number(cells[k - 1], cells[k]) and not all(map(is_whole, filter(None, cells[k:])))
        if len(row) > self.width and not (self.steps and table.meanings[-1] == "step"):
            split |= is_number(row[self.width]) or any(map(_is_split_number, row, row[1:]))
        if split:
            table.fail(
                r,
                "the row has more cells than it should, or a number among its remarks. Put quotes round a "
                'name or number that holds the separator, as in "1,200".',
            )


def _is_split_number(before: str, after: str) -> bool:
    return len(after) == 3 >= len(before) and is_whole(before) and is_whole(after)


def headed_table(scan: Scan, top: int, first: int, last: int, forms: tuple[Form, ...]) -> Table | None:
    """The list of one of `forms` whose headings are a stretch of the row `top`."""
    table = _announced(scan, top, first, last)
    if not table or table.form not in forms:
        return None
    matrix = labelled_matrix(scan, top, first)
    if matrix and sum(not is_whole(each) for each in matrix.shared_labels) > 1:
        return None  # a chart whose departments happen to be called "Process 1" and "Process 2"
    _Filler(scan, table).fill(top)
    return table


def headless_areas(scan: Scan) -> Table | None:
    """A file of two columns, names and numbers, that the user has given as the areas."""
    rows = {r: scan.rows[r] for r in scan.sheet.filled if len(scan.rows[r]) - scan.rows[r].count("") > 1}
    if len(rows) < 2 or not all(all(row[:2]) and not any(row[2:]) for row in rows.values()):
        return None
    lines = list(rows)
    lines = lines if any(map(str.isdigit, rows[lines[0]][1][:1])) else lines[1:]
    table = Table(
        sheet=scan.sheet,
        form="departments",
        headings=["Department", "Area"],
        meanings=["department", "area"],
        top=min(rows),
        left=0,
        bottom=lines[-1],
        right=1,
    )
    table.lines, table.records = lines, [rows[r][:2] for r in lines]
    table.note("the two columns were read as department and area.")
    return table


def headless_pairs(scan: Scan, lines: list[int], left: int) -> Table | None:
    """Three columns that read as name, name, amount, under no headings or under ones that we do not know."""
    rows = [scan.span(r, left, left + 2) for r in lines[:500]]
    names = [key(cell) for row in rows[1:] for cell in row[:2]]
    headed = not is_value(rows[0][2]) and not {key(cell) for cell in rows[0][:2]} & set(names)
    rows = rows[headed:]
    sound = [row for row in rows if row[0] and row[1] and is_value(row[2]) and row[0] != row[1]]
    starts, ends = ({key(row[k]) for row in sound} for k in (0, 1))
    if len(sound) < max(2, 0.7 * len(rows)) or not starts & ends:
        return None
    if any(is_value(each) and not (is_whole(each) or each.isalpha()) for each in starts | ends):
        return None
    if all(map(is_whole, starts | ends)) and (len(rows) < 4 or len(starts | ends) > len(rows) + 1):
        return None
    headings = scan.span(lines[0], left, left + 2) if headed else ["From", "To", ""]
    meaning = column_meaning(headings[2])
    table = Table(
        sheet=scan.sheet,
        top=lines[0],
        left=left,
        bottom=lines[0],
        right=left + 2,
        form="pairs",
        headings=headings,
        meanings=["from", "to", meaning if meaning in AMOUNTS else ""],
    )
    table.note("the three columns were read as from, to and amount.")
    _Filler(scan, table).fill(lines[0] - (not headed))
    return table
