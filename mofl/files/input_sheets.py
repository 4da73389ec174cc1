"""A problem as workbook sheets that people can edit and that read back, and the template made of them."""

import io
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mofl.files.charts import check_code
from mofl.files.objectives import legs_code
from mofl.files.plans import AISLE, BLOCKED, FREE
from mofl.files.settings import LABELS, WEIGHT_LABEL
from mofl.files.sheets import NOTES_MARKER, RESULT_MARKER
from mofl.files.sources import MAX_LIST_ROWS
from mofl.files.vocabulary import CHECK_LABEL, OBJECTIVE_LABEL, OWN_CORNER, OWN_PLAN_TITLE
from mofl.model.checks import Array
from mofl.model.floors import METRICS, DistanceChart, Grid
from mofl.model.geometry import MEASURES, UNITS
from mofl.model.objective import RATINGS, Objective
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.model.site import Site

if TYPE_CHECKING:
    from xlsxwriter import Workbook

__all__ = ["RESULT_MARKER", "template_workbook", "write_input_sheets"]

_BOX = {"border": 1, "border_color": "#C8CED6", "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "aside": {"font_color": "#5B6470"},
    "name": {"num_format": "@"},
    "heading": {"bold": True, "bg_color": "#E4EAF2", "text_wrap": True, "align": "center", "num_format": "@", **_BOX},
    "label": {"bold": True, "bg_color": "#E4EAF2", "num_format": "@", **_BOX},
    "entry": {"align": "center", **_BOX},
    "text": {"num_format": "@", "align": "left", **_BOX},
    "cell": {"num_format": "@", "align": "center", "text_wrap": True, **_BOX},
    "shaded": {"num_format": "@", "align": "center", "bg_color": "#D0D5DC", **_BOX},
}
_CHOICES = {"metric": METRICS, "unit": UNITS[1:], "closeness_by": MEASURES}
_INSTRUCTIONS = (
    "Type over the entries, save the workbook, and open it on the Data page or with: mofl check FILE",
    "Flow: the loads that go from the department of the row to that of the column, in any one period.",
    "Closeness: " + ", ".join(f"{letter} {words}" for letter, words in RATINGS.items()) + ".",
    "Give a pair the same rating both ways, or leave one of its two cells empty.",
    "To add a department, add its name to the top row and the first column of each chart.",
    "To rename one, replace its name on every sheet.",
    "Floor: # is blocked, = is an aisle, . is free, and a name says where that department stands today.",
    "For departments of unequal size: give areas under Departments and a site under Settings, and delete Floor.",
    "Delete any sheet that you do not need. One flow or closeness chart is enough.",
)


