"""The report as an Excel workbook: the results, then the inputs, so that it opens again as a problem."""

import io
import math
from typing import Any

from xlsxwriter import Workbook

from mofl.analysis import tables
from mofl.analysis.sweep import sweep_of
from mofl.exports import contents
from mofl.exports.cell_plan import draw_plan
from mofl.exports.contents import Report
from mofl.exports.plan import NOT_TO_SCALE
from mofl.exports.shapes import ACCENT, MUTED, PANEL, RULE
from mofl.exports.worksheet import TOP, Worksheet
from mofl.files.input_sheets import write_input_sheets
from mofl.model.floors import DistanceChart
from mofl.model.objective import Objective
from mofl.model.site import Site
from mofl.plots import colours

_COLUMNS, _COLUMN_WIDTH = 5, 24
_MOST_PAIRS = 50_000


def _summary(workbook: Workbook, report: Report) -> None:
    summary, problem = report.summary, report.project.problem
    page = Worksheet(workbook, "Summary", contents.title(problem), contents.subtitle(problem))
    page.sheet.set_column(0, _COLUMNS - 1, _COLUMN_WIDTH)

    def paragraph(row: int, text: str, size: float = 11, **style: Any) -> None:
        # Excel does not fit the height of merged cells.
        lines = math.ceil(len(text) * size / 11 / (_COLUMNS * _COLUMN_WIDTH))
        page.sheet.set_row(row, 1.35 * size * lines + 2)
        page.merged(row, 0, 1, _COLUMNS, text, font_size=size, text_wrap=True, valign="top", **style)

    paragraph(TOP, summary.headline, 17, bold=True)
    card = {"bg_color": PANEL, "indent": 1, "left": 5, "left_color": "white"}
    for column, figure in enumerate(contents.figures(summary.proposal)):
        page.put(TOP + 2, column, figure.label, bold=True, font_color=MUTED, **card)
        page.put(TOP + 3, column, figure.value, bold=True, font_size=18, shrink=True, **card)
        page.put(TOP + 4, column, figure.detail, font_color=MUTED, **card)
    sections = {
        "Other choices": [f"{each.title}. {each.outcome} {each.trade}" for each in summary.alternatives],
        "What this assumes": contents.assumptions(report),
        "To change the data": ["Edit the sheets with plain tabs, save, and open this workbook in mofl."],
    }
    row = TOP + 6
    for heading, texts in sections.items():
        if texts:
            paragraph(row, heading, 13, bold=True, font_color=ACCENT)
            for at, text in enumerate(texts, row + 1):
                paragraph(at, text)
            row += len(texts) + 2


def _layouts(workbook: Workbook, report: Report) -> None:
    summary, problem = report.summary, report.project.problem
    about = "Darker departments bear more of the cost."
    about += " Those in bold, with a thick border, move." * bool(summary.today)
    if isinstance(problem.floor, DistanceChart) and not problem.floor.is_grid:
        about += f" {NOT_TO_SCALE}."
    page, row = Worksheet(workbook, "Layouts", "Layouts", about), TOP
    shown = {"Today": summary.today, "Proposal": summary.proposal}
    shown |= {each.title: each.result for each in summary.alternatives}
    for name, result in shown.items():
        if result:
            page.put(row, 1, name, bold=True, font_size=13)
            against = summary.proposal.places if result is summary.today else problem.baseline
            row = draw_plan(page, row + 1, result, against) + 1


def _places(report: Report) -> tables.Table:
    problem, summary = report.project.problem, report.summary
    table: tables.Table = [{"Department": name} for name in problem.departments]
    for name, result in (("Today", summary.today), ("Proposal", summary.proposal)):
        for row, place in zip(table, result.places if result else (), strict=False):
            if isinstance(problem.floor, DistanceChart):
                row[name] = place
            else:
                parts = ("x", "y", "width", "height") if isinstance(problem.floor, Site) else ("row", "column")
                row |= {f"{name} {part}": value for part, value in zip(parts, place, strict=True)}
    return table


