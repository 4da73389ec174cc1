"""Lists with a row for each department: sizes, shape limits, moving costs, today's places and pins."""

import math
from dataclasses import dataclass, field
from typing import Any

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.sides import dimensions, height_position
from mofl.files.cells.values import NO, YES, Numbers, is_nothing
from mofl.files.cells.vocabulary import is_subtotal, says_allowance, says_height, unit_named_in
from mofl.files.parse.charts import Names
from mofl.files.parse.department_rows import Row, space_fields
from mofl.files.raw.sheets import Where, refusal, shortened
from mofl.files.tables import SIZE_COLUMNS, SKIP
from mofl.model.checks import listed

_METRES = {"mm": 0.001, "cm": 0.01}
_LONGEST_SITE = 2000
"""A site with a longer side than this is given in the same small unit as the departments."""
_TOTAL = "a total"
_TOTAL_OR_BUILDING = "a total, or the whole building"


@dataclass
class DepartmentList:
    """What a list holds, by department. An empty cell holds nothing, so that an update keeps what was there.

    `sizes` has the fields of a Space and, where the area came as two sides, `sides`. The attribute `sides` has those
    that stand beside an area too. `points` are today's coordinates, where it is left open which rectangle they stand
    for. A pin of None is a pin removed.
    """

    records: Records
    names: list[str] = field(default_factory=list)
    places: dict[str, Where] = field(default_factory=dict)
    sizes: dict[str, dict[str, Any]] = field(default_factory=dict)
    sides: dict[str, tuple[float, ...]] = field(default_factory=dict)
    points: dict[str, tuple[float, ...]] = field(default_factory=dict)
    move_costs: dict[str, float] = field(default_factory=dict)
    today: dict[str, Any] = field(default_factory=dict)
    pins: dict[str, Any] = field(default_factory=dict)
    pinned_as_today: list[str] = field(default_factory=list)
    codes: dict[str, str] = field(default_factory=dict)
    unit: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def is_named(self) -> bool:
        return "department" in self.records.meanings

    @property
    def area(self) -> float:
        return sum(each.get("area", 0) for each in self.sizes.values())

    def rename(self, names: list[str]) -> None:
        """Name the rows of a list that has no names of its own."""
        new = dict(zip(self.names, names, strict=True))
        for values in (self.places, self.sizes, self.sides, self.points, self.move_costs, self.today, self.pins):
            renamed = {new[name]: value for name, value in values.items()}
            values.clear()
            values.update(renamed)  # type: ignore[arg-type]
        self.names, self.pinned_as_today = names, [new[each] for each in self.pinned_as_today]

    def note(self, text: str) -> None:
        self.notes.append(f"{self.records.sheet.where()}: {text}")


def _read_places(row: Row, found: DepartmentList) -> None:
    if point := row.point():
        found.points[row.name] = point
    elif (place := row.location("")) and (isinstance(place, tuple) or not is_nothing(place) or place == "."):
        found.today[row.name] = place


def _read_pin(row: Row, found: DepartmentList) -> None:
    """A pin is "yes", for today's place, or a place of its own. With no place today, 1 is the location of that name."""
    pin, stands_today = row.cell("pinned"), row.name in found.today or row.name in found.points
    if key(pin) in YES and (stands_today or not pin.isdigit()):
        found.pinned_as_today.append(row.name)
    elif (place := row.location("pin_") or ("" if key(pin) in NO else pin)) or pin:
        found.pins[row.name] = None if not place or place in ("-", "–") else place


def _read_row(row: Row, found: DepartmentList) -> None:
    found.places[row.name] = row.where
    if fields := space_fields(row):
        found.sizes[row.name] = fields
    if sides := row.fixed_sides() or row.sides():
        found.sides[row.name] = sides
    if (cost := row.number("move_cost")) is not None:
        if cost < 0:
            raise refusal(row.where, f"has a moving cost of {cost:g}. Give zero or more.")
        found.move_costs[row.name] = cost
    _read_places(row, found)
    _read_pin(row, found)
    if row.text("code"):
        found.codes[key(row.text("code"))] = row.name


def _is_allowance(row: Row, beside_chart: bool) -> bool:
    is_percentage = any("%" in text for text in (row.name, *map(row.cell, SIZE_COLUMNS)))
    return is_percentage or (beside_chart and says_allowance(row.name))


def _is_remark(row: Row, beside_chart: bool, is_last: bool) -> bool:
    record = row.records.records[row.at]
    is_name_alone = bool(row.name) and len(record) > 1 and sum(map(bool, record)) == 1
    return is_name_alone and (beside_chart or (is_last and len(row.name.split()) > 2))


