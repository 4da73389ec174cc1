"""Removing totals and side columns from a labelled chart, and finding rows that are misaligned."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import is_sequence, key, near_miss, numbered
from mofl.files.cells.values import (
    has_letters,
    is_nothing,
    is_number,
    is_prose,
    is_value,
    is_whole,
    is_zero,
    rating_letter,
    readings,
)
from mofl.files.cells.vocabulary import (
    OWN_CORNER,
    column_meaning,
    is_aside,
    is_total,
    says_entry_or_exit,
    says_square_units,
)
from mofl.files.raw.sheets import UNCALCULATED, shortened
from mofl.model.checks import Array, listed
from mofl.model.objective import RATINGS

_FACTS = ("x", "y", "width", "length", "fixed", "pinned", "max_aspect", "min_side", "clearance", "move_cost")
_REASONS = re.compile(r"(?:1[0-2]|[1-9])(?:[ ,;/&+.]{1,3}(?:1[0-2]|[1-9])){0,9}")


def _numbers(cells: list[list[str]], decimal: str) -> Array:
    known = {each: readings(each) for each in {cell for row in cells for cell in row}}
    value = {each: found.get(decimal, next(iter(found.values()), 0.0)) for each, found in known.items()}
    return np.clip([[value[cell] for cell in row] for row in cells], -1e100, 1e100).reshape(len(cells), -1)


def _sum_check(totals: list[str], cells: list[list[str]]) -> tuple[int, list[int]]:
    """How many nonzero totals equal the sums of their rows of `cells`, and which totals do not."""
    checks = []
    for decimal in ".,":
        given, sums = _numbers([totals], decimal)[0], _numbers(cells, decimal).sum(axis=1)
        close = np.isclose(given, sums, rtol=2e-3, atol=1e-9)
        wrong = [i for i in np.flatnonzero(~close).tolist() if is_number(totals[i])]
        checks.append((int((close & (sums != 0)).sum()), wrong))
        if not wrong:
            break
    return min(checks, key=lambda each: len(each[1]))


class _Axis:
    """The rows of a chart or, on its transpose, the columns."""

    def __init__(self, word: str, labels: list[str], across: list[str], cells: list[list[str]]) -> None:
        self.word, self.labels, self.across, self.cells = word, labels, across, cells
        self._opposite = {key(each): k for k, each in enumerate(across)}

    def opposite(self, i: int) -> int | None:
        return self._opposite.get(key(self.labels[i]))

    def sums(self, i: int) -> tuple[int, list[str]]:
        """Line `i` as the totals of the lines before it: the number right, and the labels of those wrong."""
        own = key(self.labels[i])
        across = [k for k, each in enumerate(self.across) if key(each) != own and not is_total(each)]
        lines = [j for j, each in enumerate(self.labels) if j != i and not is_aside(each)]
        lines = [j for j in lines if j < i or not (i or is_total(self.labels[j]))]
        if not lines or not across:
            return 0, []
        cells = [[self.cells[j][k] for j in lines] for k in across]
        right, wrong = _sum_check([self.cells[i][k] for k in across], cells)
        return right, [self.across[across[k]] for k in wrong]

    def _has_grand_total(self, i: int) -> bool:
        *sums, corner = _numbers([self.cells[i]], ".")[0]
        return corner != 0 and bool(np.isclose(corner, sum(sums)))

    def is_total(self, i: int, own_chart: bool) -> bool:
        label, cells, crossing = self.labels[i], self.cells[i], self.opposite(i)
        if not is_total(label):
            if i < max(3, len(self.labels) - 1) or (own_chart and crossing is not None):
                return False
            right, wrong = self.sums(i)
            return (
                right >= (3 if label else 1)
                and not wrong
                and (crossing is None or right >= 4 or not label or self._has_grand_total(i))
            )
        if any(map(rating_letter, cells)) or (own_chart and crossing is not None and cells[crossing] == "–"):
            return False
        if crossing is None or UNCALCULATED in cells:
            return True
        right, wrong = self.sums(i)
        if i < len(self.labels) - 1 and not all(map(is_aside, self.labels[i + 1 :])):
            return right >= 2 and not wrong
        return right > len(wrong) or not is_zero(cells[crossing]) or not any(cells)


def _counts_ratings(matrix: Matrix, label: str, cells: list[str]) -> bool:
    """The columns A, E, I… of CORELAP's table."""
    return label in RATINGS and all(map(is_whole, filter(None, cells))) and any(map(rating_letter, matrix.values()))


