"""What only the user can settle about an import. Each function that asks gives whether all is answered."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mofl.files.assemble.shapes import as_machines
from mofl.files.cells.values import UnsettledNumberError
from mofl.files.guess.needs import has_flow
from mofl.files.tables import CHART_ROLES, ROLES, Mismatch, Table
from mofl.model.checks import InputError, name_key
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.ui.data.batch import Batch, Mode
from mofl.ui.data.sheet import NOTHING, ROLE_TITLES, show_table
from mofl.ui.session import state
from mofl.ui.text import plain

_MOST_UNCLEAR, _NAMES_A_PAGE = 6, 12
_MODES: dict[Mode, tuple[str, str]] = {
    "new": ("Start a new problem", "Nothing is kept of the one that is open."),
    "update": ("Update this problem", "Only what the files hold is replaced."),
    "add": ("Add as a further objective", "Every chart that is there is kept."),
}
_SHAPES = {True: "Machines: each keeps its width and length", False: "Rooms: each keeps its area, in any shape"}
_HIDDEN = {False: "Leave them out", True: "Count them too"}


def _set_role(batch: Batch, table: Table, role: Any) -> None:
    if table not in batch.choices.tables or not role:
        return
    if role == NOTHING:
        batch.exchange([table], None)
    elif role in CHART_ROLES:
        batch.exchange([table], changed := replace(table, role=role, assumed=False))
        show_table(batch, changed)
    else:
        show_table(batch, batch.point(table.file, table.sheet, batch.outline(table), role))


def _leave_out(batch: Batch, tables: Sequence[Table]) -> None:
    batch.exchange(tables, None)


def ask_roles(batch: Batch) -> bool:
    """Once there are flows to lay out by, a table that is still unclear is left out."""
    for table in (each for each in batch.choices.tables if each.assumed and each.role):
        role = ROLES[table.role or "flow"]
        where = plain(batch.place_of(table))
        st.caption(f"Nothing says what {where} holds. It is read as {role}, so please check.")
    unclear = [each for each in batch.choices.tables if each.role is None and not each.is_doubtful]
    is_needed = not has_flow(batch.choices.tables)
    for table in unclear[:_MOST_UNCLEAR]:
        key = f"role {batch.key} {table.pointing}"
        if doubt := batch.reader.doubt(table):
            st.warning(plain(doubt))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.selectbox(
                f"What does {plain(batch.place_of(table))} hold?",
                ROLE_TITLES,
                format_func=ROLE_TITLES.__getitem__,
                placeholder="Say what it is" if is_needed else "Left out until you say",
                **state.bound(key, None, partial(_set_role, batch, table), index=None),
            )
            st.button("Show it", f"show {key}", on_click=show_table, args=(batch, table))
    if is_needed and len(unclear) > 1:
        st.button(f"Leave out all {len(unclear)} unclear tables", on_click=_leave_out, args=(batch, unclear))
    return not (unclear and is_needed)


def ask_hidden(batch: Batch) -> bool:
    """Once asked, the question stays, although its answer may leave the hidden cells out of every table."""
    key = f"hidden {batch.key}"
    sentences = batch.memo("hidden", batch.choices.tables, lambda: batch.reader.hidden(batch.choices))
    asked: list[str] = batch.memo("asked about hidden", None, list)
    asked[:] = sentences or asked
    if not asked:
        return True
    answer = st.radio(
        plain(" ".join(asked[:3])) + " **Should hidden cells count?**",
        _HIDDEN,
        int(batch.choices.read_hidden) if batch.recalled else None,
        _HIDDEN.__getitem__,
        key=key,
        on_change=lambda: batch.set_read_hidden(st.session_state[key]),
        horizontal=True,
    )
    return answer is not None


def _ask_decimal(batch: Batch, error: UnsettledNumberError) -> None:
    def reading(mark: str) -> str:
        return f"{error.readings[mark]:.12g} (decimals follow a {'point' if mark == '.' else 'comma'})"

    key = f"mark {batch.key} {error.file}"
    st.radio(
        plain(f'{error.place} is "{error.text}".') + " **Which number is that?**",
        list(error.readings),
        None,
        reading,
        key=key,
        on_change=lambda: batch.set_decimal(error.file, st.session_state[key]),
    )


def ask_decimals(batch: Batch, error: InputError | None) -> bool:
    """Asks for each file that has had a number such as 1,200. Gives whether `error` is something else."""
    asked: dict[str, UnsettledNumberError] = batch.memo("asked about decimals", None, dict)
    is_open = isinstance(error, UnsettledNumberError) and error.file not in dict(batch.choices.decimals)
    if is_open and isinstance(error, UnsettledNumberError):
        asked[error.file] = error
    for each in asked.values():
        _ask_decimal(batch, each)
    return not is_open


def ask_mode(batch: Batch, base: Project) -> Mode:
    if batch.saved or not batch.kinds:
        return "update"
    likely = batch.memo("mode", (batch.choices.tables, base.problem), lambda: batch.likely_mode(base.problem))
    modes = [each for each in _MODES if each != "add" or any(map(base.problem.first, batch.kinds))]
    mode = st.segmented_control(
        "What should happen?",
        modes,
        default=likely,
        format_func=lambda each: _MODES[each][0],
        required=True,
        key=f"mode {batch.key} {likely}",
        label_visibility="collapsed",
    )
    st.caption(_MODES[mode][1])
    return mode


def _match_row(batch: Batch, mismatch: Mismatch, answer: str | None) -> None:
    name, suggestion = mismatch.name, mismatch.suggestion

    def title(option: str) -> str:
        return "a department of its own" if option == name else option

    options = list(dict.fromkeys(filter(None, [suggestion, name, answer, *mismatch.candidates])))
    left, right = st.columns(2, vertical_alignment="center", gap="small")
    left.markdown(f"**{plain(name)}** is", help=plain(f"In {mismatch.where}"))
    right.selectbox(
        plain(f"{name} is"),
        options,
        format_func=title,
        placeholder=f"{suggestion}?",
        label_visibility="collapsed",
        **state.bound(f"match {name}", answer, lambda each: batch.match(name, each or name), index=None),
    )


def _accept(batch: Batch, mismatches: Sequence[Mismatch], keep_apart: bool) -> None:
    for each in mismatches:
        batch.match(each.name, each.name if keep_apart else each.suggestion)


def ask_matches(batch: Batch, mode: Mode, base: Project) -> bool:
    """A name that resembles another must be answered. Any other is its own department until the user says not."""
    choices, old = batch.choices, None if mode == "new" else base
    found = batch.memo("names", (choices, mode, old), lambda: batch.reader.mismatches(choices, old, mode == "add"))
    if not found:
        return True
    mismatches = sorted({each.name: each for each in found}.values(), key=lambda each: not each.suggestion)
    answers = dict(choices.matches)
    waiting = [each for each in mismatches if each.suggestion and each.name not in answers]
    expanded = not batch.recalled or bool(waiting)
    with st.expander(f"Names that differ between the tables ({len(mismatches)})", expanded):
        first = 0
        if len(mismatches) > _NAMES_A_PAGE:
            starts = range(0, len(mismatches), _NAMES_A_PAGE)
            first = st.selectbox("From", starts, format_func=lambda at: f"{at + 1}. {mismatches[at].name}")
        with st.container(gap="xsmall"):
            for each in mismatches[first : first + _NAMES_A_PAGE]:
                _match_row(batch, each, answers.get(each.name, None if each.suggestion else each.name))
        if waiting:
            with st.container(horizontal=True):
                st.button("Accept the suggestions", type="primary", on_click=_accept, args=(batch, waiting, False))
                st.button("Keep them all apart", on_click=_accept, args=(batch, waiting, True))
    return not waiting


def _are_machines_already(names: Sequence[str], problem: Problem) -> bool:
    spaces = zip(problem.departments, problem.spaces or (), strict=False)
    machines = {name_key(name) for name, space in spaces if space.fixed}
    return bool(names) and machines.issuperset(map(name_key, names))


def _ask_shape(batch: Batch, table: Table) -> None:
    key, keeps_sides = f"sides {batch.key} {table.file} {table.address}", table == as_machines(table)
    was_answered = keeps_sides or batch.recalled or st.session_state.get(key) is not None
    answer, index = (keeps_sides, list(_SHAPES).index(keeps_sides)) if was_answered else (None, None)
    st.radio(
        f"{plain(batch.place_of(table))} gives widths and lengths. **Are these machines or rooms?**",
        _SHAPES,
        format_func=_SHAPES.__getitem__,
        **state.bound(key, answer, partial(batch.set_keeps_sides, table), index=index),
    )


def ask_shapes(batch: Batch, mode: Mode, base: Project) -> None:
    """Until the user answers, only the areas are kept, and a note says so. An update keeps a machine a machine."""
    for table in batch.lists_of_sides():
        if mode == "new" or not _are_machines_already(batch.reader.names(table), base.problem):
            _ask_shape(batch, table)


def _ask_side(column: DeltaGenerator, label: str, typed: dict[str, float], suggested: float) -> float:
    """The suggestion changes with the other answers. What the user has typed stays."""
    side = typed.get(label, float(suggested))
    column.number_input(label, step=1.0, format="%g", **state.bound(label, side, partial(typed.__setitem__, label)))
    return side


def ask_site(batch: Batch, mode: Mode, base: Project) -> tuple[float, float] | None:
    """The site's size, where the tables give areas and no floor. None leaves the floor to the tables or the base."""
    size = batch.memo("site", batch.choices, lambda: batch.reader.suggested_site(batch.choices))
    if not size:
        return None
    own = base.problem.floor.size if mode != "new" and base.problem.effective_spaces else None
    typed: dict[str, float] = batch.memo("typed site", None, dict)
    st.caption("Areas need a site to stand on. How large is yours?" if not own else "The site that the areas stand on:")
    width, depth = (
        _ask_side(column, label, typed, side)
        for column, label, side in zip(st.columns(2), ("Site width", "Site depth"), own or size, strict=True)
    )
    return None if (width, depth) == own else (width, depth)