class _Exact(float):
    """XlsxWriter prints 16 digits, and a float needs up to 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


class _Writer:
    def __init__(self, workbook: "Workbook") -> None:
        self.workbook = workbook
        self.styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}

    def start(self, name: str, title: str) -> None:
        taken = {each.name.lower() for each in self.workbook.worksheets()}
        free = (each for each in [name, *(f"{name} {i}" for i in range(2, 100))] if each.lower() not in taken)
        self.sheet = self.workbook.add_worksheet(next(free))
        self.sheet.hide_gridlines(2)
        self.put(0, 0, title, "title")

    def put(self, row: int, column: int, value: str | float | None, style: str) -> None:
        if value is None or value == "":
            self.sheet.write_blank(row, column, None, self.styles[style])
        elif isinstance(value, str):
            self._put_text(row, column, value, self.styles[style])
        else:
            self.sheet.write_number(row, column, _Exact(value), self.styles[style])

    def _put_text(self, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
            self.sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
        else:
            self.sheet.write_string(row, column, text, style)

    def labelled(self, row: int, label: str, value: str) -> None:
        self.put(row, 0, label, "aside")
        self.put(row, 1, value, "name")

    def chart(self, top: int, names: Sequence[str], values: Array, letters: Array | None = None) -> None:
        longest = max(map(len, names))
        self.sheet.set_column(0, 0, min(max(longest + 2, 25), 45))
        self.sheet.set_column(1, len(names), min(max(longest + 2, 8), 14))
        self.sheet.freeze_panes(top + 1, 1)
        for k, name in enumerate([OWN_CORNER, *names]):
            self.put(top, k, name, "heading")
        for i, (name, row) in enumerate(zip(names, values.tolist(), strict=True)):
            self.put(top + 1 + i, 0, name, "label")
            for k, value in enumerate(row):
                entry = value if letters is None else str(letters[i, k]) or value
                self.put(top + 1 + i, k + 1, *(("–", "shaded") if i == k else (entry, "entry")))

    def table(self, top: int, columns: dict[str, Sequence[Any]]) -> None:
        self.sheet.freeze_panes(top + 1, 0)
        for k, (heading, cells) in enumerate(columns.items()):
            widest = max((len(each) for each in cells if isinstance(each, str)), default=0)
            self.sheet.set_column(k, k, min(max(len(heading), widest, 10) + 3, 50))
        for row, cells in enumerate([list(columns), *zip(*columns.values(), strict=True)]):
            for k, cell in enumerate(cells):
                self.put(top + row, k, cell, "heading" if not row else "text" if isinstance(cell, str) else "entry")


def _write_objective(writer: _Writer, objective: Objective, names: Sequence[str]) -> None:
    legs = [(part.name, names[i], names[k], load) for part in objective.parts for i, k, load in part.legs]
    has_routings = 0 < len(legs) <= MAX_LIST_ROWS
    if objective.kind == "flow":
        writer.start("Flow", "Flow chart: loads from each row to each column")
    else:
        writer.start("Closeness", "Closeness chart: A, E, I, O, U, X or a number for each pair")
    writer.labelled(1, OBJECTIVE_LABEL, objective.name)
    if has_routings:
        writer.labelled(2, CHECK_LABEL, check_code(objective.matrix.flat))
    writer.chart(3 + has_routings, names, objective.matrix, objective.ratings)
    if has_routings:
        writer.start("Routings", "Routings behind the flow chart: edit either this sheet or that one")
        writer.labelled(1, OBJECTIVE_LABEL, objective.name)
        writer.labelled(2, CHECK_LABEL, legs_code(objective.parts, names))
        writer.table(4, dict(zip(("Part", "From", "To", "Loads"), zip(*legs, strict=True), strict=True)))
        writer.sheet.set_column(0, 0, 28)


def _write_plan(writer: _Writer, problem: Problem, grid: Grid) -> None:
    writer.start("Floor", OWN_PLAN_TITLE)
    marks = dict.fromkeys(grid.blocked, BLOCKED) | dict.fromkeys(grid.aisles, AISLE)
    names = [f'"{each}"' if each in (BLOCKED, AISLE, FREE) else each for each in problem.departments]
    standing = dict(zip(problem.today or (), names, strict=False))
    writer.sheet.set_column(0, 0, 4)
    writer.sheet.set_column(1, grid.columns, 15)
    for column in range(1, grid.columns + 1):
        writer.put(2, column, column, "heading")
    for row, column in grid.cells:
        if column == 1:
            writer.sheet.set_row(2 + row, 36)
            writer.put(2 + row, 0, row, "heading")
        mark = marks.get((row, column))
        writer.put(2 + row, column, mark or standing.get((row, column), FREE), "shaded" if mark else "cell")


def _department_columns(problem: Problem) -> dict[str, Sequence[Any]]:
    names, floor = problem.departments, problem.floor
    nothing = [None] * len(names)

    def split(places: Sequence[Any], *headings: str) -> dict[str, Sequence[Any]]:
        return {h: [each[k] if isinstance(each, tuple) else None for each in places] for k, h in enumerate(headings)}

    spaces: Sequence[Any] = problem.spaces or nothing
    columns: dict[str, Sequence[Any]] = {"Department": names, "Moving cost": problem.money.move_costs or nothing}
    columns["Area"] = [each and each.area for each in spaces]
    if problem.spaces:
        columns["Max aspect"] = [each.max_aspect for each in spaces]
        columns["Min side"] = [each.min_side for each in spaces]
        columns["Wall or corner"] = [each.anchor if isinstance(each.anchor, str) else None for each in spaces]
        columns |= split([each.anchor for each in spaces], "Point x", "Point y")
    today, pins = problem.today or nothing, [problem.pins.get(each) for each in names]
    if isinstance(floor, Site):
        return columns | split(today, "Today x", "Today y", "Today width", "Today height")
    if isinstance(floor, Grid):
        return columns | split(pins, "Pinned row", "Pinned column")
    return columns | {"Today location": today, "Pinned location": pins}


def _write_settings(writer: _Writer, project: Project) -> None:
    problem, floor = project.problem, project.problem.floor
    keys = ["width", "height", "metric"] if not isinstance(floor, DistanceChart) else []
    keys += ["cell_width", "cell_depth"] if isinstance(floor, Grid) else []
    values = {each: getattr(floor, each, None) for each in [*keys, "unit"]} | problem.scale.values
    values |= {each: getattr(problem.money, each) for each in ("cost_per_distance", "periods_per_year", "currency")}
    values |= {"name": problem.name, "closeness_by": problem.closeness_by, "confidence": project.confidence}
    values["seed"] = project.seed if project.seed < 10**15 else str(project.seed)
    shown = [name for name in LABELS if name in values]
    labels = [LABELS[name] for name in shown] + [WEIGHT_LABEL + each.name for each in problem.objectives]
    writer.start("Settings", "Settings")
    writer.table(2, {"Setting": labels, "Value": [*(values[name] for name in shown), *(project.weights or ())]})
    for row, name in enumerate(shown, 3):
        if name in _CHOICES:
            writer.sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(_CHOICES[name])})


def _write(writer: _Writer, project: Project, departments: dict[str, Sequence[Any]]) -> None:
    problem = project.problem
    for objective in problem.objectives:
        _write_objective(writer, objective, problem.departments)
    if isinstance(problem.floor, Grid):
        _write_plan(writer, problem, problem.floor)
    elif isinstance(problem.floor, DistanceChart):
        writer.start("Distances", "Distance chart: from each row to each column")
        writer.chart(2, problem.floor.places, problem.floor.distances)
    writer.start("Departments", "Departments")
    writer.table(2, departments)
    _write_settings(writer, project)


def write_input_sheets(workbook: "Workbook", project: Project) -> None:
    """Add the sheets Flow, Routings, Closeness, Floor or Distances, Departments and Settings.

    The workbook opens again as the same problem if cell A1 of every other sheet begins with RESULT_MARKER.
    """
    _write(_Writer(workbook), project, _department_columns(project.problem))


def _example() -> Problem:
    """A small invented shop, to type over."""
    flow = np.diag([120, 90, 90, 60], k=1) + np.diag([30, 0, 30], k=2)
    ratings = [list(row) for row in ("-AUUO", "A-EUU", "UE-XU", "UUX-A", "OUUA-")]
    objectives = [Objective("flow", flow), Objective.from_ratings("closeness", ratings)]
    return Problem(["Receiving", "Cutting", "Welding", "Painting", "Shipping"], objectives, Grid(2, 3))


def template_workbook(problem: Problem | None = None) -> bytes:
    """An .xlsx file to fill in, holding `problem` or a small invented example."""
    from xlsxwriter import Workbook

    project = Project(problem or _example())
    departments = _department_columns(project.problem)
    if problem is None:  # with no names here, there is one place fewer to change them
        departments = {heading: [None] * 12 for heading in departments}
    with Workbook(data := io.BytesIO(), {"in_memory": True}) as workbook:
        writer = _Writer(workbook)
        writer.start("Read me", NOTES_MARKER)
        for row, line in enumerate(_INSTRUCTIONS, 2):
            writer.put(row, 0, line, "name")
        _write(writer, project, departments)
    return data.getvalue()
