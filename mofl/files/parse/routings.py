"""Routing sheets: each part's volume and the departments that it visits, turned into a from-to chart."""

import itertools
import re
from collections.abc import Iterator, Mapping
from functools import partial

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming, key, numbered
from mofl.files.cells.values import Numbers, is_nothing, is_zero
from mofl.files.cells.vocabulary import is_total
from mofl.files.parse.charts import Chart, Names
from mofl.files.parse.pairs import Legs, Loads, chart_of_legs
from mofl.files.parse.routes import is_step, split_routes
from mofl.files.parse.step_rows import Route, StepRows
from mofl.files.raw.sheets import refusal, shortened
from mofl.model.checks import listed

_DATE = re.compile(r"(?:19|20)\d\d-[01]\d-[0-3]\d(?: |$)")


def _step_columns(records: Records) -> list[int]:
    if len(records.all_columns("route")) > 1:
        raise records.where.error("there are two columns of routes. Keep one of them.")
    columns = records.all_columns("route", "step")
    numbers = [re.search(r"\d+", records.headings[k]) for k in columns]
    if all(numbers):
        return [k for _, k in sorted(zip((int(each[0][:9]) for each in numbers if each), columns, strict=True))]
    return columns


def _check_route(records: Records, at: int, column: int) -> None:
    text = records.records[at][column]
    if not records.sheet.separator and _DATE.match(text):
        raise records.at(at, column).error(
            f'the route is the date "{text[:10]}". Spreadsheets turn a route such as 1-3 into a date. '
            "Type it again, with > between the steps."
        )
    if text.endswith((">", "→")):
        raise records.at(at, column).error("the route ends in an arrow. Put all of its steps in this one cell.")


def _listed_steps(records: Records, naming: Naming, notes: list[str]) -> Iterator[list[str]]:
    """Each record's steps, which stand in one cell or in a cell each."""
    columns = _step_columns(records)
    in_one_cell = not any(record[k] for record in records.records for k in columns[1:])
    routes = split_routes({each[columns[0]] for each in records.records}, naming.known, notes) if in_one_cell else {}
    for at, record in enumerate(records.records):
        _check_route(records, at, columns[0])
        steps = routes[record[columns[0]]] if in_one_cell else [record[k] for k in columns]
        yield list(filter(is_step, steps))


def visited_departments(records: Records) -> dict[int, str]:
    """In a sequence matrix, the department of each column: its heading, or else its number."""
    columns = records.all_columns("visit")
    headings = [records.headings[k] for k in columns]
    return dict(zip(columns, headings if all(headings) else numbered(len(columns)), strict=True))


def _numbered_steps(records: Records) -> Iterator[list[str]]:
    """Each record's steps, from the step numbers that stand under the departments."""
    departments = visited_departments(records)
    for at, record in enumerate(records.records):
        visits = []
        for k in (k for k in departments if not is_zero(record[k])):
            if not re.fullmatch(r"\d{1,9}(?:[ ,;/&.]{1,3}\d{1,9})*", record[k]):
                raise records.at(at, k).error(
                    f'"{shortened(record[k])}" is no step number. Give one such as 2, or 2, 5.'
                )
            visits += [(int(each), k) for each in re.findall(r"\d+", record[k])]
        yield [departments[k] for _, k in sorted(visits)]


def _routes(records: Records, volume: int | None, naming: Naming, notes: list[str]) -> Iterator[Route]:
    if not records.all_columns("route", "step", "visit"):
        yield from StepRows(records, volume, notes).routes()
        return
    part, name = records.column("part"), ""
    continues = part is not None and "share" in records.meanings  # a part's further routes need not repeat its name
    routes = _numbered_steps(records) if "visit" in records.meanings else _listed_steps(records, naming, notes)
    for at, steps in enumerate(routes):
        own = "" if part is None else records.records[at][part]
        name = own or (name if continues else "") or f"Row {records.lines[at] + 1}"
        yield at, name, steps


def _volume_column(records: Records) -> int | None:
    if len(columns := records.all_columns("amount")) > 1:
        raise records.where.error(
            f"the volume could be {listed([records.heading(k) for k in columns])}. Keep one such column, or say which."
        )
    return next(iter(columns), None)


def _units(records: Records, at: int, volume: int, part: str, numbers: Numbers) -> float:
    text, place = records.records[at][volume], partial(records.entry, at, volume, part)
    if (value := 0.0 if text and is_nothing(text) else numbers.read(text, place)) < 0:
        raise refusal(place(), f"is {text}. Give a number above zero.")
    return value


def read_demand(records: Records, numbers: Numbers, notes: list[str]) -> dict[str, float]:
    """The loads of each part, by the key of its name. A part on several rows has their sum."""
    part, volume = records.all_columns("part")[0], _volume_column(records) or records.all_columns("amount")[0]
    loads, demand = Loads(records, volume, numbers), dict[str, float]()
    for at, record in enumerate(records.records):
        if (name := record[part]) and not is_total(name):
            demand[key(name)] = demand.get(key(name), 0.0) + loads.of(
                at, _units(records, at, volume, name, numbers), name
            )
    notes += [f"{records.sheet.where()}: {each}" for each in loads.notes()]
    return demand


def read_routings(records: Records, numbers: Numbers, naming: Naming, demand: Mapping[str, float]) -> Chart:
    """`demand`, where it is given, takes the place of the sheet's own volumes."""
    notes: list[str] = []
    volume = None if demand else _volume_column(records)
    loads, names = Loads(records, volume, numbers), Names(records.where, "flow", naming)
    for name in visited_departments(records).values():
        names.position(name)
    legs: Legs = {}
    holders: dict[str, int] = {}
    idle, unordered = [], {}
    for at, part, steps in _routes(records, volume, naming, notes):
        if not steps and is_total(part):
            continue
        units = demand.get(key(part), 0.0) if demand else 1.0
        if volume is not None:
            holder = holders[part] = at if records.records[at][volume] else holders.get(part, at)
            units = _units(records, holder, volume, part, numbers)
        elif demand and key(part) not in demand:
            unordered[part] = at
        load = units if loads.are_plain else loads.of(at, units, part)
        idle += [part] if len(steps) < 2 else []
        stops = [names.position(each) for each in steps]
        legs.setdefault(part, []).extend((i, k, load) for i, k in itertools.pairwise(stops))
    if legs and len(unordered) == len(legs):
        raise records.where.error(f"the demand names none of these parts: {listed([*legs], 4)}. Use the same names.")
    chart = chart_of_legs(records, names.names, legs, naming)
    if demand:
        notes.append("the volumes were taken from the list of demand.")
    elif volume is None:
        notes.append("there is no column of volumes, so each route counts as one load. Add one, or a list of demand.")
    unrouted = sorted(demand.keys() - set(map(key, legs))) if demand else []
    for cause, parts in (
        ("no demand", [*unordered]),
        ("demand but no route", unrouted),
        ("fewer than two steps", idle),
    ):
        if parts:
            notes.append(f"a part with {cause} makes no flow: {listed(parts)}.")
    for each in notes + loads.notes():
        chart.note(each)
    return chart
