"""Today's places from coordinates, with sides that another column, another list or the open problem gives."""

import math
from collections.abc import Mapping

from mofl.files.assemble.contents import Contents
from mofl.files.cells.vocabulary import point_named_in
from mofl.files.parse.department_lists import DepartmentList
from mofl.model.checks import InputError, listed
from mofl.model.floors import Floor, Site
from mofl.model.geometry import Place

Pairs = Mapping[str, tuple[float, ...]]
_POINTS = {"corner": "top left corner", "centre": "centre"}


def _known_sides(read: Contents) -> Pairs:
    """Those of today's rectangle, of a fixed size, or best of all those in the lists."""
    old = read.old if read.old and isinstance(read.old.floor, Site) else None
    places = read.old_values(old.today if old else None)
    spaces = read.old_values(read.old.spaces if read.old else None)
    sides: dict[str, tuple[float, ...]] = {name: old.floor.rectangle(places[name])[2:] for name in places if old}
    sides |= {name: space.fixed for name, space in spaces.items() if space.fixed and name not in sides}
    return sides | read.listed_values("sides")


def _squares(read: Contents) -> Pairs:
    """The sides of a square of each department's area."""
    areas = {name: space.area for name, space in read.old_values(read.old.spaces if read.old else None).items()}
    for listing in read.lists:
        areas |= {name: fields["area"] for name, fields in read.by_name(listing.sizes).items() if "area" in fields}
    return {name: (math.sqrt(area),) * 2 for name, area in areas.items() if area > 0}


def _rectangles(points: Pairs, sides: Pairs, point: str, site: Site, taken: Mapping[str, Place]) -> dict[str, Place]:
    """Raises InputError unless they lie on the site, clear of each other and of the places `taken`."""
    share = 0.5 if point == "centre" else 0.0
    places: dict[str, Place] = {}
    for name, (x, y) in points.items():
        width, length = sides[name]
        places[name] = site.checked_place((x - share * width, y - share * length, width, length), name)
    together = {**taken, **places}
    site.check_no_overlap(list(together), list(together.values()), "today's layout")
    return places


def _assumption(point: str, is_named: bool, squared: list[str]) -> str:
    said = f"the coordinates were taken for each department's {_POINTS[point]} today, with x across and y down."
    if squared:
        said += f" With no sides given, {listed(squared, 4)} stood as squares."
    if not is_named and point == "corner":
        said += ' If they are centres, head them "Centre x" and "Centre y".'
    return said


def _placed(read: Contents, listing: DepartmentList, site: Site, taken: Mapping[str, Place]) -> dict[str, Place]:
    """Unless a heading says which point is given, it is the corner, or the centre where only that fits."""
    records, points, sides = listing.records, read.by_name(listing.points), _known_sides(read)
    where, named = records.sheet.where(), point_named_in(records.headings[records.all_columns("x")[0]])
    shapeless = [name for name in points if name not in sides]
    if named == "centre":  # distances run between centres, so they are right whatever the shape
        sides = {**_squares(read), **sides}
    if lacking := [name for name in points if name not in sides]:
        read.notes.append(
            f"{where}: the coordinates were not used as today's places, as there is no width and length for "
            f'{listed(lacking, 4)}. Give those or, for centres, head the coordinates "Centre x" and "Centre y".'
        )
        return {}
    faults = []
    for point in [named] if named else _POINTS:
        try:
            places = _rectangles(points, sides, point, site, taken)
        except InputError as error:
            faults.append(f"Read as the {_POINTS[point]}: {error}")
        else:
            read.notes.append(f"{where}: {_assumption(point, bool(named), shapeless)}")
            return places
    read.notes.append(" ".join([f"{where}: the coordinates were not used as today's places.", *faults]))
    return {}


def places_at_points(read: Contents, floor: Floor, taken: Mapping[str, Place]) -> dict[str, Place]:
    """Coordinates that give no sound layout are left out with a note, since the problem does not need them."""
    places: dict[str, Place] = {}
    for listing in read.lists:
        if listing.points and isinstance(floor, Site):
            places |= _placed(read, listing, floor, {**taken, **places})
        elif listing.points:
            read.notes.append(f"{listing.records.sheet.where()}: coordinates count only on a site, and were not used.")
    return places
