"""Finding lists by shape: rows of like cells, with or without a row of headings."""

import itertools
import re

from mofl.files.cells.blocks import ListBlock, Scan
from mofl.files.cells.headings import (
    MOST_COLUMNS,
    SAMPLE_ROWS,
    has_known_headings,
    is_heading,
    is_numeric,
    numeric_columns,
)
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_nothing, is_prose, is_value, is_whole, rating_letter
from mofl.files.cells.vocabulary import column_meaning, lists_ratings, rating_named_in
from mofl.files.detect.labelled_charts import labelled_matrix
from mofl.files.raw.sources import MAX_LIST_ROWS, MAX_SHEET_ROWS

_MOST_REMARKS = 20
_WIDEST_GAP = 3
_MOST_CHECKS = 300
"""How often one list is checked for another block beginning inside it. Each check is slow."""
_REMEMBERED_NAMES = 2000
PAIR = re.compile(r"\w ?[-–—>→↔/&,]+>? ?\w")


def _kind(cell: str) -> str:
    return "" if is_nothing(cell) else "number" if is_numeric(cell) else "route" if re.search("[>→]", cell) else "text"


def continues_list(above: list[str], cells: list[str]) -> bool:
    """Whether a row with a number in it is like the row above, and so no heading."""
    kinds = list(map(_kind, cells[:4]))
    return len(kinds) > 2 and "number" in kinds and kinds == list(map(_kind, above[:4])) and "" not in kinds


def _rows_below(scan: Scan, top: int, left: int, right: int) -> list[int]:
    """The first rows below `top`, up to a gap that is wider than those between them."""
    rows: list[int] = []
    for r in scan.below(top, 2 * SAMPLE_ROWS):
        if any(scan.rows[r][left : right + 1]):
            if r - (rows[-1] if rows else top) > (max(1, rows[1] - rows[0]) if len(rows) > 2 else 3):
                break
            rows.append(r)
    return rows[:SAMPLE_ROWS]


def _column_extent(scan: Scan, top: int, first: int, last: int) -> tuple[int, int]:
    """A stretch of a row, widened by the neighbouring columns that the rows below it fill."""
    rows = [top, *_rows_below(scan, top, first, last)[:5]]
    while (
        first > 0
        and last - first < MOST_COLUMNS
        and 2 * sum(bool(scan.cell(r, first - 1)) for r in rows[1:]) >= max(1, len(rows) - 1)
    ):
        first -= 1
    while last - first < MOST_COLUMNS:
        if any(scan.cell(r, last + 1) for r in rows):
            last += 1
            continue
        # Look over an empty column at a single further heading, which cannot begin a list of its own.
        meaning = column_meaning(scan.cell(top, last + 2))
        if meaning in ("", "aside", *map(column_meaning, scan.rows[top][first : last + 1])) or scan.cell(top, last + 3):
            break
        last += 2
    headings = scan.span(top, first, last)
    again = headings.index(headings[0], 2) if headings[0] and headings[0] in headings[2:] else 0
    if again and headings[again : 2 * again] == headings[:again] and not any(map(is_value, headings)):
        last = first + again - 1  # the list goes on beside itself
    return first, last


def _sample(scan: Scan, top: int, left: int, right: int) -> list[list[str]]:
    rows = [scan.span(r, left, right) for r in _rows_below(scan, top, left, right)]
    return [row for row in rows if len(row) - row.count("") > 1] or rows


def _heads_a_list(scan: Scan, top: int, left: int, right: int) -> bool:
    """Titles and the upper row of two rows of headings do not: a better row of headings follows them."""
    cells, lines = scan.span(top, left, right), _rows_below(scan, top, left, right)
    if all(map(is_whole, cells)) or not is_heading(cells, _sample(scan, top, left, right)):
        return False
    if not lines or lists_ratings(cells):
        return True
    following = scan.span(lines[0], left, right)
    count, next_count = (len(each) - each.count("") for each in (cells, following))
    if has_known_headings(cells) and count >= next_count:
        return True
    if count == 1 and len(cells) > 1:  # a heading over the last column, with none over the names, is no title
        return not cells[0] and len(cells) == 2 and is_numeric(following[1])
    if has_known_headings(cells) and any(map(is_numeric, following)):
        return True
    begins = next(scan.runs(lines[0]), (left, right))[0]
    if labelled_matrix(scan, lines[0], max(left, begins)):
        return False
    below = _sample(scan, lines[0], left, right)
    # In a list that is all text, a first record may well repeat nothing.
    could_be_better = next_count > count or any(map(column_meaning, filter(None, following))) or numeric_columns(below)
    return not (next_count > 1 and could_be_better and is_heading(following, below))


