"""Lists with a row for each pair of departments, and the loads that their amounts stand for."""

import itertools
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming, key, typos_among
from mofl.files.cells.values import NO, YES, Numbers, is_nothing, is_whole, likely_value, rating_letter
from mofl.files.cells.vocabulary import counts_loads, rating_named_in
from mofl.files.parse.charts import Chart, Names, diagonal_note, entry_value
from mofl.files.parse.routes import several_names, several_pairs, split_pairs
from mofl.files.raw.sheets import Where, refusal, shortened
from mofl.files.tables import RATED_PAIRS, Role
from mofl.model.checks import listed
from mofl.model.objective import RATINGS, Part

Legs = dict[str, list[tuple[int, int, float]]]
"""From, to and load of each leg, by the name of its part."""
_Entry = tuple[int, int, int, str | float]
"""A record's position, the positions of its two departments, and its rating or number."""

_FORWARD, _BACKWARD, _BOTH = (True, False), (False, True), (True, True)
DIRECTIONS = {
    **dict.fromkeys(("", "→", "->", ">", "=>", "one way", "one-way", "oneway", "single", "forward", "out"), _FORWARD),
    **dict.fromkeys(("←", "<-", "<", "<=", "reverse", "back", "backward", "backwards"), _BACKWARD),
    **dict.fromkeys(("↔", "⇄", "<->", "<>", "<=>", "both", "both ways", "two way", "two-way", "2", "2-way"), _BOTH),
    **dict.fromkeys(("round trip", "return", "bidirectional", "bi", "beide", "ambos", "ida y vuelta"), _BOTH),
    **dict.fromkeys(NO | {"1", "1-way", "uni", "unidirectional", "einfach", "ida", "aller"}, _FORWARD),
    **dict.fromkeys(YES - {"1"} | {"hin und zurück", "aller-retour"}, _BOTH),
}


class Loads:
    """Turns a list's amounts into loads, by its columns of shares and of units per load where it has those.

    Without `has_units`, each amount stands for one load, and there is nothing to divide.
    """

    def __init__(self, records: Records, amount: int | None, numbers: Numbers, has_units: bool = True) -> None:
        self._records, self._numbers = records, numbers
        self._amount = "demand" if amount is None else records.heading(amount)
        self._unpacked: list[str] = []
        self._sizes = records.all_columns("per_load") if has_units else []
        divisors = [k for k in self._sizes if not counts_loads(self._amount, records.headings[k])]
        if len(divisors) > 1:
            both = listed([records.heading(k) for k in divisors])
            raise records.where.error(f"{both} could each be the units in a load. Keep one of them.")
        self._size, self._share = next(iter(divisors), None), records.column("share")
        shares = [] if self._share is None else {each[self._share] for each in records.records}
        self._in_percent = any((likely_value(each) or 0) > 1 for each in shares if "%" not in each)
        self.are_plain = self._size is None and self._share is None

    def of(self, at: int, units: float, what: str) -> float:
        record = self._records.records[at]
        if (k := self._share) is not None and not is_nothing(record[k]):
            units *= self._numbers.share(record[k], partial(self._records.entry, at, k, what), self._in_percent)
        if (k := self._size) is None:
            return units
        if is_nothing(record[k]):
            self._unpacked.append(what)
            return units
        place = partial(self._records.entry, at, k, what)
        if (size := self._numbers.read(record[k], place, column=k + 1)) <= 0:
            raise refusal(place(), f"is {record[k]}. Give a number above zero.")
        return units / size

    def notes(self) -> list[str]:
        heading, notes = self._records.heading, []
        if self._share is not None:
            notes.append(f'each amount was multiplied by its "{heading(self._share)}".')
        if self._size is not None:
            notes.append(f'loads are "{self._amount}" divided by "{heading(self._size)}", not rounded.')
        elif self._sizes:
            notes.append(
                f'"{self._amount}" counts loads already, so it was not divided by "{heading(self._sizes[0])}".'
            )
        if self._unpacked:
            notes.append(f"with no units per load, each unit is a load for {listed(self._unpacked)}.")
        return notes


