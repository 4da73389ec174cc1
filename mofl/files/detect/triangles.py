"""Triangles as they come out of a book or a web page: every row starts at the left, one entry longer or shorter.

    From A B C          1
    A 31 8              2 A
    B 72                3 U I

The place of an entry shows nothing here, so the lengths of the rows decide.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import key, numbered
from mofl.files.cells.values import is_diagonal_mark, is_nothing, is_number, is_value, is_whole
from mofl.files.cells.vocabulary import column_meaning, end_named_in, is_total, role_named_in, says_rows_are_to
from mofl.files.detect.labelled_charts import labelled_matrix
from mofl.files.raw.splitting import join_known
from mofl.model.checks import MAX_CELLS, listed

_MOST_ROWS = 2 * MAX_CELLS
_FEWEST_ROWS = 3
_MOST_TITLE_ROWS = 4
_MOST_HEADING_ROWS = 2
_MOST_WORDS_IN_NAME = 6


def _cells(scan: Scan, r: int) -> list[str]:
    """A row's filled cells. Where spaces part them, its words: which of those make a name is decided here."""
    cells = [cell for cell in scan.rows[r] if cell]
    return " ".join(cells).split() if scan.sheet.separator == " " else cells


def _is_entry(cell: str) -> bool:
    return is_value(cell) or cell in ("*", "/", "\\")


def _entry_count(cells: list[str]) -> int:
    """How many entries a row ends in. Its first cell is not counted, since it may be a name such as 3 or E."""
    return sum(1 for _ in itertools.takewhile(_is_entry, reversed(cells[1:])))


def _counts_on(labels: list[str]) -> bool:
    """Whether labels run on from the first or second of 1, 2, 3… or A, B, C…, or from 0."""
    if all(map(is_whole, labels)):
        return int(labels[0]) <= 2 and all(int(b) == int(a) + 1 for a, b in itertools.pairwise(labels))
    is_letters = all(len(label) == 1 for label in labels) and labels[0] in "ABab"
    return is_letters and all(ord(b) == ord(a) + 1 for a, b in itertools.pairwise(labels))


def _neighbour(label: str, step: int) -> str:
    """The number or letter before or after a label, or "" if there is none."""
    if is_whole(label):
        return str(int(label) + step) if int(label) + step > 0 else ""
    letter = chr(ord(label) + step)
    return letter if letter.isalpha() else ""


@dataclass
class _Triangle:
    """`names` has one for each of the sheet's `lines`, or none at all."""

    lines: list[int]
    names: list[str]
    entries: list[list[str]]
    uneven: int | None = None
    """The line that has an entry too many or too few."""

    @property
    def is_upper(self) -> bool:
        return len(self.entries[0]) > len(self.entries[-1])

    @property
    def has_diagonal(self) -> bool:
        marks = {row[0 if self.is_upper else -1] if row else "" for row in self.entries}
        return len(marks) == 1 and all(map(is_diagonal_mark, marks))

    @property
    def has_entries(self) -> bool:
        return not all(is_nothing(cell) for row in self.entries for cell in row)

    @property
    def size(self) -> int:
        return max(map(len, self.entries)) + (not self.has_diagonal)

    def square(self) -> list[list[str]]:
        """A row for each line."""
        gaps = [[""] * (self.size - len(row)) for row in self.entries]
        return [gap + row if self.is_upper else row + gap for gap, row in zip(gaps, self.entries, strict=True)]


def _is_in_heading(name: str, heading: str) -> bool:
    return f" {key(name)} " in heading


def _last_words_belong(names: list[list[str]], heading: str) -> bool:
    """Whether each last word such as 2 is shown to be no entry: all names count on by it, or the heading has it."""
    doubtful = [words for words in names if len(words) > 1 and _is_entry(words[-1])]
    are_numbered = len(doubtful) == len(names) and _counts_on([words[-1] for words in names])
    return are_numbered or all(_is_in_heading(" ".join(words), heading) for words in doubtful)


