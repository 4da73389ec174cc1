"""Lists with a row for each department: areas, shape limits, moving costs, today's places and pins."""

import math
import re
from dataclasses import dataclass, field
from functools import partial

from mofl.files.blocks import Table, key
from mofl.files.cell_values import Numbers, is_nothing, is_number
from mofl.files.charts import Names
from mofl.files.find_tables import DETAILS
from mofl.files.list_columns import unread_notes
from mofl.files.vocabulary import is_subtotal, unit_named_in, words
from mofl.model.checks import InputError
from mofl.model.geometry import Place
from mofl.model.site import ANCHORS, Space

_SIDES = {"north": "top", "upper": "top", "south": "bottom", "lower": "bottom", "west": "left", "east": "right"}
_READ = ("department", *DETAILS, "height", "column", "y", "anchor_x", "anchor_y", "pin_column")
_YES, _NO = ("yes", "y", "true", "x", "fixed", "pinned"), ("no", "n", "false", "none", "free")


@dataclass
class DepartmentList:
    table: Table
    names: list[str] = field(default_factory=list)
    spaces: dict[str, Space] = field(default_factory=dict)
    move_costs: dict[str, float] = field(default_factory=dict)
    today: dict[str, Place] = field(default_factory=dict)
    pins: dict[str, Place] = field(default_factory=dict)
    pinned_as_today: list[str] = field(default_factory=list)
    codes: dict[str, str] = field(default_factory=dict)
    unit: str = ""
    notes: list[str] = field(default_factory=list)


class _Row:
    def __init__(self, table: Table, at: int, numbers: Numbers) -> None:
        self.table, self.at, self.numbers = table, at, numbers
        self.name = self.text("department")
        self.where = f"{table.sheet.where(table.lines[at])}: {self.name}"

    def text(self, meaning: str) -> str:
        column = self.table.column(meaning)
        text = "" if column is None else self.table.records[self.at][column]
        return "" if is_nothing(text) and meaning != "department" else text

    def number(self, meaning: str, text: str = "") -> float | None:
        if not (text := text or self.text(meaning)):
            return None
        column = self.table.all_columns(meaning)[0]
        if meaning == "max_aspect":
            text = re.sub(r" ?: ?1$|^1 ?: ?", "", text) if ":" in text else text
        return self.numbers.read(text, partial(self.table.entry, self.at, column, self.name))

    def together(self, *meanings: str) -> tuple[float, ...] | None:
        """Numbers that mean nothing unless all are given."""
        given = [each for each in map(self.number, meanings) if each is not None]
        if 0 < len(given) < len(meanings):
            wanted = ", ".join(each.replace("_", " ") for each in meanings)
            raise InputError(f"{self.where} has only some of {wanted}. Give all of them or none.")
        return tuple(given) or None

    def anchor(self) -> str | tuple[float, ...] | None:
        text = self.text("anchor")
        if not text or key(text) in _NO:
            return self.together("anchor_x", "anchor_y")
        point = re.split(r" ?; ?|, | " if re.search("[; ]", text) else ",", text.strip("()[] "))
        if len(point) == 2 and all(map(is_number, point)):
            return tuple(self.number("anchor", each) or 0.0 for each in point)
        spaced = re.sub(r"\b(north|south|top|bottom)(?=\w)", r"\1 ", words(text))
        sides = [_SIDES.get(each, each) for each in spaced.split() if each not in ("wall", "corner", "side")]
        return next((each for each in ANCHORS if sorted(each.split("-")) == sorted(sides)), text)


def _read_space(row: _Row, found: DepartmentList, rectangle: tuple[float, ...] | None) -> None:
    area = row.number("area")
    if area is None or rectangle is None:
        sides = rectangle[2:] if rectangle else row.together("width", "height") if area is None else None
        if sides and min(sides) <= 0:
            raise InputError(f"{row.where} has a side of {min(sides):g}. Give lengths above zero.")
        area = math.prod(sides) if sides else area
    limits = {"max_aspect": row.number("max_aspect"), "min_side": row.number("min_side"), "anchor": row.anchor()}
    if area is not None:
        try:
            found.spaces[row.name] = Space(area, **limits)  # type: ignore[arg-type]
        except InputError as error:
            raise InputError(f"{row.where}: {error}") from None
    elif any(each is not None for each in limits.values()):
        raise InputError(f"{row.where} has limits on its shape or place, but no area. Give its area.")


def _read_row(row: _Row, found: DepartmentList) -> None:
    rectangle = row.together("x", "y", "width", "height") if row.text("x") or row.text("y") else None
    _read_space(row, found, rectangle)
    if (cost := row.number("move_cost")) is not None:
        if cost < 0:
            raise InputError(f"{row.where} has a moving cost of {cost:g}. Give zero or more.")
        found.move_costs[row.name] = cost
    if place := rectangle or row.together("row", "column") or row.text("location"):
        found.today[row.name] = place
    pin = row.text("pin")
    is_answer = pin and "location" not in words(row.table.headings[row.table.all_columns("pin")[0]])
    if is_answer and key(pin) in _YES:
        found.pinned_as_today.append(row.name)
    elif place := row.together("pin_row", "pin_column") or ("" if is_answer and key(pin) in _NO else pin):
        found.pins[row.name] = place
    if row.text("code"):
        found.codes[key(row.text("code"))] = row.name


def _is_total(row: _Row, known: set[str]) -> bool:
    if not row.name:
        return row.at == len(row.table.records) - 1
    return is_subtotal(row.name) and key(row.name) not in known


def read_departments(table: Table, numbers: Numbers, known: set[str]) -> DepartmentList:
    """`known` holds the keys of the departments in the charts, one of which may be called Total."""
    found, names = DepartmentList(table), Names(table.where, "areas")
    for meaning in set(table.meanings) - {"", "aside", "other"}:
        if len(columns := table.all_columns(meaning)) > 1:
            first, second = (table.headings[k] for k in columns[:2])
            raise InputError(f'{table.where}: the columns "{first}" and "{second}" say the same thing. Keep one.')
    for row in (_Row(table, at, numbers) for at in range(len(table.records))):
        if _is_total(row, known):
            found.notes.append(f"{table.sheet.where(table.lines[row.at])}: the row of totals was left out.")
        elif not row.name:
            raise InputError(f"{row.where}this row has no department. Name it or delete it.")
        elif key(row.name) in known or not _is_footnote(row):
            if names.position(row.name) < len(found.names):
                raise InputError(f"{row.where} is listed twice. Give each department one row.")
            found.names.append(row.name)
            _read_row(row, found)
    sized = [table.headings[k] for k in table.all_columns("area", "width")]
    found.unit = next(filter(None, map(unit_named_in, sized)), "")
    found.notes += [f"{table.sheet.where()}: {each}" for each in unread_notes(table, table.all_columns(*_READ))]
    return found


def _is_footnote(row: _Row) -> bool:
    record, records = row.table.records[row.at], row.table.records
    return record is records[-1] and len(record) > 1 == sum(map(bool, record)) and len(row.name.split()) > 2
