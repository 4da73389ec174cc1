"""Finding charts by shape alone: squares and triangles with names on one edge, on the diagonal, or nowhere."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import key, numbered
from mofl.files.cells.values import is_diagonal_mark, is_nothing, is_number, is_prose, is_value, is_whole, is_zero
from mofl.files.cells.vocabulary import is_total
from mofl.files.detect.trimming import align_triangle, check_row_lengths, trim
from mofl.files.tables import Range
from mofl.model.checks import MAX_CELLS, listed

_MOST_LINES = MAX_CELLS + 20
_MOST_LINES_BESIDE = 8
_MOST_PATCHES = 200


class Patch(NamedTuple):
    """The filled rows of a part of a sheet, and its first and last column."""

    lines: list[int]
    left: int
    right: int

    @property
    def height(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return self.right - self.left + 1


def _is_data(cells: list[str]) -> bool:
    """Whether a row is part of a chart, and not a title such as "Week 12"."""
    filled = [each for each in cells[:50] if each]
    return bool(filled) and 2 * sum(is_value(each) or is_diagonal_mark(each) for each in filled) >= len(filled)


def _bounded(scan: Scan, lines: list[int], left: int, right: int) -> Patch | None:
    """The part that holds values, without the titles and remarks round it."""
    if len(lines) > 2 * _MOST_LINES or not (data := [r for r in lines if _is_data(scan.rows[r][left : right + 1])]):
        return None
    columns = sorted({c for r in data for c, cell in enumerate(scan.rows[r][left : right + 1], left) if cell})
    while len(columns) > 1 and not any(is_value(cell) for r in data if (cell := scan.cell(r, columns[-1]))):
        columns.pop()
    return Patch([r for r in lines if data[0] <= r <= data[-1]], columns[0], columns[-1])


def _patches(scan: Scan, lines: list[int]) -> Iterator[Patch]:
    """The parts that empty rows, titles and empty columns set apart."""
    for _, group in itertools.groupby(enumerate(lines), lambda each: each[1] - each[0]):
        rows = [r for _, r in group][: 2 * _MOST_LINES + 1]
        used = sorted({c for r in rows if _is_data(scan.rows[r]) for c, cell in enumerate(scan.rows[r]) if cell})
        for _, run in itertools.groupby(enumerate(used), lambda each: each[1] - each[0]):
            columns = [c for _, c in run]
            left, right = columns[0], columns[-1]
            for is_data, own in itertools.groupby(rows, lambda r: _is_data(scan.rows[r][left : right + 1])):  # noqa: B023
                if is_data and (patch := _bounded(scan, list(own), left, right)):
                    yield patch


def _are_names(labels: list[str]) -> bool:
    texts = sum(not is_value(each) for each in labels)
    distinct = all(labels) and len(set(map(key, labels))) == len(labels)
    return distinct and (2 * texts >= len(labels) or not any(map(is_number, labels))) and texts > 0


def _are_numbers_in_order(labels: list[str]) -> bool:
    """As in 0, 1, 2 or 10, 20, 30."""
    steps = {int(b) - int(a) for a, b in itertools.pairwise(labels)} if all(map(is_whole, labels)) else set()
    return len(steps) == 1 and min(steps) > 0


def has_empty_diagonal(matrix: Matrix) -> bool:
    columns = {key(label): k for k, label in enumerate(matrix.column_labels)}
    rows = zip(map(key, matrix.row_labels), matrix.cells, strict=True)
    diagonal = [row[columns[label]] for label, row in rows if label in columns]
    return all(map(is_diagonal_mark, diagonal)) or (_is_constant(diagonal) and diagonal[0] not in matrix.values())


def _is_constant(diagonal: list[str]) -> bool:
    """A number that stands all along the diagonal, and nowhere else, stands for "never"."""
    return len(diagonal) > 3 and len(set(diagonal)) == 1 and is_number(diagonal[0])


def _square(scan: Scan, labels: list[str] | None, lines: list[int], left: int) -> Matrix:
    count = len(lines)
    return Matrix(
        sheet=scan.sheet,
        top=lines[0],
        left=left,
        bottom=lines[-1],
        right=left + count - 1,
        row_labels=labels or numbered(count),
        column_labels=labels or numbered(count),
        cells=[scan.sheet.span(r, left, left + count - 1) for r in lines],
        lines=lines,
        columns=list(range(left, left + count)),
        named=labels is not None,
    )


def _names_on_the_diagonal(scan: Scan, patch: Patch) -> Matrix | None:
    """A triangle as in a road atlas."""
    lines, left = patch.lines, patch.left
    around = [*scan.above(lines[0]), *lines, *scan.below(lines[-1], 1)]
    for start in (0, 1):
        names = list(itertools.takewhile(bool, (scan.cell(r, left + i) for i, r in enumerate(around[start:]))))
        names = list(itertools.takewhile(lambda each: not is_number(each), names))
        if len(names) >= max(3, patch.height, patch.width) and _are_names(names):
            matrix = _square(scan, names, around[start : start + len(names)], left)
            for i, row in enumerate(matrix.cells):
                row[i] = ""
            return matrix if 2 * sum(map(is_value, names)) <= len(names) else None
    return None


def _triangle(scan: Scan, patch: Patch) -> Matrix | None:
    """A triangle with names down the side. The first or the last name may have no entries beside it."""
    lines, left, right = patch
    for rows in (lines, lines + scan.below(lines[-1], 1), scan.above(lines[0]) + lines):
        names = [scan.cell(r, left) for r in rows]
        adjoin = rows is lines or rows[-1] - rows[0] < len(rows)
        if len(rows) < 3 or len(rows) - (right - left) not in (0, 1) or not adjoin or not _are_names(names):
            continue
        matrix = _square(scan, names, rows, left + 1)
        matrix.cells = [[*row[: right - left], ""][: len(rows)] for row in matrix.cells]
        is_lower = not any(cell for i, row in enumerate(matrix.cells) for cell in row[i:])
        if (align_triangle(matrix) or is_lower) and has_empty_diagonal(matrix):
            matrix.left, matrix.right = left, right
            matrix.note("the columns have no names, so they were taken in the order of the rows.")
            return matrix
    return None


def _column_names(scan: Scan, matrix: Matrix) -> list[str] | None:
    """The names or numbers in the row above a square."""
    for top in scan.above(matrix.top):
        heads = scan.span(top, matrix.left, matrix.right)
        if scan.sheet.separator == " " and (
            scan.cell(top, matrix.right + 1) or len({each[0].isupper() for each in heads if each[:1].isalpha()}) > 1
        ):
            break  # a title, which spaces have split into words
        counts_from_one = heads == numbered(len(heads))
        counted = _are_numbers_in_order(heads) and (
            counts_from_one or not any(map(is_number, scan.rows[top - 1] if top else ()))
        )
        if (_are_names(heads) and not any(map(is_number, heads)) and not is_total(heads[-1])) or counted:
            return heads
    return None


def _name_square(scan: Scan, matrix: Matrix) -> Matrix:
    """Name a square's departments by what stands above it, before it or after it."""
    heads = _column_names(scan, matrix)
    before, after = ([scan.cell(r, c) for r in matrix.lines] for c in (matrix.left - 1, matrix.right + 1))
    sides = before if _are_names(before) or before == numbered(len(before)) else None
    if heads:
        matrix.top = scan.above(matrix.top)[0]
    if heads and sorted(map(key, heads)) == sorted(map(key, after)):
        matrix.row_labels, matrix.column_labels, matrix.right = after, heads, matrix.right + 1
    elif sides:
        matrix.row_labels = matrix.column_labels = sides
        matrix.left -= 1
        matrix.note("the columns were taken in the order of the rows.")
        if heads and list(map(key, heads)) != list(map(key, sides)):
            matrix.doubt = scan.sheet.where(matrix.top), (
                f"the names along the top ({listed(heads, 4)}) and down the side ({listed(sides, 4)}) have too "
                "little in common. Use the same names on both edges, unless they are in the same order."
            )  # fmt: skip
    elif heads:
        matrix.row_labels = matrix.column_labels = heads
        matrix.note("the rows have no names, so they were taken in the order of the columns.")
    matrix.named = bool(heads or sides)
    return matrix


