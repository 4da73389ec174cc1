"""How far a list reaches to the sides: over empty columns, but not into a table that stands beside it."""

import itertools

from mofl.files.cells.blocks import Scan
from mofl.files.cells.headings import MOST_COLUMNS, SAMPLE_ROWS, WIDE_LIST, has_known_headings
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_prose, is_value
from mofl.files.cells.vocabulary import column_meaning

_WIDEST_GAP = 3
_COMPARED_ROWS = 60
_FEWEST_COMPARED_ROWS = 6
"""Two shorter tables are too often of one height by chance."""
Rows = list[list[str]]


def rows_below(scan: Scan, top: int, left: int, right: int) -> list[int]:
    """The first rows below `top`, up to a gap that is wider than those between them."""
    rows: list[int] = []
    for r in scan.below(top, 2 * SAMPLE_ROWS):
        if any(scan.rows[r][left : right + 1]):
            if r - (rows[-1] if rows else top) > (max(1, rows[1] - rows[0]) if len(rows) > 2 else 3):
                break
            rows.append(r)
    return rows[:SAMPLE_ROWS]


def _leftmost(scan: Scan, rows: list[int], first: int, last: int) -> int:
    """The first column, counting those to the left that half of the rows fill."""
    while first > 0 and last - first < MOST_COLUMNS:
        if 2 * sum(bool(scan.cell(r, first - 1)) for r in rows) < max(1, len(rows)):
            break
        first -= 1
    return first


def _rightmost(scan: Scan, rows: list[int], first: int, last: int) -> int:
    """The last column before one that all the rows leave empty."""
    while last - first < MOST_COLUMNS and any(scan.cell(r, last + 1) for r in rows):
        last += 1
    return last


def _is_single_further_heading(scan: Scan, top: int, first: int, last: int) -> bool:
    """Whether one known heading follows an empty column. It cannot begin a list of its own."""
    taken = map(column_meaning, scan.rows[top][first : last + 1])
    return column_meaning(scan.cell(top, last + 2)) not in ("", "aside", *taken) and not scan.cell(top, last + 3)


def _compared_rows(scan: Scan, top: int) -> list[int]:
    """The first rows below `top`, up to a wide gap. If there are more, the sheet's last row shows where they end."""
    rows = [top]
    for r in scan.below(top, _COMPARED_ROWS):
        if r - rows[-1] > _WIDEST_GAP:
            break
        rows.append(r)
    return rows[1:] + (scan.sheet.filled[-1:] if len(rows) > _COMPARED_ROWS else [])


def _names(column: tuple[str, ...]) -> list[str]:
    return [key(cell) for cell in column if is_prose(cell) and not cell[0].isdigit()]


def _is_keyed(rows: Rows) -> bool:
    """Whether each row begins with a name of its own, as in a list of departments."""
    return len({row[0] for row in rows if row[0]}) == len(rows)


def _is_own_table(headings: list[str], rows: Rows, beside: Rows) -> bool:
    """Whether some columns are a chart, a list of pairs, or a list with a row for each name."""
    known = {name for column in zip(*beside, strict=True) for name in _names(column)}
    columns = [set(_names(column)) for column in zip(*rows, strict=True)]
    shares_names = [len(names & known) > 2 for names in columns]
    row_names = {key(row[0]) for row in [*rows, *beside] if row[0]}
    is_chart = len(row_names.intersection(map(key, headings))) > max(2, len(headings) / 2)
    has_pairs = sum(shares_names) > 1 or {"from", "to"} <= set(map(column_meaning, headings))
    is_named_list = _is_keyed(rows) and len(headings) > 1 and (any(shares_names[:1]) or has_known_headings(headings))
    return is_chart or (has_pairs and len(headings) < WIDE_LIST) or is_named_list


def _names_groups(left: Rows, right: Rows) -> bool:
    """Whether the left cells stand only on the first row of each group of right ones, as a part's name may."""
    starts = [i for i, cells in enumerate(left) if any(cells)]
    are_apart = len(starts) > 1 and all(below - above > 1 for above, below in itertools.pairwise(starts))
    return are_apart and all(any(right[i]) or any(right[i + 1]) for i in starts[:-1])


def _fill_same_rows(left: Rows, right: Rows) -> bool:
    """Whether the right cells stand beside the left ones alone: beside nearly all, or here and there as remarks do."""
    if any(any(cells) and not any(beside) for cells, beside in zip(right, left, strict=True)):
        return False
    records = [cells for cells, beside in zip(right, left, strict=True) if any(beside[1:] or beside)]
    filled = [cells for cells in records if any(cells)]
    is_at_top_alone = filled == right[: len(filled)] and len(filled) > 0  # a legend, or a small table
    is_sparse = not is_at_top_alone and (len(right[0]) == 1 or not any(map(all, filled)))
    return is_sparse or len(filled) >= 0.9 * len(records)


def _continues_records(scan: Scan, top: int, own: tuple[int, int], further: tuple[int, int]) -> bool:
    """Whether the columns beyond a gap hold more of the same records, and are no table of their own."""
    lines = _compared_rows(scan, top)
    if len(lines) < _FEWEST_COMPARED_ROWS or further[1] - own[0] < WIDE_LIST - 1:
        return False
    left, right = ([scan.span(r, *columns) for r in lines] for columns in (own, further))
    headings = scan.span(top, *further)
    if any(headings) and scan.span(top, *own)[:2] == headings[:2]:
        return False
    is_aligned = _names_groups(left, right) or (_fill_same_rows(left, right) and not _is_keyed(list(filter(any, left))))
    return is_aligned and not _is_own_table(headings, list(filter(any, right)), left)


def _beyond_gap(scan: Scan, rows: list[int], first: int, last: int) -> int | None:
    """The last of the columns that belong to the list after empty ones, if any do. `rows` begin with its top."""
    top = rows[0]
    beyond = range(last + 2, last + 2 + _WIDEST_GAP)
    start = next((c for c in beyond if any(scan.cell(r, c) for r in rows)), None)
    if start is None:
        return None
    if _is_single_further_heading(scan, top, first, last):
        return last + 2
    end = _rightmost(scan, rows, first, start)
    return end if _continues_records(scan, top, (first, last), (start, end)) else None


def _before_repeat(headings: list[str]) -> int:
    """How many columns a list has that may go on beside itself, under the same headings."""
    again = headings.index(headings[0], 2) if headings[0] and headings[0] in headings[2:] else 0
    repeats = again and headings[again : 2 * again] == headings[:again] and not any(map(is_value, headings))
    return again if repeats else len(headings)


def column_extent(scan: Scan, top: int, first: int, last: int) -> tuple[int, int]:
    """A stretch of a row, widened by the neighbouring columns that the rows below it fill."""
    rows = [top, *rows_below(scan, top, first, last)[:5]]
    first = _leftmost(scan, rows[1:], first, last)
    last = _rightmost(scan, rows, first, last)
    while last - first < MOST_COLUMNS and (further := _beyond_gap(scan, rows, first, last)):
        last = _rightmost(scan, rows, first, further)
    return first, first + _before_repeat(scan.span(top, first, last)) - 1