def _are_numbered_names(names: list[list[str]]) -> bool:
    """As "1. Receiving" and "2. Raw stores" are."""
    has_words = all(1 < len(words) <= _MOST_WORDS_IN_NAME and not _is_entry(words[-1]) for words in names)
    return has_words and _counts_on([words[0].rstrip(".)") or "?" for words in names])


def _are_row_names(names: list[list[str]], heading: str) -> bool:
    """Whether the words before each row's entries name it."""
    texts = [" ".join(words) for words in names]
    if not all(names) or len(set(map(key, texts))) < len(texts) or any(map(is_total, texts)):
        return False
    if _counts_on(texts) or _are_numbered_names(names):
        return True
    if all(len(words) == 1 and _is_entry(words[0]) for words in names):
        # They look like entries, so the heading must list them, but for the one whose column is empty.
        return len(texts) > _FEWEST_ROWS and sum(_is_in_heading(text, heading) for text in texts) >= len(texts) - 1
    are_words = not any(is_number(words[0]) for words in names) and max(map(len, names)) <= _MOST_WORDS_IN_NAME
    return are_words and _last_words_belong(names, heading)


def _is_lone_name(triangle: _Triangle, heading: str) -> bool:
    """Whether the row with no entries holds a department, and not a title, the headings or a footnote."""
    tip, rest = (-1, slice(-1)) if triangle.is_upper else (0, slice(1, None))
    name, others = triangle.names[tip], triangle.names[rest]
    if _counts_on(triangle.names):
        return True
    if sum(f" {key(other)} " in f" {key(name)} " for other in others) > 1:
        return False
    if sum(_is_in_heading(other, heading) for other in others) > 1:
        return _is_in_heading(name, heading)
    adjoins = abs(triangle.lines[tip] - triangle.lines[rest][tip]) == 1
    is_short = len(name.split()) <= max(len(other.split()) for other in others) + 1
    is_title = ":" in name or role_named_in(name) or end_named_in(name) or _counts_on(others)
    is_whole_without = _Triangle(triangle.lines[rest], others, triangle.entries[rest]).has_diagonal
    return adjoins and is_short and not is_title and not is_whole_without


def _heading_text(scan: Scan, top: int) -> str:
    return f" {' '.join(key(cell) for r in scan.above(top) for cell in _cells(scan, r))} "


def _words_before_entries(rows: list[list[str]], shortest: int, is_upper: bool) -> list[list[str]] | None:
    """What is left of each row, if the rows end in the entries of a triangle whose shortest row has so many."""
    lengths = sorted(range(shortest, shortest + len(rows)), reverse=is_upper)
    names = []
    for row, length in zip(rows, lengths, strict=True):
        start = len(row) - length
        if start < 0 or not all(map(_is_entry, row[start:])):
            return None
        names.append(row[:start])
    return names


def _triangle_of(scan: Scan, lines: list[int], rows: list[list[str]], is_upper: bool) -> _Triangle | None:
    """The triangle that fills some lines, if their lengths and names allow one."""
    heading = _heading_text(scan, lines[0])
    for shortest in (1, 0):
        if not (names := _words_before_entries(rows, shortest, is_upper)):
            continue
        is_one_cell_each = scan.sheet.separator == " " or max(map(len, names)) == 1
        if is_one_cell_each and _are_row_names(names, heading):
            entries = [row[len(name) :] for row, name in zip(rows, names, strict=True)]
            triangle = _Triangle(lines, [" ".join(words) for words in names], entries)
            return triangle if shortest or _is_lone_name(triangle, heading) else None
    has_only_entries = _words_before_entries(rows, 1, is_upper) == [[]] * len(rows)
    return _Triangle(lines, [], rows) if has_only_entries else None


def _keeps_to_columns(scan: Scan, lines: list[int], is_upper: bool) -> bool:
    """Whether empty cells show where the entries stand. Those that only indent an upper triangle do not."""
    has_empty_cells = not all(all(scan.rows[line]) for line in lines)
    is_only_indented = is_upper and all(len(list(scan.runs(line))) == 1 for line in lines)
    return has_empty_cells and not is_only_indented


