"""Routing sheets: each part's volume and the departments that it visits, turned into a from-to chart."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from mofl.files.blocks import Table, key
from mofl.files.cell_values import Numbers, is_nothing, is_number
from mofl.files.charts import Chart, Legs, Names, chart_of_legs
from mofl.files.vocabulary import is_total
from mofl.model.checks import InputError, listed

# A route is split at the first of these that it holds, so a hyphen in "X-ray > Lab" splits nothing.
_SEPARATORS = [
    re.compile(each) for each in (r"[-=–]*>+|[→⇒⟶➔➜➝»]", r"[;|]", ",", r" [-–—] |[–—]", r" to | then ", "-", "/")
]
_HYPHEN, _SLASH = _SEPARATORS[-2:]
_Route = tuple[int, str, list[str]]
"""A record's position, its part and its steps."""


def _joined(pieces: list[str], glue: str, known: set[str]) -> list[str]:
    """Pieces put together again wherever they spell a known name."""
    steps, at = [], 0
    while at < len(pieces):
        length = next(
            (n for n in (4, 3, 2) if at + n <= len(pieces) and key(glue.join(pieces[at : at + n])) in known), 1
        )
        steps.append(glue.join(pieces[at : at + length]))
        at += length
    return steps


def _hyphenated(routes: list[list[str]], known: set[str]) -> set[str]:
    """Names such as X-ray and CNC-1, known by a tail that is unlike the other names."""
    pieces = {piece for route in routes for piece in route if piece}
    if sum(each[0].isupper() for each in pieces) < 2:
        return set()
    wordy = any(len(each) > 2 and each[0].isupper() for each in pieces)
    tails = {each for each in pieces if key(each) not in known and wordy and (each[0].islower() or each.isdigit())}
    tails -= {route[0] for route in routes}
    tails -= {each for each in tails if {each.capitalize(), each.upper()} & (pieces - {each})}
    pairs = {pair for route in routes for pair in itertools.pairwise(route) if pair[1] in tails}
    heads = Counter(tail for _, tail in pairs)
    alone = {a for route in routes for a, b in itertools.pairwise([*route, ""]) if b not in tails}
    return {f"{a}-{b}" for a, b in pairs if a not in alone or (b.isdigit() and heads[b] > 1)}


def _split_routes(texts: set[str], known: set[str], notes: list[str]) -> dict[str, list[str]]:
    used = {text: next((each for each in _SEPARATORS if each.search(text)), None) for text in texts}
    if any(each not in (None, _SLASH) for each in used.values()):
        used = {text: None if each is _SLASH else each for text, each in used.items()}
    routes = {text: [step.strip() for step in (each.split(text) if each else [text])] for text, each in used.items()}
    if not any(used.values()):
        if any(" " in text for text in texts):
            notes.append("the routes were split at their spaces.")
            return {text: _joined(text.split(), " ", known) for text in texts}
        if all(text.isupper() and text.isalpha() and key(text) not in known for text in texts if len(text) > 1):
            notes.append("each letter of a route was read as a department.")
            return {text: list(text) for text in texts}
    known = known | {key(step) for text in texts if used[text] not in (None, _HYPHEN) for step in routes[text]}
    by_hyphen = [text for text in texts if used[text] is _HYPHEN]
    if guessed := {each for each in _hyphenated([routes[text] for text in by_hyphen], known) if key(each) not in known}:
        notes.append(
            f"{listed(sorted(guessed))}: the hyphen was read as part of the name. Write > between steps to be sure."
        )
    known |= set(map(key, guessed))
    if any("-" in each for each in known):
        routes.update((text, _joined(routes[text], "-", known)) for text in by_hyphen)
    return routes


def _across(table: Table, known: set[str], notes: list[str]) -> Iterator[_Route]:
    """One row a part: its steps stand in one cell, or in a cell each."""
    part, columns = table.column("part"), table.all_columns("route", "step")
    if len(table.all_columns("route")) > 1:
        raise InputError(f"{table.where}: there are two columns of routes. Keep one of them.")
    if table.all_columns("step") and table.all_columns("route") and table.headings[columns[1]]:
        columns = table.all_columns("step")
    numbers = [re.search(r"\d+", table.headings[k]) for k in columns]
    if all(numbers):
        columns = [k for _, k in sorted(zip((int(each[0][:9]) for each in numbers if each), columns, strict=True))]
    in_one_cell = not any(record[k] for record in table.records for k in columns[1:])
    routes = _split_routes({record[columns[0]] for record in table.records}, known, notes) if in_one_cell else {}
    for at, record in enumerate(table.records):
        steps = routes[record[columns[0]]] if in_one_cell else [record[k] for k in columns]
        name = record[part] if part is not None and record[part] else f"Row {table.lines[at] + 1}"
        yield at, name, [each for each in steps if not is_nothing(each) and each not in ("→", "->", ">")]


