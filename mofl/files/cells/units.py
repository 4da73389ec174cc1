"""Units typed in cells, such as "12 m" and "120 trips/day"."""

import re
from collections.abc import Callable
from functools import lru_cache

from mofl.files.raw.sheets import refusal

_FOOT = 0.3048
# Each unit's quantity, and its size in metres, square metres or kilograms.
_SIZES = {
    **dict.fromkeys(("m", "metre", "meter", "м", "米"), ("length", 1.0)),
    **dict.fromkeys(("ft", "feet", "foot"), ("length", _FOOT)),
    **dict.fromkeys(("m2", "sqm", "qm", "м2", "㎡", "平方米", "squaremetre", "squaremeter"), ("area", 1.0)),
    **dict.fromkeys(("ft2", "sqft", "sf", "squarefeet"), ("area", _FOOT**2)),
    **dict.fromkeys(("t", "tonne"), ("mass", 1000.0)),
    "km": ("length", 1000.0),
    "cm": ("length", 0.01),
    "mm": ("length", 0.001),
    "kg": ("mass", 1.0),
    "lb": ("mass", 0.45359237),
}
_COUNTED = {
    *("pc", "piece", "trip", "load", "move", "pallet", "unit", "boxe", "bin", "carton", "tote", *"次个件回個台회개"),
    *("stk", "stck", "stück", "fahrten", "transporte", "pal", "paletten", "kisten", "behälter", "teile", "einheiten"),
}
_MULTIPLIERS = {"k", "thousand", "million", "mio", "mil", "dozen", "x", "e"}
_QUANTITY = re.compile(
    r"(?P<number>[^A-Za-z]*\d)(?P<space> ?)(?P<word>(?:sq\.? |square )?[^\W\d_²³]{1,12}[23²³]?|㎡)?\.?"
    r"(?P<period> ?(?:/|per ) ?[^\W\d_]{1,10})?"
)


def _singular(word: str) -> str:
    word = re.sub(r"[ .]", "", word.casefold()).replace("²", "2")
    return word.removesuffix("s") if len(word) > 2 else word


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, str]:
    """The number and its unit, or the text and "". A word with a capital, as in "1 Dock", belongs to a name."""
    found = _QUANTITY.fullmatch(text)
    if not found or not (found["word"] or found["period"]):
        return text, ""
    word = found["word"] or ""
    unit = _singular(word)
    is_known = (unit in _SIZES or unit in _COUNTED) and word not in ("M", "T")
    if word and not is_known and not (found["space"] and word.islower() and len(word) > 1 and unit not in _MULTIPLIERS):
        return text, ""
    return found["number"], unit + re.sub(r" ?(?:/|per ) ?", "/", found["period"] or "").casefold()


class UnitConverter:
    """Brings one table's numbers to one unit a column. Lengths and areas come out in metres, or all in feet."""

    def __init__(self, notes: list[str]) -> None:
        self.length_unit = ""
        self._first: dict[int, str] = {}
        self._seen: set[str] = set()
        self._notes = notes

    def converted(self, value: float, unit: str, column: int, place: Callable[[], str]) -> float:
        first = self._first.setdefault(column, unit)
        quantity, size = _SIZES.get(unit, (unit, 1.0))
        if quantity != _SIZES.get(first, (first, 1.0))[0]:
            raise refusal(place(), f'is in "{unit}", and earlier entries are in "{first}". Give them all in one unit.')
        target = first
        if quantity in ("length", "area"):
            self.length_unit = self.length_unit or ("ft" if size in (_FOOT, _FOOT**2) else "m")
            target = self.length_unit + ("2" if quantity == "area" else "")
        factor = size / _SIZES.get(target, (target, 1.0))[1]
        if unit not in self._seen:
            self._seen.add(unit)
            done = "were read without it" if factor == 1 else f'were converted to "{target}"'
            self._notes.append(f'{place()} has the unit "{unit}". Such entries {done}.')
        return value * factor
