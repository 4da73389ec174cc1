"""A table with a row for each department, edited as text so that our own parser reads every number."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from mofl.files.typed_rows import Row
from mofl.model.checks import InputError
from mofl.model.problem import Problem
from mofl.ui import state
from mofl.ui.text import plain


@dataclass
class _Edition:
    """The editor drops edits if its data change under it, so new data come only with a new key."""

    key: str
    base: list[Row]
    accepted: list[Row]
    """The rows as typed when they were last taken into the problem."""
    stored: list[Row]
    """The rows that the problem gave after that."""


def department_editor(
    step: str,
    rows_of: Callable[[Problem], list[Row]],
    with_rows: Callable[[Problem, list[Row]], Problem],
    choices: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """Rows that `with_rows` refuses stay on show with the reason, until they or the problem are put right."""
    problem, rows = state.problem(), rows_of(state.problem())
    edition = st.session_state.get(step)
    if edition is None or edition.stored != rows or edition.key not in st.session_state:
        count = st.session_state[f"{step} count"] = st.session_state.get(f"{step} count", 0) + 1
        edition = st.session_state[step] = _Edition(f"{step} {count}", rows, rows, rows)
    columns: dict[str, Any] = {each: st.column_config.TextColumn(alignment="right") for each in list(rows[0])[1:]}
    columns |= {c: st.column_config.SelectboxColumn(options=each) for c, each in (choices or {}).items()}
    edited = st.data_editor(
        edition.base,
        key=edition.key,
        column_config=columns,
        disabled=list(rows[0])[:1],
        hide_index=True,
        row_height=30,
        height=min(len(rows), 16) * 30 + 36,
        placeholder="",
    )
    typed = [{heading: text if isinstance(text, str) else "" for heading, text in row.items()} for row in edited]
    if typed != edition.accepted:
        try:
            state.change(step, with_rows(problem, typed))
        except InputError as error:
            st.error(plain(f"Not applied yet. {error}"))
        else:
            edition.accepted, edition.stored = typed, rows_of(state.problem())
            st.rerun()
