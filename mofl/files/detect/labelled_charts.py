"""Finding a chart by its labels: a row of names, and a column below it that repeats them."""

import itertools
import re
from collections.abc import Callable

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import is_abbreviation, is_sequence, key, near_miss, numbered
from mofl.files.cells.values import (
    has_letters,
    is_diagonal_mark,
    is_nothing,
    is_number,
    is_prose,
    is_value,
    is_whole,
    is_zero,
    rating_letter,
    readings,
)
from mofl.files.cells.vocabulary import OWN_CORNER, column_meaning, end_named_in, is_aside, is_total, says_rows_are_to
from mofl.files.raw.sheets import CellError, shortened
from mofl.model.checks import MAX_CELLS, listed

_MOST_LABELS = MAX_CELLS + 20
_LABEL_COLUMNS = (-1, 0, -2, 1, 2, -3)
"""Where the row labels may stand, counted from the first filled cell of the heading row."""


def _mostly(cells: list[str], test: Callable[[str], object], share: float = 0.5) -> bool:
    filled = [each for each in cells if each]
    return sum(bool(test(each)) for each in filled) > share * len(filled)


def _is_not_value(cell: str) -> bool:
    return not is_value(cell)


def _repeats_below(scan: Scan, top: int, column: int) -> set[str]:
    """The labels of the heading row that the first rows of `column` repeat."""
    below = {key(cell) for r in scan.below(top, 12) if (cell := scan.cell(r, column))}
    if not below:
        return below
    heading = {key(cell) for cell in scan.rows[top][column + 1 : column + 2 * _MOST_LABELS] if cell}
    return {each for each in below & heading if not is_total(each) and not is_nothing(each)}


def _labels_below(scan: Scan, top: int, column: int) -> dict[str, int]:
    """Each label in `column` with its row, up to the first that comes twice."""
    found: dict[str, int] = {}
    for r in scan.below(top, _MOST_LABELS):
        if label := key(scan.cell(r, column)):
            if label in found and len(found) > 1:
                break
            found.setdefault(label, r)
    return found


def _heading(scan: Scan, top: int, left: int) -> tuple[list[int], list[int]]:
    """The columns that the heading row labels, and the columns of text that stand among them."""
    row, labels = scan.rows[top], _labels_below(scan, top, left)
    filled = [c for c in range(left + 1, len(row)) if row[c]][: 2 * _MOST_LABELS]
    heads = {key(row[c]) for c in filled}
    body = [r for label, r in labels.items() if label in heads] or list(labels.values())[: len(filled)]
    own = [scan.cell(r, left) for r in body]
    columns: list[int] = []
    texts: list[int] = []
    seen: set[str] = set()
    for position, c in enumerate(filled):
        label = key(row[c])
        expected = label in labels and label not in seen
        last = max([left, *columns[-1:], *texts[-1:]])
        if c > last + 1:
            between = (scan.cell(r, each) for r in body[:5] for each in range(last + 1, min(c, last + 5)))
            if c > last + 5 or (columns and (not (expected or is_total(label)) or any(map(is_prose, between)))):
                break
        cells = [] if expected else [scan.cell(r, c) for r in body]
        if cells == own and not columns and c > last + 1:
            break  # the chart's own names, so those further left belong to another table
        if cells == own or _mostly(cells, is_prose):
            following = key(row[filled[position + 1]]) if position + 1 < len(filled) else ""
            texts += [c] if cells != own or not columns else []
            if columns and (following not in labels or following in seen):
                break
        else:
            columns.append(c)
            seen.add(label)
    return columns, texts


