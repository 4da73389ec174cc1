"""Whether a list's widths and lengths are those of machines, which keep them, or of rooms, which keep their area."""

from dataclasses import replace

from mofl.files.tables import Table

_FIXED = {"width": "fixed_width", "length": "fixed_length", "size": "fixed_sides"}


def leaves_shapes_open(table: Table) -> bool:
    """Whether a list gives sides and does not say if they are kept.

    Beside an area and coordinates, sides are just today's rectangle.
    """
    columns = set(table.columns)
    has_sides = "size" in columns or {"width", "length"} <= columns
    says_which = not columns.isdisjoint(("fixed", *_FIXED.values()))
    return table.role == "areas" and has_sides and not says_which and not {"area", "x"} <= columns


def as_machines(table: Table) -> Table:
    return replace(table, columns=tuple(_FIXED.get(meaning, meaning) for meaning in table.columns))


def as_rooms(table: Table) -> Table:
    free = {fixed: meaning for meaning, fixed in _FIXED.items()}
    return replace(table, columns=tuple(free.get(meaning, meaning) for meaning in table.columns))
