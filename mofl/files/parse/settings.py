"""Choices that are no chart: given as options, or on a workbook's list of settings."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mofl.files.cells.blocks import Records
from mofl.files.cells.name_matching import key, near_miss
from mofl.files.cells.values import Numbers, parse_answer, parse_number
from mofl.files.raw.sheets import Where, refusal
from mofl.model.checks import InputError, checked_count, checked_size
from mofl.model.floors import Floor
from mofl.model.geometry import Place
from mofl.model.objective import RATINGS, SCALES, RatingScale

LABELS = {
    "name": "Name",
    "rows": "Grid rows",
    "columns": "Grid columns",
    "cell_width": "Cell width",
    "cell_depth": "Cell depth",
    "width": "Site width",
    "height": "Site height",
    "unit": "Unit of length",
    "metric": "Metric",
    "closeness_by": "Score closeness by",
    **{letter: f"Value of {letter}" for letter in RATINGS},
    "cost_per_distance": "Cost per load and unit of distance",
    "periods_per_year": "Periods per year",
    "currency": "Currency",
    "confidence": "Confidence",
    "seed": "Seed",
    "module": "Module",
    "storey_cost": "Distance of one storey",
    "near_rate": "Rate between neighbours",
    "far_rate": "Rate between others",
    "pairs_once": "Count each pair once",
    "move_cost_per_area": "Moving cost per unit of area",
    "discount_percent": "Discount rate in percent",
    "years": "Years",
    "max_moves": "Most moves",
    "budget": "Budget",
}
MONEY_SETTINGS = (
    "cost_per_distance",
    "periods_per_year",
    "currency",
    "move_cost_per_area",
    "discount_percent",
    "years",
)
CHART_LABELS = {
    "weight": "Weight of ",
    "name": "Transport for ",
    "speed": "Speed per minute for ",
    "load_minutes": "Minutes to load for ",
    "cost_per_hour": "Cost per hour for ",
    "cost_per_distance": "Cost per unit of distance for ",
    "hours_per_year": "Working hours a year for ",
    "has_unit_costs": "Unit costs are included in ",
}
"""The settings that each chart has for itself. Its name follows the label."""
_CHOICES = ("unit", "metric", "closeness_by")
_TEXTS = ("name", "currency")
_ANSWERS = ("pairs_once", "has_unit_costs")


def _value(name: str, text: str, place: Where, numbers: Numbers, row: int) -> Any:
    if name in _TEXTS + _CHOICES:
        return str(text) if name in _TEXTS else text.lower()
    if name in _ANSWERS:
        return parse_answer(text, place)
    if name == "seed" and text.isdecimal() and len(text) < 100:
        return int(text)
    if name == "discount_percent" and text.endswith("%"):
        text = text.rstrip("% ")
    return numbers.read(text, lambda: place, column=row)


@dataclass
class Settings:
    """`charts` holds the settings of each chart, by the key of its name."""

    values: dict[str, Any] = field(default_factory=dict)
    charts: dict[str, dict[str, Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def only(self, *names: str) -> dict[str, Any]:
        return {name: self.values[name] for name in names if name in self.values}

    def pair(self, first: str, second: str) -> tuple[Any, Any] | None:
        if len(given := self.only(first, second)) == 1:
            raise InputError(f"The settings have only one of {LABELS[first]} and {LABELS[second]}. Give both.")
        return (given[first], given[second]) if given else None

    def read(self, records: Records, numbers: Numbers) -> None:
        names = {key(label): name for name, label in LABELS.items()}
        label_column, value_column = (records.all_columns(each)[0] for each in ("setting", "value"))
        for at, record in enumerate(records.records):
            label, text = record[label_column], record[value_column]
            if not text:
                continue
            name, values, place = names.get(key(label), ""), self.values, records.at(at, value_column).then(label)
            for each, start in CHART_LABELS.items():
                if key(label).startswith(start.lower()):
                    name, values = each, self.charts.setdefault(key(label[len(start) :]), {})
            if not name:
                match = near_miss(label, LABELS.values())
                hint = f' Did you mean "{match}"?' if match else ""
                self.notes.append(f"{place} is no setting of mofl's, and was not read.{hint}")
            elif name in values:
                raise refusal(place, "is given twice. Keep one of them.")
            else:
                values[name] = _value(name, text, place, numbers, at)


def _two_numbers(value: Sequence[float] | str, what: str, example: str, between: str = r"[x×*]|by") -> list[Any]:
    parts = list(value) if isinstance(value, Iterable) else []
    if isinstance(value, str):
        parts = [*re.split(between, value.lower())]
    if len(parts) != 2 or any(isinstance(each, str) and not each.strip() for each in parts):
        raise InputError(f'{what} is "{value}". Give {example}.')
    try:
        return [parse_number(each, what) if isinstance(each, str) else each for each in parts]
    except InputError:
        raise InputError(f'{what} is "{value}". Give {example}.') from None


def parse_grid(grid: Sequence[int] | str) -> tuple[int, int]:
    rows, columns = _two_numbers(grid, "The grid", "rows x columns, such as 3x4")
    return checked_count(rows, "The grid's number of rows", 1), checked_count(
        columns, "The grid's number of columns", 1
    )


def parse_site(site: Sequence[float] | str) -> tuple[float, float]:
    width, height = _two_numbers(site, "The site", "width x height, such as 25x51 or 1200x37.5")
    return checked_size(width, "The site's width"), checked_size(height, "The site's height")


def parse_cell(cell: Sequence[float] | str) -> tuple[float, float]:
    width, depth = _two_numbers(cell, "The size of a cell", "width x depth, such as 10x7.5")
    return checked_size(width, "The cell width"), checked_size(depth, "The cell depth")


def parse_rates(rates: Sequence[float] | str) -> tuple[float, float]:
    between = ";" if isinstance(rates, str) and ";" in rates else ","
    near, far = _two_numbers(rates, "The pair of rates", "NEAR,FAR, such as 1,2", between)
    return near, far


def parse_scale(scale: str | RatingScale | Sequence[float]) -> RatingScale:
    """A scale's name, or the values of A, E, I, O, U and X: "4,3,2,1,0,-1", or "A=4 E=3 …" in any order."""
    if isinstance(scale, RatingScale):
        return scale
    if isinstance(scale, str) and key(scale) in SCALES:
        return SCALES[key(scale)]
    parts: list[Any] = list(scale)
    if isinstance(scale, str):
        parts = re.split(r"\s*;\s*|,?\s+", scale.strip())
        parts = parts if len(parts) == len(RATINGS) else scale.split(",")
        by_letter = {each.strip()[:2].upper(): each.strip()[2:] for each in parts}
        if len(parts) == len(RATINGS) and by_letter.keys() == {f"{each}=" for each in RATINGS}:
            parts = [by_letter[f"{each}="] for each in RATINGS]
    if len(parts) != len(RATINGS) or "" in parts:
        raise InputError(
            f'The scale is "{scale}". Give {" or ".join(SCALES)}, or six numbers for A, E, I, O, U and X, '
            "such as 4,3,2,1,0,-1."
        )
    return RatingScale(*(parse_number(v, f"The value of {each}") for each, v in zip(RATINGS, parts, strict=True)))