def _body(scan: Scan, top: int, left: int, labels: list[str], columns: list[int]) -> list[int]:
    """The rows of the chart, with any that lack a label or hold only a label."""
    heads = {key(each) for each in labels}
    awaited = {each for each in heads if not is_total(each)}
    sides = set(_labels_below(scan, top, left))
    lines: list[int] = []
    pending: list[int] = []
    step, previous = 0, top
    for r in scan.below(top, 2 * _MOST_LABELS):
        label, row = key(scan.cell(r, left)), scan.span(r, left, columns[-1])
        cells = [row[c - left] for c in columns]
        if not label and not any(cells):
            continue
        filled = [each for each in cells if each]
        adjoins = not pending and (not lines or r - previous <= step)
        if not label and not lines and filled == numbered(len(filled)):
            continue  # the columns' numbers, below their names
        is_facts = any(scan.rows[r][max(0, left - 2) : left]) or not any(map(is_zero, cells))
        if not label and not lines and is_facts and awaited <= sides:
            continue  # facts about the departments, such as their areas
        if label not in awaited:
            repeated = len(filled) > 1 and len({key(each) for each in filled} & heads) == len(filled)
            if (repeated and cells == labels) or (_mostly(cells, is_prose) and (len(filled) > 1 or not label)):
                break
            if not filled or (len(filled) == 1 and is_prose(filled[0])):
                if adjoins and is_total(label):
                    lines.append(r)
                elif len(pending) > 3 or label in heads:
                    break
                else:
                    pending.append(r)
                continue
            complete = label and label not in heads and len(filled) >= len(cells) - 1 and not pending
            is_near = r - max([previous, *pending]) <= step + 1 and len(pending) < 2
            is_other_name = complete or (awaited and label and label not in heads and 2 * len(filled) >= len(cells))
            if not (adjoins or is_total(label) or (is_near and is_other_name)):
                break
        step = step if lines else r - top
        step = r - previous if len(lines) == 1 and r - previous < step else step
        lines += [*pending, r]
        pending, previous = [], r
        awaited.discard(label)
    last = [r for r in pending[:1] if near_miss(scan.cell(r, left), awaited) and scan.cell(r, left)]
    return lines + last


def _are_labels(matrix: Matrix, scan: Scan) -> bool:
    """Whether numbers or rating letters along two edges name departments, or belong to a chart with no names."""
    heads = [each for each in matrix.column_labels if not is_total(each) and not is_aside(each)]
    sides = [each for each in matrix.row_labels if each and not is_total(each) and not is_aside(each)]
    follows_values = any(
        is_value(each) for each in scan.rows[matrix.top][max(0, matrix.left - 3) : matrix.left] if each
    )
    if follows_values and is_number(matrix.corner) and _mostly(heads, is_number):
        return False
    if not all(map(is_value, heads)) or not all(map(is_value, sides)):
        return not any(map(is_number, {key(each) for each in heads} - {key(each) for each in sides})) or _mostly(
            heads, is_number
        )
    if follows_values:
        return False
    if _is_not_value(matrix.corner):
        return all(map(is_whole, heads)) or set(heads) == set(sides) or not any(map(is_number, heads))
    if any(map(is_nothing, heads)) or len(set(heads)) < len(heads) - (len(heads) > 3):
        return False
    if all(map(rating_letter, heads)):
        return not any(map(rating_letter, matrix.values())) or (not matrix.corner and matrix.cells[0][0] != "")
    if not all(map(is_whole, heads + sides)):
        return not matrix.corner and heads == sides and matrix.cells[0][0] != ""
    counted = [[int(each) for each in labels] for labels in (heads, sides)]
    ascending = all(each == sorted(each) for each in counted)
    mirrored = matrix.cells == [list(each) for each in zip(*matrix.cells, strict=True)]
    if matrix.corner:
        unlike_diagonal = matrix.corner != matrix.cells[0][0] and is_zero(matrix.cells[0][0])
        return heads == sides == numbered(len(heads)) and (unlike_diagonal or (len(heads) > 3 and not mirrored))
    above = [each for each in scan.span(matrix.top - 1, matrix.left, matrix.right) if each] if matrix.top else []
    if _mostly(above, is_number) or len(sides) < len(matrix.lines) - 2:
        return False
    from_one = sorted({*counted[0], *counted[1]}) == list(range(1, len({*heads, *sides}) + 1))
    shared = len(set(heads) & set(sides)) / max(len(heads), len(sides))
    has_diagonal = shared == 1 and any(matrix.cells[i][i] for i in (0, 1))
    if not (from_one or has_diagonal):
        matrix.note(f"the first row and column ({listed(heads, 4)}) were read as the departments' names.")
    return (
        from_one
        or has_diagonal
        or (ascending and shared >= 0.5 and not (len(heads) == 2 and mirrored and matrix.cells[0][1].isdigit()))
    )


