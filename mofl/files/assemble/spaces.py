"""Each department's size and limits, from the lists and the open problem."""

import math
from typing import Any

from mofl.files.assemble.contents import Contents
from mofl.files.assemble.inputs import MissingTableError
from mofl.files.assemble.options import Options
from mofl.files.assemble.shapes import as_machines, leaves_shapes_open
from mofl.files.cells.name_matching import UnmatchedNameError, key, near_miss
from mofl.files.cells.vocabulary import column_meaning, says_square_units
from mofl.files.parse.buildings import refused_at
from mofl.files.parse.department_lists import DepartmentList
from mofl.files.raw.sheets import refusal
from mofl.files.tables import SIZE_COLUMNS
from mofl.model.checks import InputError, listed
from mofl.model.floors import Floor, Site
from mofl.model.space import Space

Sizes = dict[str, dict[str, Any]]
"""The fields of a Space that the lists give, by department."""
_ROUNDING = 0.02
"""How far a typed area may be from the product of its sides."""


def _has_headed_sizes(listing: DepartmentList) -> bool:
    """Whether a heading says that the list's sizes are sizes. Unexplained numbers could as well be coordinates."""
    records = listing.records
    headings = [records.headings[k] for k in records.all_columns(*SIZE_COLUMNS, "length")]
    return any(column_meaning(heading) or says_square_units(heading) for heading in headings)


def _disputed(earlier: Sizes, later: Sizes) -> list[str]:
    """The departments to which both give an area, and not the same."""
    both = [name for name in later if "area" in later[name] and "area" in earlier.get(name, {})]
    return [name for name in both if not math.isclose(earlier[name]["area"], later[name]["area"], rel_tol=_ROUNDING)]


def _listed_sizes(read: Contents) -> Sizes:
    """A later list corrects an earlier one, if its headings say that it holds sizes."""
    sizes: Sizes = {}
    for listing in sorted(read.lists, key=lambda listing: not _has_headed_sizes(listing)):
        own, where = read.by_name(listing.sizes), listing.records.where
        if disputed := _disputed(sizes, own):
            if not _has_headed_sizes(listing):
                raise where.error(
                    f"another list gives other sizes for {listed(disputed, 4)}, and no heading says what these numbers "
                    "are. Head them X and Y if they are coordinates, or Area or Width and Length if they are sizes."
                )
            read.notes.append(f"{where}: the sizes of {listed(disputed)} replace those of an earlier list.")
        sizes |= {name: sizes.get(name, {}) | fields for name, fields in own.items()}
    return sizes


def _leave_out_foreign_zones(read: Contents, sizes: Sizes, floor: Floor) -> None:
    """Zones of which the building has none are the list's own grouping. Among real ones, a wrong name is refused."""
    named = list(dict.fromkeys(fields["zone"] for fields in sizes.values() if fields.get("zone")))
    real = floor.zone_names if isinstance(floor, Site) else []
    if not named or any(key(zone) in map(key, real) or near_miss(zone, real) for zone in named):
        return
    for fields in sizes.values():
        if fields.get("zone"):
            del fields["zone"]
    read.notes.append(
        f"The departments' zones were left out, as the building has no zone called {listed(named, 4)}. "
        "To hold departments to zones, give the building zones of those names."
    )


def _updated_space(old: Space | None, given: dict[str, Any]) -> Space:
    """A machine of fixed size stays one when new sides are given, or an area that is still its own."""
    given = dict(given)
    sides = given.pop("sides", None)
    if old and old.fixed and "fixed" not in given and "area" in given:
        is_same = abs(given["area"] - old.area) <= 1e-6 * old.area
        given["fixed"] = sides or (old.fixed if is_same else None)
    return old.replace(**given) if old else Space(**given)


def _updated_spaces(read: Contents, old: dict[str, Space], sizes: Sizes, is_site: bool) -> dict[str, Space]:
    spaces, wheres = dict(old), read.listed_values("places")
    for name, given in sizes.items():
        if name in old or "area" in given:
            with refused_at(wheres[name]):
                spaces[name] = _updated_space(old.get(name), given)
        elif is_site and given:
            raise refusal(wheres[name], "has limits on its shape or place, but no area. Give its area.")
    if freed := [name for name, space in old.items() if space.fixed and not spaces[name].fixed]:
        read.notes.append(f"With a new size, {listed(freed)} no longer keeps a fixed width and length.")
    return spaces


def _lack_of_areas(read: Contents, missing: list[str], newly_sized: set[str]) -> InputError:
    where = read.lists[0].records.sheet.where() if read.lists else "The problem"
    message = f"{where} has no area for {listed(missing)}. A site needs one for every department."
    charted = {at for reading in read.readings for at in reading.positions}
    if others := [name for at, name in enumerate(read.departments.names) if name in newly_sized and at not in charted]:
        remedy = f'To match two: --match "{others[0]}={missing[0]}"'
        return UnmatchedNameError(f"{message} It has {listed(others)}, which no chart names. {remedy}")
    return MissingTableError(message)


def _note_lost_shapes(read: Contents, spaces: dict[str, Space], sizes: Sizes, options: Options) -> None:
    for source, listing in zip(read.of("areas"), read.lists, strict=True):
        table = source.table
        free = [name for name in read.by_name(listing.sides) if not spaces[name].fixed and "fixed" not in sizes[name]]
        if not free:
            continue
        loss = f"Only the area was kept of {listed(free)}, so their shape may change."
        if leaves_shapes_open(table) and options.quote:
            argument = f"--areas {options.quote(as_machines(table).pointing)}"
            read.notes.append(f"{loss} If they are machines that keep their width and length, give: {argument}")
        elif leaves_shapes_open(table):
            read.notes.append(loss)
        elif "fixed" in table.columns and "x" not in table.columns:
            heading = source.records.heading(table.columns.index("fixed"))
            read.notes.append(f'{loss} For a machine that keeps its width and length, put yes under "{heading}".')


def _note_unused_areas(read: Contents, sizes: Sizes) -> None:
    """A fixed size has the area of its sides, whatever area stands beside them."""
    fixed = {name: fields for name, fields in sizes.items() if fields.get("fixed") and "sides" not in fields}
    if other := [
        name
        for name, fields in fixed.items()
        if not math.isclose(fields["area"], math.prod(fields["fixed"]), rel_tol=_ROUNDING)
    ]:
        read.notes.append(f"The area given for {listed(other)} is not width × length. The fixed sides were used.")


def department_spaces(read: Contents, floor: Floor, options: Options) -> list[Space] | None:
    """None unless every department has an area."""
    names, is_site = read.departments.names, isinstance(floor, Site)
    old, sizes = read.old_values(read.old.spaces if read.old else None), _listed_sizes(read)
    _leave_out_foreign_zones(read, sizes, floor)
    spaces = _updated_spaces(read, old, sizes, is_site)
    missing = [name for name in names if name not in spaces]
    if is_site and missing:
        raise _lack_of_areas(read, missing, sizes.keys() - old.keys())
    if is_site:
        _note_lost_shapes(read, spaces, sizes, options)
        _note_unused_areas(read, sizes)
    elif spaces and missing:
        read.notes.append(f"The areas were left out, as there is none for {listed(missing)}.")
    elif any(sizes.values()):
        read.notes.append("The areas count only on a site. Give the site's width and height to use them.")
    return None if missing else [spaces[name] for name in names]