def _down(table: Table, volume: int, numbers: Numbers) -> Iterator[_Route]:
    """One row a step. A part's name and volume may stand on its first row only."""
    part, order, department = table.column("part"), table.column("order"), table.all_columns("department")[0]
    if part is None:
        raise InputError(f"{table.where}: the routing sheet has no column of parts. Head one Part.")
    rows: dict[str, list[int]] = {}
    name = ""
    for at, record in enumerate(table.records):
        name = record[part] or name
        if not name or not record[department]:
            raise InputError(f"{table.at(at, part)}: this step lacks its {'department' if name else 'part'}. Name it.")
        rows.setdefault(key(name), []).append(at)
    for group in rows.values():
        name = table.records[group[0]][part]
        for k in [volume, *table.all_columns("per_load")]:
            if len(given := {table.records[at][k] for at in group} - {""}) > 1:
                raise InputError(
                    f'{table.at(group[0], k)}: {name} has several entries under "{table.headings[k]}": '
                    f"{listed(sorted(given))}. Give a part one, or list its legs under From, To and Loads."
                )
        if order is not None and all(is_number(table.records[at][order]) for at in group):
            ranks = {at: numbers.read(table.records[at][order], lambda: f"{table.where}: a step") for at in group}
            if len(set(ranks.values())) < len(group):
                raise InputError(f"{table.at(group[0], order)}: {name} has a step number twice. Renumber its steps.")
            group.sort(key=ranks.__getitem__)
        holder = next((at for at in group if table.records[at][volume]), group[0])
        yield holder, name, [table.records[at][department] for at in group]


def _volume_column(table: Table, notes: list[str]) -> int:
    numeric = [
        k
        for k in table.all_columns("", "unit_cost", "distance", "unclear", "area")
        if any(is_number(record[k]) for record in table.records[:50])
    ]
    columns = table.all_columns("flow") or [k for k in numeric if not table.meanings[k]]
    if len(columns) != 1:
        found = f"could be {listed([table.headings[k] for k in columns])}" if columns else "is missing"
        raise InputError(
            f"{table.where}: the routing sheet's volume {found}. Keep one such column, and head it Volume. "
            "To divide it into loads, add a column Units per load."
        )
    if not table.all_columns("flow"):
        notes.append(f'the column "{table.headings[columns[0]]}" was read as the volume.')
    notes += [f'the column "{table.headings[k]}" was not read.' for k in numeric if k not in columns]
    return columns[0]


def read_routings(table: Table, numbers: Numbers, known: Sequence[str]) -> Chart:
    """`known` are the departments named elsewhere, which tell a hyphen in a name from one between steps."""
    notes: list[str] = []
    volume, per_load = _volume_column(table, notes), table.all_columns("per_load")
    if len(per_load) > 1:
        both = listed([table.headings[k] for k in per_load])
        raise InputError(f"{table.where}: {both} could each be the units in a load. Keep one of them.")
    by_rows = table.all_columns("department") and not table.all_columns("route", "step")
    routes = _down(table, volume, numbers) if by_rows else _across(table, set(map(key, known)), notes)
    names = Names(table.where, "flow")
    legs: Legs = {}
    idle, unpacked = [], []

    def amount(at: int, column: int, part: str) -> float:
        text = table.records[at][column]
        place = lambda: f"{table.at(at, column)}: {table.headings[column]} of {part}"  # noqa: E731
        value = 0.0 if text and is_nothing(text) else numbers.read(text, place)
        if value < 0 or (value == 0 and column != volume):
            raise InputError(f"{place()} is {text}. Give a number above zero.")
        return value

    for at, part, steps in routes:
        if not steps and is_total(part):
            continue
        loads = amount(at, volume, part)
        if per_load and not is_nothing(table.records[at][per_load[0]]):
            loads /= amount(at, per_load[0], part)
        elif per_load:
            unpacked.append(part)
        idle += [part] if len(steps) < 2 else []
        stops = [names.position(each) for each in steps]
        legs.setdefault(part, []).extend((i, k, loads) for i, k in itertools.pairwise(stops))
    chart = chart_of_legs(table, names.names, legs)
    if per_load:
        notes.append(f'loads are "{table.headings[volume]}" divided by "{table.headings[per_load[0]]}", not rounded.')
    if unpacked:
        notes.append(f"with no units per load, each unit is a load for {listed(unpacked)}.")
    if idle:
        notes.append(f"a route of fewer than two steps makes no flow: {listed(idle)}.")
    for each in notes:
        chart.note(each)
    return chart