def _without_end(labels: list[str], end: str) -> list[str]:
    """The names in labels such as "To Saw" and "To Paint", or nothing if they do not all begin so."""
    pieces = [each.partition(" ") for each in labels]
    return (
        [name for _, _, name in pieces] if all(name and end_named_in(word) == end for word, _, name in pieces) else []
    )


def _by_position(scan: Scan, top: int, left: int, labels: list[str], columns: list[int]) -> list[str] | None:
    """The row labels, if the columns stand for them in order: as numbers, letters or abbreviations."""
    if len(heads := [each for each in labels if not is_total(each)]) < 2:
        return None
    lines = [r for r in scan.below(top, len(heads) + 1) if scan.cell(r, left)]
    sides = [scan.cell(r, left) for r in lines]
    if (
        len(sides) > len(heads)
        and not is_total(sides[-1])
        and lines[-1] == lines[-2] + 1
        and scan.cell(lines[-1], columns[0])
    ):
        return None
    sides = sides[: len(heads)]
    if len(sides) < len(heads) or any(map(is_total, sides)):
        return None
    unlike = [(head, side) for head, side in zip(heads, sides, strict=True) if key(head) != key(side)]
    diagonal = (scan.cell(r, c) for r, c in zip(lines[: len(heads)], columns, strict=False))
    if not unlike or len(set(map(key, sides))) < len(sides) or not all(map(is_diagonal_mark, diagonal)):
        return None
    if _without_end(heads, "to") and _without_end(heads, "to") == _without_end(sides, "from"):
        return sides
    if not is_number(scan.cell(top, left)) and set(map(key, heads)) != set(map(key, sides)):
        same_numbers = all(set(readings(a).values()) & set(readings(b).values()) for a, b in unlike)
        is_rated = has_letters(scan.cell(r, c) for r in lines[:20] for c in columns[:20])
        are_labels = is_rated or is_prose(scan.cell(top, left)) or not all(map(is_value, sides))
        own_codes = heads == numbered(len(heads)) and len(heads) > 2 and are_labels
        if own_codes or (same_numbers and is_sequence(sides)):
            return sides
    if len(unlike) < 2 or {key(head) for head, _ in unlike} & {key(each) for each in sides}:
        return None
    by_order = (is_sequence(heads) and not _mostly(sides, is_number)) or (
        is_sequence(sides) and not _mostly(heads, is_value) and not _mostly(heads, column_meaning)
    )
    abbreviated = all(is_abbreviation(*pair) or is_abbreviation(*pair[::-1]) for pair in unlike)
    return sides if by_order or (abbreviated and not _mostly(heads + sides, is_number, 0.9)) else None


def _shifted_heading(scan: Scan, top: int, left: int) -> list[int] | None:
    """The columns of the labels, if the heading row has lost its empty corner or has a corner of several words."""
    lines = scan.below(top, 3)
    row = scan.rows[top]
    if not lines or not (first := key(scan.cell(lines[0], left))):
        return None
    starts = range(left, min(len(row), left + 5)) if scan.sheet.separator == " " else [left]
    start = next((c for c in starts if key(scan.cell(top, c)) == first), left + 1)
    if start == left + 1:
        return None
    end = next((c for c in range(start, len(row)) if not row[c]), len(row))
    reach = max(c for r in lines for c, cell in enumerate(scan.rows[r][: end + 2]) if cell or not c) - left
    if is_value(first) or start > left:
        sides = [key(scan.cell(r, left)) for r in lines[: end - start]]
        if reach != end - start or sides != [key(each) for each in row[start:end][:3]]:
            return None
    return list(range(start, end))


