"""Finding charts that have names on one edge, on the diagonal, or nowhere."""

import itertools
from collections.abc import Iterator

from mofl.files.blocks import Block, Matrix, Scan, key
from mofl.files.cell_values import is_nothing, is_number, is_prose, is_value, is_whole, is_zero
from mofl.files.find_tables import headless_pairs
from mofl.files.names import numbered
from mofl.files.trimming import check_row_lengths, straighten
from mofl.files.vocabulary import is_total
from mofl.model.checks import MAX_CELLS, listed

Patch = tuple[list[int], int, int]
"""The filled rows of a part of a sheet, and its first and last column."""


def holds_values(cells: list[str]) -> bool:
    return any(is_value(each) for each in cells if each)


def _is_data(cells: list[str]) -> bool:
    """Whether a row is part of a chart, and not a title such as "Week 12"."""
    filled = [each for each in cells[:50] if each]
    return bool(filled) and 2 * sum(map(is_value, filled)) >= len(filled)


def _bounded(scan: Scan, lines: list[int], left: int, right: int) -> Patch | None:
    """The part that holds values, without the titles and remarks round it."""
    data = [r for r in lines if _is_data(scan.rows[r][left : right + 1])]
    columns = sorted({c for r in data[:1100] for c, cell in enumerate(scan.rows[r][left : right + 1], left) if cell})
    if not data:
        return None
    while not holds_values([scan.cell(r, columns[-1]) for r in data[:1100]]) and len(columns) > 1:
        columns.pop()
    return [r for r in lines if data[0] <= r <= data[-1]], columns[0], columns[-1]


def _cut(scan: Scan, lines: list[int], left: int, right: int) -> Iterator[Patch]:
    """The parts that empty rows, titles and empty columns set apart."""
    data = [r for r in lines if _is_data(scan.rows[r][left : right + 1])]
    for _, group in itertools.groupby(enumerate(data), lambda each: each[1] - each[0]):
        rows = [r for _, r in group]
        used = sorted({c for r in rows[:1100] for c, cell in enumerate(scan.rows[r]) if cell})
        for _, run in itertools.groupby(enumerate(used), lambda each: each[1] - each[0]):
            columns = [c for _, c in run]
            filled = [r for r in rows if any(scan.rows[r][columns[0] : columns[-1] + 1])]
            if patch := _bounded(scan, filled, columns[0], columns[-1]):
                yield patch


def _are_names(labels: list[str]) -> bool:
    texts = sum(not is_value(each) for each in labels)
    return all(labels) and (2 * texts >= len(labels) or not any(map(is_number, labels))) and texts > 0


def _empty_diagonal(cells: list[list[str]]) -> bool:
    return all(is_zero(row[i]) or row[i] in ("x", "X") for i, row in enumerate(cells) if i < len(row))


def _matrix(scan: Scan, labels: list[str] | None, lines: list[int], left: int) -> Matrix:
    count = len(lines)
    matrix = Matrix(
        sheet=scan.sheet,
        top=lines[0],
        left=max(left, 0),
        bottom=lines[-1],
        right=left + count - 1,
        row_labels=labels or numbered(count),
        column_labels=labels or numbered(count),
        cells=[[scan.cell(r, c) for c in range(left, left + count)] for r in lines],
        lines=lines,
        columns=list(range(left, left + count)),
        named=labels is not None,
    )
    return matrix


def _diagonal_names(scan: Scan, lines: list[int], left: int, right: int) -> Matrix | None:
    """A triangle with the names on its diagonal, as in a road atlas."""
    around = [*[r for r in scan.sheet.filled if r < lines[0]][-1:], *lines, *scan.below(lines[-1], 1)]
    for start in (0, 1):
        names = list(itertools.takewhile(bool, (scan.cell(r, left + i) for i, r in enumerate(around[start:]))))
        names = list(itertools.takewhile(lambda each: not is_number(each), names))
        if len(names) >= max(3, len(lines), right - left + 1) and 2 * sum(map(is_value, names)) <= len(names):
            matrix = _matrix(scan, names, around[start : start + len(names)], left)
            for i, row in enumerate(matrix.cells):
                row[i] = ""
            return matrix
    return None


def _names_down_the_side(scan: Scan, lines: list[int], left: int, right: int) -> Matrix | None:
    names = [scan.cell(r, left) for r in lines]
    by_number = names == numbered(len(names)) and right - left == len(lines)
    if not (_are_names(names) or by_number) or len(set(map(key, names))) < len(names):
        return None
    # In a triangle, the first or the last name has no entries beside it.
    before, after = [r for r in scan.sheet.filled if r < lines[0]][-1:], scan.below(lines[-1], 1)
    for rows in (lines, lines + after, before + lines):
        names = [scan.cell(r, left) for r in rows]
        if len(rows) - (right - left) not in (0, 1) or not all(names) or len(rows) < 3:
            continue
        if rows is not lines and rows[-1] - rows[0] >= len(rows):
            continue
        matrix = _matrix(scan, names, rows, left + 1)
        straight = straighten(matrix)
        lower = not any(cell for i, row in enumerate(matrix.cells) for cell in row[i:])
        square = len(rows) == right - left
        if _empty_diagonal(matrix.cells) and (square or straight or lower):
            matrix.left = left
            heads = [r for r in before if rows[0] > r and all(scan.span(r, left + 1, right)) and square]
            if heads and _is_heading(scan, names := scan.span(heads[0], left + 1, right)):
                matrix.fail(
                    heads[0],
                    f"the names along the top ({listed(names, 4)}) and down the side ({listed(matrix.row_labels, 4)}) "
                    "have too little in common. Use the same names on both edges.",
                )
            matrix.note("the columns have no names, so they were taken in the order of the rows.")
            if not straight:
                check_row_lengths(matrix, scan)
            return matrix
    return None