def _triangle_in(scan: Scan, lines: list[int], is_upper: bool) -> _Triangle | None:
    """The triangle in some lines, perhaps with one uneven row. Between spaces, nothing shows which entry it lacks."""
    rows = [_cells(scan, line) for line in lines]
    if triangle := _triangle_of(scan, lines, rows, is_upper):
        return triangle
    if scan.sheet.separator != " " or len(lines) <= _FEWEST_ROWS or _keeps_to_columns(scan, lines, is_upper):
        return None
    offsets = [_entry_count(row) + (i if is_upper else -i) for i, row in enumerate(rows)]
    usual = max(set(offsets), key=offsets.count)
    odd = [i for i in range(1, len(rows) - 1) if offsets[i] != usual]
    if len(odd) != 1:
        return None
    row = rows[odd[0]]
    rows[odd[0]] = row[:-1] if offsets[odd[0]] > usual else [*row, "-"]
    triangle = _triangle_of(scan, lines, rows, is_upper)
    return triangle and replace(triangle, uneven=lines[odd[0]])


def _stretches(scan: Scan) -> Iterator[tuple[list[int], bool]]:
    """Lines that may be a triangle, as their entries grow or shrink one by one, and whether it is an upper one."""
    lines = scan.sheet.filled
    counts = [_entry_count(_cells(scan, r)) for r in lines]
    tips = [i for i, count in enumerate(counts) if count <= 2]
    for tip, step in itertools.product(tips, (1, -1)):
        end = tip
        # A name may end in a number, a row may have no name, and one row may be uneven.
        while 0 <= end + step < len(lines) and -1 <= counts[end + step] - abs(end + step - tip) <= 3:
            end += step
        # The last of these may be the headings and titles.
        for far in range(end, end - _MOST_TITLE_ROWS * step, -step):
            if (far - tip) * step + 1 >= _FEWEST_ROWS and counts[far] > counts[tip]:
                yield lines[min(tip, far) : max(tip, far) + 1], step < 0


def _is_corner(word: str) -> bool:
    return (len(word) > 1 and column_meaning(word) in ("from", "to", "pair", "department")) or not any(
        map(str.isalnum, word)
    )


def _unlisted_name(triangle: _Triangle, heads: list[str], is_spaced: bool) -> str:
    """The department that has no row: the last of an upper triangle, or the first of a lower one."""
    keys = list(map(key, heads))
    if triangle.is_upper:
        last = key(triangle.names[-1])
        words = heads[keys.index(last) + 1 :] if last in keys else []
        return " ".join(words) if is_spaced or len(words) == 1 else ""
    first = key(triangle.names[0])
    words = list(itertools.dropwhile(_is_corner, heads[: keys.index(first)] if first in keys else []))
    starts = [k for k, word in enumerate(words) if word[0].isupper()]
    is_like_names = _counts_on([*words[-1:], *triangle.names]) or not is_spaced
    # Where several words have capitals, nothing shows which of them belong to the corner.
    return words[-1] if words and is_like_names else " ".join(words) if starts in ([], [0]) else ""


def _departments(triangle: _Triangle, heads: list[str], is_spaced: bool) -> list[str]:
    """All the departments in order, with "" for one that nothing names."""
    names = triangle.names
    if len(names) == triangle.size:
        return names
    unlisted = _unlisted_name(triangle, heads, is_spaced)
    if not unlisted and _counts_on(names):
        unlisted = _neighbour(names[-1], 1) if triangle.is_upper else _neighbour(names[0], -1)
    return [*names, unlisted] if triangle.is_upper else [unlisted, *names]


def _repeats_names(heads: list[str], names: list[str]) -> bool:
    """Whether a row lists the names in order. It may lack the first or the last, whose column is empty."""
    text = f" {' '.join(map(key, heads))} "
    return bool(names) and any(f" {' '.join(map(key, part))} " in text for part in (names[1:], names[:-1]))


