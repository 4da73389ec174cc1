"""What an import would give, with the questions that it raises. Nothing changes until it is accepted."""

import dataclasses
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from mofl.analysis import phrases
from mofl.files.load import ROLES, FoundChart, UnsettledNumberError
from mofl.model.checks import InputError, listed
from mofl.model.project import Project
from mofl.model.site import Site
from mofl.ui import state
from mofl.ui.data import intake
from mofl.ui.data.grid import text_table
from mofl.ui.data.intake import Item, Mode, Opened
from mofl.ui.data.understood import show_understood
from mofl.ui.text import plain

T = TypeVar("T")

_LEAVE_OUT = "Leave it out"
_ROLE_TITLES = {role: title.capitalize() for role, title in ROLES.items()} | {_LEAVE_OUT: _LEAVE_OUT}
_GLIMPSE_ROWS, _GLIMPSE_COLUMNS = 5, 12
_MODES: dict[Mode, tuple[str, str]] = {
    "new": ("Start a new problem", "Nothing is kept of the one that is open."),
    "update": ("Update this problem", "Replaces only what the files hold."),
    "add": ("Add as a further objective", "Keeps every chart that is there."),
}


@dataclass
class Batch:
    """The files of one import. `key` is theirs alone, so that no answer carries over to other files."""

    key: str
    files: list[Opened]
    questions: dict[str, UnsettledNumberError] = field(default_factory=dict)
    _latest: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    def remembered(self, what: str, answers: Hashable, work: Callable[[], T]) -> T:
        """A large file takes seconds to read, and a click on a tab must not read it again."""
        if what not in self._latest or self._latest[what][0] != answers:
            with st.spinner("Reading…"):
                self._latest[what] = answers, work()
        return self._latest[what][1]


def _glimpse(found: FoundChart) -> None:
    rows = [row[:_GLIMPSE_COLUMNS] for row in found.cells[:_GLIMPSE_ROWS]]
    text_table("", found.row_labels[: len(rows)], found.column_labels[:_GLIMPSE_COLUMNS], rows)


def _ask_role(item: Item, key: str, error: str) -> str | None:
    found, options = item.found, [*item.readings, _LEAVE_OUT]
    title = f' "{found.title[:60]}"' if found.title else ""
    role = st.selectbox(
        plain(found.block.sheet.source if error else f"{found.form.capitalize()}{title} in {found.where}"),
        options,
        options.index(item.role) if item.role else None,
        _ROLE_TITLES.__getitem__,
        key=key,
        placeholder="Say what this is",
    )
    if item.assumed and role == item.role:
        st.caption("The file does not say what this is, so please check.")
    elif role is None and error:
        st.error(plain(error))
    elif role is None:
        _glimpse(found)
    return role


def _ask_roles(batch: Batch) -> tuple[list[FoundChart], tuple[str | None, ...]]:
    charts, answers = [], []
    for number, file in enumerate(batch.files):
        if file.project:
            st.markdown(f"Project file {plain(file.name)}")
        for at, item in enumerate(file.items):
            answers.append(role := _ask_role(item, f"role {batch.key} {number} {at}", file.error))
            charts += [chart for each, chart in item.readings.items() if each == role]
    return charts, tuple(answers)


def _ask_decimal(key: str, error: UnsettledNumberError) -> str | None:
    def reading(mark: str) -> str:
        return f"{error.readings[mark]:.12g} (decimals follow a {'point' if mark == '.' else 'comma'})"

    question = plain(f'{error.place} is "{error.text}".') + " **Which number is that?**"
    return st.radio(question, list(error.readings), None, reading, key=key)


def _ask_mode(batch: Batch, charts: list[FoundChart], answers: Hashable, base: Project) -> Mode:
    if not intake.scored(charts):
        return "update"
    likely = batch.remembered("mode", answers, lambda: intake.likely_mode(charts, base.problem))
    joins = any(base.problem.first(each.role) for each in charts if each.role in ("flow", "closeness"))
    modes = [each for each in _MODES if each != "add" or joins]
    return st.radio(
        "What should happen?",
        modes,
        modes.index(likely),
        lambda mode: _MODES[mode][0],
        captions=[_MODES[each][1] for each in modes],
        key=f"mode {batch.key} {likely}",
    )


def _ask_site(key: str, size: tuple[float, float]) -> tuple[float, float]:
    st.caption("Areas need a site to stand on. How large is yours?")
    width, depth = (
        column.number_input(label, value=float(side), step=1.0, format="%g", key=f"{label} {key} {side}")
        for column, label, side in zip(st.columns(2), ("Site width", "Site depth"), size, strict=True)
    )
    return width, depth


def _outcome(batch: Batch) -> Project | None:
    """Asks what is open, and gives the project once nothing is."""
    charts, roles = _ask_roles(batch)
    for file in (each for each in batch.files if each.error and not each.items):
        raise InputError(file.error)
    saved = [each for each in batch.files if each.project]
    if len(saved) > 1:
        raise InputError(f"{listed([each.name for each in saved])} are whole projects. Open one at a time.")
    if None in roles or not (charts or saved):
        return None
    marks = {name: _ask_decimal(f"mark {batch.key} {name}", each) for name, each in batch.questions.items()}
    if None in marks.values():
        return None
    charts = [dataclasses.replace(each, decimal=marks.get(each.block.sheet.source)) for each in charts]
    base = (saved and saved[0].project) or state.project()
    answers = roles, tuple(marks.items()), base
    mode = "update" if saved else _ask_mode(batch, charts, answers, base)
    if site := intake.suggested_site(charts):
        stays = mode != "new" and isinstance(base.problem.floor, Site)
        site = _ask_site(batch.key, base.problem.floor.size if stays else site)
    return batch.remembered("project", (answers, mode, site), lambda: intake.built(charts, mode, base, site))


def _new_question(batch: Batch, error: InputError) -> bool:
    if not isinstance(error, UnsettledNumberError):
        return False
    names = [each.name for each in batch.files if error.place.startswith(each.name)]
    if not names or (name := max(names, key=len)) in batch.questions:
        return False
    batch.questions[name] = error.with_traceback(None)
    return True


def _accept(project: Project, names: Sequence[str], close: Callable[[], None]) -> None:
    # The notes were about the files. They have been seen, and would go stale with the first edit.
    problem = project.problem.replace(notes=())
    state.open_project(f"import {listed(names, 3)}", project.replace(problem=problem))
    more = " Bring in a closeness chart to trade against the flow." * (problem.first("closeness") is None)
    more += " Bring in a flow chart to trade against the ratings." * (problem.first("flow") is None)
    departments = phrases.counted(len(problem.departments), "department")
    state.say(f"Imported {listed(names, 3)}: {departments}. The best layouts are on Explore.{more}", "success")
    close()


def preview(batch: Batch, close: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Check what was understood.** Nothing has changed yet.", width="content")
        buttons = st.container(horizontal=True, width="content")
    left, right = st.columns([3, 7], gap="medium")
    project = None
    try:
        with left:
            project = _outcome(batch)
    except InputError as error:
        if _new_question(batch, error):
            st.rerun()
        right.error(plain(error))
    else:
        with right:
            if project:
                show_understood(project, state.project(), batch.key)
            else:
                st.info("The preview appears once the choices on the left are made.")
    names = list(dict.fromkeys(each.name for each in batch.files))
    buttons.button(
        "Use this data", type="primary", disabled=not project, on_click=_accept, args=(project, names, close)
    )
    buttons.button("Cancel", on_click=close)
