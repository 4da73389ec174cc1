"""Recognising lists of departments, of the building's parts, of rules and of settings from their values."""

import math
from collections.abc import Sequence

import numpy as np

from mofl.files.cells.name_matching import suggestion
from mofl.files.cells.vocabulary import (
    edge_named_in,
    is_total,
    says_allowance,
    says_square_units,
    unit_named_in,
    words,
)
from mofl.files.guess.columns import Column, Context, Guess, hinted, product_among, without_shares
from mofl.files.parse.buildings import region_kind, rule_kind
from mofl.files.parse.department_lists import two_sides
from mofl.files.tables import MEANINGS

Columns = Sequence[Column]
_DETAILS = MEANINGS["areas"].keys() - {"department", "code", "count", "allowance"}
_WORDED = ("anchor", "zone", "location", "pin_location", "pinned", "fixed", "turn", "max_aspect", "code")
_LONGEST_USUAL_ASPECT = 6.5
"""Two columns whose typical ratio is above this are an area and something else, and no width and length."""
_MOST_COMPARED = 60


def settings_list(columns: Columns, context: Context) -> Guess | None:
    is_headed = [each.hint for each in columns[:2]] == ["setting", "value"]
    return (
        Guess("settings", {0: "setting", 1: "value"})
        if is_headed or (context.wanted == "settings" and columns[1:])
        else None
    )


def _by_hint_or_order(columns: Columns, meanings: Sequence[str]) -> dict[int, str]:
    """Headings give what meanings they can, and the other columns take the rest from left to right."""
    found = {each[0].index: meaning for meaning in meanings if (each := hinted(columns, meaning))}
    rest = (
        each.index
        for each in columns
        if each.index not in found and each.hint not in ("aside", "code", "area", *meanings)
    )
    return found | dict(zip(rest, [each for each in meanings if each not in found.values()], strict=False))


def _numbers_the_rows(column: Column) -> bool:
    return column.index == 0 and bool((column.values == np.arange(len(column.cells)) + 1).all())


def _ceiling(columns: Columns) -> Column | None:
    """Beside a length or a depth, a height is the ceiling's."""
    lengths = hinted(columns, "length")
    return next((each for each in lengths if words(each.heading) in ("height", "h") and len(lengths) > 1), None)


def _corners(numbers: Columns) -> dict[int, str]:
    """A rectangle by its four edges, as under x1, y1, x2, y2."""
    edges = {each.index: edge for each in numbers if (edge := edge_named_in(each.heading))}
    if sorted(edges.values()) == ["bottom", "right", "x", "y"]:
        return edges
    # In x0, y0, x1, y1, the 1 is the far corner.
    far = {each.index: "right" if "x" in words(each.heading) else "bottom" for each in numbers if "1" in each.heading}
    return edges | far if sorted(edges.values()) == ["x", "x", "y", "y"] and len(far) == 2 else {}


def building_list(columns: Columns, context: Context) -> Guess | None:
    """Rectangles, each of a kind such as blocked or aisle."""
    kinds = [each for each in columns if each.share(region_kind) > 0.5]
    if context.wanted == "building":
        kinds = hinted(columns, "kind") or kinds or [each for each in columns if each.is_text]
    kinds = hinted(kinds, "kind") or kinds
    rest = [each for each in columns if each not in kinds[:1]]
    numbers = [each for each in rest if each.is_numeric or each.hint in ("x", "y", "width", "length")]
    names = hinted(rest, "department") or [each for each in rest if each not in numbers]
    numbers = [each for each in numbers if each not in (*names[:1], _ceiling(numbers))]
    numbers = numbers[len(numbers) > 4 and _numbers_the_rows(numbers[0]) :]
    meanings = _corners(numbers) or _by_hint_or_order(numbers, ("x", "y", "width", "length"))
    if not kinds or (len(meanings) < 4 and not context.forced) or kinds[0].share_in(context.departments) > 0.5:
        return None
    return Guess("building", meanings | {kinds[0].index: "kind"} | {each.index: "name" for each in names[:1]})