def _names_on_the_right(scan: Scan, lines: list[int], left: int, right: int) -> Matrix | None:
    top = max((r for r in scan.sheet.filled if r < lines[0]), default=lines[0])
    heads, sides = scan.span(top, left, right), [scan.cell(r, right + 1) for r in lines]
    if not _are_names(heads) or sorted(map(key, heads)) != sorted(map(key, sides)):
        return None
    matrix = _matrix(scan, sides, lines, left)
    matrix.top, matrix.right, matrix.column_labels = top, right + 1, heads
    return matrix


def _names_along_the_top(scan: Scan, lines: list[int], left: int, right: int) -> Matrix | None:
    count = right - left + 1
    first = scan.span(lines[0], left, right)
    if len(lines) == count + 1 and (len(set(first)) == count and all(first)):
        top, lines = lines[0], lines[1:]
        if not (_are_names(first) or not any(map(is_number, first)) or all(map(is_whole, first))):
            return None
        if all(map(is_whole, first)) and sorted(first, key=int) != first:
            return None
    else:
        top = max((r for r in scan.sheet.filled if r < lines[0]), default=0)
        names = scan.span(top, left, right + 1)
        if len(lines) != count or top == lines[0] or names.pop() or not all(names) or any(map(is_number, names)):
            return None
        if scan.cell(top, left - 1) or not _is_heading(scan, names):
            return None
    matrix = _matrix(scan, scan.span(top, left, right), lines, left)
    if not _empty_diagonal(matrix.cells) or is_total(matrix.row_labels[-1]):
        return None
    matrix.top = top
    matrix.note("the rows have no names, so they were taken in the order of the columns.")
    check_row_lengths(matrix, scan)
    return matrix


def _is_heading(scan: Scan, names: list[str]) -> bool:
    """Where spaces part the cells, a title of as many words as there are columns must not pass for names."""
    return scan.sheet.separator != " " or len({each[0].isupper() for each in names if each[0].isalpha()}) == 1


def _unnamed(scan: Scan, lines: list[int], left: int, right: int) -> Matrix | None:
    width = right - left + 1
    if scan.sheet.separator and len(lines) > 2 and scan.rows[lines[0]][left:] == [str(len(lines) - 1)]:
        lines = lines[1:]  # the size, on a line of its own
    every = list(range(lines[0], lines[-1] + 1))
    shapes = [(lines, left), (every, left)]
    if len(scan.rows[lines[0]]) == len(scan.rows[lines[-1]]) and scan.sheet.separator:
        # With empty cells for zeros, whole rows and columns can be empty, and only the separators show them.
        size = len(scan.rows[lines[0]])
        ruled = [r for r, row in enumerate(scan.rows[: lines[-1] + size]) if len(row) == size]
        shapes.insert(0, (ruled, 0)) if len(ruled) == size and set(lines) <= set(ruled) else None
    for rows, start in shapes:
        if len(rows) < 2 or not (len(rows) == width or (rows is not lines and rows is not every)):
            continue
        matrix = _matrix(scan, None, rows, start)
        sample = [cell for row in matrix.cells[:40] for cell in row[:40] if cell]
        if sum(map(is_value, sample)) < 0.75 * len(sample):
            continue
        if not (straight := straighten(matrix)):
            check_row_lengths(matrix, scan)
        if not _empty_diagonal(matrix.cells) and not all(all(row) for row in matrix.cells):
            matrix.fail(
                rows[0],
                "the chart has no names and no empty diagonal, so its edges are uncertain. "
                "Add a row and a column of names." + (" Or fill in the whole square." if straight else ""),
            )
        return matrix
    return None


def _block(scan: Scan, patch: Patch) -> Block | None:
    lines, left, right = patch
    if max(len(lines), right - left) <= MAX_CELLS + 20:
        for shape in (_diagonal_names, _names_down_the_side, _names_on_the_right, _names_along_the_top, _unnamed):
            # Names with nothing but dots and other names between them are a floor plan.
            if (matrix := shape(scan, *patch)) and not all(is_nothing(c) or is_prose(c) for c in matrix.values()):
                return matrix
    if right - left == 2:
        above = [r for r in scan.sheet.filled if r < lines[0] and all(scan.span(r, left, right))][-1:]
        return headless_pairs(scan, above + lines, left)
    return None


def bare_blocks(scan: Scan) -> list[Block]:
    """What the cells that are left make, if all of them make something. A piece of a chart is no chart."""
    lines = [r for r in scan.sheet.filled if any(scan.rows[r])]
    right = max((len(scan.rows[r]) for r in lines), default=0) - 1
    triples = [r for r in lines if len(scan.rows[r]) - scan.rows[r].count("") >= 3]
    if len(triples) > 1:
        left = next(c for c, cell in enumerate(scan.rows[triples[0]]) if cell)
        narrow = not any(holds_values(scan.rows[r][left + 3 :]) for r in triples[:500])
        named = not all(map(is_value, scan.span(triples[1], left, left + 1))) or len(triples) > 4
        if narrow and named and (table := headless_pairs(scan, triples, left)):
            return [table]
    if not (whole := _bounded(scan, lines, 0, right)):
        return []
    if block := _block(scan, whole):
        return [block]
    found = []
    for patch in itertools.islice(_cut(scan, lines, 0, right), 200):
        if len(patch[0]) > 1 and patch[2] > patch[1]:
            block = _block(scan, patch)
            if not block or (isinstance(block, Matrix) and not _empty_diagonal(block.cells)):
                return []
            found.append(block)
    return found
