"""Reading a found chart or list of pairs as numbers between named departments."""

import hashlib
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from mofl.files.blocks import Block, Matrix, Table, key
from mofl.files.cell_values import RATING_WANTED, Numbers, is_nothing, is_whole, is_zero, rating_letter
from mofl.files.list_columns import size_columns
from mofl.files.names import is_slip, near_miss, slips_among
from mofl.files.sheets import Sheet, shortened
from mofl.files.vocabulary import OWN_CORNER, Role, counts_loads, says_rows_are_to, words
from mofl.model.checks import MAX_CELLS, MAX_DEPARTMENTS, MAX_NAME_LENGTH, Array, InputError, listed
from mofl.model.objective import Part

Legs = dict[str, list[tuple[int, int, float]]]
"""From, to and load of each leg, by the name of its part."""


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
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.block.sheet.where()}: {text}")

    def pairs(self, mask: Array) -> str:
        """The first few pairs of a mask, as a phrase."""
        found = np.argwhere(mask)
        shown = [f"{self.names[i]} to {self.names[k]}" for i, k in found[:3]]
        return listed(shown + [f"{len(found) - 3:,} more"] * (len(found) > 3))


class Names:
    """Numbers names as they are met, ignoring case and stray spaces."""

    def __init__(self, where: str, role: Role | None) -> None:
        self.names: list[str] = []
        self._positions: dict[str, int] = {}
        self._where = where
        self._limit = (MAX_CELLS, "locations") if role == "distance" else (MAX_DEPARTMENTS, "departments")

    def position(self, name: str) -> int:
        if (found := self._positions.get(name)) is None:
            found = self._positions[name] = self._positions.setdefault(key(name), len(self.names))
        if found == len(self.names):
            self._check(name)
            self.names.append(name)
        return found

    def _check(self, name: str) -> None:
        if len(self.names) == self._limit[0]:
            raise InputError(
                f"{self._where} has more than the limit of {self._limit[0]:,} {self._limit[1]}. Merge or remove some."
            )
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f'{self._where}: "{shortened(name)}" is too long for a name. Shorten it.')
        if name in ("#REF!", "#N/A", "#NAME?", "#VALUE!", "#ERROR!", "#UNCALCULATED"):
            raise InputError(f'{self._where}: a broken or uncalculated formula, "{name}", stands for a name. Type it.')


class Packing:
    """Turns a list's volumes into loads, by its column of units per load if it has one."""

    def __init__(self, table: Table, volume: int, numbers: Numbers) -> None:
        self._table, self._volume, self._numbers = table, volume, numbers
        self._unpacked: list[str] = []
        self._sizes = size_columns(table)
        divisors = [k for k in self._sizes if not counts_loads(table.headings[volume], table.headings[k])]
        if len(divisors) > 1:
            both = listed([table.headings[k] for k in divisors])
            raise InputError(f"{table.where}: {both} could each be the units in a load. Keep one of them.")
        self.column = divisors[0] if divisors else None

    def loads(self, at: int, units: float, what: str) -> float:
        if (column := self.column) is None:
            return units
        if is_nothing(text := self._table.records[at][column]):
            self._unpacked.append(what)
            return units
        place = partial(self._table.entry, at, column, what)
        if (size := self._numbers.read(text, place)) <= 0:
            raise InputError(f"{place()} is {text}. Give a number above zero.")
        return units / size

    def notes(self) -> list[str]:
        if not self._sizes:
            return []
        column = self._sizes[0] if self.column is None else self.column
        volume, size = self._table.headings[self._volume], self._table.headings[column]
        if self.column is None:
            return [f'"{volume}" counts loads already, so it was not divided by "{size}".']
        unpacked = [f"with no units per load, each unit is a load for {listed(self._unpacked)}."]
        return [f'loads are "{volume}" divided by "{size}", not rounded.', *(unpacked if self._unpacked else [])]