def _holds_values(matrix: Matrix) -> bool:
    sample = [cell for i, row in enumerate(matrix.cells[:40]) for k, cell in enumerate(row[:40]) if cell and i != k]
    return sum(map(is_value, sample)) >= 0.75 * len(sample)


def _lines_of_separators(scan: Scan, patch: Patch) -> list[int]:
    """In a text file, the lines of a square whose empty rows and columns are shown by separators alone."""
    lines, left, right = patch
    size = len(scan.rows[lines[0]])
    if not scan.sheet.separator or size != len(scan.rows[lines[-1]]):
        return []
    even = [line for line, row in enumerate(scan.rows[: lines[-1] + size]) if len(row) == size]
    if len(even) != size or not set(lines) <= set(even):
        return []
    is_numbered = left == 1 and right > 2 and _are_numbers_in_order(scan.span(lines[0], left, right))
    is_named = all(map(is_prose, scan.rows[even[0]][1:]))
    return [] if is_numbered or is_named else even


def _possible_squares(scan: Scan, patch: Patch) -> Iterator[Matrix]:
    """Where empty cells stand for zeros, whole rows and columns of a square may be empty."""
    if lines := _lines_of_separators(scan, patch):
        yield _square(scan, None, lines, 0)
    with_empty_rows = list(range(patch.lines[0], patch.lines[-1] + 1))
    for lines in (patch.lines, with_empty_rows):
        if len(lines) == patch.width:
            yield _square(scan, None, lines, patch.left)


