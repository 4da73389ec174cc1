"""Renaming, adding and removing departments, and the room that they have."""

import re

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.describe import facts
from mofl.model import edits
from mofl.model.checks import InputError, listed
from mofl.model.edits import Pair
from mofl.model.floors import Grid
from mofl.model.objective import Objective
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.ui import shell, state
from mofl.ui.data.charts import csv_button, distances_view
from mofl.ui.data.grid import text_grid
from mofl.ui.floor.areas import areas_editor
from mofl.ui.floor.settings import grid_size, kind_switch, site_size

_NEW, _GONE = "new departments", "departments to remove"


def _rename(cells: dict[Pair, str]) -> dict[Pair, str]:
    """All at once if that works, since a pasted list may reuse names. Otherwise each name that can be."""
    problem, refused = state.problem(), {}
    try:
        problem = edits.rename_departments(problem, {row: name for (row, _), name in cells.items()})
    except InputError:
        for cell, name in cells.items():
            try:
                problem = edits.rename_departments(problem, {cell[0]: name})
            except InputError as error:
                refused[cell] = str(error)
    state.change("rename a department", problem)
    return refused


def _consequences(before: Problem, after: Problem) -> list[str]:
    """What a new department was given without being asked for."""
    said = [f"To make room, there are now {facts(after)}."] * (after.floor != before.floor)
    if after.spaces and isinstance(after.floor, Site):
        said.append(f"The area starts at the median, {phrases.number(after.spaces[-1].area)}: set it under Areas.")
    if costs := after.money.move_costs:
        said.append(f"The cost of moving starts at the median, {phrases.number(costs[-1])}: set it on What if.")
    if before.baseline:
        said.append("To compare with today again, complete today's layout on the Floor page.")
    return said


def _add() -> None:
    before = state.problem()
    names = [each.strip() for each in re.split(r"[\t\n]", st.session_state[_NEW]) if each.strip()]
    names = names or edits.unused_names("Dept", before.departments, start=len(before.departments) + 1)
    with state.reporting():
        after = edits.add_departments(before, names)
        state.open_project("add departments", state.project().with_problem(after))
        state.say(" ".join([f"Added {listed(names)}.", *_consequences(before, after)]), "success")
        st.session_state[_NEW] = ""


def _remove() -> None:
    if names := st.session_state[_GONE]:
        with state.reporting():
            after = edits.remove_departments(state.problem(), names)
            state.open_project("remove departments", state.project().with_problem(after))
            state.say(f"Removed {listed(names)} from every chart and from the floor.", "success")
            st.session_state[_GONE] = []


def departments_tab() -> None:
    names = state.problem().departments
    renaming, adding, removing = st.columns(3, gap="medium")
    with renaming:
        column = st.column_config.TextColumn("Name (click and type to rename)", width=340)
        numbers = "No.", [str(each) for each in range(1, len(names) + 1)]
        text_grid("names", None, {0: names}, {0: column}, range(len(names)), numbers, _rename)
    with adding.container(border=True):
        st.text_area("Add departments, one name a line", key=_NEW, persist_state="session", height=130)
        st.button("Add", on_click=_add, icon=":material/add:")
    with removing.container(border=True):
        chosen = st.multiselect("Remove departments", names, key=_GONE, placeholder="Choose departments")
        st.button("Remove", on_click=_remove, icon=":material/delete:", disabled=not chosen)


def floor_title() -> str:
    floor = state.problem().floor
    return "Areas" if isinstance(floor, Site) else "Grid" if isinstance(floor, Grid) else "Distances"


def floor_tab() -> None:
    problem = state.problem()
    floor = problem.floor
    settings, rest = st.columns([3, 7], gap="medium")
    with settings.container(border=True):
        kind_switch()
        if isinstance(floor, Site):
            site_size()
        elif isinstance(floor, Grid):
            grid_size()
        if not isinstance(floor, Site):
            places = phrases.counted(len(floor.places), "free cell" if isinstance(floor, Grid) else "location")
            st.caption(f"{places} for {len(problem.departments)} departments.")
        shell.link_to("floor", "Set pins, today's layout and more")
    with rest:
        if isinstance(floor, Site):
            areas_editor()
        elif not isinstance(floor, Grid):
            st.caption("Distances from each row to each column. To change them, import a new chart.")
            distances_view(floor)
            csv_button(floor.places, Objective("distance", floor.distances))
