"""The building: its cells or its site, what is fixed in it, and today's layout."""

import streamlit as st

from mofl.model.site import Site
from mofl.ui import shell, state
from mofl.ui.floor import areas, cells, settings

with shell.page():
    left, right = st.columns([7, 3], gap="medium")
    with right.container(border=True):
        settings.kind_switch()
        settings.measures()
        shell.link_to("data", "Import a floor plan, distances or areas")
        shell.link_to("explore", "See the best layouts")
    with left:
        if isinstance(state.problem().floor, Site):
            areas.site_editor()
        else:
            cells.cell_editor()
