"""A project that is about to be imported, in words, notes, tables and pictures."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.describe import facts
from mofl.files.typed_rows import area_rows
from mofl.model.checks import listed
from mofl.model.floors import DistanceChart, Grid
from mofl.model.objective import Objective
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.ui import widgets
from mofl.ui.data import charts
from mofl.ui.data.grid import text_table
from mofl.ui.text import plain

_MOST_NOTES, _NOTES_IN_SIGHT = 200, 5


def _contents(project: Project) -> dict[str, object]:
    """Each part that the project has, by name."""
    problem = project.problem
    parts: dict[str, object] = {f"the {each.name} chart": each for each in problem.objectives}
    parts |= {
        "the floor": problem.floor,
        "areas": problem.spaces,
        "today's layout": problem.today,
        "pins": dict(problem.pins),
        "costs in money": (problem.money.cost_per_distance or problem.money.move_costs) and problem.money,
        "scenarios": project.scenarios,
    }
    return {name: part for name, part in parts.items() if part}


def differences(after: Project, before: Project) -> dict[str, list[str]]:
    """The names of the parts that an import brings, keeps and drops."""
    new, old = _contents(after), _contents(before)
    related = after.problem.name == before.problem.name or after.problem.departments == before.problem.departments
    kept = [name for name, part in new.items() if related and old.get(name) == part]
    return {
        "New or changed": [name for name in new if name not in kept],
        "Kept": kept,
        "Dropped": [name for name in old if name not in new],
    }


def _notes(notes: tuple[str, ...]) -> None:
    if notes:
        lines = [f"- {plain(each)}" for each in notes[:_MOST_NOTES]]
        lines += [f"- And {len(notes) - _MOST_NOTES:,} more."] * (len(notes) > _MOST_NOTES)
        with st.container(height=190 if len(notes) > _NOTES_IN_SIGHT else "content", border=False):
            st.warning("\n".join([f"**{phrases.counted(len(notes), 'note')}**", *lines]))


def _chart(problem: Problem, chart: Objective) -> None:
    with st.container(horizontal=True):
        with st.container(width="content"):
            charts.chart_view(problem.departments, chart)
        charts.picture(problem, chart, "preview picture")


def _plan(problem: Problem, grid: Grid) -> None:
    marks = dict.fromkeys(grid.blocked, "# blocked") | dict.fromkeys(grid.aisles, "= aisle")
    marks |= dict(zip(problem.today or (), problem.departments, strict=False))
    rows, columns = range(1, grid.rows + 1), range(1, grid.columns + 1)
    cells = [[marks.get((row, column), "") for column in columns] for row in rows]
    text_table("Row", list(map(str, rows)), list(map(str, columns)), cells)


def _areas(problem: Problem) -> None:
    (heading, *headings), cells = (rows := area_rows(problem))[0], [list(row.values())[1:] for row in rows]
    text_table(heading, problem.departments, headings, cells)


def show_understood(project: Project, current: Project, key: str) -> None:
    problem, floor = project.problem, project.problem.floor
    changes = differences(project, current)
    st.markdown(f"**{plain(facts(problem))}:** {plain(listed(problem.departments, 12))}.")
    st.caption(" ".join(f"**{word}:** {plain(listed(parts, 20))}." for word, parts in changes.items() if parts))
    _notes(problem.notes)
    views: list[tuple[str, str, Callable[[], None]]] = [
        (charts.chart_title(each), f"the {each.name} chart", partial(_chart, problem, each))
        for each in problem.objectives
    ]
    if isinstance(floor, DistanceChart):
        views.append(("Distances", "the floor", partial(charts.distances_view, floor)))
    elif isinstance(floor, Grid) and (floor.blocked or floor.aisles or problem.today):
        views.append(("Floor plan", "today's layout" if problem.today else "the floor", partial(_plan, problem, floor)))
    if problem.spaces:
        views.append(("Areas", "areas", partial(_areas, problem)))
    views.sort(key=lambda view: view[1] in changes["Kept"])
    widgets.tabs(f"preview {key} {project.fingerprint}", {title: draw for title, _, draw in views})