def _named_by_heading(triangle: _Triangle, heads: list[str]) -> list[str]:
    """The names above a triangle that has none at its side, if there is just one for each department."""
    are_distinct = len(set(map(key, heads))) == len(heads) == triangle.size
    are_words = not any(map(is_number, heads)) and len({head[0].isupper() for head in heads}) == 1
    return heads if are_distinct and (are_words or _counts_on(heads)) else []


def _matrix(scan: Scan, triangle: _Triangle, top: int, departments: list[str]) -> Matrix:
    lines, cells = triangle.lines, triangle.square()
    if len(lines) < triangle.size:  # the row with no entries was left out
        at = len(lines) if triangle.is_upper else 0
        lines = [*lines[:at], lines[at - 1 if at else 0], *lines[at:]]
        cells.insert(at, [""] * triangle.size)
    left = min(next(scan.runs(r))[0] for r in (top, *triangle.lines))
    right = max(c for r in (top, *triangle.lines) for c, cell in enumerate(scan.rows[r]) if cell)
    first = left + bool(triangle.names)
    labels = departments or numbered(triangle.size)
    matrix = Matrix(
        sheet=scan.sheet,
        top=top,
        left=left,
        bottom=lines[-1],
        right=right,
        row_labels=labels,
        column_labels=labels,
        cells=cells,
        lines=lines,
        columns=[min(right, first + k) for k in range(triangle.size)],
        named=bool(departments),
    )
    if triangle.uneven is not None:
        matrix.fail(
            triangle.uneven,
            "each row of a triangle is one entry longer or shorter than the last, and this one is not. "
            "Remove the entry too many, or fill in the missing one, with 0 or - for none.",
        )
    if triangle.is_upper:
        matrix.note("each row is one shorter than the last, so the rows were read as an upper triangle.")
    return matrix


def _heads(scan: Scan, triangle: _Triangle) -> list[str]:
    """The cells of the row above a triangle, with the words of each name put together."""
    cells = [cell for r in scan.above(triangle.lines[0]) for cell in _cells(scan, r)]
    return (
        join_known(cells, " ", {name.casefold() for name in triangle.names}) if scan.sheet.separator == " " else cells
    )


def _read_corner(scan: Scan, matrix: Matrix, heads: list[str]) -> None:
    departments = set(map(key, matrix.row_labels))
    matrix.corner = " ".join(itertools.takewhile(lambda head: key(head) not in departments, heads))
    above = [end_named_in(cell) for r in scan.above(matrix.top) for cell in _cells(scan, r)]
    matrix.transposed = says_rows_are_to(matrix.corner) or (above == ["from"] and end_named_in(matrix.corner) == "to")


def _unnamed_rows_chart(scan: Scan, triangle: _Triangle) -> Matrix:
    """A triangle with names above it, or nowhere."""
    departments = _named_by_heading(triangle, _heads(scan, triangle))
    if not departments:
        return _matrix(scan, triangle, triangle.lines[0], [])
    matrix = _matrix(scan, triangle, scan.above(triangle.lines[0])[0], departments)
    matrix.note("the rows have no names, so they were taken in the order of the columns.")
    return matrix


def _chart(scan: Scan, triangle: _Triangle) -> Matrix | None:
    """The triangle with its names, or None if its headings say more about the entries than the rows' lengths do."""
    if not triangle.names:
        return _unnamed_rows_chart(scan, triangle)
    heads = _heads(scan, triangle)
    if _are_numbered_names(numbered_names := [name.split() for name in triangle.names]):
        triangle = replace(triangle, names=[" ".join(words[1:]) for words in numbered_names])
        numbers = [words[0].rstrip(".)") for words in numbered_names]
        if _repeats_names(heads, numbers) and len(numbers) == triangle.size:
            return _matrix(scan, triangle, scan.above(triangle.lines[0])[0], triangle.names)
    is_headed = _repeats_names(heads, triangle.names)
    if _has_numbers_on_diagonal(triangle, heads) if is_headed else _has_other_headings(triangle, heads):
        return None
    departments = _departments(triangle, heads if is_headed else [], scan.sheet.separator == " ")
    matrix = _matrix(scan, triangle, scan.above(triangle.lines[0])[0] if is_headed else triangle.lines[0], departments)
    if is_headed:
        _read_corner(scan, matrix, heads)
    else:
        matrix.note("the columns have no names, so they were taken in the order of the rows.")
    if not all(departments):
        _refuse_unnamed(matrix, triangle)
    return matrix