def _drop_reasons(matrix: Matrix) -> None:
    """Muther's reason codes, on a row of their own under the letters or in the other triangle."""
    cells, count = matrix.cells, len(matrix.cells)
    if not set(map(rating_letter, itertools.islice(matrix.values(), 1000))) - {"", "X"}:
        return  # X alone may cross out the unused half of a flow chart
    facing: list[Iterator[tuple[int, int, str]]]  # where a code may stand, and the cell that it would explain
    if list(map(key, matrix.row_labels)) == list(map(key, matrix.column_labels)):
        facing = [
            ((i, k, cells[k][i]) for i in range(count) for k in range(i)),
            ((k, i, cells[i][k]) for i in range(count) for k in range(i)),
        ]
    else:
        unlabelled = [i for i in range(1, count) if not matrix.row_labels[i]]
        facing = [((i, k, above) for i in unlabelled for k, above in enumerate(cells[i - 1]))]
    for places in facing:
        if codes := _reason_codes(cells, places):
            for i, k in codes:
                cells[i][k] = ""
            matrix.note("the numbers that face the letters were taken for reason codes, and left out.")
            return


def _reason_codes(cells: list[list[str]], places: Iterator[tuple[int, int, str]]) -> list[tuple[int, int]]:
    """The places that hold something, if each holds a code that faces a rating."""
    codes = []
    for i, k, faced in (each for each in places if not is_nothing(cells[each[0]][each[1]])):
        if not (_REASONS.fullmatch(cells[i][k]) and rating_letter(faced)):
            return []
        codes.append((i, k))
    return codes


def _is_like_chart(axis: _Axis, square: list[int], i: int, crossing: list[int]) -> bool:
    """Whether line `i`, which the other edge lacks, is a department that only sends or only receives."""
    label, cells = axis.labels[i], [axis.cells[i][k] for k in crossing]
    labels = [axis.labels[j] for j in sorted([*square, i])]
    if is_sequence(labels) or all(map(is_whole, labels)) or (says_entry_or_exit(label) and "area" not in label.lower()):
        return True
    entries = {(j, k): axis.cells[j][k] for j in square[:40] for k in crossing[:40] if k != axis.opposite(j)}
    if says_square_units(label) or has_letters(entries.values()) != has_letters(cells):
        return all(map(is_zero, cells))
    is_flag = set(cells) == {"0", "1"} and len(set(entries.values())) > 3
    if is_flag or column_meaning(label) in _FACTS:
        return False
    if any(map(is_zero, cells)):
        return "" in entries.values() or 2 * cells.count("") < len(cells) or not any(cells)
    # A line with every cell filled is a fact such as the area, unless it is the longest line of a triangle.
    filled = [k < (axis.opposite(j) or 0) for (j, k), cell in entries.items() if not is_zero(cell)]
    is_triangle = set(filled) == {i > square[0]} and len(filled) > 0.4 * len(entries)
    return is_triangle and not column_meaning(label)


def _beside_the_square(axis: _Axis, other: _Axis, totals: tuple[set[int], set[int]]) -> set[int]:
    """The lines that stand beside a complete square and hold facts about its departments."""
    square = [i for i in range(len(axis.labels)) if axis.opposite(i) is not None and i not in totals[0]]
    crossing = [k for k, label in enumerate(other.labels) if label and k not in totals[1] and not is_aside(label)]
    if len(square) < 3 or any(other.opposite(k) is None for k in crossing):
        return set()  # no complete square: some departments only send, and others only receive
    beside: set[int] = set()
    for outwards in (range(square[0] - 1, -1, -1), range(square[-1] + 1, len(axis.labels))):
        lines = [i for i in outwards if axis.labels[i] and i not in totals[0]]
        beside.update(itertools.dropwhile(lambda i: _is_like_chart(axis, square, i, crossing), lines))
    return beside


def _kept(matrix: Matrix, axis: _Axis, totals: set[int], beside: set[int], has_blanks: bool) -> list[int]:
    kept = []
    own = set(map(key, axis.labels))
    unmatched = [each for each in axis.across if key(each) not in own]
    for i, (label, cells) in enumerate(zip(axis.labels, axis.cells, strict=True)):
        alone = axis.opposite(i) is None
        wordy = axis.word == "row" or not has_blanks or len(label.split()) > 2
        if i in totals:
            heading = f' "{label}"' if label else ""
            matrix.note(f"the {axis.word} of totals{heading} was left out.")
            if wrong := axis.sums(i)[1]:
                matrix.note(f"the stated total is not the sum of the entries for {listed(wrong)}. Check them.")
        elif alone and _counts_ratings(matrix, label, cells):
            matrix.note("the counts of each rating were left out.")
        elif (
            alone and label and (i in beside or is_aside(label) or (all(map(is_prose, filter(None, cells))) and wordy))
        ):
            if not is_aside(label) and near_miss(label, unmatched):
                kept.append(i)
            else:
                remedy = (
                    f" If it does, give it a {'column' if axis.word == 'row' else 'row'} too." if i in beside else ""
                )
                matrix.note(f'the {axis.word} "{shortened(label)}" was left out, as it names no department.{remedy}')
        elif label:
            kept.append(i)
        elif any(map(is_value, filter(None, cells))):
            line = matrix.lines[i] if axis.word == "row" else matrix.top
            which = "this row" if axis.word == "row" else "a column"
            matrix.fail(line, f"{which} of the chart has entries and no name. Name it or delete it.")
    return kept


