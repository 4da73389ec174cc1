"""From found charts, options and perhaps an earlier project to a new project."""

import contextlib
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from mofl.files.blocks import Matrix, Plan, Table, key
from mofl.files.cell_values import checked_decimal, is_whole
from mofl.files.department_lists import DepartmentList, read_departments
from mofl.files.finding import FoundChart
from mofl.files.floor_choice import FloorChoice
from mofl.files.objectives import Reading, arranged, displaced, new_objectives, placed, read_chart, with_unit_costs
from mofl.files.plans import FloorPlan, read_plan
from mofl.files.roster import Roster
from mofl.files.settings import Settings, parse_grid, parse_pins, parse_scale, parse_site, place_on
from mofl.files.vocabulary import CHART_ROLES, ROLES, Role, is_subtotal
from mofl.model.checks import MAX_OBJECTIVES, InputError, listed, position_of
from mofl.model.floors import DistanceChart
from mofl.model.geometry import Place
from mofl.model.objective import DEFAULT_SCALE, RATINGS, Objective, RatingScale
from mofl.model.problem import Floor, Money, Problem
from mofl.model.project import Project
from mofl.model.site import Site, Space

T = TypeVar("T")
_CURRENT = "the current problem"


class _Import:
    """The charts as read, and the departments that they name between them."""

    def __init__(self, charts: Sequence[FoundChart], old: Problem | None, add: bool) -> None:
        self.charts, self.old = charts, old
        self.notes = [note for each in charts for note in (*each.file_notes, *each.block.notes)]
        self.roster, self.settings = Roster(), Settings()
        self.gone = displaced(old.objectives, charts) if old and not add else []
        self.keeps_old = bool(old and len(self.gone) < len(old.objectives))
        for found in self.of("settings"):
            self.settings.read(found.block, found.numbers())  # type: ignore[arg-type]
        self._read_charts()
        self._match_names()
        self.plan = self._read_plan()
        self.notes += self.settings.notes + self.roster.notes

    def of(self, *roles: Role) -> list[FoundChart]:
        return [each for each in self.charts if each.role in roles]

    def _read_charts(self) -> None:
        charts = self.of(*CHART_ROLES)
        read = {at: read_chart(each) for at, each in enumerate(charts) if each.form != "routing sheet"}
        known = [name for each in read.values() for name in each.chart.names]
        known += self.old.departments if self.old else ()
        for table in (each.block for each in self.of("areas") if isinstance(each.block, Table)):
            column = table.all_columns("department")[0]
            known += [record[column] for record in table.records[:-1] if not is_subtotal(record[column])]
        self.readings = [read.get(at) or read_chart(each, known) for at, each in enumerate(charts)]
        keys = {key(name) for each in self.readings for name in each.chart.names} | set(map(key, known))
        self.lists: list[DepartmentList] = []
        for found in self.of("areas"):
            numbers = found.numbers()
            self.lists.append(read_departments(found.block, numbers, keys))  # type: ignore[arg-type]
            self.notes += self.lists[-1].notes + numbers.notes
        self.notes += [note for each in self.readings for note in each.chart.notes]

    def reading(self, role: Role) -> Reading | None:
        return next((each for each in self.readings if each.found.role == role), None)

    def _match_names(self) -> None:
        roster = self.roster
        readings = [each for each in self.readings if each.found.role != "distance"]
        for each in (*(each.found.block for each in readings), *self.lists):
            roster.codes |= getattr(each, "codes", {})
        roster.declared = {key(name) for each in self.lists for name in each.names}
        if self.old and self.keeps_old:
            roster.admit(self.old.departments, _CURRENT, complete=True)
        unnamed = [each for each in readings if isinstance(each.found.block, Matrix) and not each.found.block.named]
        for each in sorted((each for each in readings if each not in unnamed), key=lambda r: not r.chart.complete):
            each.positions = roster.admit(each.chart.names, each.found.block.sheet.where(), each.chart.complete)
        charted = len(roster.names)
        for listing in self.lists:
            roster.admit(listing.names, listing.table.sheet.where(), complete=len(listing.names) >= charted)
        for each in unnamed:
            each.positions = roster.admit_unnamed(each.chart.names, each.found.block.sheet.where())

    def _read_plan(self) -> FloorPlan | None:
        for plan in (each.block for each in self.of("floor") if isinstance(each.block, Plan)):
            read = read_plan(plan, self.roster.names, self.roster.codes, may_add=not self.roster.is_complete)
            self.roster.admit(
                [*self.roster.names, *(n for n in read.today if self.roster.find(n) is None)], plan.where, False
            )
            self.notes += read.notes
            return read
        return None

    def objectives(self) -> list[Objective]:
        names, old = self.roster.names, self.old.objectives if self.old else ()
        scored = [each for each in self.readings if each.found.role in ("flow", "closeness")]
        for each in scored:
            absent = sorted(set(range(len(names))) - set(each.positions))
            if absent and (each.chart.complete or not any(one.chart.complete for one in scored)):
                has = "flow" if each.found.role == "flow" else "ratings"
                self.notes.append(
                    f"{each.found.block.sheet.where()} has no {has} for {listed([names[i] for i in absent])}."
                )
        if self.old and self.keeps_old:
            count = len(self.old.departments)
            old = tuple(one if one in self.gone else placed(one, range(count), len(names)) for one in old)
            if names[count:]:
                self.notes.append(
                    f"Added to the departments, with nothing in the charts that were kept: {listed(names[count:])}."
                )
        objectives = arranged(old, self.gone, new_objectives(scored, len(names), self.notes))
        if costs := self.reading("unit_cost"):
            if not (flows := [each.name for each in objectives if each.kind == "flow"]):
                raise InputError(
                    f"{costs.found.where} gives unit costs, but there is no flow chart to multiply. Add one."
                )
            objectives = [with_unit_costs(each, costs, names) if each.kind == "flow" else each for each in objectives]
            self.notes.append(f"The unit costs in {costs.found.where} were multiplied into {listed(flows)}.")
        return objectives

    def by_name(self, values: Mapping[str, T]) -> dict[str, T]:
        """The values of those departments that the problem has, under its spelling."""
        found = ((self.roster.find(name), value) for name, value in values.items())
        return {self.roster.names[at]: value for at, value in found if at is not None}

    def listed_values(self, field: str) -> dict[str, Any]:
        return {name: value for each in self.lists for name, value in self.by_name(getattr(each, field)).items()}

    def old_values(self, values: Sequence[T] | None) -> dict[str, T]:
        pairs = zip(self.old.departments, values, strict=True) if self.old and values else ()
        return self.by_name({name: value for name, value in pairs if value is not None})

    def spaces(self, floor: Floor) -> list[Space] | None:
        new = self.listed_values("spaces")
        spaces = self.old_values(self.old.spaces if self.old else None) | new
        missing = [name for name in self.roster.names if name not in spaces]
        if isinstance(floor, Site) and missing:
            where = self.lists[0].table.sheet.where() if self.lists else "The problem"
            raise InputError(f"{where} has no area for {listed(missing)}. A site needs one for every department.")
        if spaces and missing:
            self.notes.append(f"The areas were left out, as there is none for {listed(missing)}.")
        elif new and not isinstance(floor, Site):
            self.notes.append("The areas count only on a site. Give the site's width and height to use them.")
        return None if missing else [spaces[name] for name in self.roster.names]

    def money(self) -> Money:
        money = self.old.money if self.old else Money()
        costs = self.old_values(money.move_costs) | self.listed_values("move_costs")
        if costs and (missing := [name for name in self.roster.names if name not in costs]):
            self.notes.append(f"With no moving cost given, it costs nothing to move {listed(missing)}.")
        move_costs = tuple(costs.get(name, 0.0) for name in self.roster.names) if costs else None
        return money.replace(
            move_costs=move_costs, **self.settings.only("cost_per_distance", "periods_per_year", "currency")
        )

    def _carried(self, places: dict[str, Place], floor: Floor, what: str) -> dict[str, Place]:
        """Those of the old problem's places that the new floor has too."""
        kept = {}
        for name, place in places.items():
            with contextlib.suppress(InputError):
                kept[name] = floor.checked_place(place, name)
        if lost := [name for name in places if name not in kept]:
            self.notes.append(f"The new floor has no place for {what} of {listed(lost)}, so that was dropped.")
        return kept

    def today(self, floor: Floor) -> dict[str, Place]:
        today = {name: place_on(floor, place) for name, place in self.listed_values("today").items()}
        if self.plan:
            today |= self.plan.today
            if today and (missing := [name for name in self.roster.names if name not in today]):
                self.notes.append(f"The floor plan does not show where these stand today: {listed(missing)}.")
        if today or self.plan:
            return today
        names = self.roster.names
        if self.reading("distance") and isinstance(floor, DistanceChart) and not self.lists:
            by_department = set(map(key, names)) <= set(map(key, floor.places))
            if by_department and not all(is_whole(each) or len(each) == 1 for each in names):
                self.notes.append("The distance chart is labelled by department, so it was taken as today's layout.")
                return {name: name for name in names}
        return self._carried(self.old_values(self.old.today if self.old else None), floor, "today's place")

    def pins(
        self, floor: Floor, today: dict[str, Place], given: Mapping[str, Place] | Sequence[str]
    ) -> dict[str, Place]:
        names = self.roster.names
        pins = self._carried(self.by_name(self.old.pins if self.old else {}), floor, "the pin") | self.listed_values(
            "pins"
        )
        for name in self.by_name({name: name for each in self.lists for name in each.pinned_as_today}):
            if name not in today:
                raise InputError(f"{name} is marked as pinned, but has no place today. Give its place.")
            pins[name] = today[name]
        asked: dict[str, Place] = {}
        for text, place in parse_pins(given, names):
            name = names[position_of(text, names, "department")]
            if asked.setdefault(name, place_on(floor, place)) != place_on(floor, place):
                raise InputError(f"{name} is pinned to two places. Keep one of the pins.")
        return {name: place_on(floor, place) for name, place in (pins | asked).items()}


