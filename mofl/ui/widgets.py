"""Figures, tables and pictures, shown the same way on every page."""

import re
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.describe import cost_meaning, cost_title
from mofl.analysis.result import Result
from mofl.analysis.savings import saved_share
from mofl.analysis.tables import Table
from mofl.exports.csv_text import to_csv
from mofl.model.problem import Problem
from mofl.plots.drawing import Drawing
from mofl.plots.thumbnail import thumbnail
from mofl.ui.text import plain

_ROW_HEIGHT = 30
_MOST_ROWS_SHOWN = 2000


def file_stem(problem: Problem) -> str:
    return "-".join(re.findall(r"\w+", problem.name.lower()))[:60] or "layout"


def chart(figure: go.Figure, key: str, **selection: Any) -> Any:
    height = figure.layout.height or 320
    return st.plotly_chart(figure, key=key, height=height, config={"displayModeBar": False}, **selection)


def picture(plan: Drawing, width: int = 300, height: int = 220) -> None:
    st.image(thumbnail(plan, width, height))


def _column(heading: str, values: list[Any]) -> Any:
    numbers = [each for each in values if isinstance(each, float | int)]
    if not numbers:
        return None
    if heading in ("FLS", "DI"):
        return st.column_config.NumberColumn(format="%.4f")
    largest = max(map(abs, numbers))
    if 0 < largest < 0.01:
        return st.column_config.NumberColumn(format="%.3g")
    decimals = 0 if largest >= 1000 else 1 if largest >= 10 else 3
    decimals = next(d for d in range(decimals + 1) if d == decimals or all(round(v, d) == v for v in numbers))
    return st.column_config.NumberColumn(format=f"%,.{decimals}f")


def table(rows: Table, name: str, most_rows: int = 12) -> None:
    """Cells are plain text, so names need no escaping. `name` is the CSV file's, unique on the page."""
    shown = rows[:_MOST_ROWS_SHOWN]
    if not shown:
        return
    columns = {heading: _column(heading, [row[heading] for row in shown]) for heading in shown[0]}
    st.dataframe(
        shown,
        hide_index=True,
        column_config={heading: column for heading, column in columns.items() if column},
        row_height=_ROW_HEIGHT,
        height=min(len(shown), most_rows) * _ROW_HEIGHT + 36,
        placeholder="",
    )
    st.download_button(
        "Download CSV" if len(shown) == len(rows) else f"Download all {len(rows):,} rows as CSV",
        lambda: to_csv(rows),
        f"{name}.csv",
        "text/csv",
        key=f"csv {name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def change_metric(label: str, text: str, now: float, before: float | None, **options: Any) -> None:
    """A figure for which lower is better, with its change against today's."""
    delta = None
    if before is not None:
        share = saved_share(before, now)
        size = phrases.number(abs(now - before)) if share is None else phrases.percent(share)
        delta = (
            "same as today"
            if share == 0
            else f"-{size} against today"
            if now < before
            else f"+{size} against today"
        )
        options |= {"delta_color": "off", "delta_arrow": "off"} if share == 0 else {"delta_color": "inverse"}
    st.metric(label, text, delta, **options)


def cost_metrics(result: Result, today: Result | None, per_row: int = 2) -> None:
    """Each objective's cost, with a line on what it adds up."""
    objectives = result.problem.objectives
    for start in range(0, len(objectives), per_row):
        for column, objective in zip(st.columns(per_row), objectives[start:], strict=False):
            cost = result.costs[objective.name]
            with column.container(gap=None):
                before = today.costs[objective.name] if today else None
                change_metric(plain(cost_title(objective)), phrases.number(cost), cost, before)
                st.caption(cost_meaning(result.problem, objective))


def notes(result: Result) -> None:
    for note in result.notes[:5]:
        st.info(plain(note))
