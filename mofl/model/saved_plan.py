"""What a DXF that mofl wrote holds beside its lines, so that the plan can be taken back whole. It holds no flows."""

from dataclasses import dataclass

from mofl.model.geometry import Point, Rectangle
from mofl.model.rules import Rule
from mofl.model.space import Space
from mofl.model.values import Value

ROUNDING = 1e-5
"""Lengths that differ by less than this share of the site's longer side were not edited in CAD."""
_OPPOSITE_WALLS = {"left": "right", "right": "left"}, {"top": "bottom", "bottom": "top"}


def _point(x: float, y: float) -> Point:
    """Without the noise of a subtraction, and never off the site's top or left."""
    return max(round(x, 9), 0.0), max(round(y, 9), 0.0)


@dataclass(frozen=True, eq=False)
class SavedDepartment(Value):
    """`rectangle` is where mofl drew it. The drawing differs if it was edited in CAD since."""

    name: str
    rectangle: Rectangle
    space: Space
    pin: Rectangle | None = None

    def mirrored(self, axis: int, site_length: float) -> "SavedDepartment":
        """With left and right exchanged if `axis` is 0, and top and bottom if it is 1."""

        def point(x: float, y: float) -> Point:
            return _point(x, site_length - y) if axis else _point(site_length - x, y)

        def rectangle(x: float, y: float, width: float, height: float) -> Rectangle:
            return *(point(x, y + height) if axis else point(x + width, y)), width, height

        anchor, door = self.space.anchor, self.space.door
        if isinstance(anchor, str):
            anchor = "-".join(_OPPOSITE_WALLS[axis].get(wall, wall) for wall in anchor.split("-"))
        elif anchor:
            anchor = point(*anchor)
        space = self.space.replace(anchor=anchor, door=door and point(*door))
        return self.replace(rectangle=rectangle(*self.rectangle), space=space, pin=self.pin and rectangle(*self.pin))

    def moved(self, dx: float, dy: float, factor: float) -> "SavedDepartment":
        """On a site that was scaled by `factor`, and then grew by `dx` on the left and `dy` at the top.

        The rectangle keeps its size, by which a change of size in CAD is known, and the door its place on it.
        """
        if (dx, dy, factor) == (0, 0, 1):
            return self

        def rectangle(x: float, y: float, width: float, height: float) -> Rectangle:
            return *_point(factor * x + dx, factor * y + dy), width, height

        anchor, door, now = self.space.anchor, self.space.door, rectangle(*self.rectangle)
        if isinstance(anchor, tuple):
            anchor = _point(factor * anchor[0] + dx, factor * anchor[1] + dy)
        if door:
            door = _point(door[0] - self.rectangle[0] + now[0], door[1] - self.rectangle[1] + now[1])
        space = self.space.replace(anchor=anchor, door=door)
        return self.replace(rectangle=now, space=space, pin=self.pin and rectangle(*self.pin))


@dataclass(frozen=True, eq=False)
class SavedPlan(Value):
    metric: str
    departments: tuple[SavedDepartment, ...]
    rules: tuple[Rule, ...] = ()
    module: float | None = None