def _check_unlabelled_columns(matrix: Matrix, scan: Scan) -> None:
    """Entries under no heading are totals, or else the sign of a row that has slipped."""
    labelled, is_rated = set(matrix.columns), has_letters(matrix.values())
    labels = max(
        (c for c in range(matrix.left, matrix.columns[0]) if any(not is_value(scan.cell(r, c)) for r in matrix.lines)),
        default=matrix.columns[0] - 1,
    )
    inner = [c for c in range(labels + 1, matrix.right) if c not in labelled]
    for c in (c for c in [*inner, matrix.right + 1] if not scan.cell(matrix.top, c)):
        cells = [scan.cell(r, c) for r in matrix.lines]
        strays = [i for i, each in enumerate(cells) if is_number(each) or (is_rated and each.upper() in RATINGS)]
        if (
            not strays
            or list(map(key, cells)) == list(map(key, matrix.row_labels))
            or (c < matrix.columns[0] and cells[:3] == numbered(3))
        ):
            continue
        right, wrong = _sum_check(cells, matrix.cells)
        if right > 1 and not wrong:
            matrix.note("the column of totals was left out.")
            matrix.right = max(matrix.right, c)
        else:
            comma = ", such as 1,200 without quotes" if scan.sheet.separator == "," else ""
            matrix.fail(
                matrix.lines[strays[0]],
                f'the row "{matrix.row_labels[strays[0]]}" has "{cells[strays[0]]}" in a column with no name. '
                f"Name that column, or look for one cell too many{comma}.",
            )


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


def trim(matrix: Matrix, scan: Scan, pointed: bool = False) -> None:
    """In a chart that was `pointed` at, only a line's label or its being a total can rule it out."""
    _drop_reasons(matrix)
    _check_unlabelled_columns(matrix, scan)
    in_order = list(map(key, matrix.row_labels)) == list(map(key, matrix.column_labels))[: len(matrix.lines)]
    realigned = in_order and align_triangle(matrix)
    across = [list(each) for each in zip(*matrix.cells, strict=True)]
    rows = _Axis("row", matrix.row_labels, matrix.column_labels, matrix.cells)
    columns = _Axis("column", matrix.column_labels, matrix.row_labels, across)
    own_chart = matrix.corner == OWN_CORNER
    found = [{i for i in range(len(each.labels)) if each.is_total(i, own_chart)} for each in (rows, columns)]
    # A label that stands on both edges is a total on both or on neither.
    verdicts = [
        (key(a.labels[i]), is_total(a.labels[i])) for a, at in zip((rows, columns), found, strict=True) for i in at
    ]
    for axis, totals in zip((rows, columns), found, strict=True):
        for i in (i for i in range(len(axis.labels)) if axis.opposite(i) is not None):
            label = key(axis.labels[i])
            agreed = (label, True) in verdicts or verdicts.count((label, False)) == 2
            totals.add(i) if agreed else totals.discard(i)
            if not agreed and is_total(label) and axis is rows and not own_chart:
                matrix.note(f'"{axis.labels[i]}" does not hold the sums, so it was read as a department.')
    has_blanks = sum(row.count("") for row in matrix.cells) > 2 * len(matrix.cells)
    side_rows = set() if pointed else _beside_the_square(rows, columns, (found[0], found[1]))
    side_columns = set() if pointed else _beside_the_square(columns, rows, (found[1], found[0]))
    all_lines, all_columns = matrix.lines, matrix.columns
    matrix.keep(
        _kept(matrix, rows, found[0], side_rows, has_blanks), _kept(matrix, columns, found[1], side_columns, has_blanks)
    )
    # Facts at the far edges stay on the sheet, to be found as a list.
    if last := [all_lines[i] for i in side_rows if all_lines[i] > max(matrix.lines, default=matrix.bottom)]:
        matrix.bottom = min(last) - 1
    if last := [all_columns[k] for k in side_columns if all_columns[k] > max(matrix.columns, default=matrix.right)]:
        matrix.right = min(last) - 1
    if not realigned:
        check_row_lengths(matrix, scan)
