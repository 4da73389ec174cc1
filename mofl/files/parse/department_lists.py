"""Lists with a row for each department: sizes, shape limits, moving costs, today's places and pins."""

import math
import re
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.values import NO, YES, Numbers, is_nothing, is_number, likely_value, parse_answer
from mofl.files.cells.vocabulary import is_subtotal, says_allowance, unit_named_in, words
from mofl.files.parse.charts import Names
from mofl.files.raw.sheets import Where, refusal, shortened
from mofl.files.tables import SKIP
from mofl.model.checks import listed
from mofl.model.space import ANCHORS

_COMPASS = {"north": "top", "upper": "top", "south": "bottom", "lower": "bottom", "west": "left", "east": "right"}
_METRES = {"mm": 0.001, "cm": 0.01}
_LONGEST_SITE = 2000
"""A site with a longer side than this is given in the same small unit as the departments."""
_RECTANGLE = ("x", "y", "width", "length")


@dataclass
class DepartmentList:
    """What a list holds, by department. An empty cell holds nothing, so that an update keeps what was there.

    `sizes` has the fields of a Space and, where a size came as two sides, `sides`. A pin of None is a pin removed.
    """

    records: Records
    names: list[str] = field(default_factory=list)
    places: dict[str, Where] = field(default_factory=dict)
    sizes: dict[str, dict[str, Any]] = field(default_factory=dict)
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
        for values in (self.places, self.sizes, self.move_costs, self.today, self.pins):
            renamed = {new[name]: value for name, value in values.items()}
            values.clear()
            values.update(renamed)  # type: ignore[arg-type]
        self.names, self.pinned_as_today = names, [new[each] for each in self.pinned_as_today]

    def note(self, text: str) -> None:
        self.notes.append(f"{self.records.sheet.where()}: {text}")


def two_sides(text: str) -> list[str]:
    """The sides in a cell such as "4 x 6 m", or nothing."""
    sides = re.split(r" ?[x×*X] ?| by ", text) if len(text) < 60 else []
    if len(sides) != 2 or not all(map(is_number, sides)):
        return []
    unit = sides[1].lstrip("0123456789.,")
    return [sides[0] + unit if sides[0][-1].isdigit() else sides[0], sides[1]]