def check_code(numbers: Iterable[float], names: Iterable[str] = ()) -> str:
    """A digest that shows whether a sheet that mofl wrote has been edited since."""
    text = " ".join([*(f"{each + 0.0:.12g}" for each in numbers), *names])
    return "c" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:10]


def _blank(block: Block, names: list[str]) -> Chart:
    shape = (len(names), len(names))
    return Chart(block, names, np.full(shape, np.nan), np.full(shape, "", dtype="U1"))


def _check_labels(matrix: Matrix) -> None:
    for labels, word in ((matrix.row_labels, "rows"), (matrix.column_labels, "columns")):
        seen: set[str] = set()
        for i, label in enumerate(labels):
            if key(label) in seen:
                where = matrix.sheet.where(matrix.lines[i] if word == "rows" else matrix.top)
                raise InputError(f'{where}: two {word} are called "{label}". Give each department its own name.')
            seen.add(key(label))


def _note_one_sided(matrix: Matrix, chart: Chart) -> None:
    """A name on one edge only is a department that only sends or only receives, or else a misspelling."""
    rows, columns = ({key(each) for each in edge} for edge in (matrix.row_labels, matrix.column_labels))
    only_rows = [each for each in matrix.row_labels if key(each) not in columns]
    only_columns = [each for each in matrix.column_labels if key(each) not in rows]
    for name in only_rows:
        if not (match := near_miss(name, only_columns)):
            continue
        at = matrix.row_labels.index(name)
        if is_slip(name, match) or at == matrix.column_labels.index(match):
            raise InputError(
                f'{matrix.sheet.where(matrix.lines[at])}: the row "{name}" has no column, and the column "{match}" '
                "has no row. If they are one department, spell it one way. If not, give each a row and a column."
            )
        chart.note(f'"{name}" and "{match}" were read as two departments. If they are one, spell it one way.')
    for names, has, lacks in ((only_rows, "row", "column"), (only_columns, "column", "row")):
        if names:
            chart.note(f"there is a {has} but no {lacks} for {listed(names)}. The missing entries count as empty.")


def _entry(text: str, role: Role, numbers: Numbers, place: Callable[[], str]) -> str | float:
    if is_nothing(text):
        return np.nan
    if role == "closeness":
        return rating_letter(text) or numbers.read(text, place, RATING_WANTED)
    return numbers.read(text, place)


def read_matrix(matrix: Matrix, role: Role, numbers: Numbers) -> Chart:
    _check_labels(matrix)
    names = Names(matrix.where, role)
    rows, columns = ([names.position(each) for each in edge] for edge in (matrix.row_labels, matrix.column_labels))
    chart = _blank(matrix, names.names)
    chart.complete = True
    _note_one_sided(matrix, chart)
    entries: dict[int, str | float] = {}  # equal cells of a sheet are one object
    on_diagonal = []
    for line, i, cells in zip(matrix.lines, rows, matrix.cells, strict=True):
        row: list[str | float] = []
        for column, k, text in zip(matrix.columns, columns, cells, strict=True):
            if i == k:
                on_diagonal += [names.names[i]] if not is_zero(text) and text.strip("xX*\\/") else []
            elif id(text) not in entries:
                where = (matrix.sheet, line, column, names.names[i], names.names[k])
                entries[id(text)] = _entry(text, role, numbers, lambda at=where: _place(*at))  # type: ignore[misc]
            row.append(np.nan if i == k else entries[id(text)])
        chart.values[i, columns] = [0 if isinstance(each, str) else each for each in row]
        if role == "closeness":
            chart.letters[i, columns] = [each if isinstance(each, str) else "" for each in row]
    if on_diagonal:
        chart.note(_diagonal_note(on_diagonal))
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


def _place(sheet: Sheet, line: int, column: int, start: str, end: str) -> str:
    return f"{sheet.where(line, column)}: the entry from {start} to {end}"


