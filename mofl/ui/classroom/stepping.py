"""Lesson: a classic method, one move at a time."""

import time
from collections.abc import Hashable
from html import escape

import streamlit as st

from mofl.analysis.classroom import traces
from mofl.analysis.classroom.narration import HEURISTIC, HEURISTIC_STEPS, stage, told, trace_table
from mofl.analysis.classroom.traces import ATTEMPTS_SHOWN, BUILDING, IMPROVING, Trace
from mofl.analysis.classroom.typed import as_typed, typed_layout
from mofl.model.geometry import Layout
from mofl.model.site import Site
from mofl.plots.classroom.blackboard import step_picture
from mofl.plots.classroom.charts import descent_figure
from mofl.search.methods import METHODS
from mofl.ui import solving, state, widgets
from mofl.ui.classroom import common
from mofl.ui.text import plain

_MOVE, _SHOWN, _PLAYING, _DRAWS = "move", "trace shown", "trace playing", "random draws"
_FRAME_SECONDS, _UNDONE_FRAME_SECONDS = 1.0, 0.35


def _draw_again() -> None:
    st.session_state[_DRAWS] = st.session_state.get(_DRAWS, 0) + 1


def _typed_start() -> Layout:
    problem = state.problem()
    assert not isinstance(problem.floor, Site)
    example = as_typed(problem, problem.baseline or problem.floor.places[: len(problem.departments)])
    text = st.text_input(
        "Row by row",
        example,
        help="Departments by name or by number, with a dot for an empty place.",
        key=f"typed start {example}",
        **common.REMEMBERED,
    )
    return typed_layout(problem, text)


def _asked() -> dict[str, Hashable]:
    """The arguments of `trace`."""
    problem, source = state.problem(), None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = common.choice("Method", {each: METHODS[each] for each in IMPROVING + BUILDING}, "traced method")
        if method in IMPROVING:
            sources = ["Today's"] * bool(problem.baseline) + ["Random", "Typed"]
            source = common.choice("Start", {each: each for each in sources}, "start")
        if source == "Random" or method == "aldep":
            st.button("Draw again", on_click=_draw_again, icon=":material/casino:")
        aim = common.chosen_aim(building=method in BUILDING)
        if method == "pairwise":
            common.confidence_picker()
        start = _typed_start() if source == "Typed" else problem.baseline if source == "Today's" else None
    seed = state.project().seed + st.session_state.get(_DRAWS, 0)
    return {"method": method, "aim": aim, "start": start, "seed": seed}


def _go(move: int | None = None, playing: bool = False) -> None:
    st.session_state[_MOVE] = move or st.session_state[_MOVE]
    st.session_state[_PLAYING] = playing


def _transport(traced: Trace, identity: Hashable) -> int:
    """The buttons and the slider. Gives the index of the step to show."""
    last = len(traced.steps)
    if st.session_state.get(_SHOWN) != identity or st.session_state.get(_MOVE, 1) > last:
        st.session_state[_SHOWN] = identity
        _go(1)
    move = st.session_state.setdefault(_MOVE, 1)
    playing = st.session_state[_PLAYING] = st.session_state[_PLAYING] and move < last
    buttons = (
        ("First", "first_page", (1,), move == 1),
        ("Back", "chevron_left", (move - 1,), move == 1),
        ("Pause", "pause", (), False) if playing else ("Play", "play_arrow", (move % last + 1, True), False),
        ("Next", "chevron_right", (move + 1,), move == last),
        ("Skip ahead", "fast_forward", (traced.next_change(move - 1) + 1,), move == last),
        ("Result", "last_page", (last,), move == last),
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for slot, (label, icon, args, disabled) in enumerate(buttons):
            st.button(
                label,
                key=f"transport {slot}",
                icon=f":material/{icon}:",
                on_click=_go,
                args=args,
                disabled=disabled,
                type="primary" if label == "Next" else "secondary",
            )
        st.space("small")
        st.session_state[key := f"moves {last}"] = move
        st.slider("Move", 1, last, key=key, on_change=lambda: _go(st.session_state[key]), label_visibility="collapsed")
    return move - 1


def _beside(traced: Trace, index: int) -> None:
    step = traced.steps[index]
    if traced.method == "pairwise":
        now = HEURISTIC_STEPS[step.event]
        lines = (
            f'<div class="{"now" * (number in now)}"><span>{number}</span>{escape(line)}</div>'
            for number, line in enumerate(HEURISTIC)
        )
        st.html(f'<div class="steps">{"".join(lines)}</div>')
    elif traced.method == "craft":
        st.markdown("**Every exchange from this layout**")
        widgets.table(traces.exchange_table(traced, step), "exchanges", most_rows=9)
    elif traced.method == "corelap":
        st.markdown("**Total closeness ratings**")
        widgets.table(traces.closeness_table(traced, index), "total-closeness", most_rows=9)
    elif chain := traces.chain_table(traced, index):
        st.markdown("**The chain so far**")
        widgets.table(chain, "chain", most_rows=9)


def _whole_trace(traced: Trace) -> None:
    if traced.attempts > ATTEMPTS_SHOWN + 1:
        what = "sweeps" if traced.method == "aldep" else "starts"
        st.caption(f"Of {traced.attempts} {what}, the first {ATTEMPTS_SHOWN} and the best are shown move by move.")
    if not traced.complete:
        st.caption("This run is too long to record whole, so its later moves are left out, undone exchanges first.")
    listing = st.expander("The whole trace, to read or download", key="whole trace", on_change="rerun")
    if listing.open:
        with listing:
            widgets.table(trace_table(traced), f"trace-{traced.method}")


def lesson() -> None:
    if not common.has_cells("These methods place"):
        return
    asked, problem = _asked(), state.problem().essence
    traced = solving.computed("Running the method", traces.trace, problem, **asked)
    index = _transport(traced, (problem.fingerprint, *asked.values()))
    step = traced.steps[index]
    plan, words, beside = st.columns([9, 7, 7], gap="medium")
    with plan:
        common.show(step_picture(traced, step, 490, 350))
        if traced.method == "corelap":
            st.caption("The small figures are placing ratings: ties to neighbours by a wall, and half by a corner.")
        if asked["start"] and index == 0 and traced.layout(step) != asked["start"]:
            st.caption("Pinned departments were first moved to their pins.")
    with words:
        headline, detail = told(traced, step)
        with common.large(
            "telling", gap="xxsmall", height=160 if traced.method in IMPROVING else "content", border=False
        ):
            st.caption(f"Move {index + 1:,} of {len(traced.steps):,} · {stage(traced, step)}")
            st.header(plain(headline))
            st.markdown(plain(detail))
        if traced.method in IMPROVING:
            widgets.chart(descent_figure(traced, index), "descent")
    with beside:
        _beside(traced, index)
    if step.event == "end":
        for note in traced.notes:
            st.info(plain(note))
    _whole_trace(traced)
    if st.session_state[_PLAYING]:
        time.sleep(_UNDONE_FRAME_SECONDS if step.event == "undone" else _FRAME_SECONDS)
        _go(index + 2, playing=True)
        st.rerun()