class _Row:
    def __init__(self, records: Records, at: int, numbers: Numbers, naming: Naming, scales: dict[int, float]) -> None:
        self.records, self.at, self.numbers, self.scales = records, at, numbers, scales
        self.name = naming.matched(self.cell("department")) if "department" in records.meanings else str(at + 1)
        self.where = records.at(at, records.column("department") or 0).then(self.name)

    def cell(self, meaning: str) -> str:
        return "" if (k := self.records.column(meaning)) is None else self.records.records[self.at][k]

    def text(self, meaning: str) -> str:
        return "" if is_nothing(text := self.cell(meaning)) else text

    def place(self, meaning: str) -> Where:
        return self.records.entry(self.at, self.records.all_columns(meaning)[0], self.name)

    def number(self, meaning: str, text: str = "") -> float | None:
        if not (text := text or self.text(meaning)):
            return None
        if meaning == "max_aspect" and ":" in text:
            text = re.sub(r" ?: ?1$|^1 ?: ?", "", text)
        k = self.records.all_columns(meaning)[0]
        scale = self.scales.get(k, 1.0) if text[-1].isdigit() else 1.0
        return self.numbers.read(text, partial(self.place, meaning), column=k) * scale

    def answer(self, meaning: str) -> bool | None:
        return parse_answer(self.cell(meaning), self.place(meaning)) if self.cell(meaning) else None

    def together(self, *meanings: str) -> tuple[float, ...] | None:
        """Numbers that mean nothing unless all are given."""
        given = [each for each in map(self.number, meanings) if each is not None]
        if 0 < len(given) < len(meanings):
            wanted = ", ".join(each.replace("_", " ") for each in meanings)
            raise refusal(self.where, f"has only some of {wanted}. Give all of them or none.")
        return tuple(given) or None

    def sides(self) -> tuple[float, ...] | None:
        if text := self.text("size"):
            if not (sides := two_sides(text)):
                raise refusal(self.place("size"), f'is "{shortened(text)}". Give two sides, such as 4 x 6.')
            return tuple(self.number("size", each) or 0.0 for each in sides)
        is_needed = not self.text("area") or self.answer("fixed") or (self.text("width") and self.text("length"))
        return self.together("width", "length") if is_needed else None

    def anchor(self) -> str | tuple[float, ...] | None:
        text = self.text("anchor")
        if not text or key(text) in NO:
            return self.together("anchor_x", "anchor_y")
        point = re.split(r" ?; ?|, | " if re.search("[; ]", text) else ",", text.strip("()[] "))
        if len(point) == 2 and all(map(is_number, point)):
            return tuple(self.number("anchor", each) or 0.0 for each in point)
        spaced = re.sub(r"\b(north|south|top|bottom)(?=\w)", r"\1 ", words(text))
        sides = [_COMPASS.get(each, each) for each in spaced.split() if each not in ("wall", "corner", "side")]
        return next((each for each in ANCHORS if sorted(each.split("-")) == sorted(sides)), text)

    def location(self, prefix: str) -> Any:
        """Today's place or, with the prefix "pin_", the pinned one."""
        if self.text(prefix + "x") or self.text(prefix + "y"):
            if not prefix and self.text("size"):
                return (*(self.together("x", "y") or ()), *(self.sides() or ()))
            return self.together(*(prefix + each for each in _RECTANGLE))
        parts = ("storey", "row", "column") if self.text(prefix + "storey") else ("row", "column")
        has_cells = prefix + "row" in self.records.meanings
        return (has_cells and self.together(*(prefix + each for each in parts))) or self.cell(prefix + "location")

    def rough_area(self) -> float:
        """For telling totals from departments, before any cell is checked."""
        sides = two_sides(self.cell("size")) or [self.cell("width"), self.cell("length")]
        return likely_value(self.cell("area")) or math.prod(likely_value(each) or 0 for each in sides)


def _allowance(row: _Row, area: float) -> float:
    """The area with its aisle allowance: a share such as 20% or 0.2, a factor such as 1.2, or an area."""
    if not (text := row.text("allowance")):
        return area
    records, k = row.records, row.records.all_columns("allowance")[0]
    if "%" in text:
        return area * (1 + row.numbers.share(text, partial(row.place, "allowance"), True))
    value, column = row.number("allowance") or 0.0, [likely_value(each[k]) or 0 for each in records.records]
    if max(column) <= 1 and not re.search(r"\d ?%", records.headings[k]):
        return area * (1 + value)
    if re.search(r"\d ?%", records.headings[k]):  # under "Allowance 40%" stand the areas that it comes to
        return area + value
    if "%" in records.headings[k] or "percent" in words(records.headings[k]):
        return area * (1 + value / 100)
    return area * value if "factor" in words(records.headings[k]) or max(column) < 2 else area + value


def _size(row: _Row) -> dict[str, Any]:
    own_sides = row.together("fixed_width", "fixed_length")
    sides, area, fixed = own_sides or row.sides(), row.number("area"), row.answer("fixed")
    if sides and min(sides) <= 0:
        raise refusal(row.where, f"has a side of {min(sides):g}. Give lengths above zero.")
    given: dict[str, Any] = {"sides": sides} if sides and area is None else {}
    if own_sides or fixed is not None:
        given["fixed"] = sides if own_sides or fixed else None
        if fixed and not sides:
            raise refusal(row.where, "has a fixed size, but no width and height. Give both.")
    if area is not None or sides:
        count = row.number("count")
        area = math.prod(sides) if sides and area is None else area or 0.0
        given["area"] = _allowance(row, area * (1 if count is None else count))
    for name in ("max_aspect", "min_side", "clearance"):
        if row.cell(name):
            cleared = 0.0 if name == "clearance" else None
            given[name] = cleared if key(row.cell(name)) in NO else row.number(name)
    if row.cell("zone"):
        given["zone"] = row.text("zone") or None
    if (anchor := row.anchor()) or row.cell("anchor"):
        given["anchor"] = anchor
    if (door := row.together("door_x", "door_y")) or row.cell("door_x"):
        given["door"] = door
    return given if (turn := row.answer("turn")) is None else given | {"turn": turn}


