"""Finding lists by shape: rows of like cells, with or without a row of headings."""

import itertools
import re
from typing import Literal

from mofl.files.cells.blocks import ListBlock, Scan
from mofl.files.cells.headings import (
    MOST_COLUMNS,
    PAIR,
    SAMPLE_ROWS,
    WIDE_LIST,
    continues_codes,
    filled_count,
    full_numeric_columns,
    has_known_headings,
    is_heading,
    is_numeric,
    is_pair_record,
    is_wide_record,
    numeric_columns,
)
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_nothing, is_prose, is_value, is_whole, rating_letter
from mofl.files.cells.vocabulary import column_meaning, lists_ratings, rating_named_in
from mofl.files.detect.labelled_charts import labelled_matrix
from mofl.files.detect.list_columns import column_extent, rows_below
from mofl.files.raw.sources import MAX_LIST_ROWS, MAX_SHEET_ROWS

_MOST_REMARKS = 20
_WIDEST_GAP = 3
_MOST_CHECKS = 300
"""How often one list is checked for another block beginning inside it. Each check is slow."""
_REMEMBERED_NAMES = 2000
_Row = Literal["record", "headings", "remark", "empty", "end"]


def _kind(cell: str) -> str:
    return "" if is_nothing(cell) else "number" if is_numeric(cell) else "route" if re.search("[>→]", cell) else "text"


def continues_list(above: list[str], cells: list[str]) -> bool:
    """Whether a row with a number in it is like the row above, and so no heading."""
    kinds = list(map(_kind, cells[:4]))
    return len(kinds) > 2 and "number" in kinds and kinds == list(map(_kind, above[:4])) and "" not in kinds


def _sample(scan: Scan, top: int, left: int, right: int) -> list[list[str]]:
    rows = [scan.span(r, left, right) for r in rows_below(scan, top, left, right)]
    if right - left + 1 >= WIDE_LIST and rows and not numeric_columns(rows):
        # Text alone shows what it is by what recurs, and that takes more rows than one part may have.
        rows = [scan.span(r, left, right) for r in scan.below(top, SAMPLE_ROWS)]
    return [row for row in rows if filled_count(row) > 1] or rows


def _stands_among_records(scan: Scan, top: int, left: int, right: int) -> bool:
    """Whether a row follows on others, and has their codes or their common entries, as no headings do."""
    cells = scan.span(top, left, right)
    if not top or filled_count(scan.span(top - 1, left, right)) < 2:
        return False
    if top > 2 and continues_codes(cells, [scan.span(line, left, right) for line in range(top - 3, top)]):
        return True
    nearby = range(max(0, top - 3 * SAMPLE_ROWS), min(len(scan.rows), top + 3 * SAMPLE_ROWS))
    rows = [row for line in nearby if (row := scan.span(line, left, right)) != cells]
    common = sum(is_prose(cell) and sum(row[at] == cell for row in rows) > 2 for at, cell in enumerate(cells))
    return common >= max(2, filled_count(cells) / 2)


def _heads_a_list(scan: Scan, top: int, left: int, right: int) -> bool:
    """Titles and the upper row of two rows of headings do not: a better row of headings follows them."""
    cells, lines = scan.span(top, left, right), rows_below(scan, top, left, right)
    if all(map(is_whole, cells)) or not is_heading(cells, _sample(scan, top, left, right)):
        return False
    if is_pair_record(cells, [scan.span(r, left, right) for r in scan.above(top)]):
        return False  # the last pair of a list, above a footnote
    if _stands_among_records(scan, top, left, right):
        return False
    if not lines or lists_ratings(cells):
        return True
    following = scan.span(lines[0], left, right)
    count, next_count = filled_count(cells), filled_count(following)
    if has_known_headings(cells) and count >= next_count:
        return True
    if count == 1 and len(cells) > 1:  # a heading over the last column, with none over the names, is no title
        return not cells[0] and len(cells) == 2 and is_numeric(following[1])
    if has_known_headings(cells) and any(map(is_numeric, following)):
        return True
    return not _heads_better(scan, lines[0], left, right, count)


