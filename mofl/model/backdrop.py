"""A backdrop: the user's own floor plan, and where it lies under ours."""

import math
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mofl.model.checks import Array, InputError, checked_number, checked_size, clean_text
from mofl.model.geometry import Point
from mofl.model.saved_plan import SavedPlan
from mofl.model.values import Value

_USUAL_SPREADS, _MOST_SPREADS = 50, 2_000
"""A plan's size, in median distances of its points from their middle. Much detail in one corner makes that larger."""


def size_for_rounding(points: Array, size: float) -> float:
    """The length by which a drawing's coordinates are rounded: its size, unless a few far points make most of that."""
    spread = float(np.median(np.abs(points - np.median(points, axis=0)).max(axis=1))) if len(points) else 0
    return _USUAL_SPREADS * spread if 1e-12 * size < spread < size / _MOST_SPREADS else size


class Label(NamedTuple):
    """A line of text, by its centre. `height` is that of its capitals, and `angle` runs clockwise in degrees."""

    text: str
    x: float
    y: float
    height: float
    angle: float


@dataclass(frozen=True, eq=False)
class Layer(Value):
    """One layer of a CAD drawing. `points` holds its polylines end to end, and `lengths` how many each has.

    A closed polyline repeats its first point. `names` gives some of them, by position, the name that mofl saved.
    """

    name: str
    points: Array = field(repr=False)
    lengths: Array = field(repr=False)
    labels: tuple[Label, ...] = ()
    names: tuple[tuple[int, str], ...] = ()

    def __post_init__(self) -> None:
        points, lengths = np.array(self.points, float).reshape(-1, 2) + 0.0, np.array(self.lengths, np.int64)
        if lengths.min(initial=2) < 2 or lengths.max(initial=0) > len(points) or lengths.sum() != len(points):
            raise InputError(f'The lines of the layer "{self.name}" are damaged. Add the drawing again.')
        for each in (points, lengths):
            each.setflags(write=False)
        self._set(points=points, lengths=lengths)

    def split(self, points: Array) -> list[Array]:
        """`points`, one for each of the layer's own, as polylines."""
        return np.split(points, self.lengths.cumsum()[:-1]) if len(points) else []


@dataclass(frozen=True, eq=False)
class SourceDrawing(Value):
    """What a file held: layers of lines, or a PNG or JPEG image. Coordinates run right and down from its corner.

    `cad_origin` is that corner in a DXF's own coordinates, and `cad_units` the unit that the DXF claims ($INSUNITS).
    The size is that of what CAD shows: a stray line, or a layer that is off, may lie outside it.

    In a DXF that mofl wrote, `site` is the width, height and unit of the site as it now stands, `top_wall` the left
    and the right end of that wall, and `plan` what else mofl saved there.
    """

    width: float
    height: float
    _: KW_ONLY
    layers: tuple[Layer, ...] = ()
    image: bytes = field(default=b"", repr=False)
    cad_origin: Point | None = None
    cad_units: int = 0
    site: tuple[float, float, str] | None = None
    top_wall: tuple[Point, Point] | None = None
    plan: SavedPlan | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        self._set(
            width=checked_size(self.width, "The drawing's width"),
            height=checked_size(self.height, "The drawing's height"),
        )

    @property
    def is_cad(self) -> bool:
        return self.cad_origin is not None

    @property
    def is_missing(self) -> bool:
        """Whether only its size is known, because a link or a draft had no room for the rest."""
        return not (self.layers or self.image)

    @cached_property
    def rounding_size(self) -> float:
        points = np.vstack([np.empty((0, 2)), *(layer.points for layer in self.layers)])
        return size_for_rounding(points, max(self.width, self.height))

    @cached_property
    def without_content(self) -> "SourceDrawing":
        return self.replace(layers=(), image=b"", plan=None)


