"""Questions about today's layout: what is wrong, what to move, and what if things change."""

import streamlit as st

from mofl.ui import shell
from mofl.ui.money import money_editor
from mofl.ui.weights import weight_sliders
from mofl.ui.what_if import demand, moves, rearrange, scenarios, why

TABS = {
    "Rearrange": rearrange.rearrange_tab,
    "Best few moves": moves.moves_tab,
    "Why it costs": why.why_tab,
    "Demand": demand.demand_tab,
    "Scenarios": scenarios.scenarios_tab,
    "Money": money_editor,
}

with shell.page():
    weight_sliders()
    for tab, draw in zip(st.tabs(list(TABS), key="what_if", on_change="rerun"), TABS.values(), strict=True):
        if tab.open:
            with tab:
                draw()