def _heads_better(scan: Scan, top: int, left: int, right: int, count_above: int) -> bool:
    """Whether a row heads a chart or a list, so that the `count_above` cells of the row above it do not."""
    cells, below = scan.span(top, left, right), _sample(scan, top, left, right)
    if is_wide_record(cells, below, share=0.5):
        return False
    begins = next(scan.runs(top), (left, right))[0]
    if labelled_matrix(scan, top, max(left, begins)):
        return True
    # In a list that is all text, a first record may well repeat nothing.
    count = filled_count(cells)
    could_be_better = count > count_above or any(map(column_meaning, filter(None, cells))) or numeric_columns(below)
    return bool(count > 1 and could_be_better and is_heading(cells, below))


class _RowExtent:
    """Follows a list down the sheet, over empty rows and remarks, to where something else begins."""

    def __init__(self, scan: Scan, block: ListBlock, headings: list[str] | None) -> None:
        self.scan, self.block, self.headings = scan, block, headings
        self.is_announced = bool(headings and has_known_headings(headings))
        self.sample: list[list[str]] = []
        self.first_rows = _sample(scan, block.first - 1, block.left, block.right)
        is_wide = block.range.width >= WIDE_LIST  # a stray number in a sparse column says nothing about the rest
        self.numeric = (full_numeric_columns if is_wide else numeric_columns)(self.first_rows[:4])
        self.names: set[str] = set()
        self.keys: set[str] = set()
        self.count = self.checks = 0

    def _is_like_the_rest(self, cells: list[str]) -> bool:
        """Whether each of the first columns holds a kind of cell that it has held, and numbers stay numbers."""
        kinds = ({_kind(row[k]) for row in self.sample} for k in range(min(3, len(cells))))
        is_alike = all(
            not seen or _kind(cell) in seen or len(seen) > 1 or (self.is_announced and self.count == 1 and not cell)
            for cell, seen in zip(cells, kinds, strict=False)
        )
        return is_alike and all(is_numeric(cells[k]) or is_nothing(cells[k]) for k in self.numeric)

    def _begins_another(self, r: int, cells: list[str], after_gap: bool) -> bool:
        self.checks += 1
        if self.headings and lists_ratings(self.headings) and not after_gap:
            return False  # the numbers of a worksheet's departments recur along its rows, as a chart's do
        if self.checks > _MOST_CHECKS or (self.numeric and not after_gap and self._is_like_the_rest(cells)):
            return False
        if not after_gap and continues_codes(cells, self.sample):
            return False
        is_record = is_wide_record(cells, self.first_rows) or is_pair_record(cells, self.first_rows)
        return not is_record and self._holds_headings(r, after_gap)

    def _holds_headings(self, r: int, after_gap: bool) -> bool:
        """Whether a row heads a chart, or another list."""
        scan, block = self.scan, self.block
        for first, last in [run for run in scan.runs(r) if run[1] >= block.left and run[0] <= block.right][:3]:
            if (matrix := labelled_matrix(scan, r, first)) and len(matrix.shared_labels) > 1:
                return True
            left, right = column_extent(scan, r, first, last)
            row = scan.span(r, left, right)
            may_break = after_gap or has_known_headings(row) or (self.numeric and not self.is_announced)
            if may_break and self.names.isdisjoint(map(key, row)) and _heads_a_list(scan, r, left, right):
                return True
        return False

    def _resumes(self, r: int, cells: list[str], remarks: int) -> bool:
        """Whether a row after a gap belongs to this list, and not to another or to a key to its ratings."""
        row, block = self.scan.rows[r], self.block
        is_keyed = len(self.keys) == self.count > 2 and all(k in self.numeric for k in range(1, len(cells)))
        if is_keyed and key(cells[0]) in self.keys:
            return False
        if block.right + 1 < len(row) and row[block.right + 1] and len(self.numeric) == len(cells):
            return False
        if sum(key(cell) in self.names for k, cell in enumerate(cells) if k not in self.numeric) > 1:
            return True
        if r - block.bottom > _WIDEST_GAP + remarks or (
            remarks and not self.headings and len(self.numeric) == len(cells)
        ):
            return False
        return self._is_like_the_rest(cells) and not (remarks and len(cells[0]) == 1 and rating_letter(cells[0]))

    def _add(self, r: int, cells: list[str]) -> None:
        self.block.bottom = r
        self.count += 1
        if len(self.sample) < SAMPLE_ROWS and filled_count(cells) > 1:
            self.sample.append(cells)
        if self.count < _REMEMBERED_NAMES:
            self.keys.add(key(cells[0]))
            self.names.update(key(each) for k, each in enumerate(cells) if each and k not in self.numeric)

    def _is_title(self, r: int) -> bool:
        """Whether a row with a single cell stands over repeated headings, or over another block."""
        follows = self.scan.span(r + 1, self.block.left, self.block.right) if r + 1 < len(self.scan.rows) else []
        return filled_count(follows) > 1 and (
            follows == self.headings or self._begins_another(r + 1, follows, after_gap=False)
        )

    def _is_routine(self, cells: list[str]) -> bool:
        """Whether a row far down a long list needs no further check: it has a number where the others do."""
        return self.count > _MOST_CHECKS and (not self.numeric or is_whole(cells[self.numeric[-1]]))

    def _ends_before(self, r: int, cells: list[str], adjoins: bool, remarks: int) -> bool:
        if not self.count:
            return False
        return self._begins_another(r, cells, not adjoins) or not (adjoins or self._resumes(r, cells, remarks))

    def _is_double_spaced(self, r: int, previous: int) -> bool:
        """Whether the second record shows that an empty row follows each."""
        return self.count == 1 and r - previous == 2 and self.scan.below(r, 1) == [r + 2]

    def _verdict(self, r: int, cells: list[str], adjoins: bool, remarks: int) -> _Row:
        """What a row is to this list, after so many `remarks`."""
        filled = filled_count(cells)
        if not filled:
            was_taken = any(self.scan.sheet.span(r, self.block.left, self.block.right))
            return "end" if was_taken else "empty"
        if cells == self.headings:
            return "end" if remarks else "headings"
        if filled == 1 < len(cells):
            if not self._is_title(r) and adjoins:
                return "record"
            return "remark" if remarks < _MOST_REMARKS else "end"
        if adjoins and filled > 1 and self._is_routine(cells):
            return "record"
        return "end" if self._ends_before(r, cells, adjoins, remarks) else "record"

    def follow(self) -> None:
        scan, block = self.scan, self.block
        previous, spacing, remarks = block.first - 1, 1, 0
        for r in scan.below(previous, MAX_SHEET_ROWS):
            cells = scan.span(r, block.left, block.right)
            while previous + 1 in scan.sheet.comments or previous + 1 in scan.sheet.continued:
                previous += 1
            adjoins = not remarks and r - previous <= (spacing if self.count else _WIDEST_GAP)
            verdict = self._verdict(r, cells, adjoins, remarks)
            if verdict == "record":
                if self._is_double_spaced(r, previous):
                    spacing = 2
                self._add(r, cells)
                previous, remarks = r, 0
            elif verdict == "headings":
                previous = r
            elif verdict == "remark":
                remarks += 1
            elif verdict == "end":
                break
            if self.count > MAX_LIST_ROWS:
                block.bottom = scan.sheet.filled[-1]
                break


