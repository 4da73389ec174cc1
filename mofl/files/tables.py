"""A table: cells of a sheet and what they mean. Guessing produces tables, and pointing states them.

>>> str(Range.parse("$C$4:h9"))
'C4:H9'
"""

import re
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from mofl.files.raw.sheets import column_letters
from mofl.files.raw.sources import MAX_SHEET_ROWS
from mofl.model.checks import InputError

Role = Literal[
    "flow", "closeness", "distance", "unit_cost", "areas", "routings", "demand", "floor", "site", "building", "rules",
    "settings",
]  # fmt: skip
ROLES: dict[Role, str] = {
    "flow": "flows",
    "closeness": "ratings",
    "distance": "distances",
    "unit_cost": "unit costs",
    "areas": "departments",
    "routings": "routings",
    "demand": "demand",
    "floor": "floor plan",
    "site": "size of the site",
    "building": "building",
    "rules": "rules",
    "settings": "settings",
}
CHART_ROLES: tuple[Role, ...] = ("flow", "closeness", "unit_cost", "distance")

SKIP = "-"
RATED_PAIRS = {f"{letter.lower()}_pairs": letter for letter in "AEIOUX"}
_PAIRS = {
    "from": "from",
    "to": "to",
    "pair": "both departments, such as A-B",
    "amount": "amount",
    "flow": "flow",
    "closeness": "rating",
    "distance": "distance",
    "unit_cost": "unit cost",
    "per_load": "units per load",
    "share": "share",
    "direction": "direction",
    "part": "part",
}
_SIDES = {"width": "width", "length": "length"}
_MEANINGS: dict[Role, dict[str, str]] = {
    "flow": _PAIRS,
    "closeness": _PAIRS | {meaning: f"pairs rated {letter}" for meaning, letter in RATED_PAIRS.items()},
    "distance": _PAIRS,
    "unit_cost": _PAIRS,
    "areas": {
        "department": "department",
        "area": "area",
        **_SIDES,
        "size": "both sides, such as 4 x 6",
        "code": "number or code",
        "count": "how many",
        "allowance": "aisle allowance",
        "max_aspect": "max. aspect ratio",
        "min_side": "min. side",
        "fixed": "fixed size",
        **{f"fixed_{each}": f"fixed {each}" for each in _SIDES},
        "fixed_sides": "both sides, fixed",
        "turn": "may turn",
        "clearance": "clearance",
        "zone": "zone",
        "pinned": "pinned",
        "move_cost": "moving cost",
        "x": "x today",
        "y": "y today",
        "storey": "storey today",
        "row": "row today",
        "column": "column today",
        "location": "location today",
        "door_x": "door x",
        "door_y": "door y",
        "anchor": "wall or corner",
        "anchor_x": "held to x",
        "anchor_y": "held to y",
        **{f"pin_{each}": f"pinned {each}" for each in ("location", "storey", "row", "column", "x", "y", *_SIDES)},
    },
    "routings": {
        "part": "part",
        "amount": "volume",
        "route": "whole route",
        "step": "one step of the route",
        "department": "department",
        "order": "step no. or time",
        "visit": "step number at this column's department",
        "variant": "job or variant",
        "status": "status",
        "per_load": "units per load",
        "share": "share",
    },
    "demand": {"part": "part", "amount": "volume", "per_load": "units per load"},
    "floor": {},
    "site": _SIDES,
    "building": {"kind": "kind", "name": "name", "x": "x", "y": "y", **_SIDES}
    | {"right": "right edge", "bottom": "bottom edge"},
    "rules": {"rule": "rule", "first": "first", "second": "second", "distance": "distance"},
    "settings": {"setting": "setting", "value": "value"},
}
MEANINGS = {role: {SKIP: "not used"} | meanings for role, meanings in _MEANINGS.items()}
"""For each role, what a column of a list can hold: its word in a pointing, and a label to show."""
SIZE_COLUMNS = frozenset({"area", "width", "size", "fixed_width", "fixed_sides"})
"""A list of departments that has one of these gives their sizes."""