def _refuse_unnamed(matrix: Matrix, triangle: _Triangle) -> None:
    matrix.row_labels = matrix.column_labels = [name or "?" for name in matrix.row_labels]
    matrix.fail(
        triangle.lines[-1 if triangle.is_upper else 0],
        f"the triangle has {triangle.size} departments, and its rows name only {listed(triangle.names)}. "
        f"Add a line with the name of the other {'below' if triangle.is_upper else 'above'} this one.",
    )


def _has_other_headings(triangle: _Triangle, heads: list[str]) -> bool:
    """Whether the row above has the names in another order, or numbers or letters that stand for them."""
    in_other_order = len(set(map(key, triangle.names)) & set(map(key, heads))) > 1
    return in_other_order or (len(heads) >= triangle.size and _counts_on(heads[1 - triangle.size :]))


def _has_numbers_on_diagonal(triangle: _Triangle, heads: list[str]) -> bool:
    """Whether the headings name just the rows, though the longest row has an entry for each of them."""
    names = list(map(key, triangle.names))
    corner, columns = heads[: -len(names)], list(map(key, heads[-len(names) :]))
    is_corner = triangle.is_upper or all(map(_is_corner, corner))
    return columns == names and len(names) < triangle.size and is_corner


def _stands_under_its_names(scan: Scan, triangle: _Triangle) -> bool:
    """Whether true columns put each entry below its name, or would once an upper triangle is moved to the right."""
    if scan.sheet.separator == " " or not triangle.names:
        return False
    first, top = next(scan.runs(triangle.lines[0]))[0], triangle.lines[0]
    for _ in range(_MOST_HEADING_ROWS):
        top = next(iter(scan.above(top)), top)
        if top < triangle.lines[0] and (chart := labelled_matrix(scan, top, first + 1)):
            return not triangle.is_upper or key(chart.column_labels[0]) == key(chart.row_labels[0])
    return False


def _is_cut_off(scan: Scan, triangle: _Triangle) -> bool:
    """Whether a further row of entries adjoins the longest, so that the triangle is just a part of some table."""
    r = triangle.lines[0] - 1 if triangle.is_upper else triangle.lines[-1] + 1
    cells = _cells(scan, r) if 0 <= r < len(scan.rows) else []
    count = _entry_count(cells)
    are_labels = (
        triangle.is_upper and count > 0 and (_counts_on(cells[-count:]) or _repeats_names(cells, triangle.names))
    )
    return count > 1 and not are_labels


def _is_typed_from_the_left(scan: Scan, lines: list[int]) -> bool:
    """Whether all rows start in one column and have no gaps. Between spaces, a gap leaves no sure trace."""
    runs = [list(scan.runs(r)) for r in lines]
    if not all(runs):
        return False
    return scan.sheet.separator == " " or (max(map(len, runs)) == 1 and len({own[0][0] for own in runs}) == 1)


def take_typed_triangles(scan: Scan) -> None:
    if len(scan.sheet.filled) > _MOST_ROWS:
        return
    settled: set[int] = set()  # the tip of a triangle is a triangle too, and must not be taken for the whole
    for lines, is_upper in sorted(_stretches(scan), key=lambda stretch: -len(stretch[0])):
        if not settled.isdisjoint(lines) or not _is_typed_from_the_left(scan, lines):
            continue
        if triangle := _triangle_in(scan, lines, is_upper):
            settled.update(lines)
            is_other_table = _is_cut_off(scan, triangle) or _stands_under_its_names(scan, triangle)
            if triangle.has_entries and not is_other_table and (matrix := _chart(scan, triangle)):
                scan.take(matrix)
