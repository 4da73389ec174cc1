"""Unequal areas: what each department needs, and where it stands today."""

import streamlit as st

from mofl.files import typed_rows
from mofl.model.site import Site
from mofl.plots.drawing import drawing
from mofl.ui import solving, state, widgets
from mofl.ui.editor import department_editor
from mofl.ui.floor.today import today_buttons


def areas_editor() -> None:
    problem = state.problem()
    assert isinstance(problem.floor, Site)
    holds = {typed_rows.HELD_TO: typed_rows.HOLDS}
    department_editor("edit the areas", typed_rows.area_rows, typed_rows.with_area_rows, holds)
    used = sum(each.area for each in problem.spaces or ()) / (problem.floor.width * problem.floor.height)
    st.caption(
        f"The areas fill {used:.0%} of the site. The aspect ratio is the long side over the short one: with "
        "neither limit given, it is at most 4. Points are measured from the top left corner."
    )


def _today_editor() -> None:
    if result := solving.today():
        widgets.floor(drawing(result, flows=False), "today", 760, 320)
        widgets.notes(result)
    today_buttons()
    st.caption("x and y are each department's top left corner, measured from that of the site.")
    department_editor("edit today's layout", typed_rows.today_rows, typed_rows.with_today_rows)


def site_editor() -> None:
    widgets.tabs("site tabs", {"Areas and shapes": areas_editor, "Today's layout": _today_editor})