def _matrix_at(scan: Scan, top: int, left: int, by_position: bool) -> Matrix | None:
    shifted = None if by_position else _shifted_heading(scan, top, left)
    if not (by_position or shifted or _repeats_below(scan, top, left)):
        return None
    heads, texts = (shifted, []) if shifted else _heading(scan, top, left)
    if len(heads) < 2:
        return None
    columns = list(range(left + 1, left + 1 + len(heads))) if shifted else heads
    labels = written = [scan.cell(top, c) for c in heads]
    if sides := (None if shifted or len(texts) > 2 else _by_position(scan, top, left, labels, columns)):
        labels = sides + labels[len(sides) :]
    elif by_position:
        return None
    lines = _body(scan, top, left, labels, columns)
    if len(lines) < 2:
        return None
    matrix = Matrix(
        sheet=scan.sheet,
        top=top,
        left=left,
        bottom=lines[-1],
        right=max(columns[-1], heads[-1]),
        row_labels=[scan.cell(r, left) for r in lines],
        column_labels=labels,
        cells=[[row[c - left] for c in columns] for row in (scan.span(r, left, columns[-1]) for r in lines)],
        lines=lines,
        columns=columns,
        corner=" ".join(scan.rows[top][left : heads[0]]) if shifted else scan.cell(top, left),
    )
    sample = [
        cell
        for side, row in zip(matrix.row_labels[:30], matrix.cells, strict=False)
        for head, cell in zip(labels[:30], row, strict=False)
        if key(head) != key(side)
    ]
    shared = matrix.shared_labels
    if len(shared) < (min(len(lines), len(labels)) / 4 if any(sample) else 2) or not shared:
        return None
    if _mostly(sample, is_prose, 0.6 if len(shared) >= max(3, len(labels) - 1) else 0.25):
        return None
    repeats = len(lines) - len(set(map(key, matrix.row_labels)))
    if repeats > (0 if len(shared) == 1 else 2 + matrix.row_labels.count("")):
        return None  # the first column of a list
    if any(map(is_number, labels)) and len(lines) > 2 * len(labels) + 2 + matrix.row_labels.count(""):
        return None  # a record of a list, whose numbers recur by chance
    if sides:
        _name_by_position(matrix, written[: len(sides)])
    elif not shifted and not _are_labels(matrix, scan):
        return None
    _name_codes(matrix, scan, texts)
    for r in range(top + 1, lines[0]):
        if all(map(is_number, cells := [scan.cell(r, c) for c in columns])) and cells != numbered(len(cells)):
            matrix.note(f"the numbers in row {r + 1}, between the headings and the chart, were not read.")
    return matrix


def _rename(matrix: Matrix, names: dict[str, str]) -> None:
    matrix.row_labels = [names.get(key(each), each) for each in matrix.row_labels]
    matrix.column_labels = [names.get(key(each), each) for each in matrix.column_labels]


def _name_by_position(matrix: Matrix, heads: list[str]) -> None:
    sides = matrix.column_labels[: len(heads)]
    if names := _without_end(sides, "from"):
        return _rename(matrix, dict(zip(map(key, sides), names, strict=True)))
    heads_are_names = len("".join(heads)) > len("".join(sides)) and not all(map(is_number, heads))
    codes, names = (sides, heads) if heads_are_names else (heads, sides)
    prefixes = [
        re.match(rf"\(?{re.escape(c)}(?:[.):]| ?[-–] | ) ?(?=\S)", n) for c, n in zip(codes, names, strict=True)
    ]
    if all(prefixes):
        names = [name[found.end() :] for name, found in zip(names, prefixes, strict=True) if found]
    _rename(matrix, dict(zip(map(key, sides), names, strict=True)))
    if not set(map(key, codes)) & set(map(key, names)):
        matrix.codes = dict(zip(map(key, codes), names, strict=True))
    matrix.note(f'the columns were matched to the rows by their order, so "{codes[-1]}" is {names[-1]}.')


