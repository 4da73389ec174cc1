"""A site to start from, for areas that come without one."""

import math
from collections.abc import Sequence

from mofl.files.assemble.inputs import Input
from mofl.files.cells.name_matching import Naming
from mofl.files.parse.buildings import read_regions, read_site
from mofl.files.parse.department_lists import read_departments

_SPARE_FLOOR = 1.1
_ROUNDING = 1e-3


def suggested_site(inputs: Sequence[Input], naming: Naming) -> tuple[float, float] | None:
    """The size that a table gives, or the extent of today's layout and the building, or else a square with room."""
    lists = [read_departments(each.records, each.numbers(), naming) for each in inputs if each.role == "areas"]
    if (area := sum(each.area for each in lists)) <= 0:
        return None
    for size in (read_site(each.records, each.numbers()) for each in inputs if each.role == "site"):
        if math.prod(size) >= area:
            return size
    buildings = (read_regions(each.records, each.numbers(), None, []) for each in inputs if each.role == "building")
    regions = [region for building in buildings for _, region in building]
    area += sum(each.width * each.height for each in regions if each.kind != "zone")
    boxes = [at for each in lists for at in each.today.values() if isinstance(at, tuple) and len(at) == 4]
    boxes += [each.rectangle for each in regions]
    width, height = (max((box[axis] + box[axis + 2] for box in boxes), default=0.0) for axis in (0, 1))
    if width * height >= area * (1 - _ROUNDING):
        return width, height
    side = math.sqrt(area * _SPARE_FLOOR)
    step = 10.0 ** (math.floor(math.log10(side)) - 1)
    side = round(math.ceil(side / step) * step, 12)
    return max(side, width), max(side, height)
