"""The sweep table and its pictures, which stay the same while the slider moves."""

import streamlit as st

from mofl.analysis.front import Front
from mofl.analysis.sweep import sweep_of
from mofl.analysis.tables import ROW_BY_ROW, Table, front_table, sweep_table
from mofl.plots.drawing import drawing
from mofl.plots.thumbnail import thumbnail
from mofl.ui import state, widgets

_LONGEST_LINE = 70


def _content(found: Front) -> tuple[Table, list[tuple[str, str]]]:
    results = sweep_of(found)
    rows = sweep_table(results, found)
    if any(len(row.get(ROW_BY_ROW, "")) > _LONGEST_LINE for row in rows):  # the pictures say it better
        rows = [{heading: value for heading, value in row.items() if heading != ROW_BY_ROW} for row in rows]
    pictures, previous = [], None
    for number in dict.fromkeys(row["Layout"] for row in rows):
        same = [result for result, row in zip(results, rows, strict=True) if row["Layout"] == number]
        weights = dict.fromkeys(f"{each.weights[0]:g}" for each in (same[0], same[-1]))
        pictures.append(
            (f"**Layout {number}**, W₁ = {' to '.join(weights)}", thumbnail(drawing(same[0], previous, flows=False)))
        )
        previous = same[0].places
    return rows, pictures


def sweep_section(found: Front) -> None:
    if len(found.problem.objectives) == 1:
        return
    version = found.problem.fingerprint, found.layouts, found.confidence, found.complete
    rows, pictures = state.memo("sweep", version, lambda: _content(found))
    st.subheader("The best layout at each weight")
    widgets.table(rows, "sweep")
    with st.container(horizontal=True):
        for title, picture in pictures:
            with st.container(width="content", gap="xxsmall"):
                st.markdown(title)
                st.image(picture)
    if len(pictures) > 1:
        st.caption("What has moved since the picture before is purple and outlined.")
    listing = st.expander("Every efficient layout, and the exact weights at which the best changes", on_change="rerun")
    if listing.open:
        with listing:
            widgets.table(front_table(found), "front")