def _take_in_part_lines(scan: Scan, block: ListBlock) -> None:
    """In a list with no headings, a line above it is no title if more such lines part its records into groups."""
    for column in (block.left, block.left - 1):
        if block.top == 0 or column < 0:
            return
        rows = (
            scan.span(r, column, block.right) for r in scan.below(block.top - 2, 4 * SAMPLE_ROWS) if r < block.bottom
        )
        is_alone = [bool(row[0]) and filled_count(row) == 1 for row in rows]
        if scan.cell(block.top - 1, column) and is_alone[0] and sum(is_alone) > 2:
            block.top = block.first = block.top - 1
            block.left = column
            return


def _widen(scan: Scan, block: ListBlock) -> None:
    """Take in the steps of long routes, which run on past the last heading."""
    rows = [r for r in range(block.first, block.bottom + 1) if len(scan.rows[r]) > block.right + 1]
    while block.right - block.left < MOST_COLUMNS and not scan.cell(block.top, block.right + 1):
        if not (rows := [r for r in rows if scan.cell(r, block.right) and scan.cell(r, block.right + 1)]):
            break
        block.right += 1


def _is_first_record(scan: Scan, top: int, left: int, right: int) -> bool:
    """Whether a row is like those below it, and not their title or a count of them."""
    cells, following = scan.span(top, left, right), _sample(scan, top, left, right)[:3]
    filled = filled_count(cells)
    is_short = bool(following) and filled < min(filled_count(row) for row in following)
    if filled == 1 < len(cells) or (is_short and scan.below(top, 1) != [top + 1]):
        return False
    repeats = any(is_prose(each) and each in cells for each in itertools.chain(*following))
    return repeats or is_pair_record(cells, following) or any(map(is_numeric, cells)) or not numeric_columns(following)


