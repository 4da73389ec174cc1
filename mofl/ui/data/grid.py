"""A table of text cells over data that change as they are edited, such as a rating and its mirror.

The browser lays each edit over the data until the data say the same. So a run hands back the edits that it
received, word for word; the browser lets go of them, and the next run shows the cells as they were read.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from mofl.analysis import phrases
from mofl.model.edits import Pair
from mofl.ui import state
from mofl.ui.text import plain

Apply = Callable[[dict[Pair, str]], Mapping[Pair, str]]
"""Takes in what it can of the typed cells, and gives the reason for each that it refuses."""

EDIT_ICON_WIDTH = 20
_MARK = "⚠ "
_ROW_HEIGHT, _MOST_ROWS, _MOST_REASONS = 30, 16, 4


@dataclass
class _Typing:
    subject: Hashable
    edition: int
    received: dict[Pair, str | None] = field(default_factory=dict)
    refused: dict[Pair, tuple[str, str]] = field(default_factory=dict)
    """The text of each cell that was not taken, and why."""


def _typing(name: str, subject: Hashable) -> _Typing:
    """A new subject gets a new widget, or edits would land on other data."""
    typing, subject = st.session_state.get(f"{name} typing"), (subject, state.session().revision)
    if typing is None or typing.subject != subject:
        typing = st.session_state[f"{name} typing"] = _Typing(subject, typing.edition + 1 if typing else 0)
    return typing


def _receive(typing: _Typing, key: str, rows: range, apply: Apply, mirrored: bool) -> None:
    edits = {
        (rows[int(row)], int(column)): text
        for row, cells in st.session_state[key]["edited_rows"].items()
        for column, text in cells.items()
    }
    fresh = {
        cell: (text or "").removeprefix(_MARK.strip()).strip()
        for cell, text in edits.items()
        if cell not in typing.received or typing.received[cell] != text
    }
    typing.received = edits
    for cell in fresh:
        typing.refused.pop(cell, None)
        if mirrored:
            typing.refused.pop((cell[1], cell[0]), None)
    if fresh:
        with state.reporting():
            typing.refused |= {cell: (fresh[cell], why) for cell, why in apply(fresh).items()}


def _refusals(typing: _Typing, width: int) -> None:
    if reasons := list(dict.fromkeys(why for _, why in typing.refused.values())):
        lines = [f"- {plain(each)}" for each in reasons[:_MOST_REASONS]]
        lines += [f"- And {len(reasons) - _MOST_REASONS:,} more."] * (len(reasons) > _MOST_REASONS)
        cells = phrases.counted(len(typing.refused), "cell")
        heading = f"Not applied: {cells} marked {_MARK.strip()}. All other edits are kept."
        st.error("\n".join([heading, *lines]), width=max(width, 400))
    else:
        st.empty()


def text_width(texts: Iterable[str], most: int = 200) -> int:
    """About the pixels that a column needs."""
    return min(most, max(40, round(max(map(len, texts), default=0) * 6.3) + 22))


def _table(heading: str, labels: Sequence[str], cells: Mapping[int, Any], columns: Mapping[int, Any]) -> Any:
    """Arguments for a table. Columns go by number, because Streamlit gives some names a meaning."""
    stub = st.column_config.TextColumn(heading, width=text_width([heading, *labels]), disabled=True, pinned=True)
    config: dict[str, Any] = {"stub": stub} | {str(k): each for k, each in columns.items()}
    return {
        "data": pd.DataFrame({"stub": labels} | {str(k): each for k, each in cells.items()}, dtype="str"),
        "column_config": config,
        "hide_index": True,
        "row_height": _ROW_HEIGHT,
        "width": sum(each["width"] for each in config.values()) + 4,
        "height": min(len(labels), _MOST_ROWS) * _ROW_HEIGHT + 36,
        "placeholder": "",
    }


def text_table(corner: str, labels: Sequence[str], headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Read-only."""
    cells = {k: [str(row[k]) if k < len(row) else "" for row in rows] for k in range(len(headings))}
    columns = {
        k: st.column_config.TextColumn(each, width=text_width([each, *cells[k]], 150), alignment="center")
        for k, each in enumerate(headings)
    }
    st.dataframe(**_table(corner, labels, cells, columns))


def text_grid(
    name: str,
    subject: Hashable,
    texts: Mapping[int, Sequence[str]],
    columns: Mapping[int, Any],
    rows: range,
    stub: tuple[str, Sequence[str]],
    apply: Apply,
    mirrored: bool = False,
) -> None:
    """`texts` and `columns` give each column's cells in `rows`, and its configuration. `stub` is the heading
    and the cells of a first column that cannot be edited. `subject` says what the cells stand for."""
    typing = _typing(name, subject)
    key = f"{name} {typing.edition} {rows.start} {min(columns)}"
    if key not in st.session_state:
        typing.received = {}
    cells: dict[int, list[str | None]] = {column: list(each) for column, each in texts.items()}
    marked = {cell: _MARK + text for cell, (text, _) in typing.refused.items()}
    for (row, column), text in (marked | typing.received).items():
        if row in rows and column in cells:
            cells[column][row - rows.start] = text
    table = _table(*stub, cells, columns)
    st.data_editor(**table, key=key, on_change=_receive, args=(typing, key, rows, apply, mirrored))
    # Below the table, because anything that comes and goes above it moves the cell under the user's hand.
    _refusals(typing, table["width"])
