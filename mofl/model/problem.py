"""A layout problem: departments, objectives, a floor, and what is known about today."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

from mofl.model.checks import (
    MAX_DEPARTMENTS,
    MAX_OBJECTIVES,
    InputError,
    checked_choice,
    checked_names,
    checked_number,
    checked_size,
    listed,
    position_of,
    tidy,
)
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import MEASURES, Layout, Measure, Place
from mofl.model.objective import DEFAULT_SCALE, Kind, Objective, RatingScale
from mofl.model.site import Site, Space
from mofl.model.values import Value

Floor = Grid | DistanceChart | Site


@dataclass(frozen=True, eq=False, kw_only=True)
class Money(Value):
    """What turns travel into money: the cost of one load over one unit of distance, how many of the flow
    chart's periods make a year, and what it costs to move each department."""

    cost_per_distance: float | None = None
    periods_per_year: float = 1.0
    move_costs: tuple[float, ...] | None = None
    currency: str = ""

    def __post_init__(self) -> None:
        self._set(
            periods_per_year=checked_size(self.periods_per_year, "The number of periods a year"),
            currency=tidy(str(self.currency))[:20],
        )
        if self.cost_per_distance is not None:
            self._set(cost_per_distance=checked_number(self.cost_per_distance, "The cost per distance", 0))
        if self.move_costs is not None:
            self._set(move_costs=tuple(checked_number(each, "A moving cost", 0) for each in self.move_costs))


@dataclass(frozen=True, eq=False, init=False)
class Problem(Value):
    """Everything that a search needs. Read-only: `replace` gives a changed, validated copy.

    With no floor, the departments get the squarest grid that holds them. `pins` maps names to places.
    `today` is a place for each department, in order or by name, with None for one that has none yet.
    `spaces` gives each department's area, which a Site needs. `notes` are remarks from reading files.
    """

    departments: tuple[str, ...]
    objectives: tuple[Objective, ...]
    floor: Floor
    _: KW_ONLY
    pins: Mapping[str, Place]
    today: Layout | None
    spaces: tuple[Space, ...] | None
    closeness_by: Measure
    scale: RatingScale
    money: Money
    name: str
    notes: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        departments: Sequence[str],
        objectives: Sequence[Objective],
        floor: Floor | None = None,
        *,
        pins: Mapping[str, Place] | None = None,
        today: Sequence[Place] | Mapping[str, Place] | None = None,
        spaces: Sequence[Space] | None = None,
        closeness_by: Measure = "distance",
        scale: RatingScale = DEFAULT_SCALE,
        money: Money | None = None,
        name: str = "",
        notes: Sequence[str] = (),
    ) -> None:
        if not 2 <= len(departments) <= MAX_DEPARTMENTS:
            raise InputError(f"A problem has 2 to {MAX_DEPARTMENTS} departments, not {len(departments):,}.")
        if not 1 <= len(objectives) <= MAX_OBJECTIVES:
            raise InputError(f"A problem has 1 to {MAX_OBJECTIVES} charts to score by, not {len(objectives)}.")
        checked_names((each.name for each in objectives), "objective")
        checked_choice(closeness_by, MEASURES, "The way to score closeness")
        self._set(
            departments=checked_names(departments, "department"),
            objectives=tuple(each.on_scale(scale) for each in objectives),
            floor=floor or Grid.squarest(len(departments)),
            spaces=None if spaces is None else tuple(spaces),
            closeness_by=closeness_by,
            scale=scale,
            money=money or Money(),
            name=tidy(str(name))[:200],
            notes=tuple(map(str, notes)),
        )
        self._check_sizes()
        self._set(pins=MappingProxyType(self._checked_pins(pins or {})))
        placed = None if today is None else self.checked_layout(today, "today's layout", partial=True)
        self._set(today=placed if placed and any(place is not None for place in placed) else None)

    def __reduce__(self) -> tuple[Any, ...]:
        given = {each.name: getattr(self, each.name) for each in fields(self)}
        given["pins"] = dict(self.pins)
        return partial(Problem, **given), ()

    def _check_sizes(self) -> None:
        count = len(self.departments)
        lists: dict[str, Any] = {f'The chart "{each.name}"': each.matrix for each in self.objectives}
        lists |= {"The list of areas": self.spaces, "The list of moving costs": self.money.move_costs}
        for what, rows in lists.items():
            if rows is not None and len(rows) != count:
                raise InputError(f"{what} has {len(rows)} rows. Give one for each of {count} departments.")
        if isinstance(self.floor, Site):
            if self.spaces is None:
                raise InputError("A site needs an area for each department. Give the areas, or use a grid.")
            self.floor.check_room_for(self.departments, self.spaces)
        elif count > (room := len(self.floor.places)):
            what = "free cells" if isinstance(self.floor, Grid) else "locations"
            raise InputError(
                f"There are {count} departments and only {room} {what}, which leaves no room for "
                f"{listed(self.departments[room:])}. Enlarge the floor or remove departments."
            )

    def _checked_pins(self, pins: Mapping[str, Place]) -> dict[str, Place]:
        if pins and isinstance(self.floor, Site):
            raise InputError("A site has no cells to pin to. Hold the department to a wall, corner or point.")
        layout = self.checked_layout(pins, "the pins", partial=True)
        return {name: place for name, place in zip(self.departments, layout, strict=True) if place is not None}

    def checked_layout(
        self, places: Sequence[Place] | Mapping[str, Place], what: str = "the layout", partial: bool = False
    ) -> Layout:
        """`places` as a Layout on this floor. With `partial`, a department may have None."""
        if isinstance(places, Mapping):
            checked_names(places, f"entry of {what}")
            by_index = {self.index(name): place for name, place in places.items()}
            places = [by_index.get(i) for i in range(len(self.departments))]
        if len(places) != len(self.departments):
            raise InputError(f"There are {len(places)} places in {what}. Give one for each department.")
        given = dict(zip(self.departments, places, strict=True))
        if not partial and (missing := [name for name, place in given.items() if place is None]):
            raise InputError(f"In {what}, there is no place for {listed(missing)}. Place every department.")
        holders: dict[Place, str] = {}
        for name, place in given.items():
            if place is not None:
                given[name] = self.floor.checked_place(place, f"In {what}, {name}")
                place = given[name]
                if holders.setdefault(place, name) != name:
                    raise InputError(
                        f"In {what}, {holders[place]} and {name} are both at {self.floor.describe(place)}. "
                        "Move one of them."
                    )
        if isinstance(self.floor, Site):
            self.floor.check_no_overlap(list(holders.values()), list(holders), what)
        return tuple(given.values())

    def index(self, department: str) -> int:
        return position_of(department, self.departments, "department")

    def first(self, kind: Kind) -> Objective | None:
        """The first objective of a kind. The first flow is what reports call travel."""
        return next((each for each in self.objectives if each.kind == kind), None)

    def measure(self, objective: Objective) -> Measure:
        return self.closeness_by if objective.kind == "closeness" else "distance"

    @property
    def baseline(self) -> Layout | None:
        """Today's layout, if every department has a place in it."""
        return self.today if self.today and None not in self.today else None

    @cached_property
    def essence(self) -> "Problem":
        """The problem without what no search looks at, to key caches by."""
        return self.replace(money=None, name="", notes=())