class _RowExtent:
    """Follows a list down the sheet, over empty rows and remarks, to where something else begins."""

    def __init__(self, scan: Scan, block: ListBlock, headings: list[str] | None) -> None:
        self.scan, self.block, self.headings = scan, block, headings
        self.is_announced = bool(headings and has_known_headings(headings))
        self.sample: list[list[str]] = []
        self.numeric = numeric_columns(_sample(scan, block.first - 1, block.left, block.right)[:4])
        self.names: set[str] = set()
        self.keys: set[str] = set()
        self.count = self.checks = 0

    def _is_like_the_rest(self, cells: list[str]) -> bool:
        """Whether each of the first columns holds a kind of cell that it has held, and numbers stay numbers."""
        kinds = ({_kind(row[k]) for row in self.sample} for k in range(min(3, len(cells))))
        is_alike = all(
            not seen or _kind(cell) in seen or len(seen) > 1 for cell, seen in zip(cells, kinds, strict=False)
        )
        return is_alike and all(is_numeric(cells[k]) or is_nothing(cells[k]) for k in self.numeric)

    def _begins_another(self, r: int, cells: list[str], after_gap: bool) -> bool:
        self.checks += 1
        if self.headings and lists_ratings(self.headings) and not after_gap:
            return False  # the numbers of a worksheet's departments recur along its rows, as a chart's do
        if self.checks > _MOST_CHECKS or (self.numeric and not after_gap and self._is_like_the_rest(cells)):
            return False
        scan, block = self.scan, self.block
        for first, last in [run for run in scan.runs(r) if run[1] >= block.left and run[0] <= block.right][:3]:
            if (matrix := labelled_matrix(scan, r, first)) and len(matrix.shared_labels) > 1:
                return True
            left, right = _column_extent(scan, r, first, last)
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
        if sum(key(each) in self.names for k, each in enumerate(cells) if k not in self.numeric) > 1:
            return True
        if r - block.bottom > _WIDEST_GAP + remarks or (
            remarks and not self.headings and len(self.numeric) == len(cells)
        ):
            return False
        return self._is_like_the_rest(cells) and not (remarks and len(cells[0]) == 1 and rating_letter(cells[0]))

    def _add(self, r: int, cells: list[str]) -> None:
        self.block.bottom = r
        self.count += 1
        if len(self.sample) < SAMPLE_ROWS and len(cells) - cells.count("") > 1:
            self.sample.append(cells)
        if self.count < _REMEMBERED_NAMES:
            self.keys.add(key(cells[0]))
            self.names.update(key(each) for k, each in enumerate(cells) if each and k not in self.numeric)

    def follow(self) -> None:
        scan, block = self.scan, self.block
        left, right, width = block.left, block.right, block.right + 1 - block.left
        previous, spacing, remarks = block.first - 1, 1, 0
        amount = self.numeric[-1] if self.numeric else None
        for r in scan.below(previous, MAX_SHEET_ROWS):
            cells = scan.span(r, left, right)
            if not (filled := width - cells.count("")):
                if any(scan.sheet.rows[r][left : right + 1]):
                    break  # another block stands here
                continue
            adjoins = not remarks and (r - previous <= spacing or (not self.count and r - previous <= 3))
            if cells == self.headings:
                if remarks:
                    break
            elif (
                adjoins and filled > 1 and amount is not None and is_whole(cells[amount]) and self.count > _MOST_CHECKS
            ):
                self._add(r, cells)
            elif filled == 1 < width:
                follows = scan.span(r + 1, left, right) if r + 1 < len(scan.rows) else []
                is_title = len(follows) - follows.count("") > 1 and (
                    follows == self.headings or self._begins_another(r + 1, follows, after_gap=False)
                )
                if is_title or not adjoins:
                    if (remarks := remarks + 1) > _MOST_REMARKS:
                        break
                    continue
                self._add(r, cells)
            elif (self.count and self._begins_another(r, cells, not adjoins)) or not (
                adjoins or not self.count or self._resumes(r, cells, remarks)
            ):
                break
            else:
                spacing = 2 if self.count == 1 and r - previous == 2 and scan.below(r, 1) == [r + 2] else spacing
                self._add(r, cells)
            previous, remarks = r, 0
            if self.count > MAX_LIST_ROWS:
                block.bottom = scan.sheet.filled[-1]
                break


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
    filled = len(cells) - cells.count("")
    is_short = bool(following) and filled < min(len(row) - row.count("") for row in following)
    if filled == 1 < len(cells) or (is_short and scan.below(top, 1) != [top + 1]):
        return False
    repeats = any(is_prose(each) and each in cells for each in itertools.chain(*following))
    return repeats or any(map(is_numeric, cells)) or not numeric_columns(following)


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


def list_at(scan: Scan, top: int, first: int, last: int, headed: bool, least_width: int = 1) -> ListBlock | None:
    """The list that begins with a stretch of the row `top`: its headings if `headed`, or else its first record."""
    if last - first >= MOST_COLUMNS:
        return None
    left, right = _column_extent(scan, top, first, last)
    cells = scan.span(top, left, right)
    if len(cells) < least_width or (headed and not _heads_a_list(scan, top, left, right)):
        return None
    if not headed and not _is_first_record(scan, top, left, right):
        return None
    block = ListBlock(sheet=scan.sheet, top=top, left=left, bottom=top, right=right, first=top + headed)
    _RowExtent(scan, block, cells if headed else None).follow()
    is_text_column = left == right and not any(is_numeric(scan.cell(r, left)) for r in range(top, block.bottom + 1))
    if not headed and (
        (is_text_column and block.bottom - top < 2) or (block.bottom == top and sum(map(is_numeric, cells)) < 2)
    ):
        return None  # a title
    block.first = next(
        (r for r in range(block.first, block.bottom) if any(scan.rows[r][left : right + 1])), block.bottom
    )
    block.first = max(block.first, top + headed)
    _widen(scan, block)
    return block