def rated_rows(scan: Scan, top: int, left: int) -> ListBlock | None:
    """A row for each rating, with its letter and then the pairs that have it."""
    letters: list[str] = []
    right, pairs = left, 0
    while (letter := rating_named_in(scan.cell(top + len(letters), left))) and letter not in letters:
        cells = list(itertools.takewhile(bool, scan.rows[top + len(letters)][left + 1 :]))
        if not all(is_nothing(each) or (PAIR.search(each) and not is_value(each)) for each in cells):
            break
        letters.append(letter)
        right, pairs = max(right, left + len(cells)), pairs + sum(not is_nothing(each) for each in cells)
    if min(len(letters), pairs) < 2:
        return None
    return ListBlock(sheet=scan.sheet, top=top, left=left, bottom=top + len(letters) - 1, right=right, first=top)


def _is_only_title(scan: Scan, block: ListBlock) -> bool:
    """Whether a list with no headings is just one row with hardly a number, or two lines of text."""
    if block.bottom == block.top:
        return sum(map(is_numeric, scan.span(block.top, block.left, block.right))) < 2
    lines = [r for r in scan.below(block.top - 1, 3) if r <= block.bottom]
    return block.left == block.right and len(lines) < 3 and not any(is_numeric(scan.cell(r, block.left)) for r in lines)


def wide_list_at(scan: Scan, top: int, first: int, last: int) -> ListBlock | None:
    """A wide list with no headings. It is taken early, or else chance would find headings and charts inside it."""
    if last - first >= MOST_COLUMNS:
        return None
    left, right = column_extent(scan, top, first, last)
    below = [scan.span(r, left, right) for r in scan.below(top, 3 * SAMPLE_ROWS)]
    if not is_wide_record(scan.span(top, left, right), [row for row in below if filled_count(row) > 1], share=0.5):
        return None
    while top > 0 and filled_count(scan.span(top - 1, left, right)) >= max(3, filled_count(scan.rows[top]) - 2):
        top -= 1  # the first records may have too little in common with the rest to be known for such
    return list_at(scan, top, *next(run for run in scan.runs(top) if run[1] >= left), headed=False)


def list_at(scan: Scan, top: int, first: int, last: int, headed: bool, least_width: int = 1) -> ListBlock | None:
    """The list that begins with a stretch of the row `top`: its headings if `headed`, or else its first record."""
    if last - first >= MOST_COLUMNS:
        return None
    left, right = column_extent(scan, top, first, last)
    cells = scan.span(top, left, right)
    if len(cells) < least_width or (headed and not _heads_a_list(scan, top, left, right)):
        return None
    if not headed and not _is_first_record(scan, top, left, right):
        return None
    block = ListBlock(sheet=scan.sheet, top=top, left=left, bottom=top, right=right, first=top + headed)
    _RowExtent(scan, block, cells if headed else None).follow()
    if not headed and _is_only_title(scan, block):
        return None
    block.first = next(
        (r for r in range(block.first, block.bottom) if any(scan.rows[r][left : right + 1])), block.bottom
    )
    block.first = max(block.first, top + headed)
    _widen(scan, block)
    if not headed and right > left:
        _take_in_part_lines(scan, block)
    return block
