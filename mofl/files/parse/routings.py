"""Routing sheets: each part's volume and the departments that it visits, turned into a from-to chart."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming, numbered, part_key
from mofl.files.cells.values import Numbers, is_nothing, is_zero
from mofl.files.cells.vocabulary import is_total
from mofl.files.parse.charts import Chart, Names
from mofl.files.parse.pairs import Legs, Loads, chart_of_legs
from mofl.files.parse.routes import Route, is_step, split_routes
from mofl.files.parse.step_rows import StepRows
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


def _routes(records: Records, volume: int | None, naming: Naming, notes: list[str]) -> Iterable[Route]:
    if not records.all_columns("route", "step", "visit"):
        yield from StepRows(records, volume, notes).routes()
        return
    part, name = records.column("part"), ""
    continues = part is not None and "share" in records.meanings  # a part's further routes need not repeat its name
    routes = _numbered_steps(records) if "visit" in records.meanings else _listed_steps(records, naming, notes)
    for at, steps in enumerate(routes):
        own = "" if part is None else records.records[at][part]
        name = own or (name if continues else "") or f"Row {records.lines[at] + 1}"
        yield Route(at, name, steps)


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
    """The loads of each part, by the key of its name. A part on several rows or in several columns has their sum."""
    part, volumes = records.all_columns("part")[0], records.all_columns("amount")
    loads, demand = Loads(records, volumes[0], numbers), dict[str, float]()
    for at, record in enumerate(records.records):
        if (name := record[part]) and not is_total(name):
            given = [volume for volume in volumes if record[volume] or len(volumes) == 1]
            units = sum(_units(records, at, volume, name, numbers) for volume in given)
            demand[part_key(name)] = demand.get(part_key(name), 0.0) + loads.of(at, units, name)
    if len(volumes) > 1:
        added = listed([records.heading(volume) for volume in volumes], 12)
        notes.append(f"{records.sheet.where()}: the demand is the sum of {added}.")
    notes += [f"{records.sheet.where()}: {each}" for each in loads.notes()]
    return demand


class _RouteLoads:
    """The loads of each route: from the list of demand, or else the sheet's volumes, or else one."""

    def __init__(self, records: Records, numbers: Numbers, demand: Mapping[str, float]) -> None:
        self._records, self._numbers, self._demand = records, numbers, demand
        self.volume = None if demand else _volume_column(records)
        self._loads = Loads(records, self.volume, numbers, has_units=self.volume is not None or bool(demand))
        self._volume_records: dict[str, int] = {}
        self._routes_of_part: Counter[str] = Counter()
        self._parts_without_demand: dict[str, None] = {}

    def count(self, routes: list[Route]) -> None:
        """A part's demand is shared among its routes, equally unless a column gives their shares."""
        if self._demand and "share" not in self._records.meanings:
            self._routes_of_part = Counter(part_key(route.part) for route in routes)

    def _units(self, at: int, part: str) -> float:
        if self.volume is not None:
            if self._records.records[at][self.volume]:
                self._volume_records[part] = at
            return _units(self._records, self._volume_records.get(part, at), self.volume, part, self._numbers)
        if not self._demand:
            return 1.0
        if part_key(part) not in self._demand:
            self._parts_without_demand[part] = None
        return self._demand.get(part_key(part), 0.0) / self._routes_of_part.get(part_key(part), 1)

    def of(self, at: int, part: str) -> float:
        units = self._units(at, part)
        return units if self._loads.are_plain else self._loads.of(at, units, part)

    def check_demand(self, parts: list[str]) -> None:
        if parts and len(self._parts_without_demand) == len(parts):
            raise self._records.where.error(
                f"the demand names none of these parts: {listed(parts, 4)}. Use the same names."
            )

    def notes(self, parts: list[str]) -> Iterator[str]:
        if self._demand:
            yield "the volumes were taken from the list of demand."
            if max(self._routes_of_part.values(), default=1) > 1:
                yield "where a part has several routes or orders, its demand was shared equally among them."
            yield from _no_flow("no demand", [*self._parts_without_demand])
            yield from _no_flow("demand but no route", sorted(self._demand.keys() - set(map(part_key, parts))))
        elif self.volume is None:
            yield "there is no column of volumes, so each route counts as one load. Add one, or a list of demand."
        yield from self._loads.notes()


def _no_flow(cause: str, parts: list[str]) -> list[str]:
    return [f"a part with {cause} makes no flow: {listed(parts)}."] if parts else []


def read_routings(records: Records, numbers: Numbers, naming: Naming, demand: Mapping[str, float]) -> Chart:
    """`demand`, where it is given, takes the place of the sheet's own volumes."""
    notes: list[str] = []
    loads, names = _RouteLoads(records, numbers, demand), Names(records.where, "flow", naming)
    for name in visited_departments(records).values():
        names.position(name)
    routes = _routes(records, loads.volume, naming, notes)
    if demand:
        loads.count(routes := list(routes))
    legs: Legs = {}
    for at, part, steps in routes:
        if steps or not is_total(part):
            load, stops = loads.of(at, part), map(names.position, steps)
            # Successive steps at one department are one stay.
            moves = [(start, end, load) for start, end in itertools.pairwise(stops) if start != end]
            legs.setdefault(part, []).extend(moves)
    loads.check_demand([*legs])
    chart = chart_of_legs(records, names.names, legs, naming)
    notes += _no_flow("fewer than two steps", [part for part, moves in legs.items() if not moves])
    for note in (*notes, *loads.notes([*legs])):
        chart.note(note)
    return chart
