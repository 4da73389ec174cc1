"""Editing a floor of equal cells by clicking on it."""

import streamlit as st

from mofl.model import floor_edits
from mofl.model.floors import Grid
from mofl.model.geometry import Layout, Place
from mofl.ui import shell, state
from mofl.ui.board import board
from mofl.ui.floor.settings import change_floor
from mofl.ui.floor.today import set_today, today_buttons

_BLOCK, _AISLE, _PIN, _TODAY = "Block cells", "Mark aisles", "Pin departments", shell.SET_TODAY
_HINTS = {
    _BLOCK: "Click or sweep over what is not floor: columns, walls, the corner of an L. Again to open it.",
    _AISLE: "Click or sweep over cells that people walk on but nothing stands on. Again to free them.",
    _PIN: "Click a department to hold it there, and again to let it go. Or choose one, and click a cell.",
    _TODAY: "Drag departments to where they stand today. Savings are measured against this layout.",
}


def _today() -> Layout:
    return state.problem().today or (None,) * len(state.problem().departments)


def _with_pins() -> Layout:
    """Today's layout, with pinned departments on their pins."""
    layout = _today()
    for name, place in state.problem().pins.items():
        layout = floor_edits.placed(layout, state.problem().index(name), place)
    return layout


def _pin(places: list[Place]) -> None:
    problem, shown = state.problem(), _with_pins()
    name, st.session_state["pin who"] = st.session_state.get("pin who"), None
    if name is None and places[0] in shown:
        name = problem.departments[shown.index(places[0])]
    if name is None:
        state.say("No department stands there. Choose one in the list first, then click its cell.")
    else:
        state.change("change a pin", floor_edits.with_pin(problem, name, places[0]))


def _act(tool: str, places: list[Place]) -> None:
    if tool == _PIN:
        _pin(places)
    elif tool == _TODAY:
        if places[0] in _today():
            set_today(floor_edits.placed(_today(), _today().index(places[0]), places[1]))
    else:
        changed = floor_edits.with_cells(state.problem(), places, "blocked" if tool == _BLOCK else "aisle")
        change_floor("change cells", changed)


def cell_editor() -> None:
    problem = state.problem()
    tools = list(_HINTS) if isinstance(problem.floor, Grid) else [_PIN, _TODAY]
    state.open_as_asked(key := f"tool{len(tools)}", tools)
    with st.container(horizontal=True):
        tool = st.segmented_control(
            "Tool", tools, default=tools[0], required=True, key=key, label_visibility="collapsed"
        )
        if tool == _PIN:
            st.selectbox(
                "Department to pin",
                problem.departments,
                None,
                key="pin who",
                placeholder="Department to pin",
                label_visibility="collapsed",
                width=220,
            )
    st.caption(_HINTS[tool])
    layout = _today() if tool == _TODAY else _with_pins()
    tags = {i: "pinned" for i, name in enumerate(problem.departments) if problem.pins.get(name, 0) == layout[i]}
    board("plan", "drag" if tool == _TODAY else "paint", layout, lambda places: _act(tool, places), tags)
    spare = len(problem.floor.places) - len(problem.departments)  # type: ignore[union-attr]
    st.caption(f"Spare cells: {spare}. By keyboard: Tab to the plan, then the arrow keys and Enter.")
    if tool == _TODAY or (problem.today and not problem.baseline):
        today_buttons()