def _note_typos(chart: Chart, naming: Naming) -> None:
    for later, earlier in [each for each in typos_among(chart.names) if not naming.is_answered(*each)][:5]:
        chart.note(f'"{later}" and "{earlier}" were read as two departments. If they are one, spell it one way.')


def chart_of_legs(records: Records, names: list[str], legs: Legs, naming: Naming) -> Chart:
    """The from-to chart of each part's loads between departments. Legs under "" belong to no part."""
    chart = Chart.empty(records, names)
    totals: dict[tuple[int, int], float] = {}
    for i, k, load in itertools.chain.from_iterable(legs.values()):
        totals[i, k] = totals.get((i, k), 0.0) + load
    for pair, load in totals.items():
        chart.values[pair] = load
    if looped := [names[i] for (i, k), load in totals.items() if i == k and load]:
        chart.note(diagonal_note(looped))
    np.fill_diagonal(chart.values, np.nan)
    parts = (Part(part, tuple(leg for leg in own if leg[0] != leg[1])) for part, own in legs.items() if part)
    chart.parts = tuple(each for each in parts if each.legs)
    _note_typos(chart, naming)
    return chart


def _split_cells(
    records: Records, cells: list[tuple[int, int, str]], naming: Naming, notes: list[str]
) -> list[list[str]]:
    """The two departments in each of some cells, which are given with their record and column."""
    pairs = split_pairs({text for _, _, text in cells}, naming.known, notes)
    for at, k, text in cells:
        if len(pairs[text]) != 2 or not all(pairs[text]):
            raise records.at(at, k).error(f'"{shortened(text)}" is not two departments. Write them as in A > B.')
    return [pairs[text] for _, _, text in cells]


def _ends(records: Records, naming: Naming, notes: list[str]) -> Iterable[tuple[int, list[str]]]:
    """Each record's position, with its two departments."""
    if (k := records.column("pair")) is not None:
        cells = [(at, k, text) for at, each in enumerate(records.records) for text in several_pairs(each[k])]
        return zip((at for at, _, _ in cells), _split_cells(records, cells, naming, notes), strict=True)
    start, end = (records.all_columns(each)[0] for each in ("from", "to"))
    ends = [[each[start], each[end]] for each in records.records]
    unnamed = [at for at, pair in enumerate(ends) if not all(pair)]
    is_outline = len(unnamed) > 1 and all(at and ends[at][1] for at in unnamed)  # as a pivot table lists its rows
    for at in unnamed:
        if not is_outline:
            column = end if ends[at][0] else start
            raise records.at(at, column).error("this row lacks a department. Name both ends of the pair.")
        ends[at][0] = ends[at - 1][0]
    if unnamed:
        notes.append(f'an empty cell under "{records.heading(start)}" repeats the department above it.')
    return enumerate(ends)


def _rated_pairs(records: Records, naming: Naming, notes: list[str]) -> Iterator[tuple[int, list[str], str]]:
    """The record, the two departments and the letter of each pair, where each rating has a column."""
    if (owner := records.column("from")) is not None:
        for at, record in enumerate(records.records):
            for k in records.all_columns(*RATED_PAIRS):
                if (partners := several_names(record[k])) and not record[owner]:
                    raise records.at(at, owner).error("this row lacks a department. Name it.")
                yield from ((at, [record[owner], each], RATED_PAIRS[records.meanings[k]]) for each in partners)
        return
    cells = [
        (at, k, text)
        for k in records.all_columns(*RATED_PAIRS)
        for at, record in enumerate(records.records)
        for text in several_pairs(record[k])
        if not is_nothing(text)
    ]
    for (at, k, _), pair in zip(cells, _split_cells(records, cells, naming, notes), strict=True):
        yield at, pair, RATED_PAIRS[records.meanings[k]]


def _ratings_given_to_columns(records: Records) -> Iterator[str]:
    for column in records.all_columns(*RATED_PAIRS):
        heading, letter = records.headings[column], RATED_PAIRS[records.meanings[column]]
        if heading and letter not in (rating_named_in(heading), rating_letter(heading)):
            yield f'the pairs under "{shortened(heading)}" were rated {letter} ({RATINGS[letter]}).'


