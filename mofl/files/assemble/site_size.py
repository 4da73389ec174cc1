"""A site to start from, for areas that come without one."""

import math
from collections.abc import Sequence

from mofl.files.assemble.inputs import Input
from mofl.files.cells.name_matching import Naming, key
from mofl.files.parse.buildings import read_regions, read_site
from mofl.files.parse.department_lists import DepartmentList, read_departments
from mofl.model.floors import Region

_SPARE_FLOOR = 1.1
_SPARE_FLOOR_FOR_MACHINES = 1.5
"""Fixed sides pack less tightly than areas."""
_ROUNDING = 1e-3


def _extent(lists: Sequence[DepartmentList], regions: Sequence[Region]) -> tuple[float, float]:
    """How far today's layout and the building reach. A point may be a corner, so its sides count in full."""
    places = [place for listing in lists for place in listing.today.values()]
    boxes: list[tuple[float, ...]] = [place for place in places if isinstance(place, tuple) and len(place) == 4]
    sides = {key(name): own for listing in lists for name, own in listing.sides.items()}
    boxes += [(*point, *sides.get(key(name), (0, 0))) for listing in lists for name, point in listing.points.items()]
    boxes += [region.rectangle for region in regions]
    width, height = (max((box[axis] + box[axis + 2] for box in boxes), default=0.0) for axis in (0, 1))
    return width, height


def _side_with_room(area: float, lists: Sequence[DepartmentList]) -> float:
    """The side of a square with some spare floor that holds the longest machine, rounded up to two digits."""
    machines = [size["fixed"] for listing in lists for size in listing.sizes.values() if size.get("fixed")]
    spare = _SPARE_FLOOR_FOR_MACHINES if machines else _SPARE_FLOOR
    side = max([math.sqrt(area * spare), *map(max, machines)])
    step = 10.0 ** (math.floor(math.log10(side)) - 1)
    return round(math.ceil(side / step) * step, 12)


def _regions(inputs: Sequence[Input]) -> list[Region]:
    buildings = (source for source in inputs if source.role == "building")
    return [region for source in buildings for _, region in read_regions(source.records, source.numbers(), None, [])]


def suggested_site(inputs: Sequence[Input], naming: Naming) -> tuple[float, float] | None:
    """The size that a table gives, or the extent of today's layout and the building, or else a square with room."""
    lists = [read_departments(source.records, source.numbers(), naming) for source in inputs if source.role == "areas"]
    if (area := sum(listing.area for listing in lists)) <= 0:
        return None
    for source in inputs:
        if source.role == "site" and math.prod(size := read_site(source.records, source.numbers())) >= area:
            return size
    regions = _regions(inputs)
    area += sum(region.width * region.height for region in regions if region.kind != "zone")
    width, height = _extent(lists, regions)
    if width * height >= area * (1 - _ROUNDING):
        return width, height
    side = _side_with_room(area, lists)
    return max(side, width), max(side, height)
