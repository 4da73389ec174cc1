"""Reading a chart's cells as numbers between named departments."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from mofl.files.cells.blocks import Block, Matrix
from mofl.files.cells.name_matching import Naming, UnmatchedNameError, is_typo, key, match_remedy, near_miss
from mofl.files.cells.values import RATING_WANTED, Numbers, is_diagonal_mark, is_nothing, rating_letter
from mofl.files.cells.vocabulary import OWN_CORNER, says_rows_are_to
from mofl.files.cells.words import words
from mofl.files.raw.sheets import Where, shortened
from mofl.files.tables import Role
from mofl.model.checks import MAX_CELLS, MAX_DEPARTMENTS, MAX_NAME_LENGTH, Array, listed
from mofl.model.objective import Part


@dataclass(eq=False)
class Chart:
    """Numbers between names. NaN is a pair that was left empty, and `letters` holds any ratings.

    `complete` is true if the names are meant to be all the departments, as a chart's are and a list's need not be.
    """

    block: Block
    names: list[str]
    values: Array
    letters: Array
    parts: tuple[Part, ...] = ()
    complete: bool = False
    unit: str = ""
    notes: list[str] = field(default_factory=list)

    @classmethod
    def empty(cls, block: Block, names: list[str]) -> "Chart":
        shape = (len(names), len(names))
        return cls(block, names, np.full(shape, np.nan), np.full(shape, "", dtype="U1"))

    def note(self, text: str) -> None:
        self.notes.append(f"{self.block.sheet.where()}: {text}")

    def pairs(self, mask: Array) -> str:
        """The first few pairs of a mask, as a phrase."""
        found = np.argwhere(mask)
        shown = [f"{self.names[i]} to {self.names[k]}" for i, k in found[:3]]
        return listed(shown + [f"{len(found) - 3:,} more"] * (len(found) > 3))


class Names:
    """Numbers names as they are met, ignoring case and stray spaces, and following the user's matches."""

    def __init__(self, where: Where, role: Role | None, naming: Naming) -> None:
        self.names: list[str] = []
        self._positions: dict[str, int] = {}
        self._by_key: dict[str, int] = {}
        self._where, self._naming = where, naming
        self._limit = (MAX_CELLS, "locations") if role == "distance" else (MAX_DEPARTMENTS, "departments")

    def position(self, text: str) -> int:
        if (found := self._positions.get(text)) is None:
            name = self._naming.matched(text)
            found = self._positions[text] = self._by_key.setdefault(key(name), len(self.names))
            if found == len(self.names):
                self._check(name)
                self.names.append(name)
        return found

    def _check(self, name: str) -> None:
        limit, what = self._limit
        if len(self.names) == limit:
            raise self._where.error(f"there are more than the limit of {limit:,} {what}. Merge or remove some.")
        if len(name) > MAX_NAME_LENGTH:
            raise self._where.error(f'"{shortened(name)}" is too long for a name. Shorten it.')
        if name in ("#REF!", "#N/A", "#NAME?", "#VALUE!", "#ERROR!", "#UNCALCULATED"):
            raise self._where.error(f'a broken or uncalculated formula, "{name}", stands for a name. Type it.')


def check_code(numbers: Iterable[float], names: Iterable[str] = ()) -> str:
    """A digest that shows whether a sheet that mofl wrote has been edited since."""
    text = " ".join([*(f"{each + 0.0:.12g}" for each in numbers), *names])
    return "c" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:10]


def _check_labels(matrix: Matrix, rows: list[int], columns: list[int]) -> None:
    for labels, positions, word in ((matrix.row_labels, rows, "rows"), (matrix.column_labels, columns, "columns")):
        seen: set[int] = set()
        for i, position in enumerate(positions):
            if position in seen:
                cell = (matrix.lines[i], matrix.left) if word == "rows" else (matrix.top, matrix.columns[i])
                raise matrix.sheet.where(*cell).error(
                    f'two {word} are called "{labels[i]}". Give each department its own name.'
                )
            seen.add(position)