def _check_roles(charts: Sequence[FoundChart], base: Project | None) -> None:
    for chart in charts:
        if chart.block.fault and (chart.role or chart.amounts is not None):
            raise InputError(chart.block.fault)
        if chart.role is None and chart.amounts is not None and chart.column_labels[chart.amounts]:
            raise InputError(
                f'It is not clear what the column "{chart.title}" of the list at {chart.where} holds. '
                "Head it Flow, Closeness, Distance or Unit cost, or delete it."
            )
        if chart.role is None:
            raise InputError(
                f"It is not clear what the {chart.form} at {chart.where} holds ({listed(chart.row_labels, 4)}). "
                "Put a title above it: Flow, Closeness, Distance or Unit cost."
            )
    for role in ("unit_cost", "distance", "floor"):
        if len(places := [each.where for each in charts if each.role == role]) > 1:
            raise InputError(f"There is more than one {ROLES[role]}: {'; '.join(places[:3])}. Keep one of them.")
    scored = sum(each.role in ("flow", "closeness") for each in charts)
    if scored > 2 * MAX_OBJECTIVES:
        raise InputError(
            f"There are {scored} flow and closeness charts, and the limit is {MAX_OBJECTIVES}. Remove some."
        )
    if not base and not scored:
        found = (
            f" Found only: {'; '.join(f'a {ROLES[c.role]} in {c.where}' for c in charts[:3] if c.role)}."
            if charts
            else ""
        )
        raise InputError(f"There is no flow chart or closeness chart to lay out by.{found} Give at least one.")


