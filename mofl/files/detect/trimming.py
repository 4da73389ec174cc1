"""Removing totals and side columns from a labelled chart, and finding rows that are misaligned."""

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import key, near_miss, numbered
from mofl.files.cells.values import has_letters, is_number, is_prose, is_value, is_whole, is_zero, rating_letter
from mofl.files.cells.vocabulary import is_aside, is_total
from mofl.files.detect.chart_facts import lines_of_facts
from mofl.files.detect.chart_totals import Axis, find_totals, sum_check
from mofl.files.detect.reason_codes import drop_reason_codes
from mofl.files.raw.sheets import shortened
from mofl.model.checks import listed
from mofl.model.objective import RATINGS


class _Sorter:
    """Tells the departments along one axis from its other lines, with a note for each that is left out."""

    def __init__(self, matrix: Matrix, axis: Axis, facts: set[int]) -> None:
        self.matrix, self.axis, self.facts = matrix, axis, facts
        self.has_blanks = sum(row.count("") for row in matrix.cells) > 2 * len(matrix.cells)
        own = set(map(key, axis.labels))
        self.unmatched = [label for label in axis.across if key(label) not in own]

    def _filled(self, line: int) -> list[str]:
        return list(filter(None, self.axis.cells[line]))

    def _counts_ratings(self, line: int) -> bool:
        """The columns A, E, I… of CORELAP's table."""
        if self.axis.is_paired(line) or self.axis.labels[line] not in RATINGS:
            return False
        return all(map(is_whole, self._filled(line))) and any(map(rating_letter, self.matrix.values()))

    def _is_remark(self, line: int) -> bool:
        """Whether a line has no entries. In a chart with blanks, such a column with a short label is a department."""
        may_be_department = not self.axis.is_rows and self.has_blanks and len(self.axis.labels[line].split()) <= 2
        return all(map(is_prose, self._filled(line))) and not may_be_department

    def _names_no_department(self, line: int) -> bool:
        """A label that may be a misspelling of one on the other edge stays, so that the user is asked about it."""
        label = self.axis.labels[line]
        if not label or self.axis.is_paired(line):
            return False
        if is_aside(label):
            return True
        return (line in self.facts or self._is_remark(line)) and not near_miss(label, self.unmatched)

    def _note_left_out(self, line: int, text: str) -> None:
        positions = self.matrix.along_row if self.axis.is_rows else self.matrix.down_column
        self.matrix.note_left_out(text, positions(self.axis.on_sheet[line]))

    def _note_totals(self, line: int) -> None:
        heading = f' "{label}"' if (label := self.axis.labels[line]) else ""
        self._note_left_out(line, f"the {self.axis.word} of totals{heading} was left out.")
        if wrong := self.axis.sums(line)[1]:
            self.matrix.note(f"the stated total is not the sum of the entries for {listed(wrong)}. Check them.")

    def _note_no_department(self, line: int) -> None:
        text = f'the {self.axis.word} "{shortened(self.axis.labels[line])}" was left out, as it names no department.'
        if line in self.facts:
            text += f" If it does, give it a {'column' if self.axis.is_rows else 'row'} too."
        self._note_left_out(line, text)

    def _refuse_unnamed(self, line: int) -> None:
        row, which = (self.matrix.lines[line], "this row") if self.axis.is_rows else (self.matrix.top, "a column")
        self.matrix.fail(row, f"{which} of the chart has entries and no name. Name it or delete it.")

    def departments(self) -> list[int]:
        kept = []
        for line, label in enumerate(self.axis.labels):
            if line in self.axis.totals:
                self._note_totals(line)
            elif self._counts_ratings(line):
                self._note_left_out(line, "the counts of each rating were left out.")
            elif self._names_no_department(line):
                self._note_no_department(line)
            elif label:
                kept.append(line)
            elif any(map(is_value, self._filled(line))):
                self._refuse_unnamed(line)
        return kept


def _unlabelled_columns(matrix: Matrix, scan: Scan) -> list[int]:
    """The columns with no heading, from the chart's last column of names to the one just after it."""
    before_entries = range(matrix.left, matrix.columns[0])
    names = (column for column in before_entries if not all(is_value(scan.cell(row, column)) for row in matrix.lines))
    first, labelled = max(names, default=matrix.columns[0] - 1) + 1, set(matrix.columns)
    inner = [column for column in range(first, matrix.right) if column not in labelled]
    return [column for column in [*inner, matrix.right + 1] if not scan.cell(matrix.top, column)]


def _labels_the_rows(matrix: Matrix, column: int, cells: list[str]) -> bool:
    """Whether a column repeats the rows' labels, or numbers the rows ahead of their entries."""
    repeats_labels = list(map(key, cells)) == list(map(key, matrix.row_labels))
    return repeats_labels or (column < matrix.columns[0] and cells[:3] == numbered(3))


