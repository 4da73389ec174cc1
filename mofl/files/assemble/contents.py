"""The inputs as read, and the departments that they name between them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mofl.files.assemble.departments import Departments
from mofl.files.assemble.inputs import SCORED_ROLES, Input, names_in
from mofl.files.assemble.objectives import (
    Reading,
    in_order,
    new_objectives,
    read_chart,
    reindexed,
    replaced_objectives,
    with_unit_costs,
)
from mofl.files.cells.blocks import Plan
from mofl.files.cells.name_matching import Naming, key
from mofl.files.cells.vocabulary import is_subtotal
from mofl.files.parse.department_lists import DepartmentList, read_departments
from mofl.files.parse.floor_plans import FloorPlan, read_plan
from mofl.files.parse.routings import read_demand
from mofl.files.parse.settings import Settings
from mofl.files.raw.sheets import Where, refusal
from mofl.files.tables import CHART_ROLES, Role
from mofl.model.checks import InputError, listed
from mofl.model.money import Transport
from mofl.model.objective import Objective
from mofl.model.problem import Problem

T = TypeVar("T")


def keeps_departments(old: Problem | None, inputs: Sequence[Input], add: bool) -> bool:
    """Whether some chart of the open problem stays, and with it all of its departments."""
    return bool(old and (add or len(replaced_objectives(old.objectives, inputs)) < len(old.objectives)))


class Contents:
    def __init__(
        self, inputs: Sequence[Input], old: Problem | None, add: bool, naming: Naming, site: tuple[float, float] | None
    ) -> None:
        self.inputs, self.old, self.notes = inputs, old, list[str]()
        self.site = site
        self.departments, self.settings = Departments(naming), Settings()
        self.replaced = replaced_objectives(old.objectives, inputs) if old and not add else []
        self.keeps_old = keeps_departments(old, inputs, add)
        for each in self.of("settings"):
            self.settings.read(each.records, each.numbers())
        self.readings = self._read_charts(naming)
        self.lists = self._read_lists(naming, site)
        self._match_names()
        self.plans = self._read_plans(naming)
        self.notes += self.settings.notes + self.departments.notes

    def of(self, *roles: Role) -> list[Input]:
        return [each for each in self.inputs if each.role in roles]

    def reading(self, role: Role) -> Reading | None:
        return next((each for each in self.readings if each.input.role == role), None)

    def _read_demand(self) -> dict[str, float]:
        demand: dict[str, float] = {}
        for source in self.of("demand"):
            own = read_demand(source.records, source.numbers(), self.notes)
            if changed := sum(demand.get(part, loads) != loads for part, loads in own.items()):
                self.notes.append(
                    f"{source.where}: for {changed:,} of its parts, this replaces an earlier list's demand."
                )
            demand |= own
        if demand and not self.of("routings"):
            raise InputError(
                f"{self.of('demand')[0].where} gives the demand for parts, but no routings. Give the file of routings "
                "with it, even if it has not changed."
            )
        return demand

    def _read_charts(self, naming: Naming) -> list[Reading]:
        demand = self._read_demand()
        charts = self.of(*CHART_ROLES, "routings")
        # Names that stand whole in a cell show where to split those that share one.
        whole = [each for each in (*charts, *self.of("areas")) if not {"route", "pair"} & {*each.table.columns}]
        if len(whole) < len(charts) + len(self.of("areas")):
            known = [name for each in whole for name in names_in(each.block, naming) if not is_subtotal(name)]
            naming = replace(
                naming, known={*map(key, [*known, *(self.old.departments if self.old else ())]), *naming.matches}
            )
        readings = [read_chart(each, naming, demand) for each in charts]
        self.notes += [note for each in readings for note in each.chart.notes]
        return readings

    def _read_lists(self, naming: Naming, site: tuple[float, float] | None) -> list[DepartmentList]:
        names = [name for each in self.readings if each.input.role != "distance" for name in each.chart.names]
        names += self.old.departments if self.old and self.keeps_old else ()
        naming = replace(naming, known=set(map(key, names)))
        lists = []
        for each in self.of("areas"):
            lists.append(read_departments(each.records, numbers := each.numbers(), naming, site))
            self.notes += lists[-1].notes + numbers.notes
        return lists

    def _match_names(self) -> None:
        """Tables with names come first, since they give the order that tables with none follow."""
        departments = self.departments
        charts = [reading for reading in self.readings if reading.input.role != "distance"]
        for table in (*(reading.input.block for reading in charts), *self.lists):
            departments.codes |= getattr(table, "codes", {})
        departments.declared = {key(name) for listing in self.lists if listing.is_named for name in listing.names}
        if self.old and self.keeps_old:
            departments.add(self.old.departments, Where("the current problem"), complete=True)
        self._add_named(charts)
        self._add_unnamed(charts)

    def _add_named(self, charts: Sequence[Reading]) -> None:
        departments = self.departments
        named = [reading for reading in charts if reading.input.is_named]
        for reading in sorted(named, key=lambda reading: not reading.chart.complete):
            chart = reading.chart
            reading.positions = departments.add(chart.names, _sheet(reading.input.where), chart.complete)
        charted = len(departments.names)
        for listing in self.lists:
            if listing.is_named:
                departments.add(listing.names, _sheet(listing.records.where), complete=len(listing.names) >= charted)

    def _add_unnamed(self, charts: Sequence[Reading]) -> None:
        departments = self.departments
        for reading in charts:
            if not reading.input.is_named:
                reading.positions = departments.add_unnamed(reading.chart.names, _sheet(reading.input.where), True)
        for listing in self.lists:
            if not listing.is_named:
                positions = departments.add_unnamed(listing.names, _sheet(listing.records.where), False)
                listing.rename([departments.names[at] for at in positions])

    def _read_plans(self, naming: Naming) -> list[FloorPlan]:
        departments, plans = self.departments, list[FloorPlan]()
        for block in (each.block for each in self.of("floor") if isinstance(each.block, Plan)):
            matches = {
                name: departments.names[at]
                for name, to in naming.matches.items()
                if (at := departments.find(to)) is not None
            }
            aliases = departments.codes | dict(naming.matches) | matches
            plan = read_plan(block, departments.names, aliases, may_add=not departments.is_complete)
            if twice := [name for name in plan.today if any(name in each.today for each in plans)]:
                raise block.where.error(
                    f"there is more than one floor plan, and {listed(twice)} stands in two. Several plans are the "
                    "storeys of one building. If they are versions of one floor, give only one."
                )
            new = [name for name in plan.today if departments.find(name) is None]
            departments.add([*departments.names, *new], block.where, False)
            self.notes += plan.notes
            plans.append(plan)
        return plans

    def _with_settings(self, objective: Objective) -> Objective:
        given = dict(self.settings.charts.get(key(objective.name), {}))
        given.pop("weight", None)
        if not given or objective.kind != "flow":
            return objective
        objective = objective.replace(has_unit_costs=given.pop("has_unit_costs", objective.has_unit_costs))
        return (
            objective.replace(transport=(objective.transport or Transport()).replace(**given)) if given else objective
        )

    def _note_absent_departments(self, scored: Sequence[Reading]) -> None:
        """A list of pairs need not name every department, if a chart does."""
        names, has_chart = self.departments.names, any(reading.chart.complete for reading in scored)
        for reading in scored:
            absent = [names[at] for at in sorted(set(range(len(names))) - set(reading.positions))]
            if absent and (reading.chart.complete or not has_chart):
                entries = "flow" if reading.input.kind == "flow" else "ratings"
                self.notes.append(f"{_sheet(reading.input.where)} has no {entries} for {listed(absent)}.")

    def _old_objectives(self) -> Sequence[Objective]:
        """Those of the open problem. The ones that stay get empty rows and columns for new departments."""
        if not (self.old and self.keeps_old):
            return self.old.objectives if self.old else ()
        names, count = self.departments.names, len(self.old.departments)
        if added := names[count:]:
            self.notes.append(f"Added to the departments, with nothing in the charts that were kept: {listed(added)}.")
        return [
            objective if objective in self.replaced else reindexed(objective, range(count), len(names))
            for objective in self.old.objectives
        ]

    def _times_unit_costs(self, objectives: list[Objective], costs: Reading) -> list[Objective]:
        if not (flows := [objective.name for objective in objectives if objective.kind == "flow"]):
            raise refusal(costs.input.where, "gives unit costs, but there is no flow chart to multiply. Add one.")
        self.notes.append(f"The unit costs in {costs.input.where} were multiplied into {listed(flows)}.")
        return [
            with_unit_costs(objective, costs, self.departments.names) if objective.kind == "flow" else objective
            for objective in objectives
        ]

    def objectives(self) -> list[Objective]:
        scored = [reading for reading in self.readings if reading.input.role in SCORED_ROLES]
        self._note_absent_departments(scored)
        old, new = self._old_objectives(), new_objectives(scored, len(self.departments.names), self.notes)
        objectives = list(map(self._with_settings, in_order(old, self.replaced, new)))
        if costs := self.reading("unit_cost"):
            objectives = self._times_unit_costs(objectives, costs)
        had_costs = {objective.name for objective in self.replaced if objective.has_unit_costs}
        if lost := [later.name for later in objectives if later.name in had_costs and not later.has_unit_costs]:
            self.notes.append(f"Unit costs were part of the old {listed(lost)}. Import them again to use them.")
        return objectives

    def by_name(self, values: Mapping[str, T]) -> dict[str, T]:
        """The values of those departments that the problem has, under its spelling."""
        found = ((self.departments.find(name), value) for name, value in values.items())
        return {self.departments.names[at]: value for at, value in found if at is not None}

    def listed_values(self, field: str) -> dict[str, Any]:
        return {name: value for each in self.lists for name, value in self.by_name(getattr(each, field)).items()}

    def old_values(self, values: Sequence[T | None] | None) -> dict[str, T]:
        pairs = zip(self.old.departments, values, strict=True) if self.old and values else ()
        return self.by_name({name: value for name, value in pairs if value is not None})


def _sheet(where: Where) -> Where:
    """A table's place named by its sheet alone."""
    file, sheet, _, _ = where.cell
    return Where(f'{file}, sheet "{sheet}"' if sheet else file, where.cell)