def _whole_square(scan: Scan, patch: Patch) -> Matrix | None:
    """A patch that is a square."""
    squares = (square for square in _possible_squares(scan, patch) if len(square.lines) > 1)
    if not (matrix := next(filter(_holds_values, squares), None)):
        return None
    if not (was_aligned := align_triangle(matrix)):
        check_row_lengths(matrix, scan)
    named = _name_square(scan, replace(matrix, notes=list(matrix.notes)))
    if has_empty_diagonal(named):
        return named
    if any(is_prose(row[0]) for row in matrix.cells):
        return None
    has_gaps = was_aligned or not all(map(all, matrix.cells))
    if has_gaps and not matrix.fault:
        matrix.doubt = matrix.where, (
            "the chart has no names and no empty diagonal, so its edges are uncertain. "
            "Add a row and a column of names."
        )  # fmt: skip
    return matrix


def _is_unlike(cells: list[str], matrix: Matrix, precedes: bool) -> bool:
    """Whether a line beside a square cannot be a further row or column of it."""
    entries = list(itertools.islice(matrix.values(), 1600))
    is_filled_in = all(all(row[:i] + row[i + 1 :]) for i, row in enumerate(matrix.cells[:40]))
    has_gaps = is_filled_in and cells.count("") > 1
    if has_gaps or any(map(is_prose, cells)) or (precedes and _are_numbers_in_order(cells)):
        return True
    has_zeros = not is_filled_in or any(map(is_zero, entries))
    return not any(map(is_zero, cells)) and (precedes or has_zeros)


def _squares_with_empty_diagonal(scan: Scan, patch: Patch, size: int) -> Iterator[Matrix]:
    """Those of one size within a patch, from the top left."""
    for down in range(min(patch.height - size, _MOST_LINES_BESIDE) + 1):
        lines = patch.lines[down : down + size]
        for left in range(patch.left, patch.right - size + 2):
            # The diagonal alone rules out most places, and is far quicker to read than the square.
            diagonal = [scan.cell(line, column) for column, line in enumerate(lines, left)]
            may_be_empty = all(map(is_diagonal_mark, diagonal)) or _is_constant(diagonal)
            if may_be_empty and has_empty_diagonal(matrix := _square(scan, None, lines, left)):
                yield matrix


def _diagonal_starts_again(scan: Scan, patch: Patch) -> bool:
    """Whether each of the squares that are stacked in a patch has an empty diagonal."""
    columns = itertools.cycle(range(patch.left, patch.right + 1))
    return all(map(is_diagonal_mark, map(scan.cell, patch.lines, columns)))


def _stands_out(scan: Scan, patch: Patch, matrix: Matrix) -> bool:
    """Whether all the other rows and columns of a patch are unlike those of a square within it."""
    rows = (row for row in patch.lines if row not in matrix.lines)
    columns = (column for column in range(patch.left, patch.right + 1) if column not in matrix.columns)
    beside = [(scan.span(row, matrix.left, matrix.right), row < matrix.top) for row in rows]
    beside += [([scan.cell(row, column) for row in matrix.lines], column < matrix.left) for column in columns]
    return all(_is_unlike(cells, matrix, precedes) for cells, precedes in beside)


def _square_within(scan: Scan, patch: Patch) -> Matrix | None:
    """The largest square with an empty diagonal, among lines that are unlike its own, such as names or sizes."""
    shorter, longer = sorted((patch.height, patch.width))
    for size in range(shorter, max(2, shorter - 3), -1):
        may_be_stacked = size == patch.width < patch.height and patch.height % size == 0
        if longer - size > _MOST_LINES_BESIDE and not may_be_stacked:
            break
        for matrix in _squares_with_empty_diagonal(scan, patch, size):
            if may_be_stacked and _diagonal_starts_again(scan, patch):
                return matrix if _holds_values(matrix) else None
            if _holds_values(matrix) and _stands_out(scan, patch, matrix):
                check_row_lengths(matrix, scan)
                return _name_square(scan, matrix)
    return None


