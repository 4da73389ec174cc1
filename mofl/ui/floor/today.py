"""Quick ways to start or clear today's layout."""

import streamlit as st

from mofl.model.checks import listed
from mofl.model.floor_edits import in_listed_order
from mofl.model.geometry import Layout
from mofl.model.site import Site
from mofl.ui import solving, state
from mofl.ui.text import plain


def set_today(layout: Layout | None) -> None:
    state.change("change today's layout", state.problem().replace(today=layout))


def today_buttons() -> None:
    problem = state.problem()
    missing = [name for name, at in zip(problem.departments, problem.today or (), strict=False) if at is None]
    if missing:
        st.warning(plain(f"Today's layout has no place for {listed(missing)}, so no savings can be shown yet."))
    with st.container(horizontal=True):
        if not problem.baseline and not isinstance(problem.floor, Site):
            label = "Put the rest on free cells" if missing else "Start with the departments in listed order"
            st.button(label, type="primary", on_click=lambda: set_today(in_listed_order(state.problem())))
        copy = st.button("Use the proposal as today's layout")
        if problem.today:
            st.button("Clear today's layout", on_click=set_today, args=(None,))
    if copy:
        set_today(solving.proposal(solving.front_of()).places)
        st.rerun()