def _read_row(row: _Row, found: DepartmentList) -> None:
    found.places[row.name] = row.where
    if size := _size(row):
        found.sizes[row.name] = size
    if (cost := row.number("move_cost")) is not None:
        if cost < 0:
            raise refusal(row.where, f"has a moving cost of {cost:g}. Give zero or more.")
        found.move_costs[row.name] = cost
    if (place := row.location("")) and (isinstance(place, tuple) or not is_nothing(place) or place == "."):
        found.today[row.name] = place
    pin = row.cell("pinned")
    if key(pin) in YES and (row.name in found.today or not pin.isdigit()):
        found.pinned_as_today.append(row.name)
    elif (place := row.location("pin_") or ("" if key(pin) in NO else pin)) or pin:
        found.pins[row.name] = None if not place or place in ("-", "–") else place
    if row.text("code"):
        found.codes[key(row.text("code"))] = row.name


def _why_no_department(row: _Row, charted_area: float, lists_all: bool, after_total: bool) -> str:
    """What a row that the charts do not name is instead, or "" if it is a department."""
    record, is_last = row.records.records[row.at], row.at == len(row.records.records) - 1
    sizes = [row.cell(each) for each in ("area", "width", "size")]
    if is_subtotal(row.name) or (not row.name and is_last):
        return "a total"
    if (charted_area and says_allowance(row.name)) or any("%" in each for each in (row.name, *sizes)):
        return "an allowance for aisles, which is spare floor on the site"
    if charted_area and lists_all and (after_total or row.rough_area() >= 0.999 * charted_area):
        return "a total, or the whole building"
    is_alone = bool(row.name) and len(record) > 1 == sum(map(bool, record))
    return "a remark" if is_alone and (charted_area or (is_last and len(row.name.split()) > 2)) else ""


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
        found.note(f'"{records.heading(k)}" was added to each area.')


def _in_chart_order(rows: list[_Row], count: int, found: DepartmentList) -> list[_Row]:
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


def read_departments(
    records: Records, numbers: Numbers, naming: Naming, site: tuple[float, float] | None = None
) -> DepartmentList:
    """A department that the charts name is one, even if it is called Total."""
    _check_columns(records)
    found, names, scales = (
        DepartmentList(records),
        Names(records.where, "areas", Naming()),
        scales_to_metres(records, site),
    )
    rows = [_Row(records, at, numbers, naming, scales) for at in range(len(records.records))]
    rows = rows if found.is_named else _in_chart_order(rows, len(naming.known), found)
    charted = [each for each in rows if not naming.known.isdisjoint((key(each.name), key(each.cell("code"))))]
    is_charted = {each.at for each in charted} if found.is_named else {each.at for each in rows}
    # Only when every charted department is listed can a further row be told to be their sum.
    charted_area = sum(each.rough_area() for each in charted)
    lists_all = len(charted) >= max(2, len(naming.known))
    after_total = False
    for row in rows:
        if row.at not in is_charted and (reason := _why_no_department(row, charted_area, lists_all, after_total)):
            found.note(f'"{shortened(row.name)}" in row {records.lines[row.at] + 1} was left out as {reason}.')
            after_total |= "total" in reason and row.at > max(is_charted, default=len(rows))
        elif not row.name:
            raise records.at(row.at, 0).error("this row has no department. Name it or delete it.")
        elif names.position(row.name) < len(found.names):
            raise refusal(row.where, "is listed twice. Give each department one row.")
        else:
            found.names.append(row.name)
            _read_row(row, found)
    headed = (unit_named_in(records.headings[k]) for k in records.all_columns("area", "width", "size"))
    found.unit = (
        "m" if scales else numbers.units.length_unit or next((each for each in headed if each in ("m", "ft")), "")
    )
    _add_notes(found, scales)
    return found