def _entries(
    records: Records, amounts: int | None, role: Role, numbers: Numbers, names: Names, naming: Naming, notes: list[str]
) -> list[_Entry]:
    def place(at: int, pair: list[str]) -> Where:
        return records.at(at, amounts or 0).then(f"the entry from {pair[0]} to {pair[1]}")

    rows: list[tuple[int, list[str], str | float]]
    if records.all_columns(*RATED_PAIRS):
        rows = list(_rated_pairs(records, naming, notes))
        notes += _ratings_given_to_columns(records)
    else:
        ends = _ends(records, naming, notes)
        values: dict[int, str | float] = {}  # equal cells of a sheet are one object
        rows = []
        for at, pair in ends:
            text = "1" if amounts is None else records.records[at][amounts]
            if id(text) not in values:
                values[id(text)] = entry_value(text, role, numbers, partial(place, at, pair))
            rows.append((at, pair, values[id(text)]))
    labels = {name for _, pair, _ in rows for name in pair}
    if all(map(is_whole, labels)):
        for each in sorted(labels, key=lambda each: (int(each), each)):
            names.position(each)
    return [(at, names.position(start), names.position(end), entry) for at, (start, end), entry in rows]


def _flow_legs(records: Records, entries: list[_Entry], names: list[str], loads: Loads, notes: list[str]) -> Legs:
    legs: Legs = {}
    part, direction = records.column("part"), records.column("direction")
    for at, i, k, entry in entries:
        record, load = records.records[at], float(entry) if entry == entry else 0.0
        if not loads.are_plain and load:
            load = loads.of(at, load, f"{names[i]} to {names[k]}")
        own = legs.setdefault("" if part is None else record[part], [])
        if direction is None:
            own.append((i, k, load))
        elif ways := DIRECTIONS.get(key(record[direction])):
            own += itertools.compress([(i, k, load), (k, i, load)], ways)
        else:
            where = records.at(at, direction)
            raise where.error(f'the direction is "{shortened(record[direction])}". Give one way, both or reverse.')
    if direction is not None:
        notes.append(f'where "{records.heading(direction)}" says both ways, the amount counts once in each direction.')
    return legs


def _chart_of_single_entries(records: Records, names: list[str], entries: list[_Entry], naming: Naming) -> Chart:
    chart = Chart.empty(records, names)
    given: dict[tuple[int, int], str | float] = {}
    for at, i, k, entry in entries:
        if entry == entry and given.setdefault((i, k), entry) != entry:
            raise records.at(at, 0).error(
                f"{names[i]} to {names[k]} is given twice, as {given[i, k]} and as {entry}. Keep one of them."
            )
    for (i, k), entry in given.items():
        if i != k:
            chart.values[i, k], chart.letters[i, k] = (0, entry) if isinstance(entry, str) else (entry, "")
    if looped := [names[i] for (i, k), entry in given.items() if i == k and entry]:
        chart.note(diagonal_note(looped))
    _note_typos(chart, naming)
    return chart


def read_pairs(records: Records, amounts: int | None, role: Role, numbers: Numbers, naming: Naming) -> Chart:
    """The chart in the column `amounts`. With none, each row is one trip."""
    names, notes = Names(records.where, role, naming), list[str]()
    entries = _entries(records, amounts, role, numbers, names, naming, notes)
    if role == "flow":
        loads = Loads(records, amounts, numbers, has_units=amounts is not None)
        legs = _flow_legs(records, entries, names.names, loads, notes)
        chart = chart_of_legs(records, names.names, legs, naming)
        notes += loads.notes()
        if amounts is None:
            notes.append("the list has no column of amounts, so each row counts as one trip.")
        elif list(legs) == [""] and len(entries) > len({(i, k) for _, i, k, _ in entries}):
            notes.append("pairs that stand on several rows were added up.")
    else:
        chart = _chart_of_single_entries(records, names.names, entries, naming)
    if empty := [at for at, _, _, entry in entries if entry != entry]:
        notes.append(f"{len(empty):,} of the pairs have no amount, the first in row {records.lines[empty[0]] + 1}.")
    for each in notes:
        chart.note(each)
    return chart
