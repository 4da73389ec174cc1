"""The rows or the columns of a chart, and which of them hold totals."""

import numpy as np

from mofl.files.cells.blocks import Matrix
from mofl.files.cells.name_matching import key
from mofl.files.cells.values import is_number, is_zero, rating_letter, readings
from mofl.files.cells.vocabulary import OWN_CORNER, is_aside, is_total
from mofl.files.raw.sheets import UNCALCULATED
from mofl.model.checks import Array


def _numbers(cells: list[list[str]], decimal: str) -> Array:
    known = {text: readings(text) for text in {cell for row in cells for cell in row}}
    value = {text: found.get(decimal, next(iter(found.values()), 0.0)) for text, found in known.items()}
    return np.clip([[value[cell] for cell in row] for row in cells], -1e100, 1e100).reshape(len(cells), -1)


def sum_check(totals: list[str], cells: list[list[str]]) -> tuple[int, list[int]]:
    """How many nonzero totals equal the sums of their rows of `cells`, and which totals do not."""
    checks = []
    for decimal in ".,":
        given, sums = _numbers([totals], decimal)[0], _numbers(cells, decimal).sum(axis=1)
        close = np.isclose(given, sums, rtol=2e-3, atol=1e-9)
        wrong = [row for row in np.flatnonzero(~close).tolist() if is_number(totals[row])]
        checks.append((int((close & (sums != 0)).sum()), wrong))
        if not wrong:
            break
    return min(checks, key=lambda check: len(check[1]))


class Axis:
    """The rows of a chart, or its columns. Either are called lines, and `across` labels the lines that cross them.

    `on_sheet` is each line's row or column of the sheet. `totals` is filled in by `find_totals`.
    """

    def __init__(self, matrix: Matrix, is_rows: bool) -> None:
        self.is_rows, self.is_own_chart = is_rows, matrix.corner == OWN_CORNER
        if is_rows:
            self.word, self.labels, self.across = "row", matrix.row_labels, matrix.column_labels
            self.on_sheet, self.cells = matrix.lines, matrix.cells
        else:
            self.word, self.labels, self.across = "column", matrix.column_labels, matrix.row_labels
            self.on_sheet, self.cells = matrix.columns, [list(column) for column in zip(*matrix.cells, strict=True)]
        self.lines = range(len(self.labels))
        self.totals: set[int] = set()
        self._opposite = {key(label): line for line, label in enumerate(self.across)}

    def opposite(self, line: int) -> int | None:
        """The crossing line with the same label."""
        return self._opposite.get(key(self.labels[line]))

    def is_paired(self, line: int) -> bool:
        return self.opposite(line) is not None

    def _summed_by(self, line: int) -> list[int]:
        """The lines that a total would add up: those before it or, if it is the first, those after it."""
        if line:
            return [other for other in range(line) if not is_aside(self.labels[other])]
        return [other for other in self.lines[1:] if not (is_aside(self.labels[other]) or is_total(self.labels[other]))]

    def sums(self, line: int) -> tuple[int, list[str]]:
        """A line as the totals of others: the number that are right, and the labels of those that are wrong."""
        own, summed = key(self.labels[line]), self._summed_by(line)
        across = [at for at, label in enumerate(self.across) if key(label) != own and not is_total(label)]
        if not summed or not across:
            return 0, []
        terms = [[self.cells[other][at] for other in summed] for at in across]
        right, wrong = sum_check([self.cells[line][at] for at in across], terms)
        return right, [self.across[across[at]] for at in wrong]

    def _has_grand_total(self, line: int) -> bool:
        *sums, corner = _numbers([self.cells[line]], ".")[0]
        return corner != 0 and bool(np.isclose(corner, sum(sums)))

    def _is_total_by_sums(self, line: int) -> bool:
        """Whether the last line adds up the others. The more it is labelled like a department, the more must agree."""
        if line < max(3, len(self.labels) - 1) or (self.is_own_chart and self.is_paired(line)):
            return False
        right, wrong = self.sums(line)
        if wrong:
            return False
        if not self.labels[line]:
            return right >= 1
        return right >= 4 or (right == 3 and (not self.is_paired(line) or self._has_grand_total(line)))

    def _is_total_as_labelled(self, line: int) -> bool:
        """Whether a line with a label such as Total is one. A department may have such a name too."""
        cells, opposite = self.cells[line], self.opposite(line)
        diagonal = None if opposite is None else cells[opposite]
        if any(map(rating_letter, cells)) or (self.is_own_chart and diagonal == "–"):
            return False
        if diagonal is None or UNCALCULATED in cells:
            return True
        right, wrong = self.sums(line)
        is_last = all(map(is_aside, self.labels[line + 1 :]))
        if not is_last:
            return right >= 2 and not wrong
        return right > len(wrong) or not is_zero(diagonal) or not any(cells)

    def seems_total(self, line: int) -> bool:
        """Judged by this line alone, whatever the crossing line with its label holds."""
        return self._is_total_as_labelled(line) if is_total(self.labels[line]) else self._is_total_by_sums(line)


def find_totals(rows: Axis, columns: Axis) -> None:
    """A label on both edges is a total on both or on neither. Unless it says so, both its lines must hold sums."""
    seeming = {axis: set(filter(axis.seems_total, axis.lines)) for axis in (rows, columns)}
    labels = [axis.labels[line] for axis, lines in seeming.items() for line in lines]
    unworded = [key(label) for label in labels if not is_total(label)]
    agreed = {key(label) for label in labels if is_total(label) or unworded.count(key(label)) == 2}
    for axis, lines in seeming.items():
        paired = set(filter(axis.is_paired, axis.lines))
        axis.totals = (lines - paired) | {line for line in paired if key(axis.labels[line]) in agreed}