def _why_no_department(row: Row, charted_area: float, lists_all: bool, after_total: bool) -> str:
    """What a row that the charts do not name is instead, or "" if it is a department."""
    is_last, beside_chart = row.at == len(row.records.records) - 1, bool(charted_area)
    if is_subtotal(row.name) or (not row.name and is_last):
        return _TOTAL
    if _is_allowance(row, beside_chart):
        return "an allowance for aisles, which is spare floor on the site"
    # Only when every charted department is listed can a further row be told to be their sum.
    if beside_chart and lists_all and (after_total or row.rough_area() >= 0.999 * charted_area):
        return _TOTAL_OR_BUILDING
    return "a remark" if _is_remark(row, beside_chart, is_last) else ""


def _department_rows(rows: list[Row], naming: Naming, found: DepartmentList) -> list[Row]:
    """The named rows that are departments. One that the charts name is, even if it is called Total."""
    charted = [row for row in rows if not naming.known.isdisjoint((key(row.name), key(row.cell("code"))))]
    charted_at, charted_area = {row.at for row in charted}, sum(row.rough_area() for row in charted)
    lists_all, last_charted = len(charted) >= max(2, len(naming.known)), max(charted_at, default=len(rows))
    kept, after_total = [], False
    for row in rows:
        if row.at not in charted_at and (reason := _why_no_department(row, charted_area, lists_all, after_total)):
            found.note(f'"{shortened(row.name)}" in row {found.records.lines[row.at] + 1} was left out as {reason}.')
            after_total |= reason in (_TOTAL, _TOTAL_OR_BUILDING) and row.at > last_charted
        else:
            kept.append(row)
    return kept


def scales_to_metres(records: Records, site: tuple[float, float] | None) -> dict[int, float]:
    """What turns each column in millimetres or centimetres into metres."""
    if site and max(site) > _LONGEST_SITE:
        return {}
    units = {k: unit_named_in(each) for k, each in enumerate(records.headings) if records.meanings[k] != SKIP}
    return {k: _METRES[unit] ** (1 + (records.meanings[k] == "area")) for k, unit in units.items() if unit in _METRES}


def conversion_note(records: Records, scales: dict[int, float]) -> str:
    return f"the entries under {listed([records.heading(k) for k in scales])} were converted to metres."


def _check_columns(records: Records) -> None:
    for meaning in set(records.meanings) - {SKIP}:
        if len(columns := records.all_columns(meaning)) > 1:
            first, second = map(records.heading, columns[:2])
            raise records.where.error(f'the columns "{first}" and "{second}" say the same thing. Keep one.')


def _add_notes(found: DepartmentList, scales: dict[int, float]) -> None:
    records = found.records
    if scales:
        found.note(conversion_note(records, scales))
    for k in records.all_columns("allowance"):
        but = " that has no fixed sides" if any(size.get("fixed") for size in found.sizes.values()) else ""
        found.note(f'"{records.heading(k)}" was added to each area{but}.')
    for k in records.all_columns("size", "fixed_sides"):
        if any(len(dimensions(record[k])) == 3 for record in records.records):
            which = ("first", "second", "last")[height_position(records.headings[k])]
            found.note(f'of three lengths under "{records.heading(k)}", the {which} was left out as the height.')
    for k in records.all_columns("width", "length"):
        if says_height(records.headings[k]) and not records.all_columns("x", "area", "fixed"):
            found.note(f'"{records.headings[k]}" was read as a side on the floor, as there is only one other.')


def _in_chart_order(rows: list[Row], count: int, found: DepartmentList) -> list[Row]:
    """The rows of a list with no names, less one too many that counts the others or adds them up."""
    areas = [each.rough_area() for each in rows]
    if len(rows) != count + 1 or count < 2:
        return rows
    if math.isclose(areas[-1], sum(areas[:-1]), rel_tol=1e-3):
        found.note("the last entry was left out as a total.")
        return rows[:-1]
    if areas[0] != count:
        return rows
    found.note("the first entry was left out as the number of departments.")
    for number, row in enumerate(rows[1:], 1):
        row.name = str(number)
    return rows[1:]


def _unit_in_headings(records: Records) -> str:
    units = (unit_named_in(records.headings[k]) for k in records.all_columns(*SIZE_COLUMNS))
    return next((unit for unit in units if unit in ("m", "ft")), "")


def read_departments(
    records: Records, numbers: Numbers, naming: Naming, site: tuple[float, float] | None = None
) -> DepartmentList:
    _check_columns(records)
    found, names = DepartmentList(records), Names(records.where, "areas", Naming())
    scales = scales_to_metres(records, site)
    rows = [Row(records, at, numbers, naming, scales) for at in range(len(records.records))]
    rows = _department_rows(rows, naming, found) if found.is_named else _in_chart_order(rows, len(naming.known), found)
    for row in rows:
        if not row.name:
            raise records.at(row.at, 0).error("this row has no department. Name it or delete it.")
        if names.position(row.name) < len(found.names):
            raise refusal(row.where, "is listed twice. Give each department one row.")
        found.names.append(row.name)
        _read_row(row, found)
    found.unit = "m" if scales else numbers.units.length_unit or _unit_in_headings(records)
    _add_notes(found, scales)
    return found