def _name_codes(matrix: Matrix, scan: Scan, texts: list[int]) -> None:
    """Use the names that stand beside labels such as 1, 2, 3."""
    rows = [(r, each) for r, each in zip(matrix.lines, matrix.row_labels, strict=True) if not is_total(each)]
    for c in (matrix.left + 1, matrix.left - 1):
        names = [scan.cell(r, c) for r, _ in rows]
        beside = c not in matrix.columns and len(set(names)) == len(names) > 1 and all(names)
        if beside and _mostly(names, is_prose) and all(len(code) <= 3 for _, code in rows):
            if is_sequence([code for _, code in rows]) or all(is_whole(code) for _, code in rows):
                matrix.codes = {key(code): name for (_, code), name in zip(rows, names, strict=True)}
                _rename(matrix, matrix.codes)
                matrix.note(f'the names beside the labels were used, so "{rows[0][1]}" is {names[0]}.')
                matrix.left = min(matrix.left, c)
                return
        elif beside and c < matrix.left and is_sequence(names):
            matrix.codes = {key(code): name for code, (_, name) in zip(names, rows, strict=True)}
            matrix.left = c
    for c in (c for c in texts if c > matrix.columns[0]):
        matrix.note(f'the column "{scan.cell(matrix.top, c)}" holds text and was left out.')


def own_matrix(scan: Scan, top: int, left: int, right: int) -> Matrix | None:
    """A chart that mofl wrote, whose names are names whatever they look like."""
    if scan.cell(top, left) != OWN_CORNER:
        return None
    columns = list(range(left + 1, right + 1))
    lines = list(itertools.takewhile(lambda r: scan.cell(r, left), range(top + 1, len(scan.rows))))
    labels, sides = scan.span(top, left + 1, right), [scan.cell(r, left) for r in lines]
    if len(labels) < 2 or labels != sides:
        return None
    cells = [scan.span(r, left + 1, right) for r in lines]
    return Matrix(
        sheet=scan.sheet,
        row_labels=sides,
        column_labels=labels,
        cells=cells,
        lines=lines,
        columns=columns,
        corner=OWN_CORNER,
        top=top,
        left=left,
        bottom=lines[-1],
        right=right,
    )


def labelled_matrix(scan: Scan, top: int, first: int, by_position: bool = False) -> Matrix | None:
    """The chart whose heading row is `top`, with a stretch of filled cells that starts at `first`."""
    for left in (first + each for each in _LABEL_COLUMNS[: 4 if by_position else None]):
        if left >= 0 and (matrix := _matrix_at(scan, top, left, by_position)):
            matrix.left = min(matrix.left, first)
            matrix.transposed = _is_transposed(scan, matrix)
            return matrix
    return None


def _is_transposed(scan: Scan, matrix: Matrix) -> bool:
    """Whether the chart says that its rows are where loads go to."""
    above = scan.span(matrix.top - 1, matrix.columns[0], matrix.right) if matrix.top else []
    beside = [matrix.corner, *(scan.cell(r, matrix.left - 1) for r in matrix.lines)]
    headed = "from" in map(end_named_in, above) and "to" in map(end_named_in, beside)
    return headed or says_rows_are_to(matrix.corner)


def unreadable_entry(scan: Scan) -> CellError | None:
    """Why cells with the same names on two edges are no chart, if there are such cells."""
    for top in scan.sheet.filled[:30]:
        for left in range(min(len(scan.rows[top]), 10)):
            if len(names := _repeats_below(scan, top, left)) < 2:
                continue
            columns = [c for c, cell in enumerate(scan.rows[top][: left + 50]) if c > left and key(cell) in names]
            for r in (r for r in scan.below(top, 12) if key(scan.cell(r, left)) in names):
                for c in (c for c in columns if is_prose(scan.cell(r, c))):
                    return scan.sheet.where(r, c).error(
                        f"the entry from {shortened(scan.cell(r, left))} to {shortened(scan.cell(top, c))} is "
                        f'"{shortened(scan.cell(r, c))}". A chart holds numbers, or the ratings A, E, I, O, U and X. '
                        "Correct this entry and its like."
                    )
    return None