def place_on(floor: Floor, place: Any) -> Any:
    """Text such as "2,3" as a place with as many numbers as the floor's have. The floor checks the result."""
    count = len(floor.place_fields)
    if count == 1:
        return str(place) if isinstance(place, int) else place
    parts = re.split(r"\s*[,; ]\s*", place.strip("() ")) if isinstance(place, str) else []
    if len(parts) == count and all(re.fullmatch(r"-?\d{1,12}(?:\.\d{1,17})?", each) for each in parts):
        return tuple(float(each) if "." in each else int(each) for each in parts)
    return place


def parse_matches(matches: Mapping[str, str] | Sequence[str]) -> tuple[tuple[str, str], ...]:
    """Each "NAME=DEPARTMENT" as a pair."""
    if isinstance(matches, Mapping):
        return tuple((str(name), str(department)) for name, department in matches.items())
    pairs = [text.partition("=")[::2] for text in ([matches] if isinstance(matches, str) else matches)]
    for name, department in pairs:
        if not name.strip() or not department.strip():
            raise InputError(f'The match "{name}" is incomplete. Give NAME=DEPARTMENT, as in Weld=Welding.')
    return tuple((name.strip(), department.strip()) for name, department in pairs)


def parse_pins(pins: Mapping[str, Place] | Sequence[str], departments: Sequence[str]) -> list[tuple[str, Place]]:
    """Each "NAME=PLACE" as a name and a place. Either may hold an equals sign of its own."""
    if isinstance(pins, Mapping):
        return list(pins.items())
    known, parsed = set(map(key, departments)), list[tuple[str, Place]]()
    for text in [pins] if isinstance(pins, str) else pins:
        splits = [(text[:i], text[i + 1 :].strip()) for i, each in enumerate(text) if each == "=" and text[:i].strip()]
        if not splits or not splits[-1][1]:
            raise InputError(
                f'The pin "{text}" is incomplete. Give NAME=ROW,COL, such as Dock=1,3, or NAME=LOCATION on a '
                "distance chart."
            )
        parsed.append(next((each for each in splits if key(each[0]) in known), splits[-1]))
    return parsed
