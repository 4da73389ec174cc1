"""What the columns of a list look like, judged from a sample of its rows."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mofl.files.cells.export_headings import topic_of
from mofl.files.cells.name_matching import key, part_key
from mofl.files.cells.ordering import is_date, time_of_day
from mofl.files.cells.values import has_letters, is_nothing, is_prose, is_whole, likely_value
from mofl.files.cells.vocabulary import column_meaning
from mofl.files.cells.words import words
from mofl.files.raw.sheets import Sheet
from mofl.files.tables import SKIP, Range, Role, Table

_DATE_OR_TIME = re.compile(r"\d{4}-\d\d-\d\d|\d{1,2}([./])\d{1,2}\1\d{2,4}(?: |$)|\d{1,2}:\d\d(?::\d\d)?$")
_HINTS_THAT_ARE_TOPICS = (
    *("from", "to", "pair", "step", "direction", "per_load", "share", "distance"),
    *("width", "length", "x", "y", "move_cost"),
)
_TOPIC_OF_HINT = {"flow": "quantity", "part": "part", "time": "duration", "people": "person", "code": "number"}


class ListNames(NamedTuple):
    """The keys of the departments and of the parts that a guessed list names."""

    table: Table
    departments: frozenset[str]
    parts: frozenset[str]


@dataclass(frozen=True, eq=False)
class Context:
    """What is known besides the list: the keys of departments and parts, and the role that the user gave.

    With `forced`, the user says that these very cells have that role, so weak evidence is enough. `listed` are the
    keys in the lists of departments. `base` is what was known before the guessed `lists` were added.
    """

    departments: frozenset[str] = frozenset()
    parts: frozenset[str] = frozenset()
    wanted: Role | None = None
    forced: bool = False
    listed: frozenset[str] = frozenset()
    lists: tuple[ListNames, ...] = ()
    base: "Context | None" = None

    def with_lists(self, lists: Sequence[ListNames]) -> "Context":
        """With the names in some guessed lists."""
        flows = [names for names in lists if names.table.role != "areas"]
        return replace(
            self,
            departments=self.departments.union(*(names.departments for names in flows)),
            parts=self.parts.union(*(names.parts for names in flows)),
            listed=self.listed.union(*(names.departments for names in lists if names not in flows)),
            lists=tuple(lists),
            base=self,
        )

    def without(self, sheet: Sheet, cells: Range) -> "Context":
        """For judging the list in some cells, which its own earlier guess must not confirm."""
        own = Table(sheet.source, sheet.name, cells)
        others = [names for names in self.lists if not names.table.overlaps(own)]
        if not self.base or len(others) == len(self.lists):
            return self
        return replace(self.base.with_lists(others), wanted=self.wanted, forced=self.forced)


class Guess(NamedTuple):
    """`meanings` maps a column's position to its meaning. `assumed` says that only the shape supports the role."""

    role: Role | None
    meanings: dict[int, str]
    assumed: bool = False

    def columns(self, count: int) -> tuple[str, ...]:
        return tuple(self.meanings.get(k, SKIP) for k in range(count))