@dataclass(frozen=True, eq=False)
class Backdrop(Value):
    """A drawing under the plan. It is scaled, turned clockwise by `angle` degrees, and its corner put at (x, y).

    `scale` is in the floor's units for each of the drawing's. `crop` is the polygon that shows, in the drawing's
    coordinates, so that it moves with the drawing. `to_scale` is false while the scale is only a fit to the site.
    """

    name: str
    drawing: SourceDrawing
    _: KW_ONLY
    scale: float = 1.0
    angle: float = 0.0
    x: float = 0.0
    y: float = 0.0
    crop: tuple[Point, ...] = ()
    opacity: float = 0.6
    hidden_layers: tuple[str, ...] = ()
    to_scale: bool = False

    def __post_init__(self) -> None:
        if len(self.crop) not in (0, 4):
            raise InputError(f"The backdrop's crop has {len(self.crop)} corners. Give four, or none.")
        self._set(
            name=clean_text(str(self.name))[:200],
            scale=checked_size(self.scale, "The backdrop's scale"),
            angle=checked_number(self.angle, "The backdrop's angle") % 360,
            x=checked_number(self.x, "The backdrop's x"),
            y=checked_number(self.y, "The backdrop's y"),
            crop=tuple((checked_number(x, "A crop's x"), checked_number(y, "A crop's y")) for x, y in self.crop),
            opacity=min(checked_number(self.opacity, "The backdrop's opacity", 0), 1.0),
            hidden_layers=tuple(sorted(set(map(str, self.hidden_layers)))),
            to_scale=bool(self.to_scale),
        )

    @property
    def _matrix(self) -> Array:
        cos, sin = (round(f(math.radians(self.angle)), 15) for f in (math.cos, math.sin))
        return self.scale * np.array([[cos, sin], [-sin, cos]])

    def to_floor(self, points: ArrayLike) -> Array:
        """Points of the drawing, in the floor's coordinates."""
        return np.asarray(points, float) @ self._matrix + (self.x, self.y)

    def to_drawing(self, points: ArrayLike) -> Array:
        return (np.asarray(points, float) - (self.x, self.y)) @ self._matrix.T / self.scale**2

    def to_cad(self, points: ArrayLike) -> Array:
        """Points of the floor, in the coordinates of the original DXF, where y runs upwards."""
        return self.to_drawing(points) * (1, -1) + (self.drawing.cad_origin or (0, 0))

    @property
    def visible_layers(self) -> list[Layer]:
        return [each for each in self.drawing.layers if each.name not in self.hidden_layers]

    @property
    def outline(self) -> Array:
        """The corners of what shows, in the drawing's coordinates."""
        width, height = self.drawing.width, self.drawing.height
        return np.array(self.crop or [(0, 0), (width, 0), (width, height), (0, height)], float)

    def fitted(self, width: float, height: float) -> "Backdrop":
        """As large as fits a floor of this size, and centred on it."""
        corners = self.replace(scale=1.0, x=0.0, y=0.0).to_floor(self.outline)
        low, size = corners.min(axis=0), np.maximum(np.ptp(corners, axis=0), 1e-9)
        scale = float(min((width, height) / size))
        x, y = (((width, height) - scale * size) / 2 - scale * low).tolist()
        return self.replace(scale=scale, x=x, y=y, to_scale=False)

    def with_drawing(self, drawing: SourceDrawing, name: str = "") -> "Backdrop | None":
        """This placement for `drawing`, from the file `name`, if it is the drawing that was left out."""
        if drawing.without_content == self.drawing:
            return self.replace(drawing=drawing)
        before, now = self.drawing.cad_origin, drawing.cad_origin
        if not (self.drawing.is_missing and name == self.name and before and now):
            return None
        # The same DXF has another extent after an edit, or in another version of mofl. Its coordinates still hold.
        corner = np.subtract(now, before) * (1, -1)
        overlaps = (corner < (self.drawing.width, self.drawing.height)) & (-corner < (drawing.width, drawing.height))
        if not overlaps.all():
            return None
        x, y = self.to_floor(corner).tolist()
        return self.replace(drawing=drawing, x=x, y=y, crop=tuple(tuple(point - corner) for point in self.crop))
