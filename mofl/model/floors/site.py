"""A site for departments of unequal area, with the building that stands on it."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from mofl.model.checks import Array, InputError, checked_choice, checked_number, checked_size, listed, name_key
from mofl.model.floors.aisles import AisleNetwork
from mofl.model.floors.base import DISTANCES, Floor
from mofl.model.floors.regions import BUILDING_KINDS, Region, covered_area, free_pieces, rectangles_of
from mofl.model.geometry import (
    UNITS,
    Layout,
    Measure,
    PartialLayout,
    Place,
    Rectangle,
    apart,
    centre_distances,
    gaps,
    touching,
)
from mofl.model.space import Space

MAX_REGIONS = 500
DOOR_WIDTHS = {"m": 0.9, "ft": 3.0}
_DOOR_SHARE = 0.1
"""With no unit, a door is this share of the side of a square department of the mean area."""
# Typed coordinates are rounded, so a plan that a person gives may be off by this share of the site.
_TYPING_TOLERANCE = 1e-3
_SLIVER = 0.005
"""Spare floor narrower than this share of the site is not shown as free."""


class SiteTooSmallError(InputError):
    """The departments need more floor than the site has."""


@dataclass(frozen=True, eq=False)
class Site(Floor):
    """A rectangle for departments of unequal area. A place is (x, y, width, height), from the top left corner.

    Parameters
    ----------
    width, height, unit
        Its size, in "m", "ft" or no unit.
    metric
        "rectilinear" or "euclidean" between centres, or "aisles": through doors and along centre lines.
    building
        A `Region` for each piece of blocked floor, aisle and zone.
    module
        Every wall lies on a multiple of this length.

    Raises
    ------
    InputError
        If a region lies outside the site or, with the metric "aisles", the aisles do not join.

    Examples
    --------
    >>> import mofl
    >>> mofl.Site(60, 40, unit="m").summary
    'a 60×40 m site'
    """

    kind: ClassVar[str] = "site"
    metrics: ClassVar[tuple[str, ...]] = ("rectilinear", "euclidean", "aisles")
    place_word: ClassVar[str] = "rectangle"
    place_fields: ClassVar[tuple[str, ...]] = ("x", "y", "width", "height")

    width: float
    height: float
    _: KW_ONLY
    metric: str = "rectilinear"
    unit: str = ""
    building: tuple[Region, ...] = ()
    module: float | None = None

    def __post_init__(self) -> None:
        self._set(
            width=checked_size(self.width, "The site's width"), height=checked_size(self.height, "The site's height")
        )
        checked_choice(self.metric, self.metrics, "A site has no cells to walk. Its metric")
        checked_choice(self.unit, UNITS, "The unit")
        self._set(building=tuple(self.building))
        if self.module is not None:
            self._set(module=checked_size(self.module, "The module"))
        self._check_building()
        if self.metric == "aisles":
            self.network  # noqa: B018 (building it refuses aisles that do not join)

    def _check_building(self) -> None:
        if len(self.building) > MAX_REGIONS:
            raise InputError(
                f"The building has {len(self.building):,} rectangles, and the limit is {MAX_REGIONS}. Merge some."
            )
        for region in self.building:
            checked_choice(region.kind, BUILDING_KINDS, "The kind of a part of the building")
            self.checked_place(region.rectangle, f"In the building, {region.title}")
            if region.kind == "zone" and not region.name:
                raise InputError(f"In the building, {region.title} has no name. Give it one.")

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.height

    @property
    def outline(self) -> Rectangle:
        return 0.0, 0.0, self.width, self.height

    @property
    def typing_tolerance(self) -> float:
        """How far rounding may have moved an edge that a person typed."""
        return _TYPING_TOLERANCE * max(self.size)

    def ticks(self, axis: int) -> None:
        return None

    @property
    def regions(self) -> tuple[Region, ...]:
        return self.building

    @cached_property
    def blocked(self) -> Array:
        return rectangles_of(each for each in self.building if each.kind == "blocked")

    @cached_property
    def aisles(self) -> Array:
        return rectangles_of(each for each in self.building if each.kind == "aisle")

    @cached_property
    def obstacles(self) -> Array:
        """The rectangles that no department stands on."""
        return np.vstack([self.blocked, self.aisles])

    @cached_property
    def floor_area(self) -> float:
        """The area that departments may use."""
        return self.width * self.height - covered_area(self.obstacles, self.outline)

    @property
    def zone_names(self) -> list[str]:
        names: dict[str, str] = {}
        for each in self.building:
            if each.kind == "zone":
                names.setdefault(name_key(each.name), each.name)
        return list(names.values())

    def zone(self, name: str) -> Array:
        """The rectangles of a zone."""
        return rectangles_of(
            each for each in self.building if each.kind == "zone" and name_key(each.name) == name_key(name)
        )

    @cached_property
    def network(self) -> AisleNetwork:
        return AisleNetwork([each for each in self.building if each.kind == "aisle"], self.typing_tolerance / 10)

    @property
    def has_routes(self) -> bool:
        return self.metric == "aisles"

    @property
    def summary(self) -> str:
        return f"a {self.width:g}×{self.height:g} {self.unit}".rstrip() + " site"

    @property
    def assumptions(self) -> tuple[str, ...]:
        said = [
            f"Distance is measured between the departments' centres, {DISTANCES[self.metric]}.",
            "Each department keeps its area. One that changes shape or position counts as moved.",
            "A place is a department's top-left corner, x across and y down from the site's, and its size.",
        ]
        if self.module:
            module = f"{self.module:g} {self.unit}".strip()
            said.append(f"Walls lie on multiples of {module}, so an area may be rounded up.")
        return tuple(said)

    def describe(self, place: Place) -> str:
        x, y, width, height = (f"{round(each, 2) + 0.0:.10g}" for each in self.rectangle(place))
        return f"x {x}, y {y} ({width} × {height}{' ' + self.unit if self.unit else ''})"

    def layout_views(self, names: Sequence[str], layout: Layout) -> dict[str, Any]:
        return {"rectangles": dict(zip(names, layout, strict=True))}

    def rectangles(self, places: Sequence[Place]) -> Array:
        return np.array(places, dtype=float).reshape(-1, 4)

    def free_floor(self, layout: PartialLayout) -> tuple[Rectangle, ...]:
        taken = np.vstack([self.obstacles, self.rectangles([each for each in layout if each is not None])])
        return tuple(free_pieces(self.outline, taken, _SLIVER * max(self.size)))

    def tiles(self, layout: PartialLayout) -> dict[Place, str]:
        return {each: "free" for each in layout if each is not None}

    def separation(
        self, places: Sequence[Place], measure: Measure = "distance", least_wall: Array | float = 0.0
    ) -> Array:
        if measure == "distance":
            return centre_distances(self.rectangles(places), self.metric)
        return apart(touching(self.rectangles(places), measure == "adjacency-corners", self.tolerance, least_wall))

    def door_width(self, spaces: Sequence[Space]) -> float:
        return DOOR_WIDTHS.get(self.unit) or _DOOR_SHARE * math.sqrt(sum(each.area for each in spaces) / len(spaces))

    def layout_count(self, departments: int) -> None:
        return None

    def checked_place(self, place: Any, what: str) -> Rectangle:
        if not isinstance(place, tuple | list) or len(place) != 4:
            raise InputError(f"{what} is at {str(place)[:40]}. On a site, give x, y, width and height.")
        x, y = (checked_number(each, f"{what}: x or y") for each in place[:2])
        width, height = (checked_size(each, f"{what}: the width or height") for each in place[2:])
        if max(-x, -y, x + width - self.width, y + height - self.height) > self.typing_tolerance:
            raise InputError(
                f"{what} reaches outside the {self.width:g}×{self.height:g} site. Move it or enlarge the site."
            )
        return x, y, width, height

    def check_no_overlap(self, names: Sequence[str], places: Sequence[Place], what: str) -> None:
        for i, k in np.argwhere(np.triu(gaps(self.rectangles(places)) < -self.typing_tolerance, 1))[:1]:
            raise InputError(f"In {what}, {names[i]} and {names[k]} overlap. Move or shrink one of them.")

    def check_room(self, names: Sequence[str], spaces: Sequence[Space] | None) -> None:
        if spaces is None:
            raise InputError("A site needs an area for each department. Give the areas, or use a grid.")
        needed, room = sum(space.area for space in spaces), self.width * self.height
        if needed > room * (1 + 1e-9):
            largest = [names[i] for i in np.argsort([-space.area for space in spaces], kind="stable")[:3]]
            raise SiteTooSmallError(
                f"The areas add up to {needed:,.10g}, and the {self.width:g}×{self.height:g} site has "
                f"{room:,.10g}. Enlarge the site, or take {needed - room:,.6g} from the departments: "
                f"the largest are {listed(largest)}."
            )

    def check_shapes(self, names: Sequence[str], spaces: Sequence[Space]) -> None:
        in_corner: dict[str, str] = {}
        zones = set(map(name_key, self.zone_names))
        for name, space in zip(names, spaces, strict=True):
            if not space.fixed and space.shortest_side > min(math.sqrt(space.area), *self.size) * (1 + 1e-9):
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
            if space.zone and name_key(space.zone) not in zones:
                others = f", choose from {listed(self.zone_names)}" if zones else ""
                raise InputError(
                    f'{name} is held to the zone "{space.zone}", which the building lacks. '
                    f"Add that zone{others}, or leave the department's zone empty."
                )
