"""Taking the closed rectangles of a CAD drawing as departments, blocked floor, aisles or zones."""

import math
import re
from typing import NamedTuple

import numpy as np

from mofl.model.backdrop import Backdrop, Layer
from mofl.model.checks import MAX_DEPARTMENTS, MAX_NAME_LENGTH, Array, InputError, clean_text, name_key
from mofl.model.edits.charts import unused_names
from mofl.model.geometry import Rectangle
from mofl.model.sketch import DEPARTMENT, Item, Sketch

_LEAST_FILL = 0.97
"""A closed line is a rectangle if it fills this share of its bounding box, which allows a slant of about 1°."""
_SIGNIFICANT_DIGITS = 7
_WORD = re.compile(r"^[^\W\d]|[^\W\d]{3}")


class Traced(NamedTuple):
    """`others` counts the closed shapes that are no upright rectangles."""

    rectangles: list[tuple[str, Rectangle]]
    others: int


def _layer(backdrop: Backdrop, name: str) -> Layer | None:
    """CAD ignores case, but a project file of version 1.1 may hold two layers that differ in nothing else."""
    matches = [layer for layer in backdrop.drawing.layers if layer.name.lower() == name.lower()]
    return min(matches, key=lambda layer: layer.name != name, default=None)


def _top_wall(backdrop: Backdrop) -> Array | None:
    """The left and the right end of the site's top wall. A project file of version 1.1 has only the outline."""
    if backdrop.drawing.top_wall:
        return np.array(backdrop.drawing.top_wall)
    outline = _layer(backdrop, "SITE")
    return outline.points[[3, 2]] if outline and len(outline.points) == 5 else None


def aligned_to_own_site(backdrop: Backdrop) -> Backdrop | None:
    """A DXF that mofl wrote, at its true scale and with its site's corner at the origin. None for any other."""
    wall, site = _top_wall(backdrop), backdrop.drawing.site
    if site is None or wall is None:
        return None
    top_left, top_right = wall
    dx, dy = top_right - top_left
    if min(length := math.hypot(dx, dy), site[0]) < 1e-9:
        return None
    scale, angle = float(f"{site[0] / length:.9g}"), round(-math.degrees(math.atan2(dy, dx)), 7)
    turned = backdrop.replace(scale=scale, angle=angle, x=0.0, y=0.0, to_scale=True)
    x, y = (-turned.to_floor(top_left)).tolist()
    return turned.replace(x=x, y=y)


def _area(polygon: Array) -> float:
    x, y = (polygon - polygon[0]).T
    return abs(float(x[:-1] @ y[1:] - x[1:] @ y[:-1])) / 2


def _inside(points: Array, rectangle: Array | Rectangle) -> Array:
    low = np.asarray(rectangle[:2])
    return ((points >= low) & (points <= low + rectangle[2:])).all(axis=-1)


def _names_inside(backdrop: Backdrop, layer: Layer, rectangles: list[Rectangle]) -> list[str]:
    """For each rectangle, the text in it: words before a figure such as "60 m2", then text on its own layer, then
    the largest, then the topmost."""
    layers = [layer, *(each for each in backdrop.visible_layers if each is not layer)]
    labels = [(label, each is not layer) for each in layers for label in each.labels]
    labels.sort(key=lambda entry: (not _WORD.search(entry[0].text), entry[1], -entry[0].height, entry[0].y))
    ranked = [label for label, _ in labels]
    centres = backdrop.to_floor(np.reshape([(label.x, label.y) for label in ranked], (-1, 2)))
    hits = (np.flatnonzero(_inside(centres, each)) for each in rectangles)
    return [clean_text(ranked[hit[0]].text)[:MAX_NAME_LENGTH] if len(hit) else "" for hit in hits]


def rectangles_on(backdrop: Backdrop, layer_name: str) -> Traced:
    """The layer's closed rectangles within the crop, in the floor's coordinates, each with its name or none."""
    if (layer := _layer(backdrop, layer_name)) is None:
        return Traced([], 0)
    shown = backdrop.to_floor(backdrop.outline)
    crop = np.concatenate([shown.min(axis=0), np.ptp(shown, axis=0)])
    decimals = _SIGNIFICANT_DIGITS - math.ceil(math.log10(backdrop.drawing.rounding_size * backdrop.scale))
    saved, found, others = dict(layer.names), dict[Rectangle, str | None](), 0
    for position, line in enumerate(layer.split(backdrop.to_floor(layer.points).round(decimals))):
        if len(line) < 4 or (line[0] != line[-1]).any():
            continue
        low, size = line.min(axis=0), np.ptp(line, axis=0).round(decimals)
        is_shown = not backdrop.crop or _inside(low + size / 2, crop)
        if size.min() > 0 and is_shown:
            if _area(line) >= _LEAST_FILL * size.prod():
                x, y, width, height = (np.concatenate([low, size]) + 0.0).tolist()
                found.setdefault((x, y, width, height), saved.get(position))
            else:
                others += 1
    if len(found) > MAX_DEPARTMENTS:
        raise InputError(
            f'The layer "{layer_name}" has {len(found):,} rectangles, and the limit is {MAX_DEPARTMENTS}. '
            "Crop the drawing, or choose another layer."
        )
    inside = _names_inside(backdrop, layer, list(found))
    return Traced(
        [(text if name is None else name, each) for (each, name), text in zip(found.items(), inside, strict=True)],
        others,
    )


def _with_department(items: list[Item], name: str, rectangle: Rectangle, traced: set[str]) -> None:
    """Places the department of that name, or adds one. `traced` holds the keys of the names used so far."""
    if not name or name_key(name) in traced:
        taken = [each.name for each in items]
        name = unused_names(name[: MAX_NAME_LENGTH - 5] or "Department", taken, start=2 if name else 1)[0]
    traced.add(name_key(name))
    for position, item in enumerate(items):
        if item.is_department and name_key(item.name) == name_key(name):
            items[position] = item.replace(rectangle=rectangle)
            return
    items.append(Item(DEPARTMENT, name, rectangle, area=rectangle[2] * rectangle[3]))


def with_rectangles(sketch: Sketch, rectangles: list[tuple[str, Rectangle]], kind: str) -> Sketch:
    """A department that the sketch already has by that name moves to its rectangle. Nothing is added twice."""
    items, traced = list(sketch.items), set[str]()
    present = {each.rectangle for each in items if each.kind == kind}
    for name, rectangle in rectangles:
        if rectangle in present:
            traced.add(name_key(name))
        elif kind == DEPARTMENT:
            _with_department(items, name, rectangle, traced)
        else:
            if kind == "zone" and not name:
                name = unused_names("Zone", [each.name for each in items])[0]
            items.append(Item(kind, name, rectangle))
    return sketch.replace(items=tuple(items))