class Column:
    """`hint` is the meaning that the whole heading suggests, and `topic` what it speaks of."""

    def __init__(self, index: int, heading: str, cells: Sequence[str]) -> None:
        self.index, self.heading, self.cells = index, heading, cells
        self.hint = column_meaning(heading) if heading else ""
        self.filled = [each for each in cells if not is_nothing(each)]

    @cached_property
    def topic(self) -> str:
        if self.hint in _HINTS_THAT_ARE_TOPICS:
            return self.hint
        return topic_of(self.heading) or _TOPIC_OF_HINT.get(self.hint, "")

    def share(self, test: Callable[[str], object]) -> float:
        return sum(count for cell, count in self.counts.items() if test(cell)) / max(1, len(self.filled))

    def share_in(self, keys: Iterable[str]) -> float:
        """The share of its distinct entries that are among `keys`."""
        return len(self.keys.intersection(keys)) / max(1, len(self.keys))

    def share_of_parts(self, parts: frozenset[str]) -> float:
        return sum(part_key(name) in parts for name in self.keys) / max(1, len(self.keys)) if parts else 0

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(self.filled)

    @cached_property
    def keys(self) -> set[str]:
        return set(map(key, self.filled))

    @cached_property
    def values(self) -> np.ndarray:
        """NaN where a cell is no number."""
        return np.array([likely_value(each) if each else None for each in self.cells], dtype=float).clip(-1e50, 1e50)

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * int(np.isfinite(self.values).sum()) >= max(1, len(self.filled))

    @cached_property
    def is_date(self) -> bool:
        return (
            self.share(lambda cell: _DATE_OR_TIME.match(cell) or is_date(cell) or time_of_day(cell) is not None) > 0.5
        )

    @cached_property
    def clock_share(self) -> float:
        """The share of its cells that give a time of day."""
        return self.share(lambda cell: ":" in cell)

    @cached_property
    def is_text(self) -> bool:
        return bool(self.filled) and not self.is_numeric and not self.is_date

    @cached_property
    def is_prose(self) -> bool:
        return self.share(is_prose) > 0.5

    @cached_property
    def is_rated(self) -> bool:
        return has_letters(self.filled)

    @cached_property
    def is_whole(self) -> bool:
        return self.share(is_whole) > 0.9

    @cached_property
    def has_leading_zeros(self) -> bool:
        return any(len(cell) > 1 and cell.startswith("0") and is_whole(cell) for cell in self.counts)

    @property
    def is_full(self) -> bool:
        return len(self.filled) >= 0.7 * len(self.cells) > 0

    @property
    def is_distinct(self) -> bool:
        return len(self.keys) == len(self.filled)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it numbers the rows: 1, 2, 3… or 101, 102, 103…"""
        steps = np.diff(self.values[:50])
        return self.is_whole and len(steps) > 1 and bool((steps == 1).all())


def columns_of(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Column]:
    columns = [Column(k, heading, [row[k] for row in rows]) for k, heading in enumerate(headings)]
    # Etapa 1, Etapa 2… are steps in any language.
    stems = [(words(each.heading).rpartition(" "), each) for each in columns if each.is_text and not each.hint]
    for _, group in itertools.groupby((each for each in stems if each[0][2].isdigit()), lambda each: each[0][0]):
        if len(numbered := [column for _, column in group]) > 1:
            for column in numbered:
                column.hint = "step"
    return columns


def hinted(columns: Iterable[Column], *hints: str) -> list[Column]:
    return [each for each in columns if each.hint in hints]


def without(columns: Iterable[Column], meanings: Container[int]) -> list[Column]:
    """The columns that have no meaning yet."""
    return [column for column in columns if column.index not in meanings]


def _agrees(stated: np.ndarray, computed: np.ndarray) -> bool:
    both = np.isfinite(stated) & np.isfinite(computed)
    return both.sum() > 1 and bool(np.isclose(stated[both], computed[both], rtol=0.02).all())


def product_among(columns: Sequence[Column]) -> tuple[Column, Column, Column] | None:
    """Two columns and a later one that holds their product, if there are such."""
    for first, second, product in itertools.combinations(columns[:10], 3):
        trivial = first.keys == {"1"} or second.keys == {"1"}
        if not trivial and _agrees(product.values, first.values * second.values):
            return first, second, product
    return None


def sum_among(columns: Sequence[Column]) -> Column | None:
    """The first or last column, if it holds the sum of the others."""
    for total in (columns[-1], columns[0]) if len(columns) > 2 else ():
        if _agrees(total.values, np.nansum([each.values for each in columns if each is not total], axis=0)):
            return total
    return None


def is_proportional(first: Column, second: Column) -> bool:
    """As a column of percentages of the total is to the amounts, but for rounding."""
    shares = [np.nan_to_num(each.values) / (np.nansum(each.values) or 1) for each in (first, second)]
    return len(first.keys) > 1 and bool(np.allclose(shares[0], shares[1], rtol=0.02, atol=0.006))


def without_shares(numbers: list[Column]) -> list[Column]:
    """Less any column that gives another as fractions or percentages of its total."""
    wholes = [each for each in numbers[:10] if np.isclose(np.nansum(each.values), (1, 100), rtol=0.03).any()]
    others = [each for each in numbers if each not in wholes]
    return [each for each in numbers if each in others or not any(is_proportional(each, one) for one in others)]