def rule_list(columns: Columns, context: Context) -> Guess | None:
    kinds = [each for each in columns if each.share(rule_kind) > 0.5]
    kinds = [each for each in kinds if not each.keys & context.departments]
    kinds = hinted(columns, "rule") or kinds or (list(columns[:1]) if context.wanted == "rules" else [])
    rest = [each for each in columns if each not in kinds[:1]]
    names = hinted(rest, "first", "from") + hinted(rest, "second", "to")
    if len(names) != 2:
        known = [each for each in rest if each.share_in(context.departments) > 0.5 and each.hint != "distance"]
        names = known[:2] if len(known) > 1 else [each for each in rest if each.is_full][:2]
    if not kinds or len(names) < 2:
        return None
    numbers = [each for each in rest if each not in names and each.is_numeric and not _numbers_the_rows(each)]
    distances = hinted(rest, "distance", "clearance") or hinted(numbers, "", "value", "length", "width")
    meanings = {kinds[0].index: "rule", names[0].index: "first", names[1].index: "second"}
    return Guess("rules", meanings | {each.index: "distance" for each in distances[:1]})


def _likeness(column: Column, context: Context) -> float:
    """The share of a column's entries that are departments, or nearly so."""
    share = column.share_in(context.departments)
    if share <= 0.5 and column.is_text and 0 < len(context.departments) <= _MOST_COMPARED >= len(column.keys):
        known = sorted(context.departments)
        return sum(each in context.departments or bool(suggestion(each, known)) for each in column.keys) / len(
            column.keys
        )
    return share


def _name_columns(columns: Columns, context: Context) -> dict[int, str]:
    """The departments' names, and the numbers or codes by which a chart may know them."""
    labels = [each for each in columns if each.hint not in _DETAILS - {"zone", "location", "area"} and each.filled]
    labels = [each for each in labels if each.is_text or (each.hint in ("", "code", "department") and each.is_whole)]
    distinct = [
        each for each in labels if len(each.keys) >= (0.75 if each.is_text else 1) * len(each.filled) and each.is_full
    ]
    known = [
        each
        for each in distinct
        if _likeness(each, context) > 0.5 and (each.is_text or each.index < 2 or each.keys == context.departments)
    ]
    known.sort(key=lambda each: -len(each.keys & context.departments))
    headed = sorted(hinted(columns, "department"), key=lambda each: not words(each.heading).startswith("dep"))
    texts = [each for each in distinct if each.is_text and each.hint not in ("aside", "part", "people")]
    codes = hinted(columns, "code") or [each for each in distinct if each.index == 0 and each.counts_rows]
    if known and known[0].is_text and max(map(len, known[0].keys)) > 3:
        names = hinted(known, "department") or known
    elif known:  # the charts use codes, and a column of text beside them gives the names
        beside = [each for each in texts if abs(each.index - known[0].index) == 1 and not each.hint]
        names = headed or beside or known
        codes = known
    else:
        names = headed or hinted(texts, "") or texts or codes
    return {each.index: "code" for each in codes[:1]} | {each.index: "department" for each in names[:1]}


def _are_sides(first: Column, second: Column) -> bool:
    units = [unit_named_in(each.heading) for each in (first, second)]
    if units[0] and units[0] == units[1]:
        return True
    if len(second.keys) == 1 < len(second.filled) - 1:  # the same for all, as a limit on the shape is
        return False
    ratios = first.values / np.where(second.values > 0, second.values, np.nan)
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    is_usual = len(ratios) > 0 and np.median(np.abs(np.log(ratios))) <= math.log(_LONGEST_USUAL_ASPECT)
    return bool(is_usual) and not any(units)


def _sizes_by_value(numbers: list[Column]) -> dict[int, str]:
    """Sizes among columns whose headings say nothing that we know."""
    numbers = [each for each in numbers if each.is_full and not (each.values < 0).any()]
    numbers = without_shares([each for each in numbers if each.share(lambda cell: "%" in cell) <= 0.5])
    if areas := [each for each in numbers if says_square_units(each.heading) or each.share(says_square_units) > 0.5]:
        return {areas[-1].index: "area"}
    if sides := product_among(numbers):
        return dict(zip((each.index for each in sides), ("width", "length", "area"), strict=True))
    lengths = [each for each in numbers if unit_named_in(each.heading) or each.share(unit_named_in) > 0.5]
    if len(lengths) > 1:
        return {lengths[0].index: "width", lengths[1].index: "length"}
    if len(numbers) > 1 and _are_sides(*numbers[:2]):
        return {numbers[0].index: "width", numbers[1].index: "length"}
    return {each.index: "area" for each in sorted(numbers[:3], key=lambda each: -np.nanmedian(each.values))[:1]}


