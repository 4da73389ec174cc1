"""The problem's name, the charts that it is scored by, and what each rating is worth."""

from functools import partial
from itertools import pairwise

import streamlit as st

from mofl.analysis import phrases
from mofl.files.cells.values import parse_number
from mofl.model.checks import MAX_NAME_LENGTH, MAX_OBJECTIVES
from mofl.model.edits import charts as edits
from mofl.model.objective import ALDEP_SCALE, DEFAULT_SCALE, RATINGS, Kind
from mofl.ui.session import state

_KINDS: dict[Kind, str] = {"flow": "Loads, from and to", "closeness": "Ratings of pairs"}
_SCALES = {"Default": DEFAULT_SCALE, "ALDEP's": ALDEP_SCALE}
_OWN = "Your own"


def _rename(index: int, name: str) -> None:
    state.change("rename a chart", edits.rename_objective(state.problem(), index, name))


def _remove(index: int) -> None:
    with state.reporting():
        changed = edits.remove_objective(state.problem(), index)
        state.open_project("remove a chart", changed)


def _add(kind: Kind) -> None:
    with state.reporting():
        state.change("add a chart", edits.add_objective(state.problem(), kind))


def name_and_objectives() -> None:
    problem = state.problem()
    name = state.bound(
        "problem name",
        problem.name,
        lambda text: state.change("rename the problem", state.problem().replace(name=text)),
    )
    st.text_input("Name of the problem", max_chars=MAX_NAME_LENGTH, width=420, **name)
    st.markdown("**Objectives**")
    st.caption("Each has a chart here, and a weight on Explore. Add one for people's walks, say, or for noise.")
    for index, chart in enumerate(problem.objectives):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text_input(
                f"Name of objective {index + 1}",
                label_visibility="collapsed",
                width=260,
                **state.bound(f"objective {index}", chart.name, partial(_rename, index)),
            )
            st.caption(_KINDS[chart.kind], width=145)
            st.button(
                "Remove",
                key=f"remove objective {index}",
                on_click=_remove,
                args=(index,),
                icon=":material/delete:",
                disabled=len(problem.objectives) == 1,
            )
    full = len(problem.objectives) == MAX_OBJECTIVES
    with st.container(horizontal=True):
        for kind in _KINDS:
            st.button(f"Add a {kind} chart", on_click=_add, args=(kind,), icon=":material/add:", disabled=full)


def _choose_scale(name: str) -> None:
    if name in _SCALES:
        state.change("change the rating scale", state.problem().replace(scale=_SCALES[name]))


def _set_value(letter: str, text: str) -> None:
    problem = state.problem()
    scale = problem.scale.replace(**{letter: parse_number(text, f"The value of {letter}")})
    state.change("change the rating scale", problem.replace(scale=scale))


def rating_scale() -> None:
    scale = state.problem().scale
    st.markdown("**Rating scale**")
    st.caption(
        "What each letter of a closeness chart is worth. A high value pulls a pair together, and a negative "
        "one pushes it apart. Choose a scale, or type your own values."
    )
    current = next((name for name, each in _SCALES.items() if each == scale), _OWN)
    st.segmented_control(
        "Scale",
        list(dict.fromkeys([*_SCALES, current])),
        required=True,
        label_visibility="collapsed",
        **state.bound("scale", current, _choose_scale, default=current),
    )
    with st.container(horizontal=True):
        for letter, value in scale.values.items():
            typed = state.bound(f"value of {letter}", f"{value:.12g}", partial(_set_value, letter))
            st.text_input(f"**{letter}** {RATINGS[letter]}", width=170, **typed)
    for (high, more), (low, less) in pairwise(scale.values.items()):
        if more < less:
            values = f"{low} ({phrases.number(less)}) is worth more than {high} ({phrases.number(more)})"
            st.warning(f"{values}, so {low} pairs are pulled together harder than {high} pairs.")
    if any(each.kind == "closeness" and each.ratings is None for each in state.problem().objectives):
        st.info("Ratings given as numbers are used as they are. The scale applies to letters only.")