def _project(problem: Problem, base: Project | None, settings: Settings, notes: list[str]) -> Project:
    """The base's settings and layouts, as far as they fit the new problem."""
    fields: dict[str, Any] = {}
    names = [key(each.name) for each in problem.objectives]
    if base:
        fields = {"confidence": base.confidence, "seed": base.seed, "scenarios": base.scenarios}
        if [key(each.name) for each in base.problem.objectives] == names:
            fields["weights"] = base.weights
        for field in (each for each in ("chosen", "trial") if getattr(base, each)):
            try:
                fields[field] = problem.checked_layout(
                    dict(zip(base.problem.departments, getattr(base, field), strict=True))
                )
            except InputError:
                notes.append(f"The {field} layout does not fit the new data, and was dropped.")
    if settings.weights.keys() == set(names):
        fields["weights"] = tuple(settings.weights[each] for each in names)
    elif settings.weights:
        notes.append("The weights in the settings are for other charts than these, so they were not used.")
    problem = problem.replace(notes=tuple(dict.fromkeys(notes)))
    return Project(problem, **fields | settings.only("confidence", "seed"))


def build_project(
    charts: Sequence[FoundChart],
    base: Project | None = None,
    *,
    grid: tuple[int, int] | str | None = None,
    site: tuple[float, float] | str | None = None,
    metric: str | None = None,
    pins: Mapping[str, Place] | Sequence[str] = (),
    scale: str | RatingScale | None = None,
    closeness_by: str | None = None,
    decimal: str | None = None,
    add: bool = False,
) -> Project:
    """The project that the charts describe. What was assumed or left out is in `problem.notes`.

    With `base`, a chart replaces the objective of its `name`, or else the first of its kind, and all that
    the charts do not cover is kept. With `add`, the base's objectives all stay and the new ones join them.
    Raises UnsettledNumberError where only `decimal` ("." or ",") can tell what 1,200 means.
    """
    _check_roles(charts, base)
    if decimal:
        charts = [dataclasses.replace(each, decimal=checked_decimal(decimal)) for each in charts]
    old = base.problem if base else None
    read = _Import(charts, old, add)
    settings, names, notes = read.settings, read.roster.names, read.notes
    objectives = read.objectives()
    floor = FloorChoice(
        None if grid is None else parse_grid(grid),
        None if site is None else parse_site(site),
        metric and metric.lower(),
        read.plan,
        read.reading("distance"),
        settings,
        old.floor if old else None,
        next((each.unit for each in read.lists if each.spaces), ""),
    ).floor(len(names), notes)
    today = read.today(floor)
    problem = Problem(
        names,
        objectives,
        floor,
        pins=read.pins(floor, today, pins),
        today=today,
        spaces=read.spaces(floor),
        closeness_by=closeness_by or settings.values.get("closeness_by", old.closeness_by if old else "distance"),  # type: ignore[arg-type]
        scale=parse_scale(scale) if scale else (old.scale if old else DEFAULT_SCALE).replace(**settings.only(*RATINGS)),
        money=read.money(),
        name=settings.values.get("name", old.name if old else ""),
    )
    return _project(problem, base, settings, [*(old.notes if old and add else ()), *notes])