def _details(columns: Columns) -> dict[int, str]:
    """The columns whose headings name a detail, and whose values could be that."""
    meanings = {each.index: "size" for each in columns if each.share(two_sides) > 0.5}
    for each in columns:
        could_be = each.hint in _WORDED or not each.is_prose or len(each.filled) < 3
        if each.index not in meanings and each.hint in _DETAILS and could_be:
            meanings[each.index] = each.hint
    lengths = [each for each in columns if meanings.get(each.index) == "length"]
    if ceiling := _ceiling(lengths):
        del meanings[ceiling.index]
        lengths.remove(ceiling)
    if len(lengths) == 2 and "width" not in meanings.values():  # Length and Depth
        meanings[lengths[0].index] = "width"
    areas = [each for each in columns if meanings.get(each.index) == "area"]
    totals = [each for each in areas if is_total(each.heading) or "total" in words(each.heading)]
    if len(areas) > 1 and (totals or any(says_allowance(each.heading) for each in columns)):
        meanings = {k: each for k, each in meanings.items() if each != "area" or k == (totals or areas)[-1].index}
    elif not totals:
        meanings |= {each.index: "allowance" for each in hinted(columns, "allowance") if each.is_numeric}
    if not {"width", "size"} & set(meanings.values()):  # with no sides to keep, Fixed means that it stays put
        meanings = {k: "pinned" if each == "fixed" else each for k, each in meanings.items()}
    return meanings


def departments_under_headings(columns: Columns, context: Context) -> Guess | None:
    """Department and Location may hold the same names, and are still no pair."""
    is_announced = len(hinted(columns, "department")) == 1 and hinted(
        columns, "area", "width", "move_cost", "pin_location"
    )
    is_flows = hinted(columns, "part", "order", "route", "step", "from", "to", "pair", "flow")
    return department_list(columns, context) if is_announced and not is_flows else None


def department_list(columns: Columns, context: Context) -> Guess | None:
    names = _name_columns(columns, context)
    rest = [each for each in columns if each.index not in names]
    meanings = _details(rest)
    name = next((each for each in columns if names.get(each.index) == "department"), None)
    rows, is_wanted = len(columns[0].cells), context.wanted in ("areas", "site")
    is_known = any(_likeness(each, context) > 0.5 for each in columns if each.index in names)
    is_worded = any(len(each.heading) > 1 for each in rest if each.index in meanings) or {"width", "length"} <= {
        *meanings.values()
    }
    if hinted(rest, "part") and not is_wanted:
        return None
    assumed = False
    given = set(meanings.values())
    if not ({"area", "size", "fixed_width"} & given or {"width", "length"} <= given) and (is_wanted or is_known):
        numbers = [each for each in hinted(rest, "", "value", "width", "length", "distance") if each.is_numeric]
        sizes = _sizes_by_value(
            [
                each
                for each in numbers
                if not (each.counts_rows and (rows > 5 or (each.values[0] == 1 and len(numbers) > 1)))
            ]
        )
        assumed = not meanings and not any(says_square_units(each.heading) for each in numbers)
        meanings |= sizes
        if assumed and not is_wanted and not any(columns[k].share_in(context.departments) > 0.5 for k in names):
            return None
    is_one_size = rows == 1 and not is_known and bool(context.departments) and not is_wanted
    if is_one_size or context.wanted == "site":
        sides = meanings if len(meanings) > 1 else _sizes_by_value([each for each in rest if each.is_numeric])
        sides = {k: each for k, each in sides.items() if each in ("width", "length")}
        return Guess("site", sides) if len(sides) == 2 else None
    if not name:
        in_order = is_wanted or (is_worded and rows == len(context.departments))
        return Guess("areas", meanings) if in_order and {"area", "width", "size"} & {*meanings.values()} else None
    gives_names = is_known and name.hint == "department" and (len(names) == 2 or len(columns) == 1)
    is_headed = is_worded or (name.hint == "department" and bool(meanings))
    if not (is_wanted or (is_known and meanings) or is_headed or gives_names or (name.hint and len(columns) == 1)):
        return None
    return Guess("areas", meanings | names, assumed and not is_wanted)
