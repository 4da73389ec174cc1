"""An import's sheets, beside its questions and what it would give. Nothing changes until it is accepted."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from mofl.analysis import phrases
from mofl.files.raw.sheets import CellError
from mofl.model.checks import InputError, listed
from mofl.model.project import Project
from mofl.ui.data import questions, readings
from mofl.ui.data.batch import Batch, Mode
from mofl.ui.data.import_summary import show_import_summary
from mofl.ui.data.sheet import mark_fault, sheet_panel
from mofl.ui.session import state
from mofl.ui.text import plain


class _Outcome(NamedTuple):
    project: Project
    mode: Mode
    base: Project


def _outcome(batch: Batch) -> _Outcome | None:
    """Asks what is open, and gives the project once nothing is."""
    if batch.refusal:
        raise InputError(batch.refusal)
    batch.check_has_tables()
    if not (readings.ask_readings(batch) and all([questions.ask_roles(batch), questions.ask_hidden(batch)])):
        return None
    base = batch.saved or state.project()
    mode = questions.ask_mode(batch, base)
    if not questions.ask_matches(batch, mode, base):
        return None
    questions.ask_shapes(batch, mode, base)
    site = questions.ask_site(batch, mode, base)
    project = batch.memo("project", (batch.choices, mode, base, site), lambda: batch.build(mode, base, site))
    return _Outcome(project, mode, base)


def _show_refusal(batch: Batch, error: InputError) -> None:
    st.error(plain(error.reason if isinstance(error, CellError) else error))
    if isinstance(error, CellError) and error.file:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Show the cell", on_click=mark_fault, args=(batch, error, True))
            st.caption("To change a cell, correct it in your file and bring the file in again.")


def _show_outcome(batch: Batch) -> _Outcome | None:
    outcome, refusal = None, None
    if batch.recalled:
        st.info("Read with the choices that you made for these files before.")
    try:
        with st.spinner("Reading…"):
            outcome = _outcome(batch)
    except InputError as error:
        refusal = error
    mark_fault(batch, refusal)
    if questions.ask_decimals(batch, refusal) and refusal:
        _show_refusal(batch, refusal)
        readings.offer_other_readings(batch)
    elif outcome:
        after_routes = partial(readings.offer_other_readings, batch)
        show_import_summary(outcome.project, state.project(), batch.key, after_routes)
    elif not batch.needed_doubts:
        st.info("The preview appears once the questions above are answered.")
    return outcome


def _accept(batch: Batch, outcome: _Outcome, close: Callable[[], None]) -> None:
    files, problem = listed(batch.names, 3), outcome.project.problem
    state.open_project(f"import {files}", batch.accepted(*outcome))
    state.session().guided |= outcome.mode == "new"
    said = (
        f"Imported {files}: {phrases.counted(len(problem.departments), 'department')}. The best layouts are on Explore."
    )
    if problem.first("closeness") is None:
        said += " Bring in a closeness chart to trade against the flow."
    if problem.first("flow") is None:
        said += " Bring in a flow chart to trade against the ratings."
    state.say(said, "success")
    close()


def preview(batch: Batch, close: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Check what was understood.** Nothing has changed yet.", width="content")
        buttons = st.container(horizontal=True, width="content")
    left, right = st.columns([11, 9], gap="medium") if batch.reader.books else (st.container(), st.container())
    with right:
        outcome = _show_outcome(batch)
    with left:
        sheet_panel(batch)
    buttons.button(
        "Use this data", type="primary", disabled=not outcome, on_click=_accept, args=(batch, outcome, close)
    )
    buttons.button("Cancel", on_click=close)
    if batch.is_corrected or batch.recalled:
        buttons.button("Guess again", on_click=batch.guess_again, type="tertiary", help="Forgets your choices.")