def _diagonal_note(names: Sequence[str]) -> str:
    return f"entries on the diagonal, from a department to itself, were ignored ({listed(names)})."


def chart_of_legs(table: Table, names: list[str], legs: Legs) -> Chart:
    """The from-to chart of each part's loads between departments. Legs under "" belong to no part."""
    chart = _blank(table, names)
    totals: dict[tuple[int, int], float] = {}
    for i, k, load in itertools.chain.from_iterable(legs.values()):
        totals[i, k] = totals.get((i, k), 0.0) + load
    for pair, load in totals.items():
        chart.values[pair] = load
    if looped := [names[i] for (i, k), load in totals.items() if i == k and load]:
        chart.note(_diagonal_note(looped))
    np.fill_diagonal(chart.values, np.nan)
    parts = (Part(part, tuple(leg for leg in own if leg[0] != leg[1])) for part, own in legs.items() if part)
    chart.parts = tuple(each for each in parts if each.legs)
    _note_slips(chart)
    return chart


def _note_slips(chart: Chart) -> None:
    for later, earlier in slips_among(chart.names)[:5]:
        chart.note(f'"{later}" and "{earlier}" were read as two departments. If they are one, spell it one way.')


def read_pairs(table: Table, amounts: int, role: Role, numbers: Numbers) -> Chart:
    names = Names(table.where, role)
    start, end, part = table.all_columns("from")[0], table.all_columns("to")[0], table.column("part")
    ends = [record[k] for record in table.records for k in (start, end)]
    if all(map(is_whole, set(ends))):
        for each in sorted(set(ends), key=lambda each: (int(each), each)):
            names.position(each)
    read: list[tuple[int, int, str | float]] = []
    for at, record in enumerate(table.records):
        if not record[start] or not record[end]:
            raise InputError(f"{table.at(at, start)}: this row lacks a department. Name both ends of the pair.")
        where = (table.sheet, *table.position(at, amounts), record[start], record[end])
        entry = _entry(record[amounts], role, numbers, lambda at=where: _place(*at))  # type: ignore[misc]
        read.append((names.position(record[start]), names.position(record[end]), entry))
    empty = [at for at, (_, _, entry) in enumerate(read) if entry != entry]
    if role == "flow":
        legs: Legs = {}
        packing = Packing(table, amounts, numbers)
        for at, ((i, k, entry), record) in enumerate(zip(read, table.records, strict=True)):
            load = packing.loads(at, float(entry), f"{record[start]} to {record[end]}") if entry == entry else 0.0
            legs.setdefault("" if part is None else record[part], []).append((i, k, load))
        chart = chart_of_legs(table, names.names, legs)
        for each in packing.notes():
            chart.note(each)
        if part is None and len(read) > len({leg[:2] for leg in read}):
            chart.note("pairs that stand on several rows were added up.")
    else:
        chart = _chart_of_single_entries(table, names.names, read)
    if empty:
        chart.note(f"{len(empty):,} of the pairs have no amount, the first in row {table.lines[empty[0]] + 1}.")
    return chart


def _chart_of_single_entries(table: Table, names: list[str], read: list[tuple[int, int, str | float]]) -> Chart:
    chart = _blank(table, names)
    given: dict[tuple[int, int], str | float] = {}
    for at, (i, k, entry) in enumerate(read):
        if entry == entry and given.setdefault((i, k), entry) != entry:
            raise InputError(
                f"{table.sheet.where(table.lines[at])}: {names[i]} to {names[k]} is given twice, as "
                f"{given[i, k]} and as {entry}. Keep one of them."
            )
    for (i, k), entry in given.items():
        if i != k:
            chart.values[i, k], chart.letters[i, k] = (0, entry) if isinstance(entry, str) else (entry, "")
    if looped := [names[i] for (i, k), entry in given.items() if i == k and entry]:
        chart.note(_diagonal_note(looped))
    _note_slips(chart)
    return chart
