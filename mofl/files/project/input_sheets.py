"""A problem as workbook sheets that people can edit and that read back, and the template made of them."""

import io
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mofl.files.assemble.floor_choice import grids_of
from mofl.files.assemble.objectives import legs_code
from mofl.files.cells.plan_frames import AISLE, BLOCKED, FREE, LIFT
from mofl.files.cells.vocabulary import CHECK_LABEL, OBJECTIVE_LABEL, OWN_CORNER, OWN_PLAN_TITLE, OWN_STOREY_TITLE
from mofl.files.parse.charts import check_code
from mofl.files.parse.settings import CHART_LABELS, LABELS, MONEY_SETTINGS
from mofl.files.raw.sheets import NOTES_MARKER, RESULT_MARKER
from mofl.files.raw.sources import MAX_LIST_ROWS
from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid, Site, Storeys
from mofl.model.floors.regions import BUILDING_KINDS
from mofl.model.geometry import MEASURES, UNITS
from mofl.model.money import Transport
from mofl.model.objective import RATINGS, Objective
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.model.rules import RULE_KINDS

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
_CHOICES = {"unit": UNITS[1:], "closeness_by": MEASURES, "pairs_once": ("yes", "no")}
_BLANK_ROWS = 12

_INSTRUCTIONS = (
    "Type over the entries, save the workbook, and open it on the Data page or with: mofl check FILE",
    "Flow: the loads that go from the department of the row to that of the column, in any one period.",
    "Closeness: " + ", ".join(f"{letter} {words}" for letter, words in RATINGS.items()) + ".",
    "Give a pair the same rating both ways, or leave one of its two cells empty.",
    "To add a department, add its name to the top row and the first column of each chart.",
    "To rename one, replace its name on every sheet.",
    "Floor: # is blocked, = is an aisle, . is free, and a name says where that department stands today.",
    "For a further storey, copy Floor, and mark lifts or stairs with ^. The sheets go from the ground up.",
    "For departments of unequal size: give areas under Departments and a site under Settings, and delete Floor.",
    "A machine that keeps its shape has a fixed width and length in place of an area.",
    "Building: on a site, a rectangle for each piece of blocked floor, aisle and zone, from the top left corner.",
    "Rules: two departments that must be apart, within a distance, or touch.",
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

    def drop_down(self, rows: range, column: int, choices: Sequence[str]) -> None:
        self.sheet.data_validation(rows[0], column, rows[-1], column, {"validate": "list", "source": list(choices)})

    def records(self, title: str, headings: Sequence[str], rows: Sequence[Sequence[Any]], kinds: Sequence[str]) -> None:
        """A list whose first column holds one of `kinds`. With no rows, it has blank ones to fill in."""
        rows = rows or [[None] * len(headings)] * _BLANK_ROWS
        self.start(title, title)
        self.table(2, dict(zip(headings, zip(*rows, strict=True), strict=True)))
        self.drop_down(range(3, 3 + len(rows)), 0, kinds)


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


def _write_plan(writer: _Writer, name: str, grid: Grid, today: dict[Any, str]) -> None:
    writer.start(name, OWN_STOREY_TITLE if grid.lifts else OWN_PLAN_TITLE)
    marks = dict.fromkeys(grid.blocked, BLOCKED) | dict.fromkeys(grid.aisles, AISLE) | dict.fromkeys(grid.lifts, LIFT)
    standing = {cell: f'"{each}"' if each in (BLOCKED, AISLE, FREE, LIFT) else each for cell, each in today.items()}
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


def _write_grids(writer: _Writer, problem: Problem) -> None:
    grids = grids_of(problem.floor)
    today = [(place, name) for place, name in zip(problem.today or (), problem.departments, strict=False) if place]
    for storey, grid in enumerate(grids, 1):
        own = {place[-2:]: name for place, name in today if len(grids) == 1 or place[0] == storey}
        _write_plan(writer, "Floor" if len(grids) == 1 else f"Storey {storey}", grid, own)


def _write_distances(writer: _Writer, problem: Problem) -> None:
    writer.start("Distances", "Distance chart: from each row to each column")
    writer.chart(2, [str(each) for each in problem.locations.places], problem.locations.distances)


def _write_building(writer: _Writer, problem: Problem, blank: bool = False) -> None:
    rows = [] if blank else [(each.kind, each.name, *each.rectangle) for each in problem.floor.regions]
    writer.records("Building", ("Kind", "Name", "x", "y", "Width", "Height"), rows, BUILDING_KINDS)


# For each kind of floor: what writes its sheets, whether they show today's places, and its settings.
_CELL_SETTINGS = ("metric", "cell_width", "cell_depth", "near_rate", "far_rate", "storey_cost")
_FLOORS: dict[str, tuple[Callable[[_Writer, Problem], None], bool, tuple[str, ...]]] = {
    Grid.kind: (_write_grids, True, ("width", "height", "module", *_CELL_SETTINGS)),
    Storeys.kind: (_write_grids, True, _CELL_SETTINGS),
    DistanceChart.kind: (_write_distances, False, ()),
    Site.kind: (_write_building, False, ("width", "height", "metric", "module")),
}


def _split(values: Sequence[Any], *headings: str) -> dict[str, Sequence[Any]]:
    return {h: [each[k] if isinstance(each, tuple) else None for each in values] for k, h in enumerate(headings)}


def _department_columns(problem: Problem, plan_shows_today: bool, with_shapes: bool) -> dict[str, Sequence[Any]]:
    names, nothing = problem.departments, [None] * len(problem.departments)

    def field(name: str) -> list[Any]:
        return [getattr(each, name, None) for each in problem.spaces or nothing]

    def places(word: str, values: Sequence[Any]) -> dict[str, Sequence[Any]]:
        headings = [f"{word} {each}" for each in problem.floor.place_fields]
        return _split([(each,) if isinstance(each, str) else each for each in values], *headings)

    columns: dict[str, Sequence[Any]] = {"Department": names, "Moving cost": problem.money.move_costs or nothing}
    columns["Area"] = [None if fixed else area for area, fixed in zip(field("area"), field("fixed"), strict=True)]
    columns |= {} if plan_shows_today else places("Today", problem.today or nothing)
    columns |= places("Pinned", [problem.pins.get(each) for each in names])
    if with_shapes:
        columns |= {"Max aspect": field("max_aspect"), "Min side": field("min_side")}
        columns["Wall or corner"] = [each if isinstance(each, str) else None for each in field("anchor")]
        columns |= _split(field("anchor"), "Point x", "Point y") | _split(field("fixed"), "Fixed width", "Fixed length")
        columns["May turn"] = ["no" if each is False else None for each in field("turn")]
        columns |= {"Clearance": [each or None for each in field("clearance")], "Zone": field("zone")}
        columns |= _split(field("door"), "Door x", "Door y")
    return columns


def _chart_settings(project: Project) -> dict[str, Any]:
    rows: dict[str, Any] = {}
    for objective, weight in zip(project.problem.objectives, project.weights, strict=True):
        rows[CHART_LABELS["weight"] + objective.name] = weight
    for flow in (each for each in project.problem.objectives if each.kind == "flow"):
        values = {name: getattr(flow.transport, name, None) for name in vars(Transport()) if name in CHART_LABELS}
        values |= {"has_unit_costs": "yes"} if flow.has_unit_costs else {}
        rows |= {CHART_LABELS[name] + flow.name: value for name, value in values.items()}
    return rows


def _write_settings(writer: _Writer, project: Project, floor_settings: Sequence[str]) -> None:
    problem, floor = project.problem, project.problem.floor
    values = {each: getattr(floor, each, getattr(grids_of(floor)[0], each, None)) for each in (*floor_settings, "unit")}
    if rates := getattr(floor, "rates", None):
        values["near_rate"], values["far_rate"] = rates
    values |= problem.scale.values | {each: getattr(problem.money, each) for each in MONEY_SETTINGS}
    values |= {"name": problem.name, "closeness_by": problem.closeness_by, "confidence": project.confidence}
    values |= {
        "pairs_once": "yes" if problem.pairs_once else "no",
        "max_moves": project.max_moves,
        "budget": project.budget,
    }
    values["seed"] = project.seed if project.seed < 10**15 else str(project.seed)
    shown = [name for name in LABELS if name in values]
    rows = {LABELS[name]: values[name] for name in shown} | _chart_settings(project)
    writer.start("Settings", "Settings")
    writer.table(2, {"Setting": list(rows), "Value": list(rows.values())})
    for row, name in enumerate(shown, 3):
        if choices := floor.metrics if name == "metric" else _CHOICES.get(name):
            writer.drop_down(range(row, row + 1), 1, choices)


def _write(writer: _Writer, project: Project, is_template: bool = False, is_example: bool = False) -> None:
    """A template has blank lists and columns to fill in too."""
    problem = project.problem
    write_floor, shows_today, floor_settings = _FLOORS[problem.floor.kind]
    for objective in problem.objectives:
        _write_objective(writer, objective, problem.departments)
    if write_floor is not _write_building or problem.floor.regions or is_template:
        write_floor(writer, problem)
    departments = _department_columns(problem, shows_today, is_template or bool(problem.spaces))
    if is_example:  # with no names here, there is one place fewer to change them
        departments = {heading: [None] * _BLANK_ROWS for heading in departments}
        _write_building(writer, problem, blank=True)
    writer.start("Departments", "Departments")
    writer.table(2, departments)
    if problem.rules or is_template:
        rules = [(each.kind, each.first, each.second, each.distance) for each in problem.rules]
        writer.records("Rules", ("Rule", "First", "Second", "Distance"), rules, RULE_KINDS)
    _write_settings(writer, project, floor_settings)


def write_input_sheets(workbook: "Workbook", project: Project) -> None:
    """Add the sheets Flow, Routings, Closeness, the floor's, Departments, Rules and Settings.

    The workbook opens again as the same problem if cell A1 of every other sheet begins with RESULT_MARKER.
    """
    _write(_Writer(workbook), project)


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
    with Workbook(data := io.BytesIO(), {"in_memory": True}) as workbook:
        writer = _Writer(workbook)
        writer.start("Read me", NOTES_MARKER)
        for row, line in enumerate(_INSTRUCTIONS, 2):
            writer.put(row, 0, line, "name")
        _write(writer, project, is_template=True, is_example=problem is None)
    return data.getvalue()
