"""Routing sheets: each part's volume and the departments that it visits, turned into a from-to chart."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from mofl.files.blocks import Table, key
from mofl.files.cell_values import Numbers, is_nothing
from mofl.files.charts import Chart, Legs, Names, Packing, chart_of_legs
from mofl.files.list_columns import size_columns, unknown_numbers, unread_notes
from mofl.files.step_rows import StepRows
from mofl.files.vocabulary import is_total, step_end, words
from mofl.model.checks import InputError, listed

# A route is split at the first of these that it holds, so a hyphen in "X-ray > Lab" splits nothing.
_SEPARATORS = [
    re.compile(each)
    for each in (r"<?[-=–]*>+|[→⇒⟶➔➜➝»↔]", r"[;|]", ",", r" [-–—] |[–—]", r" to | then ", "-", "/| and | & ")
]
_HYPHEN, _LAST_RESORT = _SEPARATORS[-2:]
_NO_STEP = {"→", "->", ">", "N/A", "n/a", "N/a", "n.a.", "none"}
_DATE = re.compile(r"(?:19|20)\d\d-[01]\d-[0-3]\d(?: |$)")
_DATE_OR_TIME = re.compile(r"\d+[-/.:]\d")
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


def _bare(route: str) -> str:
    """Without the brackets round a pair such as (1, 2)."""
    return route[1:-1] if re.fullmatch(r"\([^()]*\)", route) else route


def _split_routes(texts: set[str], known: set[str], notes: list[str]) -> dict[str, list[str]]:
    used = {text: next((each for each in _SEPARATORS if each.search(text)), None) for text in texts}
    if any(each not in (None, _LAST_RESORT) for each in used.values()):
        used = {text: None if each is _LAST_RESORT else each for text, each in used.items()}
    routes = {
        text: [step.strip() for step in (each.split(_bare(text)) if each else [text])] for text, each in used.items()
    }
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


def _step_columns(table: Table) -> list[int]:
    columns = table.all_columns("route", "step")
    if len(table.all_columns("route")) > 1:
        raise InputError(f"{table.where}: there are two columns of routes. Keep one of them.")
    if table.all_columns("step") and table.all_columns("route") and table.headings[columns[1]]:
        columns = table.all_columns("step")
    if table.records:  # Start and End may hold dates
        columns = [k for k in columns if not (step_end(table.headings[k]) and _DATE_OR_TIME.match(table.records[0][k]))]
    numbers = [re.search(r"\d+", table.headings[k]) for k in columns]
    if all(numbers):
        columns = [k for _, k in sorted(zip((int(each[0][:9]) for each in numbers if each), columns, strict=True))]
    return columns


def _check_route(table: Table, at: int, column: int) -> None:
    if _DATE.match(text := table.records[at][column]) and not table.sheet.separator:
        raise InputError(
            f'{table.at(at, column)}: the route is the date "{text[:10]}". Spreadsheets turn a route such as 1-3 into '
            "a date. Type it again, with > between the steps."
        )
    if text.endswith((">", "→")):
        raise InputError(f"{table.at(at, column)}: the route ends in an arrow. Put all of its steps in this one cell.")


def _across(table: Table, columns: list[int], known: set[str], notes: list[str]) -> Iterator[_Route]:
    """One row a part: its steps stand in one cell, or in a cell each."""
    part = table.column("part")
    in_one_cell = not any(record[k] for record in table.records for k in columns[1:])
    routes = _split_routes({record[columns[0]] for record in table.records}, known, notes) if in_one_cell else {}
    for at, record in enumerate(table.records):
        _check_route(table, at, columns[0])
        steps = routes[record[columns[0]]] if in_one_cell else [record[k] for k in columns]
        name = record[part] if part is not None and record[part] else f"Row {table.lines[at] + 1}"
        yield at, name, [each for each in steps if not is_nothing(each) and each not in _NO_STEP]


def _volume_column(table: Table, notes: list[str]) -> int:
    counts = [k for k, each in enumerate(table.headings) if words(each) == "count"]
    columns = table.all_columns("flow") or counts or unknown_numbers(table)
    if len(columns) != 1:
        found = f"could be {listed([table.headings[k] for k in columns])}" if columns else "is missing"
        raise InputError(
            f"{table.where}: the routing sheet's volume {found}. Keep one such column, and head it Volume. "
            "To divide it into loads, add a column Units per load."
        )
    if not table.all_columns("flow"):
        notes.append(f'the column "{table.headings[columns[0]]}" was read as the volume.')
    return columns[0]


def read_routings(table: Table, numbers: Numbers, known: Sequence[str]) -> Chart:
    """`known` are the departments named elsewhere, which tell a hyphen in a name from one between steps."""
    notes: list[str] = []
    volume = _volume_column(table, notes)
    packing = Packing(table, volume, numbers)
    used = [volume, table.column("part"), *size_columns(table)]
    if table.all_columns("department") and not table.all_columns("route", "step"):
        rows = StepRows(table, volume, notes)
        routes = list(rows.routes())
        used += rows.used
    else:
        used += (columns := _step_columns(table))
        routes = list(_across(table, columns, set(map(key, known)), notes))
    names = Names(table.where, "flow")
    legs: Legs = {}
    idle = []

    def units(at: int, part: str) -> float:
        text = table.records[at][volume]
        place = partial(table.entry, at, volume, part)
        if (value := 0.0 if text and is_nothing(text) else numbers.read(text, place)) < 0:
            raise InputError(f"{place()} is {text}. Give a number above zero.")
        return value

    for at, part, steps in routes:
        if not steps and is_total(part):
            continue
        loads = packing.loads(at, units(at, part), part)
        idle += [part] if len(steps) < 2 else []
        stops = [names.position(each) for each in steps]
        legs.setdefault(part, []).extend((i, k, loads) for i, k in itertools.pairwise(stops))
    chart = chart_of_legs(table, names.names, legs)
    notes += unread_notes(table, used) + packing.notes()
    if idle:
        notes.append(f"a route of fewer than two steps makes no flow: {listed(idle)}.")
    for each in notes:
        chart.note(each)
    return chart
