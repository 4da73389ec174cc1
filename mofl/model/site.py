"""A rectangular site, and the space that each department needs on it."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from mofl.model.checks import Array, InputError, checked_choice, checked_number, checked_size, listed
from mofl.model.geometry import UNITS, Measure, Rectangle, apart, centre_distances, shared_extents, touching
from mofl.model.values import Value

DEFAULT_MAX_ASPECT = 4.0
ANCHORS = ("top", "bottom", "left", "right", "top-left", "top-right", "bottom-left", "bottom-right")
# Typed coordinates are rounded, so a plan that a person gives may be off by this share of the site.
_TYPING_TOLERANCE = 1e-3


@dataclass(frozen=True, eq=False)
class Space(Value):
    """A department's area and shape limits. With neither limit given, the aspect ratio is at most 4.

    `anchor` holds it to a wall ("left"), a corner ("top-right") or a point (x, y) that it must cover.
    """

    area: float
    _: KW_ONLY
    max_aspect: float | None = None
    min_side: float | None = None
    anchor: str | tuple[float, float] | None = None

    def __post_init__(self) -> None:
        self._set(area=checked_size(self.area, "The area"))
        if self.max_aspect is not None:
            self._set(max_aspect=checked_number(self.max_aspect, "The maximum aspect ratio", 1))
        if self.min_side is not None:
            self._set(min_side=checked_size(self.min_side, "The minimum side"))
        if isinstance(self.anchor, tuple | list) and len(self.anchor) == 2:
            self._set(anchor=tuple(checked_number(each, "The point to hold to", 0) for each in self.anchor))
        elif self.anchor is not None:
            checked_choice(self.anchor, ANCHORS, "The wall or corner")

    @property
    def shortest_side(self) -> float:
        """Both shape limits as one: no side may be shorter than this."""
        aspect = self.max_aspect or (np.inf if self.min_side else DEFAULT_MAX_ASPECT)
        return max(self.min_side or 0.0, float(np.sqrt(self.area / aspect)))


@dataclass(frozen=True, eq=False)
class Site(Value):
    """An open rectangle for departments of unequal area. Distance is between centres."""

    width: float
    height: float
    _: KW_ONLY
    metric: str = "rectilinear"
    unit: str = ""

    def __post_init__(self) -> None:
        self._set(
            width=checked_size(self.width, "The site's width"), height=checked_size(self.height, "The site's height")
        )
        checked_choice(self.metric, ("rectilinear", "euclidean"), "A site has no cells to walk. Its metric")
        checked_choice(self.unit, UNITS, "The unit")

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.height

    def rectangles(self, places: Sequence[Rectangle]) -> Array:
        return np.array(places, dtype=float).reshape(-1, 4)

    def separation(self, places: Sequence[Rectangle], measure: Measure = "distance") -> Array:
        """The measure between each two of `places`."""
        if measure == "distance":
            return centre_distances(self.rectangles(places), self.metric)
        return apart(touching(self.rectangles(places), measure == "adjacency-corners", max(self.size)))

    def checked_place(self, place: Any, what: str) -> Rectangle:
        if not isinstance(place, tuple | list) or len(place) != 4:
            raise InputError(f"{what} is at {str(place)[:40]}. On a site, give x, y, width and height.")
        x, y = (checked_number(each, f"{what}: x or y") for each in place[:2])
        width, height = (checked_size(each, f"{what}: the width or height") for each in place[2:])
        if max(-x, -y, x + width - self.width, y + height - self.height) > _TYPING_TOLERANCE * max(self.size):
            raise InputError(
                f"{what} reaches outside the {self.width:g}×{self.height:g} site. Move it or enlarge the site."
            )
        return x, y, width, height

    def describe(self, place: Rectangle) -> str:
        x, y, width, height = (f"{round(each, 2) + 0.0:g}" for each in place)
        return f"x {x}, y {y} ({width} × {height}{' ' + self.unit if self.unit else ''})"

    def check_no_overlap(self, names: Sequence[str], places: Sequence[Rectangle], what: str) -> None:
        depth = np.minimum(*shared_extents(self.rectangles(places)))
        for i, k in np.argwhere(np.triu(depth > _TYPING_TOLERANCE * max(self.size), 1))[:1]:
            raise InputError(f"In {what}, {names[i]} and {names[k]} overlap. Move or shrink one of them.")

    def check_room_for(self, names: Sequence[str], spaces: Sequence[Space]) -> None:
        """Refuse what no plan could ever meet."""
        needed, room = sum(space.area for space in spaces), self.width * self.height
        if needed > room * (1 + 1e-9):
            largest = [names[i] for i in np.argsort([-space.area for space in spaces], kind="stable")[:3]]
            raise InputError(
                f"The areas add up to {needed:,.10g}, and the {self.width:g}×{self.height:g} site has "
                f"{room:,.10g}. Enlarge the site, or take {needed - room:,.6g} from the departments: "
                f"the largest are {listed(largest)}."
            )
        in_corner: dict[str, str] = {}
        for name, space in zip(names, spaces, strict=True):
            if space.shortest_side > min(np.sqrt(space.area), *self.size) * (1 + 1e-9):
                raise InputError(
                    f"{name} (area {space.area:g}) cannot have both sides of {space.shortest_side:.4g} "
                    f"or more on a {self.width:g}×{self.height:g} site. "
                    "Lower its minimum side or raise its aspect ratio."
                )
            if isinstance(space.anchor, tuple) and (np.array(space.anchor) > self.size).any():
                raise InputError(f"{name} is held to {space.anchor}, outside the site. Choose a point inside.")
            is_corner = isinstance(space.anchor, str) and "-" in space.anchor
            if is_corner and in_corner.setdefault(str(space.anchor), name) != name:
                raise InputError(
                    f"{in_corner[str(space.anchor)]} and {name} are both held to the {space.anchor} corner. "
                    "Hold one of them to a wall."
                )
