"""Which floor the options, the files and the project so far add up to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from mofl.files.assemble.objectives import Reading
from mofl.files.assemble.options import Options
from mofl.files.cells.values import parse_number
from mofl.files.cells.vocabulary import unit_named_in
from mofl.files.parse.buildings import refused_at
from mofl.files.parse.floor_plans import FloorPlan
from mofl.files.parse.settings import Settings, parse_cell, parse_grid, parse_rates, parse_site
from mofl.files.raw.sheets import Where
from mofl.model.checks import InputError, listed
from mofl.model.floors import DistanceChart, Floor, Grid, Region, Site, Storeys

_FAMILIES = {Grid.kind: "cells", Storeys.kind: "cells", Site.kind: "site", DistanceChart.kind: "distances"}
# The options that only one family of floors takes, and what to say to any other.
_NEEDS = {
    "cell": ("cells", "The size of a cell needs a grid or a floor plan."),
    "rates": ("cells", "Rates for near and far need a grid or a floor plan, whose cells touch."),
    "storey_cost": ("cells", "The cost of a storey needs a floor plan for each of several storeys."),
    "module": ("site", "A module needs a site. Give its width and height, such as 25x51, and the areas."),
}


def grids_of(floor: Floor) -> Sequence[Any]:
    """The storeys of a floor of cells, or else the floor alone."""
    return getattr(floor, "grids", (floor,))


def _number(value: float | str | None, what: str) -> float | None:
    return parse_number(value, what) if isinstance(value, str) else value


@dataclass
class FloorChoice:
    """Options go before settings, and those before `old`. `listed_site` is a size found beside the areas."""

    options: Options
    settings: Settings
    old: Floor | None
    notes: list[str]
    plans: Sequence[FloorPlan] = ()
    distances: Reading | None = None
    building: Sequence[tuple[Where, Region]] = ()
    listed_site: tuple[float, float] | None = None
    area_unit: str = ""
    family: str = field(init=False)

    def __post_init__(self) -> None:
        options = self.options
        self._grid = None if options.grid is None else parse_grid(options.grid)
        self._site = None if options.site is None else parse_site(options.site)
        asked: dict[str, object] = {"a distance chart": self.distances, "a site": self._site}
        asked |= {"a floor plan": True} if self.plans else {"a grid": self._grid}
        if len(given := [name for name, value in asked.items() if value]) > 1:
            raise InputError(f"There is {listed(given)}, and a problem has one floor. Give only one of them.")
        if not given:
            self._site = self.settings.pair("width", "height") or self.listed_site
            self._grid = None if self._site else self.settings.pair("rows", "columns")
        old_family = _FAMILIES[self.old.kind] if self.old else "cells"
        has_cells = self.plans or self._grid
        self.family = "distances" if self.distances else "site" if self._site else "cells" if has_cells else old_family
        self._same: Any = self.old if self.family == old_family else None

    def floor(self, count: int) -> Floor:
        for name, (family, message) in _NEEDS.items():
            if getattr(self.options, name) is not None and family != self.family:
                raise InputError(message)
        if self.building and self.family != "site":
            raise InputError(
                f"{self.building[0][0]} describes a building, which needs a site. Give its width and height, such as "
                "25x51, and the departments' areas."
            )
        return {"distances": self._distance_chart, "site": self._building}.get(
            self.family, lambda: self._cells(count)
        )()

    def _carried(self, *names: str) -> dict[str, Any]:
        """Some of the floor's own settings. The unit stays even when the kind of floor changes."""
        same = self._same and grids_of(self._same)[0]
        values = {name: value for name in names if (value := getattr(same, name, None))}
        values |= {"unit": self.old.unit} if self.old and self.old.unit else {}
        metric = {"metric": self.options.metric.lower()} if self.options.metric else {}
        return values | self.settings.only("unit", *names) | metric

    def _distance_chart(self) -> Floor:
        if self.options.metric:
            raise InputError("A distance chart gives the distances itself, so no metric applies. Leave the metric out.")
        if not self.distances:
            return self._same.replace(**self.settings.only("unit"))
        source, chart = self.distances.input, self.distances.chart
        heading = "" if source.amounts is None else source.records.headings[source.amounts]
        titles = [heading, getattr(source.block, "corner", ""), *source.block.titles, source.block.sheet.name]
        named = next((each for each in map(unit_named_in, titles) if each in ("m", "ft")), "")
        return DistanceChart(
            tuple(chart.names), chart.values, unit=self.settings.values.get("unit", chart.unit or named)
        )

    def _building(self) -> Site:
        width, height = self._site or self._same.size
        fields: dict[str, Any] = {"unit": self.area_unit} | self._carried("metric", "module", "building")
        if self.options.module is not None:
            fields["module"] = _number(self.options.module, "The module")
        if self.building:
            bare = Site(width, height)
            for where, region in self.building:
                with refused_at(where):
                    bare.replace(building=(region,))
            fields["building"] = tuple(region for _, region in self.building)
        return Site(width, height, **fields)

    def _cells(self, count: int) -> Floor:
        fields = self._carried("cell_width", "cell_depth", "metric", "rates")
        if self.options.cell is not None:
            fields["cell_width"], fields["cell_depth"] = parse_cell(self.options.cell)
        if (
            rates := self.settings.pair("near_rate", "far_rate")
            if self.options.rates is None
            else parse_rates(self.options.rates)
        ):
            fields["rates"] = rates
        grids = [self._planned(each, fields) for each in self.plans] or self._unplanned(count, fields)
        cost = _number(self.options.storey_cost, "The cost of one storey")
        if len(grids) == 1:
            if cost is not None:
                raise InputError(_NEEDS["storey_cost"][1])
            return grids[0]
        cost = (
            self.settings.values.get("storey_cost", getattr(self._same, "storey_cost", None)) if cost is None else cost
        )
        if cost is None:
            cost = max(grids[0].cell_size)
            self.notes.append(f"With no storey cost given, one storey up or down counts as one cell, or {cost:g}.")
        return Storeys(tuple(grids), cost)

    def _planned(self, plan: FloorPlan, fields: dict[str, Any]) -> Grid:
        rows, columns = self._grid or (plan.rows, plan.columns)
        fits = plan.open_ended and rows >= plan.rows and columns >= plan.columns
        if (rows, columns) != (plan.rows, plan.columns) and not fits:
            raise InputError(
                f"The floor plan has {plan.rows}×{plan.columns} cells, and the grid asked for has "
                f"{rows}×{columns}. Leave the grid out: the plan gives the size."
            )
        marked: dict[str, Any] = {"blocked": plan.blocked, "aisles": plan.aisles, "lifts": plan.lifts}
        return Grid(rows, columns, **marked, **fields)

    def _unplanned(self, count: int, fields: dict[str, Any]) -> list[Grid]:
        if self._same:
            grids = grids_of(self._same)
            is_plain = len(grids) == 1 and not grids[0].regions
            is_too_small = is_plain and len(grids[0].places) < count
            if all(self._grid == each.shape for each in grids) or not (self._grid or is_too_small):
                return [each.replace(**fields) for each in grids]
            if not is_plain:
                self.notes.append("The new grid has none of the old floor's blocked cells, aisles and storeys.")
        elif self.old:
            self.notes.append("The grid replaces the problem's own floor.")
        squarest = Grid.squarest(count)
        if self.old and not self._grid:
            self.notes.append(
                f"The grid was enlarged to {squarest.rows}×{squarest.columns}, to hold {count} departments."
            )
        return [Grid(*(self._grid or (squarest.rows, squarest.columns)), **fields)]
