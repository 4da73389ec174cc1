"""A project that is about to be imported, in words, notes, tables and pictures."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.describe import facts
from mofl.model.checks import listed
from mofl.model.objective import Objective
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.model.routes import first_routes, routes_title
from mofl.plots.drawing import floor_drawing
from mofl.ui import widgets
from mofl.ui.data import charts
from mofl.ui.tables.department_rows import AREAS, machine_rows
from mofl.ui.tables.editor import text_table
from mofl.ui.text import plain, titled_list

_MOST_NOTES, _NOTES_IN_SIGHT = 200, 5


def _contents(project: Project) -> dict[str, object]:
    """Each part that the project has, by name, in a form that does not depend on the departments' order."""
    problem, money = project.problem, project.problem.money

    def by_department(values: Sequence[object] | None) -> dict[str, object]:
        return dict(zip(problem.departments, values or (), strict=False))

    parts: dict[str, object] = {f"the {each.name} chart": each for each in problem.objectives}
    parts |= {
        "the floor": problem.floor,
        "areas": by_department(problem.spaces),
        "today's layout": by_department(problem.today),
        "pins": dict(problem.pins),
        "rules": problem.rules,
        "the backdrop": problem.backdrop,
        "costs in money": (money.cost_per_distance or money.move_costs)
        and (money.replace(move_costs=None), by_department(money.move_costs)),
        "scenarios": project.scenarios,
    }
    return {name: part for name, part in parts.items() if part}


def differences(after: Project, before: Project) -> dict[str, list[str]]:
    """The names of the parts that an import brings, keeps and drops."""
    new, old = _contents(after), _contents(before)
    related = after.problem.name == before.problem.name or set(after.problem.departments) == set(
        before.problem.departments
    )
    kept = [name for name, part in new.items() if related and old.get(name) == part]
    return {
        "New or changed": [name for name in new if name not in kept],
        "Kept": kept,
        "Dropped": [name for name in old if name not in new],
    }


def _notes(notes: tuple[str, ...]) -> None:
    if notes:
        more = [f"And {len(notes) - _MOST_NOTES:,} more."] if len(notes) > _MOST_NOTES else []
        with st.container(height=190 if len(notes) > _NOTES_IN_SIGHT else "content", border=False):
            st.warning(titled_list(phrases.counted(len(notes), "note"), [*notes[:_MOST_NOTES], *more]))


def _chart(problem: Problem, chart: Objective) -> None:
    with st.container(horizontal=True):
        with st.container(width="content"):
            charts.chart_view(problem.departments, chart)
        charts.picture(problem, chart, "preview picture")


def _floor(problem: Problem) -> None:
    widgets.floor(floor_drawing(problem, problem.today), "preview floor", 520, 320)
    if not problem.floor.metrics:
        charts.distances_view(problem)


def _departments(problem: Problem) -> None:
    rows = [a | b for a, b in zip(AREAS.rows_of(problem), machine_rows(problem), strict=True)]
    name, *headings = (heading for heading in rows[0] if any(row[heading] for row in rows))
    text_table(name, problem.departments, headings, [[row[each] for each in headings] for row in rows])


def _rules(problem: Problem) -> None:
    st.dataframe({"Rule": [each.text(problem.floor.unit) for each in problem.rules]}, hide_index=True)


def _routes(problem: Problem, chart: Objective) -> None:
    if routes := first_routes(chart.parts, problem.departments):
        with st.container(border=True):
            st.markdown(titled_list(routes_title(chart), routes))


def show_import_summary(project: Project, current: Project, key: str, after_routes: Callable[[], None]) -> None:
    problem = project.problem
    changes = differences(project, current)
    st.markdown(f"**{plain(facts(problem))}:** {plain(listed(problem.departments, 12))}.")
    for chart in (chart for chart in problem.objectives if f"the {chart.name} chart" not in changes["Kept"]):
        _routes(problem, chart)
    after_routes()
    st.caption(" ".join(f"**{word}:** {plain(listed(parts, 20))}." for word, parts in changes.items() if parts))
    _notes(problem.notes)
    views: list[tuple[str, str, Callable[[], None]]] = [
        (charts.chart_title(each), f"the {each.name} chart", partial(_chart, problem, each))
        for each in problem.objectives
    ]
    if problem.spaces:
        views.append(("Areas", "areas", partial(_departments, problem)))
    views.append(("Floor", "today's layout" if problem.today else "the floor", partial(_floor, problem)))
    if problem.rules:
        views.append(("Rules", "rules", partial(_rules, problem)))
    views.sort(key=lambda view: view[1] in changes["Kept"])
    widgets.tabs(f"preview {key} {project.fingerprint}", {title: draw for title, _, draw in views})
