"""Proposing that a list is one of departments, of the building's parts, of rules or of settings."""

from collections.abc import Sequence

import numpy as np

from mofl.files.cells.vocabulary import edge_named_in, says_square_units
from mofl.files.cells.words import words
from mofl.files.guess.columns import Column, Context, Guess, hinted
from mofl.files.guess.name_columns import name_meanings, names_known_departments
from mofl.files.guess.size_columns import (
    Columns,
    Meanings,
    headed_details,
    heights_above_floor,
    is_headed_as_size,
    on_the_floor,
    sizes_by_value,
    unexplained_numbers,
)
from mofl.files.parse.buildings import region_kind, rule_kind

_RECTANGLE = ("x", "y", "width", "length")


def _without(columns: Columns, *taken: Column) -> list[Column]:
    return [column for column in columns if column not in taken]


def _numbers_the_rows(column: Column) -> bool:
    return column.index == 0 and bool((column.values == np.arange(len(column.cells)) + 1).all())


# Settings


def settings_list(columns: Columns, context: Context) -> Guess | None:
    is_headed = [column.hint for column in columns[:2]] == ["setting", "value"]
    is_wanted = context.wanted == "settings" and len(columns) > 1
    return Guess("settings", {0: "setting", 1: "value"}) if is_wanted or (is_headed and not context.wanted) else None


# The building


def _by_hint_or_order(columns: Columns, meanings: Sequence[str]) -> Meanings:
    """Headings give what meanings they can, and the other columns take the rest from left to right."""
    found = {headed[0].index: meaning for meaning in meanings if (headed := hinted(columns, meaning))}
    unheaded = [column.index for column in columns if column.hint not in ("aside", "code", "area", *meanings)]
    lacking = [meaning for meaning in meanings if meaning not in found.values()]
    return found | dict(zip(unheaded, lacking, strict=False))


def _by_edges(numbers: Columns) -> Meanings:
    """A rectangle by its four edges, as under x1, y1, x2, y2."""
    edges = {column.index: edge for column in numbers if (edge := edge_named_in(column.heading))}
    if sorted(edges.values()) == ["bottom", "right", "x", "y"]:
        return edges
    # In x0, y0, x1, y1, the 1 is the far corner.
    ones = [column for column in numbers if "1" in column.heading]
    far = {column.index: "right" if "x" in words(column.heading) else "bottom" for column in ones}
    return edges | far if sorted(edges.values()) == ["x", "x", "y", "y"] and len(far) == 2 else {}


def _region_kinds(columns: Columns, context: Context) -> Column | None:
    """The column that says blocked, aisle or zone."""
    kinds = [column for column in columns if column.share(region_kind) > 0.5]
    if context.wanted == "building":
        kinds = hinted(columns, "kind") or kinds or [column for column in columns if column.is_text]
    best = next(iter(hinted(kinds, "kind") or kinds), None)
    return best if best and best.share_in(context.departments) <= 0.5 else None


def _rectangle(numbers: Columns) -> Meanings:
    if len(numbers) > len(_RECTANGLE) and _numbers_the_rows(numbers[0]):
        numbers = numbers[1:]
    if len(numbers) > len(_RECTANGLE):
        numbers = _without(numbers, *heights_above_floor(numbers))
    return _by_edges(numbers) or _by_hint_or_order(numbers, _RECTANGLE)


def building_list(columns: Columns, context: Context) -> Guess | None:
    """Rectangles, each of a kind such as blocked or aisle."""
    if context.wanted not in (None, "building") or settings_list(columns, context):
        return None
    if not (kinds := _region_kinds(columns, context)):
        return None
    rest = _without(columns, kinds)
    numbers = [column for column in rest if column.is_numeric or column.hint in _RECTANGLE]
    names = (hinted(rest, "department") or _without(rest, *numbers))[:1]
    rectangle = _rectangle(_without(numbers, *names))
    if len(rectangle) < len(_RECTANGLE) and not context.forced:
        return None
    return Guess("building", rectangle | {kinds.index: "kind"} | {column.index: "name" for column in names})


# Rules


def _rule_kinds(columns: Columns, context: Context) -> Column | None:
    """The column that says apart, within or touch."""
    worded = [column for column in columns if column.share(rule_kind) > 0.5 and not column.keys & context.departments]
    fallback = columns[:1] if context.wanted == "rules" else []
    return next(iter(hinted(columns, "rule") or worded or fallback), None)


def _ruled_departments(columns: Columns, context: Context) -> list[Column]:
    """The two columns that name a rule's departments: by their headings, their entries, or else their order."""
    headed = hinted(columns, "first", "from") + hinted(columns, "second", "to")
    if len(headed) == 2:
        return headed
    known = [column for column in columns if column.share_in(context.departments) > 0.5 and column.hint != "distance"]
    return known[:2] if len(known) > 1 else [column for column in columns if column.is_full][:2]


def rule_list(columns: Columns, context: Context) -> Guess | None:
    if context.wanted not in (None, "rules") or not (kinds := _rule_kinds(columns, context)):
        return None
    rest = _without(columns, kinds)
    names = _ruled_departments(rest, context)
    if len(names) < 2 or settings_list(columns, context) or building_list(columns, context):
        return None
    numbers = [column for column in _without(rest, *names) if column.is_numeric and not _numbers_the_rows(column)]
    distances = hinted(rest, "distance", "clearance") or hinted(numbers, "", "value", "length", "width")
    meanings = {kinds.index: "rule", names[0].index: "first", names[1].index: "second"}
    return Guess("rules", meanings | {column.index: "distance" for column in distances[:1]})


