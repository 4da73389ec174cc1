"""Savings against the number of moves."""

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.moves import NO_MOVES_CURVE
from mofl.analysis.savings import savings
from mofl.analysis.summary import headline
from mofl.analysis.tables import moves_curve_table, moves_table
from mofl.model.site import Site
from mofl.plots.what_if import moves_figure
from mofl.ui import shell, solving, state, widgets
from mofl.ui.text import plain


def moves_tab() -> None:
    problem = state.problem()
    if isinstance(problem.floor, Site):
        st.info(f"{NO_MOVES_CURVE} Under Rearrange, ask for the best next swap instead.")
        return
    if (curve := solving.moves_curve()) is None:
        st.info("To count moves, mofl needs to know where the departments stand today.")
        shell.link_to("floor", "Set today's layout", shell.SET_TODAY)
        return
    count = len(problem.departments)
    key = f"moves allowed of {count}"

    def pick() -> None:
        if (limit := widgets.clicked("moves-curve")) is not None:
            st.session_state[key] = limit

    left, right = st.columns([2, 3], gap="medium")
    with left:
        limit = st.slider(
            "**How many departments may move?**", 0, count, min(3, count), key=key, persist_state="session"
        )
        widgets.chart(moves_figure(curve, limit), "moves-curve", on_select=pick, selection_mode="points")
        dips = " Travel saved can dip where a move serves another objective." * (max(curve[0].weights) < 1)
        st.caption(f"The best layout for each number of moves, at the weights above. Click a point to see it.{dips}")
    result = curve[limit]
    with right:
        st.markdown(f"**{plain(headline(result))}**")
        widgets.plan(result, "moves-plan", against=problem.baseline, width=720, height=320)
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.propose_button(result, "Propose these moves")
            st.caption(f"{result.status.capitalize()} for up to {phrases.counted(limit, 'move')}.")
    widgets.notes(result)
    if (saved := savings(problem, result.places)) and saved.moves:
        st.subheader("The moves")
        widgets.table(moves_table(saved.moves), "moves")
    st.subheader("Every number of moves")
    widgets.table(moves_curve_table(curve), "savings-by-moves", most_rows=14)
