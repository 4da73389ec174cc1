"""One row of a list of departments: its size, its limits and its place."""

import math
import re
from functools import partial
from typing import Any

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.sides import two_sides
from mofl.files.cells.values import NO, Numbers, is_nothing, is_number, likely_value, parse_answer
from mofl.files.cells.vocabulary import column_meaning, is_bare_coordinate
from mofl.files.cells.words import words
from mofl.files.raw.sheets import Where, refusal, shortened
from mofl.model.space import ANCHORS

_COMPASS = {"north": "top", "upper": "top", "south": "bottom", "lower": "bottom", "west": "left", "east": "right"}
_RECTANGLE = ("x", "y", "width", "length")


class Row:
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

    def heading(self, meaning: str) -> str:
        return "" if (k := self.records.column(meaning)) is None else self.records.headings[k]

    def _sides_in_one_cell(self, meaning: str) -> tuple[float, ...]:
        if not (sides := two_sides(text := self.text(meaning), self.heading(meaning))):
            raise refusal(self.place(meaning), f'is "{shortened(text)}". Give two sides, such as 4 x 6.')
        return tuple(self.number(meaning, side) or 0.0 for side in sides)

    def sides(self) -> tuple[float, ...] | None:
        if self.text("size"):
            return self._sides_in_one_cell("size")
        is_needed = not self.text("area") or self.answer("fixed") or (self.text("width") and self.text("length"))
        return self.together("width", "length") if is_needed else None

    def fixed_sides(self) -> tuple[float, ...] | None:
        if self.text("fixed_sides"):
            return self._sides_in_one_cell("fixed_sides")
        return self.together("fixed_width", "fixed_length")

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

    def point(self) -> tuple[float, ...] | None:
        """Today's x and y, unless they are plainly the corner of a rectangle whose sides the row gives too."""
        is_corner = column_meaning(self.heading("x")) != "x" or is_bare_coordinate(self.heading("x"))
        if is_corner and (self.text("size") or self.text("width") or self.text("length")):
            return None
        return self.together("x", "y") if self.text("x") or self.text("y") else None

    def location(self, prefix: str) -> Any:
        """Today's place or, with the prefix "pin_", the pinned one."""
        if self.text(prefix + "x") or self.text(prefix + "y"):
            if not prefix and self.text("size"):
                return (*(self.together("x", "y") or ()), *(self.sides() or ()))
            return self.together(*(prefix + part for part in _RECTANGLE))
        parts = ("storey", "row", "column") if self.text(prefix + "storey") else ("row", "column")
        has_cells = prefix + "row" in self.records.meanings
        return (has_cells and self.together(*(prefix + part for part in parts))) or self.cell(prefix + "location")

    def rough_area(self) -> float:
        """For telling totals from departments, before any cell is checked."""
        size = "size" if self.cell("size") else "fixed_sides"
        sides = two_sides(self.cell(size), self.heading(size))
        sides = sides or [self.cell(side) or self.cell(f"fixed_{side}") for side in ("width", "length")]
        return likely_value(self.cell("area")) or math.prod(likely_value(side) or 0 for side in sides)


def _allowance(row: Row, area: float) -> float:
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


def _extent(row: Row) -> dict[str, Any]:
    """The area and whether the sides are fixed. `sides` are there if they make the area."""
    fixed_sides = row.fixed_sides()
    sides, area, is_fixed = fixed_sides or row.sides(), row.number("area"), row.answer("fixed")
    if sides and min(sides) <= 0:
        raise refusal(row.where, f"has a side of {min(sides):g}. Give lengths above zero.")
    given: dict[str, Any] = {}
    if fixed_sides or is_fixed:
        if not sides:
            raise refusal(row.where, "has a fixed size, but no width and height. Give both.")
        given["fixed"] = sides
    elif is_fixed is not None:
        given["fixed"] = None
    if sides and area is None:
        given["sides"], area = sides, math.prod(sides)
    if area is not None:
        count = row.number("count")
        given["area"] = _allowance(row, area if count is None else area * count)
    return given


def _shape_limits(row: Row) -> dict[str, Any]:
    """A dash or a "no" removes a limit."""
    removed = {"max_aspect": None, "min_side": None, "clearance": 0.0}
    return {
        name: removed[name] if key(row.cell(name)) in NO else row.number(name) for name in removed if row.cell(name)
    }


def _position_limits(row: Row) -> dict[str, Any]:
    given: dict[str, Any] = {}
    if row.cell("zone"):
        given["zone"] = row.text("zone") or None
    if (anchor := row.anchor()) or row.cell("anchor"):
        given["anchor"] = anchor
    if (door := row.together("door_x", "door_y")) or row.cell("door_x"):
        given["door"] = door
    if (turn := row.answer("turn")) is not None:
        given["turn"] = turn
    return given


def space_fields(row: Row) -> dict[str, Any]:
    """The fields of a Space that the row gives."""
    return _extent(row) | _shape_limits(row) | _position_limits(row)