def _any_square(scan: Scan, patch: Patch) -> Matrix | None:
    whole = _whole_square(scan, patch)
    return whole if whole and has_empty_diagonal(whole) else _square_within(scan, patch) or whole


def chart_in(scan: Scan, lines: list[int], left: int, right: int) -> Matrix | None:
    """The chart that some rows hold between two columns."""
    patch = _bounded(scan, lines, left, right)
    if not patch or patch.right - patch.left > _MOST_LINES:
        return None
    for shape in (_names_on_the_diagonal, _triangle, _any_square):
        matrix = shape(scan, patch)
        # Names with nothing but dots and other names between them are a floor plan.
        if matrix and not all(is_nothing(each) or is_prose(each) for each in matrix.values()):
            return matrix
    return None


def take_unlabelled_charts(scan: Scan) -> None:
    """What is left of the sheet as one chart, or else each part of it that has an empty diagonal."""
    lines = [r for r in scan.sheet.filled if any(scan.rows[r])]
    whole = chart_in(scan, lines, 0, scan.sheet.width - 1)
    if whole and (has_empty_diagonal(whole) or not scan.blocks):
        scan.take(whole)
    for patch in list(itertools.islice(_patches(scan, lines), _MOST_PATCHES)):
        while len(patch.lines) > 1 and (matrix := chart_in(scan, *patch)) and has_empty_diagonal(matrix):
            scan.take(matrix)
            patch = patch._replace(lines=[r for r in patch.lines if r > matrix.bottom])


def _has_two_named_edges(heads: list[str], sides: list[str]) -> bool:
    """Whether a first row and column both hold names: words, or the same labels after a corner that is no entry."""
    corner, labels = heads[0], heads[1:]
    corner_is_entry = bool(corner) and (is_number(corner) or is_diagonal_mark(corner))
    are_distinct = len(set(labels) - {""}) == len(labels)
    are_repeated = labels == sides[1:] and are_distinct and not corner_is_entry
    return are_repeated or (any(map(is_prose, labels)) and any(map(is_prose, sides[1:])))


def _chart_by_labels(scan: Scan, cells: Range, heads: list[str], sides: list[str]) -> Matrix:
    """The rows and columns are matched by their names, so they may differ in order and in number."""
    lines = list(range(cells.top + 1, cells.bottom + 1))
    matrix = Matrix(
        sheet=scan.sheet,
        **cells._asdict(),
        row_labels=sides[1:],
        column_labels=heads[1:],
        cells=[scan.sheet.span(line, cells.left + 1, cells.right) for line in lines],
        lines=lines,
        columns=list(range(cells.left + 1, cells.right + 1)),
        corner=heads[0],
    )
    trim(matrix, scan, pointed=True)
    return matrix


def _chart_by_order(scan: Scan, cells: Range, entries: Range, names: list[str] | None) -> Matrix | None:
    if entries.height != entries.width or (names and not all(names)):
        return None
    matrix = _square(scan, names, list(range(entries.top, entries.bottom + 1)), entries.left)
    matrix.top, matrix.left = cells.top, cells.left
    if names:
        matrix.note("the rows and the columns were taken to be in the same order.")
    return matrix


def chart_filling(scan: Scan, cells: Range) -> Matrix | None:
    """The chart that a user says these cells are: all entries, but for a first row or column of names."""
    top, left, bottom, right = cells
    if min(cells.height, cells.width) < 2 or max(cells.height, cells.width) > _MOST_LINES:
        return None
    heads, sides = scan.sheet.span(top, left, right), [scan.cell(row, left) for row in range(top, bottom + 1)]
    if _has_two_named_edges(heads, sides):
        share_names = not set(map(key, heads[1:])).isdisjoint(map(key, sides[1:]))
        if share_names or cells.height != cells.width:
            return _chart_by_labels(scan, cells, heads, sides)
        return _chart_by_order(scan, cells, cells._replace(top=top + 1, left=left + 1), sides[1:])
    if cells.height > cells.width:
        return _chart_by_order(scan, cells, cells._replace(top=top + 1), heads)
    if cells.width > cells.height:
        return _chart_by_order(scan, cells, cells._replace(left=left + 1), sides)
    return _chart_by_order(scan, cells, cells, None)
