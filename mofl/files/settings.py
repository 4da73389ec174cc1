"""Choices that are no chart: given as options, or on a workbook's list of settings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mofl.files.blocks import Table, key
from mofl.files.cell_values import Numbers, parse_number
from mofl.files.names import near_miss
from mofl.model.checks import InputError, checked_count, checked_size
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Place
from mofl.model.objective import RATINGS, SCALES, RatingScale
from mofl.model.problem import Floor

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
}
WEIGHT_LABEL = "Weight of "
_CHOICES = ("unit", "metric", "closeness_by")
_TEXTS = ("name", "currency")


@dataclass
class Settings:
    values: dict[str, Any] = field(default_factory=dict)
    weights: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def only(self, *names: str) -> dict[str, Any]:
        return {name: self.values[name] for name in names if name in self.values}

    def pair(self, first: str, second: str) -> tuple[Any, Any] | None:
        if len(given := self.only(first, second)) == 1:
            raise InputError(f"The settings have only one of {LABELS[first]} and {LABELS[second]}. Give both.")
        return (given[first], given[second]) if given else None

    def read(self, table: Table, numbers: Numbers) -> None:
        names = {key(label): name for name, label in LABELS.items()}
        for at, (label, text, *_) in enumerate(table.records):
            name, place = names.get(key(label), ""), f"{table.at(at, 1)}: {label}"
            if not text:
                continue
            if key(label).startswith(key(WEIGHT_LABEL) + " "):
                self.weights[key(label[len(WEIGHT_LABEL) :])] = numbers.read(text, place.__str__)
            elif not name:
                match = near_miss(label, LABELS.values())
                hint = f' Did you mean "{match}"?' if match else ""
                self.notes.append(f"{place} is no setting of mofl's, and was not read.{hint}")
            elif name in self.values:
                raise InputError(f"{place} is given twice. Keep one of them.")
            elif name in _CHOICES + _TEXTS:
                self.values[name] = str(text) if name in _TEXTS else text.lower()
            else:
                self.values[name] = (
                    int(text) if name == "seed" and text.isdecimal() else numbers.read(text, place.__str__)
                )


def _two_numbers(value: Sequence[float] | str, what: str, example: str) -> list[Any]:
    parts = re.split(r"[x×*]|by", value.lower()) if isinstance(value, str) else list(value)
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


def place_on(floor: Floor, place: Place) -> Place:
    """ "2,3" as a cell of a grid. Anything else is left for the floor to check."""
    if isinstance(floor, Grid) and isinstance(place, str):
        found = re.fullmatch(r"\(?\s*(-?\d{1,9})\s*[,; ]\s*(-?\d{1,9})\s*\)?", place.strip())
        return (int(found[1]), int(found[2])) if found else place
    return str(place) if isinstance(floor, DistanceChart) and isinstance(place, int) else place


def parse_pins(pins: Mapping[str, Place] | Sequence[str], departments: Sequence[str]) -> list[tuple[str, Place]]:
    """Each "NAME=PLACE" as a name and a place. Either may hold an equals sign of its own."""
    if isinstance(pins, Mapping):
        return list(pins.items())
    known, parsed = set(map(key, departments)), []
    for text in [pins] if isinstance(pins, str) else pins:
        splits = [(text[:i], text[i + 1 :].strip()) for i, each in enumerate(text) if each == "=" and text[:i].strip()]
        if not splits or not splits[-1][1]:
            raise InputError(
                f'The pin "{text}" is incomplete. Give NAME=ROW,COL, such as Dock=1,3, or NAME=LOCATION on a '
                "distance chart."
            )
        parsed.append(next((each for each in splits if key(each[0]) in known), splits[-1]))
    return parsed