def _refuse_stray_entry(matrix: Matrix, row: int, entry: str) -> None:
    comma = ", such as 1,200 without quotes" if matrix.sheet.separator == "," else ""
    matrix.fail(
        matrix.lines[row],
        f'the row "{matrix.row_labels[row]}" has "{entry}" in a column with no name. '
        f"Name that column, or look for one cell too many{comma}.",
    )


def _check_unlabelled_columns(matrix: Matrix, scan: Scan) -> None:
    """Entries under no heading are totals, or else the sign of a row that has slipped."""
    is_rated = has_letters(matrix.values())
    for column in _unlabelled_columns(matrix, scan):
        cells = [scan.cell(line, column) for line in matrix.lines]
        strays = [row for row, cell in enumerate(cells) if is_number(cell) or (is_rated and cell.upper() in RATINGS)]
        if not strays or _labels_the_rows(matrix, column, cells):
            continue
        right, wrong = sum_check(cells, matrix.cells)
        if right > 1 and not wrong:
            matrix.note_left_out("the column of totals was left out.", matrix.down_column(column))
            matrix.right = max(matrix.right, column)
        else:
            _refuse_stray_entry(matrix, strays[0], cells[strays[0]])


def align_triangle(matrix: Matrix) -> bool:
    """Move an upper triangle whose rows were typed from the left edge to where it belongs."""
    count = len(matrix.column_labels)
    lengths = [len(row) - next((k for k, cell in enumerate(reversed(row)) if cell), len(row)) for row in matrix.cells]
    for skip in (0, 1):
        stairs = [max(0, count - skip - i) for i in range(len(lengths))]
        rows = list(zip(matrix.cells, stairs, strict=True))
        is_staircase = count > 2 and lengths == stairs and all(all(row[:length]) for row, length in rows)
        if is_staircase and (skip or all(is_zero(row[0]) or row[0] in "xX" for row in matrix.cells)):
            matrix.cells = [[""] * (count - length) + row[:length] for row, length in rows]
            matrix.note("each row is one shorter than the last, so the rows were read as an upper triangle.")
            return True
    return False


def check_row_lengths(matrix: Matrix, scan: Scan) -> None:
    """In a text file, a row with a cell missing has its other cells under the wrong names."""
    count = len(matrix.columns)
    lengths = [sum(c < len(scan.sheet.rows[r]) for c in matrix.columns) for r in matrix.lines]
    if not scan.sheet.separator or all(length <= i + 1 for i, length in enumerate(lengths)):
        return
    positions = {key(each): k for k, each in enumerate(matrix.column_labels)}
    diagonal = [positions.get(key(each)) for each in matrix.row_labels]
    rows = list(zip(matrix.cells, lengths, diagonal, strict=True))
    if any(not row[k] for row, length, own in rows for k in range(length) if k != own):
        return  # the file leaves cells empty, so it may well leave out the last ones
    for i, (_, length, own) in enumerate(rows):
        if 0 < length < count and not (length == own == count - 1):
            matrix.fail(
                matrix.lines[i],
                f'the row "{matrix.row_labels[i]}" has {length} entries, and the chart has {count} columns. '
                "Fill in the missing ones, with 0 or - for none.",
            )


def _note_departments_called_total(matrix: Matrix, rows: Axis) -> None:
    for line, label in enumerate(rows.labels):
        if rows.is_paired(line) and line not in rows.totals and is_total(key(label)) and not rows.is_own_chart:
            matrix.note(f'"{label}" does not hold the sums, so it was read as a department.')


def _end_before_facts(end: int, kept: list[int], facts: list[int]) -> int:
    """A chart's last row or column on the sheet. Facts at the far edge stay outside, to be found as a list."""
    last_kept = max(kept, default=end)
    return min((fact - 1 for fact in facts if fact > last_kept), default=end)


def _keep_departments(matrix: Matrix, pointed: bool) -> None:
    rows, columns = Axis(matrix, is_rows=True), Axis(matrix, is_rows=False)
    find_totals(rows, columns)
    _note_departments_called_total(matrix, rows)
    fact_rows = set() if pointed else lines_of_facts(rows, columns)
    fact_columns = set() if pointed else lines_of_facts(columns, rows)
    matrix.keep(_Sorter(matrix, rows, fact_rows).departments(), _Sorter(matrix, columns, fact_columns).departments())
    matrix.bottom = _end_before_facts(matrix.bottom, matrix.lines, [rows.on_sheet[row] for row in fact_rows])
    matrix.right = _end_before_facts(matrix.right, matrix.columns, [columns.on_sheet[at] for at in fact_columns])


def trim(matrix: Matrix, scan: Scan, pointed: bool = False) -> None:
    """In a chart that was `pointed` at, only a line's label or its being a total can rule it out."""
    drop_reason_codes(matrix)
    _check_unlabelled_columns(matrix, scan)
    in_order = list(map(key, matrix.row_labels)) == list(map(key, matrix.column_labels))[: len(matrix.lines)]
    realigned = in_order and align_triangle(matrix)
    _keep_departments(matrix, pointed)
    if not realigned:
        check_row_lengths(matrix, scan)
