"""Whether the first row and column of some cells are labels. Numbers and rating letters may be entries as well."""

from mofl.files.cells.blocks import Matrix, Scan
from mofl.files.cells.name_matching import key, numbered
from mofl.files.cells.values import is_nothing, is_number, is_value, is_whole, is_zero, mostly, rating_letter
from mofl.files.cells.vocabulary import is_aside, is_total
from mofl.model.checks import listed


def _is_ascending(labels: list[str]) -> bool:
    numbers = list(map(int, labels))
    return numbers == sorted(numbers)


class _Edges:
    """The supposed labels along the top, `heads`, and down the side, `sides`, without totals and the like."""

    def __init__(self, matrix: Matrix, scan: Scan) -> None:
        self.matrix, self.scan = matrix, scan
        self.heads = [label for label in matrix.column_labels if not is_total(label) and not is_aside(label)]
        self.sides = [label for label in matrix.row_labels if label and not is_total(label) and not is_aside(label)]

    def are_labels(self) -> bool:
        corner, follows_values = self.matrix.corner, self._follows_values()
        if follows_values and is_number(corner) and mostly(self.heads, is_number):
            return False
        if not all(map(is_value, self.heads + self.sides)):
            return not self._has_stray_numbers()
        if follows_values:
            return False
        if not is_value(corner):
            return self._fit_a_worded_corner()
        if self._has_gaps_or_repeats():
            return False
        if all(map(rating_letter, self.heads)):
            return self._letters_are_labels()
        if not all(map(is_whole, self.heads + self.sides)):
            return self.heads == self.sides and self._only_corner_is_empty()
        return self._count_beside_a_filled_corner() if corner else self._whole_numbers_are_labels()

    def _follows_values(self) -> bool:
        """Whether entries stand just before the corner, which then lies inside some other table."""
        before = self.scan.rows[self.matrix.top][max(0, self.matrix.left - 3) : self.matrix.left]
        return any(map(is_value, filter(None, before)))

    def _is_below_numbers(self) -> bool:
        top, left, _, right = self.matrix.range
        return top > 0 and mostly(self.scan.span(top - 1, left, right), is_number)

    def _has_stray_numbers(self) -> bool:
        """Whether numbers that label no row stand among the words along the top, as in a record of a list."""
        unmatched = set(map(key, self.heads)) - set(map(key, self.sides))
        return any(map(is_number, unmatched)) and not mostly(self.heads, is_number)

    def _fit_a_worded_corner(self) -> bool:
        """After a word such as From, only fractions and the like need the side to repeat them."""
        are_plain = all(map(is_whole, self.heads)) or not any(map(is_number, self.heads))
        return are_plain or set(self.heads) == set(self.sides)

    def _has_gaps_or_repeats(self) -> bool:
        """A longer heading may have one label twice, by mistake."""
        repeats = len(self.heads) - len(set(self.heads))
        return any(map(is_nothing, self.heads)) or repeats > (1 if len(self.heads) > 3 else 0)

    def _only_corner_is_empty(self) -> bool:
        """In a chart with no labels, an empty corner would be the start of an empty diagonal."""
        return not self.matrix.corner and self.matrix.cells[0][0] != ""

    def _letters_are_labels(self) -> bool:
        return not any(map(rating_letter, self.matrix.values())) or self._only_corner_is_empty()

    def _is_symmetric(self) -> bool:
        return self.matrix.cells == [list(column) for column in zip(*self.matrix.cells, strict=True)]

    def _count_beside_a_filled_corner(self) -> bool:
        """Whether both edges run 1, 2, 3…, and are not the distances from the first of some places in a line."""
        first_entry = self.matrix.cells[0][0]
        corner_is_unlike_diagonal = self.matrix.corner != first_entry and is_zero(first_entry)
        is_unlike_distances = len(self.heads) > 3 and not self._is_symmetric()
        do_count = self.heads == self.sides == numbered(len(self.heads))
        return do_count and (corner_is_unlike_diagonal or is_unlike_distances)

    def _whole_numbers_are_labels(self) -> bool:
        """With an empty corner. Where only their order speaks for them, the chart gets a note."""
        heads, sides, cells = self.heads, self.sides, self.matrix.cells
        if self._is_below_numbers() or len(sides) < len(self.matrix.lines) - 2:
            return False
        labels = {*heads, *sides}
        count_from_one = set(map(int, labels)) == set(range(1, len(labels) + 1))
        shared_part = len(set(heads) & set(sides)) / max(len(heads), len(sides))
        has_filled_diagonal = shared_part == 1 and bool(cells[0][0] or cells[1][1])
        if count_from_one or has_filled_diagonal:
            return True
        self.matrix.note(f"the first row and column ({listed(heads, 4)}) were read as the departments' names.")
        is_bare_chart_of_three = len(heads) == 2 and self._is_symmetric() and cells[0][1].isdigit()
        return _is_ascending(heads) and _is_ascending(sides) and shared_part >= 0.5 and not is_bare_chart_of_three


def edges_are_labels(matrix: Matrix, scan: Scan) -> bool:
    """Whether what stands along two edges names departments, or belongs to a chart with no names."""
    return _Edges(matrix, scan).are_labels()