def _table(workbook: Workbook, name: str, about: str, table: tables.Table) -> None:
    if table:
        Worksheet(workbook, name, name, about).table(table)


def _front(workbook: Workbook, report: Report) -> None:
    found = report.front
    proof = "It is proven that there are no others." if found.complete else "There may be others."
    page = Worksheet(workbook, "Front", "Front", f"Layouts that no other found beats on every cost. {proof}")
    table = tables.front_table(found)
    if report.summary.proposal.layout and len(found.layouts[0]) <= tables.MOST_DEPARTMENTS_IN_A_LINE:
        table = [row | {"Row by row": tables.layout_text(found.result(i))} for i, row in enumerate(table)]
    page.table(table)
    chart = workbook.add_chart({"type": "scatter"})
    first, second = (["Front", TOP + 1, column, TOP + len(table), column] for column in (1, 2))
    marker = {"type": "circle", "size": 6, "fill": {"color": colours.BLUE}, "border": {"none": True}}
    chart.add_series({"categories": first, "values": second, "marker": marker})
    # Titles refer to cells, since text given here could be taken for a formula.
    grid = {"major_gridlines": {"visible": True, "line": {"color": RULE}}}
    chart.set_x_axis({"name": ["Front", TOP, 1]} | grid)
    chart.set_y_axis({"name": ["Front", TOP, 2]} | grid)
    chart.set_legend({"none": True})
    page.sheet.insert_chart(TOP + 1, len(table[0]) + 1, chart)


def _load_distance(workbook: Workbook, report: Report, name: str, flow: Objective, most: int) -> None:
    problem = report.project.problem
    table = tables.load_distance_table(problem, report.summary.proposal.places, flow)
    if problem.baseline:
        before = tables.load_distance_table(problem, problem.baseline, flow)
        today = {(row["Between"], row["And"]): row["Load × distance"] for row in before}
        for row in table:
            row["Today"] = today[row["Between"], row["And"]]
            row["Saved"] = row["Today"] - row["Load × distance"]
    about = f'The proposal\'s travel for the chart "{flow.name}", pair by pair, costliest first.'
    about += f" These are the first {most:,} of {len(table):,} pairs." * (len(table) > most)
    _table(workbook, name, about, table[:most])


def write_xlsx(report: Report) -> bytes:
    summary, problem, file = report.summary, report.project.problem, io.BytesIO()
    money = f" Money is in {problem.money.currency}." * bool(problem.money.currency)
    with Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": contents.title(problem), "comments": "Made with mofl"})
        _summary(workbook, report)
        _layouts(workbook, report)
        _table(workbook, "Places", "Where each department stands, counted from the top left corner.", _places(report))
        moves = tables.moves_table(summary.savings.moves if summary.savings else ())
        _table(workbook, "Moves", f"What to move to get from today's layout to the proposal.{money}", moves)
        curve = tables.moves_curve_table(report.curve or ())
        _table(workbook, "Savings by moves", f"The best layout found for each limit on moves.{money}", curve)
        _table(workbook, "Wishes", summary.wishes, tables.wishes_table(problem, summary.proposal.places))
        if len(problem.objectives) > 1:
            first = problem.objectives[0].name
            about = f'The best layout at each W₁, the weight of "{first}". A lower score, FLS, is better.'
            _table(workbook, "Sweep", about, tables.sweep_table(sweep_of(report.front), report.front))
            _front(workbook, report)
        flows = [each for each in problem.objectives if each.kind == "flow"]
        for number, flow in enumerate(flows, 1):
            name = "Load-distance" + f" {number}" * (number > 1)
            _load_distance(workbook, report, name, flow, _MOST_PAIRS // len(flows))
        write_input_sheets(workbook, report.project)
    return file.getvalue()
