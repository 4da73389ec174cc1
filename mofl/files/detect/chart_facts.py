"""Rows and columns beside a square chart that hold facts about its departments, such as their areas."""

import itertools
from functools import cached_property

from mofl.files.cells.name_matching import is_sequence
from mofl.files.cells.values import has_letters, is_whole, is_zero
from mofl.files.cells.vocabulary import column_meaning, is_aside, says_entry_or_exit, says_square_units
from mofl.files.detect.chart_totals import Axis

_FACTS = ("x", "y", "width", "length", "fixed", "pinned", "max_aspect", "min_side", "clearance", "move_cost")
_SAMPLE_LINES = 40


class _Square:
    """The `lines` of one axis that the other has too, and the `crossing` lines of the other."""

    def __init__(self, axis: Axis, lines: list[int], crossing: list[int]) -> None:
        self.axis, self.lines, self.crossing = axis, lines, crossing

    @cached_property
    def _entries(self) -> dict[tuple[int, int], str]:
        """A sample of the cells off the diagonal, by their line and crossing line."""
        places = itertools.product(self.lines[:_SAMPLE_LINES], self.crossing[:_SAMPLE_LINES])
        return {(line, at): self.axis.cells[line][at] for line, at in places if at != self.axis.opposite(line)}

    def _is_labelled_as_department(self, line: int) -> bool:
        """Whether a label goes on with the square's numbering, or is a name such as Shipping."""
        label, labels = self.axis.labels[line], [self.axis.labels[other] for other in sorted([*self.lines, line])]
        is_entry_or_exit = says_entry_or_exit(label) and "area" not in label.lower()
        return is_sequence(labels) or all(map(is_whole, labels)) or is_entry_or_exit

    def _has_like_gaps(self, cells: list[str]) -> bool:
        """Beside a square with no empty cell, a line that is half empty is something else."""
        return "" in self._entries.values() or 2 * cells.count("") < len(cells) or not any(cells)

    def _extends_triangle(self, line: int) -> bool:
        """Whether the square is a well filled triangle, whose longest line this would be."""
        filled = [place for place, cell in self._entries.items() if not is_zero(cell)]
        are_before_diagonal = {at < (self.axis.opposite(own) or 0) for own, at in filled}
        return are_before_diagonal == {line > self.lines[0]} and len(filled) > 0.4 * len(self._entries)

    def is_department(self, line: int) -> bool:
        """Whether a line that the other edge lacks is a department that only sends or only receives."""
        if self._is_labelled_as_department(line):
            return True
        label, cells = self.axis.labels[line], [self.axis.cells[line][at] for at in self.crossing]
        if says_square_units(label) or has_letters(self._entries.values()) != has_letters(cells):
            return all(map(is_zero, cells))
        is_yes_or_no = set(cells) == {"0", "1"} and len(set(self._entries.values())) > 3
        if is_yes_or_no or column_meaning(label) in _FACTS:
            return False
        if any(map(is_zero, cells)):
            return self._has_like_gaps(cells)
        # A line with every cell filled is a fact such as the area, unless it is the longest line of a triangle.
        return self._extends_triangle(line) and not column_meaning(label)


def _labelled_lines(axis: Axis, lines: range) -> list[int]:
    return [line for line in lines if axis.labels[line] and line not in axis.totals]


def lines_of_facts(axis: Axis, other: Axis) -> set[int]:
    """The lines beside a complete square, from the first on either side that is no department."""
    paired = [line for line in axis.lines if axis.is_paired(line) and line not in axis.totals]
    crossing = [line for line in _labelled_lines(other, other.lines) if not is_aside(other.labels[line])]
    if len(paired) < 3 or not all(map(other.is_paired, crossing)):
        return set()  # no complete square: some departments only send, and others only receive
    square = _Square(axis, paired, crossing)
    facts: set[int] = set()
    for outwards in (axis.lines[: paired[0]][::-1], axis.lines[paired[-1] + 1 :]):
        facts.update(itertools.dropwhile(square.is_department, _labelled_lines(axis, outwards)))
    return facts