# Departments


def _ends_in_its_sum(column: Column) -> bool:
    return len(column.cells) > 2 and bool(np.isclose(column.values[-1], column.values[:-1].sum(), rtol=1e-3))


class _DepartmentColumns:
    """What the columns would mean if the list were one of departments, and the evidence that it is."""

    def __init__(self, columns: Columns, context: Context) -> None:
        self.columns, self.context, self.rows = columns, context, len(columns[0].cells)
        self.names = name_meanings(columns, context)
        self.labels = [column for column in columns if column.index in self.names]
        self.name = next((column for column in self.labels if self.names[column.index] == "department"), None)
        self.rest = on_the_floor(_without(columns, *self.labels))
        self.headed = headed_details(self.rest)
        self.is_wanted = context.wanted in ("areas", "site")
        self.is_known = any(names_known_departments(column, context) for column in self.labels)
        self.has_nameless_sizes = not self.name and any(map(is_headed_as_size, self.rest))
        self.details = dict(self.headed)
        if self._seeks_sizes:
            self.details |= sizes_by_value(unexplained_numbers(self.rest), "x" in self.headed.values())

    @property
    def _seeks_sizes(self) -> bool:
        """Whether no heading gives the sizes, though the list is about departments."""
        given = set(self.headed.values())
        has_sizes = bool({"area", "size", "fixed_width"} & given) or {"width", "length"} <= given
        is_headed = bool(hinted(self.labels, "department")) and any(says_square_units(one.heading) for one in self.rest)
        return not has_sizes and (self.is_wanted or self.is_known or self.has_nameless_sizes or is_headed)

    @property
    def is_assumed(self) -> bool:
        """Whether nothing but their standing beside departments makes sizes of some numbers."""
        if self.is_wanted or self.headed or not self.is_known:
            return False
        return not any(says_square_units(column.heading) for column in unexplained_numbers(self.rest))

    @property
    def is_worded(self) -> bool:
        """Whether words name a detail. One letter could be a department, but W and L are sides, as is "4 x 6"."""
        has_word = any(len(column.heading) > 1 for column in self.rest if column.index in self.headed)
        given = set(self.headed.values())
        return has_word or "size" in given or {"width", "length"} <= given

    @property
    def has_exact_names(self) -> bool:
        return any(column.share_in(self.context.departments) > 0.5 for column in self.labels)

    @property
    def is_site(self) -> bool:
        """A single row that is no department gives the size of the site."""
        is_stranger = bool(self.context.departments) and not (self.is_known or self.is_wanted)
        return self.context.wanted == "site" or (self.rows == 1 and is_stranger)

    def as_site(self) -> Guess | None:
        numbers = [column for column in self.rest if column.is_numeric]
        meanings = self.details if len(self.details) > 1 else sizes_by_value(numbers)
        sides = {index: meaning for index, meaning in meanings.items() if meaning in ("width", "length")}
        return Guess("site", sides) if len(sides) == 2 else None

    def in_chart_order(self) -> Guess | None:
        """Sizes with no names, a row for each department."""
        has_sizes = {"area", "width", "size"} & set(self.details.values())
        count = len(self.context.departments)
        has_a_row_each = self.rows == count or (self.rows == count + 1 and any(map(_ends_in_its_sum, self.rest)))
        fits_chart = has_a_row_each and (self.is_worded or self.has_nameless_sizes)
        return Guess("areas", self.details) if has_sizes and (self.is_wanted or fits_chart) else None

    def by_name(self, name: Column) -> Guess | None:
        is_headed = name.hint == "department"
        gives_details = self.is_worded or (bool(self.details) and (self.is_known or is_headed))
        explains_codes = self.is_known and is_headed and len(self.labels) == 2
        is_names_alone = bool(name.hint) and len(self.columns) == 1
        if self.is_wanted or gives_details or explains_codes or is_names_alone:
            return Guess("areas", self.details | self.names, self.is_assumed)
        return None


def _is_another_list(found: _DepartmentColumns) -> bool:
    """Whether the columns are those of flows, settings, a building or rules."""
    columns, context = found.columns, found.context
    if hinted(found.rest, "part") or (hinted(columns, "from") and hinted(columns, "to")):
        return True
    known = [column for column in columns if column.is_text and column.share_in(context.departments) > 0.5]
    if len(known) > 1 and not found.headed:  # pairs. Department and Location may hold the same names, but are headed
        return True
    return any(recogniser(columns, context) for recogniser in (settings_list, building_list, rule_list))


def department_list(columns: Columns, context: Context) -> Guess | None:
    """Departments with their sizes or places, or the size of the site."""
    if not columns or context.wanted not in (None, "areas", "site", "floor"):
        return None
    found = _DepartmentColumns(columns, context)
    if not found.is_wanted and _is_another_list(found):
        return None
    if found.is_assumed and not found.has_exact_names:
        return None
    if found.is_site:
        return found.as_site()
    return found.by_name(found.name) if found.name else found.in_chart_order()
