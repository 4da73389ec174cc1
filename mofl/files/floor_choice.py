"""Which floor the options, the files and the project so far add up to."""

from dataclasses import dataclass
from typing import Any, cast

from mofl.files.objectives import Reading
from mofl.files.plans import FloorPlan
from mofl.files.settings import Settings
from mofl.files.vocabulary import unit_named_in
from mofl.model.checks import InputError, listed
from mofl.model.floors import DistanceChart, Grid
from mofl.model.problem import Floor
from mofl.model.site import Site


@dataclass
class FloorChoice:
    """`grid`, `site` and `metric` are the options, which go before the settings, and those before `old`."""

    grid: tuple[int, int] | None
    site: tuple[float, float] | None
    metric: str | None
    plan: FloorPlan | None
    distances: Reading | None
    settings: Settings
    old: Floor | None
    area_unit: str = ""

    def floor(self, count: int, notes: list[str]) -> Floor:
        asked: dict[str, object] = {"a distance chart": self.distances, "a site": self.site, "a grid": self.grid}
        asked |= {"a grid": None, "a floor plan": self.plan} if self.plan else {}
        if len(given := [name for name, value in asked.items() if value]) > 1:
            raise InputError(f"There is {listed(given)}, and a problem has one floor. Give only one of them.")
        if not given:
            self.site = self.settings.pair("width", "height")
            self.grid = None if self.site else self.settings.pair("rows", "columns")
        keeps_old = not (given or self.site or self.grid)
        if self.distances or (keeps_old and isinstance(self.old, DistanceChart)):
            return self._distance_chart()
        if self.site or (keeps_old and isinstance(self.old, Site)):
            width, height = self.site or cast(Site, self.old).size
            return Site(width, height, **{"unit": self.area_unit} | self._carried(Site, "metric", "unit"))
        return self._grid(count, notes)

    def _carried(self, kind: type, *names: str) -> dict[str, Any]:
        kept = [name for name in names if isinstance(self.old, kind) or name == "unit"]
        values = {name: value for name in kept if (value := getattr(self.old, name, None))}
        return values | self.settings.only(*names) | ({"metric": self.metric} if self.metric else {})

    def _distance_chart(self) -> Floor:
        if self.metric:
            raise InputError("A distance chart gives the distances itself, so no metric applies. Leave the metric out.")
        if not self.distances:
            assert self.old
            return self.old.replace(**self.settings.only("unit"))
        found, chart = self.distances.found, self.distances.chart
        titles = [found.title, *found.block.titles]
        unit = self.settings.values.get("unit") or next(filter(None, map(unit_named_in, titles)), "")
        return DistanceChart(tuple(chart.names), chart.values, unit=unit)

    def _grid(self, count: int, notes: list[str]) -> Grid:
        measures = self._carried(Grid, "cell_width", "cell_depth", "metric", "unit")
        if plan := self.plan:
            rows, columns = self.grid or (plan.rows, plan.columns)
            fits = plan.open_ended and rows >= plan.rows and columns >= plan.columns
            if (rows, columns) != (plan.rows, plan.columns) and not fits:
                raise InputError(
                    f"The floor plan has {plan.rows}×{plan.columns} cells, and the grid asked for has "
                    f"{rows}×{columns}. Leave the grid out: the plan gives the size."
                )
            return Grid(rows, columns, blocked=tuple(plan.blocked), aisles=tuple(plan.aisles), **measures)
        if isinstance(old := self.old, Grid):
            plain = not (old.blocked or old.aisles)
            if self.grid == (old.rows, old.columns) or not (self.grid or (plain and len(old.places) < count)):
                return old.replace(**measures)
            if not plain:
                notes.append("The new grid has none of the old floor's blocked cells and aisles.")
        elif old:
            notes.append("The grid replaces the problem's own floor.")
        squarest = Grid.squarest(count)
        if old and not self.grid:
            notes.append(f"The grid was enlarged to {squarest.rows}×{squarest.columns}, to hold {count} departments.")
        return Grid(*(self.grid or (squarest.rows, squarest.columns)), **measures)
