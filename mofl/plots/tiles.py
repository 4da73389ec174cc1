"""A floor as tiles to click or drag."""

from collections.abc import Mapping, Sequence
from typing import Any

from mofl.model.floors import Grid
from mofl.model.geometry import Layout, Place
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.plots import colours
from mofl.plots.labels import fitted, plan_scale


def tile_places(problem: Problem, layout: Layout) -> Sequence[Place]:
    """The place behind each tile's `id`."""
    floor = problem.floor
    return layout if isinstance(floor, Site) else floor.cells if isinstance(floor, Grid) else floor.places


def tiles(
    problem: Problem,
    layout: Layout,
    tags: Mapping[int, str],
    levels: Sequence[float] | None = None,
    room: tuple[int, int] = (760, 400),
) -> dict[str, Any]:
    """`layout` may leave departments out. `tags` gives some a word in the corner, and `levels` colours."""
    floor, places = problem.floor, tile_places(problem, layout)
    boxes = floor.rectangles(places)
    scale = plan_scale(floor.size, boxes, *room)
    holders = {place: i for i, place in enumerate(layout)}
    closed = {}
    if isinstance(floor, Grid):
        closed = dict.fromkeys(floor.blocked, "blocked") | dict.fromkeys(floor.aisles, "aisle")
    drawn = []
    for number, (place, box) in enumerate(zip(places, boxes.tolist(), strict=True)):
        kind, where = closed.get(place, "free"), floor.describe(place)
        tile = {"id": number, "box": box, "kind": kind, "title": f"{kind.capitalize()}, {where}", "font": 12}
        if (i := holders.get(place)) is not None:
            name, tag = problem.departments[i], tags.get(i, "")
            label = fitted(name, box[2] * scale, box[3] * scale)
            tile |= {
                "kind": "department moved" if tag in ("moved", "placed") else "department",
                "title": ", ".join(filter(None, [name, where, tag])),
                "text": "\n".join(label.lines),
                "font": label.size,
                "turned": not label.upright,
                "tag": tag if min(box[2:]) * scale > 44 else tag[:1],
                "colour": colours.heat(levels[i] if levels else 0.6 if tag else 0.2),
            }
        drawn.append(tile)
    return {"size": floor.size, "width": round(floor.size[0] * scale), "tiles": drawn}
