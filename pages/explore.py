"""The home page: a weight, and the best layout at it."""

import streamlit as st

from mofl.ui import explore, shell, solving, widgets
from mofl.ui.sweep import sweep_section

with shell.page():
    front = explore.searched_front()
    result, today = explore.shown_result(front), solving.today()
    explore.weight_controls(front, result)
    left, right = st.columns([5, 3], gap="medium")
    with left:
        explore.floor_panel(front, result)
    with right:
        widgets.cost_metrics(result, today)
        explore.trade_off_panel(front, result, today)
    widgets.notes(result)
    explore.score_cards(result, today)
    explore.search_status(front)
    sweep_section(front)
    explore.play_on()
