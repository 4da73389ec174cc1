"""One chart, edited in place beside its picture."""

from collections.abc import Sequence

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.describe import cost_title
from mofl.files.cells.vocabulary import OWN_CORNER
from mofl.model.edits.charts import Pair
from mofl.model.objective import RATINGS, Objective
from mofl.model.problem import Problem
from mofl.plots.charts import from_to_heatmap, muther_triangle
from mofl.ui import widgets
from mofl.ui.session import state
from mofl.ui.tables.chart_cells import cell_text, chart_csv, with_typed_cells
from mofl.ui.tables.editor import EDIT_ICON_WIDTH, Refused, edit_cells, text_table, text_width
from mofl.ui.text import file_stem, plain

_WINDOW = 50
"""Rows and columns on show at once. Every edit sends them all to the browser again."""


def chart_title(chart: Objective) -> str:
    return plain(cost_title(chart).removesuffix("cost") + "chart")


def chart_view(labels: Sequence[str], chart: Objective) -> None:
    """The top left of a chart, read-only."""
    shown = range(min(len(labels), _WINDOW))
    cells = [[cell_text(chart, i, k) for k in shown] for i in shown]
    text_table(_corner(chart), labels[:_WINDOW], labels[:_WINDOW], cells)
    if len(shown) < len(labels):
        st.caption(f"The first {_WINDOW} of {len(labels):,} rows and columns.")


def distances_view(problem: Problem) -> tuple[list[str], Objective]:
    """Shows a distance chart, and gives its labels and entries."""
    labels, chart = list(map(str, problem.locations.places)), Objective("distance", problem.locations.distances)
    chart_view(labels, chart)
    return labels, chart


def distances_tab() -> None:
    st.caption("Distances from each row to each column. To change them, import a new chart.")
    csv_button(*distances_view(state.problem()))


def _corner(chart: Objective) -> str:
    return OWN_CORNER if chart.kind == "flow" else ""


def csv_button(labels: Sequence[str], chart: Objective) -> None:
    st.download_button(
        "Download CSV",
        lambda: chart_csv(labels, chart),
        file_stem(f"{state.problem().name[:40]} {chart.name}") + ".csv",
        "text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def picture(problem: Problem, chart: Objective, key: str, shown: range | None = None) -> None:
    shown = shown or range(min(len(problem.departments), _WINDOW))
    figure = from_to_heatmap(problem, chart) if chart.kind == "flow" else muther_triangle(problem, chart, shown)
    with st.container(width=figure.layout.width, gap=None):
        widgets.chart(figure, key)
        if chart.kind == "closeness":
            part = f"Departments {shown.start + 1} to {shown.stop} only. " if len(shown) < len(chart.matrix) else ""
            st.caption(f"{part}A pair's rating stands where their two diagonals meet.")
        elif figure.layout.dragmode:
            st.caption("Drag across the picture to zoom in, and double-click to zoom out.")


def _window(label: str) -> range:
    names = state.problem().departments
    first = st.selectbox(label, range(len(names)), format_func=lambda i: f"{i + 1}. {names[i]}", key=label, width=260)
    start = min(first, len(names) - _WINDOW)
    return range(start, start + _WINDOW)


def _guide(chart: Objective) -> str:
    if chart.kind == "flow":
        return "Loads that go **from** each row **to** each column. Click a cell and type, or paste a block of cells."
    letters = ", ".join(f"**{letter}** {meaning}" for letter, meaning in RATINGS.items())
    return f"Click a cell and type {letters}, or a number. Its mirror follows."


def _summary(chart: Objective) -> str:
    if chart.kind == "closeness":
        return ""
    total = f"{phrases.number(chart.matrix.sum(), 6)} loads in all"
    if not chart.parts:
        return f"{total}."
    unrouted = chart.matrix.sum() - sum(load for part in chart.parts for i, k, load in part.legs if i != k)
    routed = f"{total}, from the routings of {phrases.counted(len(chart.parts), 'part')}."
    if abs(unrouted) <= 1e-9 * abs(chart.matrix).sum():
        return routed
    return f"{routed} {phrases.number(unrouted, 6)} of them belong to no part, and stay when a part's demand changes."


def chart_editor(index: int) -> None:
    problem = state.problem()
    chart, names = problem.objectives[index], problem.departments

    def apply(cells: dict[Pair, str]) -> Refused:
        typed = with_typed_cells(state.problem(), index, cells)
        state.change(f"edit the {chart.name} chart", typed.problem)
        if typed.on_diagonal:
            st.toast("The diagonal is ignored: a department is no distance from itself.")
        return {cell: (cells[cell], why) for cell, why in typed.refused.items()}

    st.caption(_guide(chart))
    rows = columns = range(len(names))
    if len(names) > _WINDOW:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rows, columns = _window("First row"), _window("First column")
            st.caption(f"{_WINDOW} rows and columns are on show. For a larger block, use **Paste cells** above.")
    is_flow = chart.kind == "flow"
    texts = {k: [cell_text(chart, i, k) for i in rows] for k in columns}
    config = {
        k: st.column_config.TextColumn(
            names[k],
            width=max(text_width([names[k]], 130) + EDIT_ICON_WIDTH, text_width(texts[k]), 60),
            help=plain(names[k]) if len(names[k]) > 16 else None,
            alignment="right" if is_flow else "center",
        )
        for k in columns
    }
    stub = _corner(chart), [names[i] for i in rows]
    with st.container(horizontal=True):
        with st.container(width="content", gap="xsmall"):
            edit_cells(f"chart {index}", (chart.name, names), texts, config, rows, stub, apply, not is_flow)
            with st.container(horizontal=True, vertical_alignment="center"):
                csv_button(names, chart)
                st.caption(_summary(chart))
        picture(problem, chart, f"picture {index}", rows)
