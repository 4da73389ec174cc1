"""Charts whose labels are codes, such as 1, 2, 3 or abbreviations, for names on the other edge or beside them."""

import re

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import is_abbreviation, is_sequence, key, numbered
from mofl.files.cells.values import (
    has_letters,
    is_diagonal_mark,
    is_number,
    is_prose,
    is_value,
    is_whole,
    mostly,
    readings,
)
from mofl.files.cells.vocabulary import column_meaning, end_named_in, is_total
from mofl.files.detect.chart_extent import Corner, Heading

_LONGEST_CODE = 3
_SAMPLE_LINES = 20


def _without_end(labels: list[str], end: str) -> list[str]:
    """The names in labels such as "To Saw" and "To Paint", or nothing if they do not all begin so."""
    pieces = [label.partition(" ") for label in labels]
    all_name_the_end = all(name and end_named_in(word) == end for word, _, name in pieces)
    return [name for _, _, name in pieces] if all_name_the_end else []


class _Pairing:
    """The labels along the top, `heads`, each paired with the label of the row in the same position."""

    def __init__(self, corner: Corner, heads: list[str], columns: list[int]) -> None:
        self.corner, self.heads, self.columns = corner, heads, columns
        # One row more than there are columns, to see whether the chart ends there.
        self.lines = [row for row in corner.below(len(heads) + 1) if corner.side(row)]
        self.sides = [corner.side(row) for row in self.lines[: len(heads)]]
        self.unlike = [(head, side) for head, side in zip(heads, self.sides, strict=False) if key(head) != key(side)]

    def holds(self) -> bool:
        if not self._has_a_row_for_each_column() or not self.unlike or not self._has_empty_diagonal():
            return False
        if self._say_to_and_from() or self._heads_number_the_rows():
            return True
        is_reordered = not {key(head) for head, _ in self.unlike}.isdisjoint(map(key, self.sides))
        if len(self.unlike) < 2 or is_reordered:
            return False
        return self._one_edge_counts_the_other() or self._one_edge_abbreviates_the_other()

    def _has_a_row_for_each_column(self) -> bool:
        if len(set(map(key, self.sides))) < len(self.heads) or any(map(is_total, self.sides)):
            return False
        if len(self.lines) == len(self.heads):
            return True
        last, further = self.lines[-2:]
        goes_on = further == last + 1 and self.corner.scan.cell(further, self.columns[0])
        return not goes_on or is_total(self.corner.side(further))

    def _has_empty_diagonal(self) -> bool:
        places = zip(self.lines[: len(self.heads)], self.columns, strict=False)
        return all(is_diagonal_mark(self.corner.scan.cell(row, column)) for row, column in places)

    def _say_to_and_from(self) -> bool:
        """As "To Saw" and "From Saw" do."""
        names = _without_end(self.heads, "to")
        return bool(names) and names == _without_end(self.sides, "from")

    def _sides_cannot_be_entries(self) -> bool:
        lines, columns = self.lines[:_SAMPLE_LINES], self.columns[:_SAMPLE_LINES]
        is_rated = has_letters(self.corner.scan.cell(row, column) for row in lines for column in columns)
        return is_rated or is_prose(self.corner.text) or not all(map(is_value, self.sides))

    def _heads_number_the_rows(self) -> bool:
        """Whether the heads are 1, 2, 3… over other labels, or the rows' own numbers in another notation, as 1.0."""
        if is_number(self.corner.text) or set(map(key, self.heads)) == set(map(key, self.sides)):
            return False
        if self.heads == numbered(len(self.heads)) and len(self.heads) > 2 and self._sides_cannot_be_entries():
            return True
        are_equal = all(set(readings(head).values()) & set(readings(side).values()) for head, side in self.unlike)
        return are_equal and is_sequence(self.sides)

    def _one_edge_counts_the_other(self) -> bool:
        """Whether one edge has names, and the other runs 1, 2, 3… or A, B, C…"""
        if is_sequence(self.heads) and not mostly(self.sides, is_number):
            return True
        return is_sequence(self.sides) and not mostly(self.heads, is_value) and not mostly(self.heads, column_meaning)

    def _one_edge_abbreviates_the_other(self) -> bool:
        are_short = all(is_abbreviation(head, side) or is_abbreviation(side, head) for head, side in self.unlike)
        return are_short and not mostly(self.heads + self.sides, is_number, 0.9)


def sides_by_position(corner: Corner, heading: Heading) -> list[str]:
    """The row labels, if the columns stand for them in order: as numbers, letters or abbreviations."""
    heads = [label for label in heading.labels if not is_total(label)]
    if len(heads) < 2 or heading.is_shifted or len(heading.text_columns) > 2:
        return []
    pairing = _Pairing(corner, heads, heading.columns)
    return pairing.sides if pairing.holds() else []


def _rename(matrix: Matrix, names: dict[str, str]) -> None:
    matrix.row_labels = [names.get(key(label), label) for label in matrix.row_labels]
    matrix.column_labels = [names.get(key(label), label) for label in matrix.column_labels]


def _by_key(labels: list[str], names: list[str]) -> dict[str, str]:
    return dict(zip(map(key, labels), names, strict=True))


def _without_codes(names: list[str], codes: list[str]) -> list[str]:
    """Saw for "2. Saw", if every name begins with its code."""
    prefixes = [
        re.match(rf"\(?{re.escape(code)}(?:[.):]| ?[-–] | ) ?(?=\S)", name)
        for code, name in zip(codes, names, strict=True)
    ]
    shortened = [name[prefix.end() :] for name, prefix in zip(names, prefixes, strict=True) if prefix]
    return shortened if all(prefixes) else names


def name_by_position(matrix: Matrix, heads: list[str], sides: list[str]) -> None:
    """Label both edges, which so far bear `sides`, with the names from whichever edge has them."""
    if names := _without_end(sides, "from"):
        return _rename(matrix, _by_key(sides, names))
    heads_are_names = len("".join(heads)) > len("".join(sides)) and not all(map(is_number, heads))
    codes, names = (sides, heads) if heads_are_names else (heads, sides)
    names = _without_codes(names, codes)
    _rename(matrix, _by_key(sides, names))
    if set(map(key, codes)).isdisjoint(map(key, names)):
        matrix.codes = _by_key(codes, names)
    matrix.note(f'the columns were matched to the rows by their order, so "{codes[-1]}" is {names[-1]}.')


def _differs_in_each_row(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) > 1 and all(cells)


def _may_name(cells: list[str], labels: list[str]) -> bool:
    return mostly(cells, is_prose) and all(len(label) <= _LONGEST_CODE for label in labels)


def use_names_beside(matrix: Matrix, scan: Scan) -> bool:
    """Whether names stand beside labels such as 1, 2, 3, and now replace them. Codes before names are kept too."""
    lines = [row for row, label in zip(matrix.lines, matrix.row_labels, strict=True) if not is_total(label)]
    labels = [label for label in matrix.row_labels if not is_total(label)]
    for column in (matrix.left + 1, matrix.left - 1):
        cells = [scan.cell(row, column) for row in lines]
        if column in matrix.columns or not _differs_in_each_row(cells):
            continue
        if _may_name(cells, labels):
            if is_sequence(labels) or all(map(is_whole, labels)):
                matrix.codes, matrix.left = _by_key(labels, cells), min(matrix.left, column)
                _rename(matrix, matrix.codes)
                matrix.note(f'the names beside the labels were used, so "{labels[0]}" is {cells[0]}.')
                return True
        elif column < matrix.left and is_sequence(cells):
            matrix.codes, matrix.left = _by_key(cells, labels), column
    return False