def _note_one_sided(matrix: Matrix, chart: Chart, rows: list[int], columns: list[int], naming: Naming) -> None:
    """A name on one edge only is a department that only sends or only receives, or else a misspelling."""
    only_rows, only_columns = (
        {chart.names[position]: at for at, position in enumerate(own) if position not in other}
        for own, other in ((rows, set(columns)), (columns, set(rows)))
    )
    for name, at in only_rows.items():
        if not (match := near_miss(name, only_columns)) or naming.is_answered(name, match):
            continue
        if is_typo(name, match) or at == only_columns[match]:
            where = matrix.sheet.where(matrix.lines[at], matrix.left)
            cause = f'the row "{name}" has no column, and the column "{match}" has no row.'
            raise UnmatchedNameError(f"{where}: {cause} {match_remedy(name, match)}", *where.cell)
        chart.note(f'"{name}" and "{match}" were read as two departments. If they are one, spell it one way.')
    for names, has, lacks in ((only_rows, "row", "column"), (only_columns, "column", "row")):
        if names:
            chart.note(f"there is a {has} but no {lacks} for {listed([*names])}. The missing entries count as empty.")


def entry_value(text: str, role: Role, numbers: Numbers, place: Callable[[], str]) -> str | float:
    """A rating's letter, a number, or NaN for an empty cell."""
    if is_nothing(text):
        return np.nan
    if role == "closeness":
        return rating_letter(text) or numbers.read(text, place, RATING_WANTED)
    return numbers.read(text, place)


def read_matrix(matrix: Matrix, role: Role, numbers: Numbers, naming: Naming) -> Chart:
    names = Names(matrix.where, role, naming)
    rows, columns = ([names.position(each) for each in edge] for edge in (matrix.row_labels, matrix.column_labels))
    _check_labels(matrix, rows, columns)
    chart = Chart.empty(matrix, names.names)
    chart.complete = True
    _note_one_sided(matrix, chart, rows, columns, naming)
    entries: dict[int, str | float] = {}  # equal cells of a sheet are one object
    on_diagonal = []

    def place(line: int, column: int, i: int, k: int) -> Where:
        return matrix.sheet.where(line, column).then(f"the entry from {names.names[i]} to {names.names[k]}")

    for line, i, cells in zip(matrix.lines, rows, matrix.cells, strict=True):
        row: list[str | float] = []
        for column, k, text in zip(matrix.columns, columns, cells, strict=True):
            if i == k:
                on_diagonal += [] if is_diagonal_mark(text) else [names.names[i]]
            elif id(text) not in entries:
                entries[id(text)] = entry_value(text, role, numbers, partial(place, line, column, i, k))
            row.append(np.nan if i == k else entries[id(text)])
        chart.values[i, columns] = [0 if isinstance(each, str) else each for each in row]
        if role == "closeness":
            chart.letters[i, columns] = [each if isinstance(each, str) else "" for each in row]
    if on_diagonal:
        chart.note(diagonal_note(on_diagonal))
    _orient(matrix, chart, role)
    if not matrix.named and matrix.corner != OWN_CORNER:
        chart.note(f"the chart has no names, so all {len(rows)} rows and columns were read as entries.")
    return chart


def _orient(matrix: Matrix, chart: Chart, role: Role) -> None:
    if matrix.transposed or any(map(says_rows_are_to, matrix.titles)):
        chart.values, chart.letters = chart.values.T.copy(), chart.letters.T.copy()
        chart.note("the chart says that its columns are From and its rows To, and was read that way.")
    elif words(matrix.corner) in ("to per from", "destination") and role != "closeness":
        chart.note(
            f'the rows were read as From and the columns as To. If "{shortened(matrix.corner)}" in the corner '
            'means the other way round, write "To \\ From" there.'
        )


def diagonal_note(names: Sequence[str]) -> str:
    return f"entries on the diagonal, from a department to itself, were ignored ({listed(names)})."