_LAST_COLUMN = 2**24
_CORNER = re.compile(r"\$?([A-Z]{0,4})\$?(\d{0,8})")


class Range(NamedTuple):
    """A rectangle of cells. Rows and columns count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Range":
        """C4:H9 or C4. In A:C, 4:9 and A2:C, what is left out runs to the end of the sheet."""
        corners = [_CORNER.fullmatch(each.strip()) for each in text.upper().split(":")]
        given = [each.groups() for each in corners if each and any(each.groups()) and int(each[2] or 1)]
        if len(given) != len(corners) or len(given) > 2 or (len(given) == 1 and not all(given[0])):
            raise InputError(f'"{text[:60]}" is not a range of cells. Give its two corners, such as C4:H9.')
        (first_letters, first_row), (last_letters, last_row) = given[0], given[-1]
        top, bottom = sorted((int(first_row or 1) - 1, int(last_row or MAX_SHEET_ROWS) - 1))
        left, right = sorted((_column(first_letters or "A"), _column(last_letters) if last_letters else _LAST_COLUMN))
        return cls(top, left, bottom, right)

    def __str__(self) -> str:
        return f"{column_letters(self.left)}{self.top + 1}:{column_letters(self.right)}{self.bottom + 1}"

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    def overlaps(self, other: "Range") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right


def _column(letters: str) -> int:
    return sum((ord(each) - ord("A") + 1) * 26**power for power, each in enumerate(reversed(letters))) - 1


@dataclass(frozen=True)
class Table:
    """`sheet` is "" in a text file. `role` is None where the file does not show it, and the user must say.

    A list has a meaning from MEANINGS for each of its `columns`, and its `cells` leave out the headings. A chart
    or a floor plan has no `columns`, and its `cells` take in its labels. `name` names the objective of a chart.
    """

    file: str
    sheet: str
    cells: Range
    role: Role | None = None
    columns: tuple[str, ...] = ()
    name: str = ""
    assumed: bool = field(default=False, compare=False)
    """Whether `role` is a guess that nothing in the file supports. In a doubtful list: that it is a table at all."""
    readings: tuple["Table", ...] = field(default=(), compare=False, repr=False)
    """The plausible readings of a guessed list, the best first."""

    @property
    def is_doubtful(self) -> bool:
        """Whether this list is not read until the user chooses one of its `readings`."""
        return self.role is None and bool(self.readings) and set(self.columns) == {SKIP}

    def in_doubt(self, is_weak: bool) -> "Table":
        """This list with no meanings, until one of its readings is chosen."""
        return replace(self, role=None, columns=(SKIP,) * len(self.columns), assumed=is_weak)

    def overlaps(self, other: "Table") -> bool:
        return (self.file, self.sheet) == (other.file, other.sheet) and self.cells.overlaps(other.cells)

    @property
    def across(self) -> bool:
        """Whether this list runs left to right, so that `columns` give the meanings of its rows."""
        return len(self.columns) == self.cells.height != self.cells.width

    @property
    def address(self) -> str:
        return f"{self.sheet}!{self.cells}" if self.sheet else str(self.cells)

    @property
    def pointing(self) -> str:
        """FILE::RANGE or FILE::RANGE::COLUMNS."""
        return "::".join(filter(None, [self.file, self.address, ",".join(self.columns)]))


@dataclass(frozen=True)
class Choices:
    """All that decides how some files are read. Cells outside `tables` are not used.

    `matches` pairs a name with the department that it stands for; a name paired with itself is a department of
    its own. `decimals` pairs a file with its decimal mark. `read_hidden` makes hidden rows and columns count.
    """

    tables: tuple[Table, ...] = ()
    matches: tuple[tuple[str, str], ...] = ()
    decimals: tuple[tuple[str, str], ...] = ()
    read_hidden: bool = False


class Mismatch(NamedTuple):
    """A name in the table at `where` that the other tables lack. `suggestion` is "" where none resembles it."""

    name: str
    where: str
    suggestion: str
    candidates: tuple[str, ...]
