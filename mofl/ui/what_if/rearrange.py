"""Moving departments by hand, with the scores following."""

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.explain import cost_shares
from mofl.analysis.rearrange import best_swap, optimised_around, swapped
from mofl.analysis.result import Result
from mofl.analysis.savings import saved_share, travel
from mofl.analysis.summary import headline
from mofl.model.geometry import Layout, Place, moved
from mofl.model.site import Site
from mofl.ui import shell, solving, state, widgets
from mofl.ui.board import board
from mofl.ui.text import plain

_PLACED, _SUGGESTED, _OPTIMISING = "placed by hand", "suggested swap", "optimising the rest"
_MOST_REMEMBERED = 60


def arrangement() -> Layout:
    """The layout being rearranged. It starts as today's, or else as the proposal."""
    project = state.project()
    return project.trial or project.problem.baseline or solving.proposal(solving.front_of()).places


def _placed(layout: Layout) -> frozenset[int]:
    """Kept by layout, so that Undo also takes back a placing."""
    return st.session_state.setdefault(_PLACED, {}).get(layout, frozenset())


def _arrange(step: str, layout: Layout, placed: frozenset[int]) -> None:
    known = st.session_state.setdefault(_PLACED, {})
    known[layout] = placed
    if len(known) > _MOST_REMEMBERED:
        del known[next(iter(known))]
    state.change(step, state.project().replace(trial=layout))


def _swap(layout: Layout, department: int, place: Place, by_hand: bool = True) -> None:
    with state.reporting():
        bumped = {layout.index(place)} if place in layout else set()
        placed = _placed(layout) - bumped - {department} | ({department} if by_hand else set())
        _arrange("move a department", swapped(state.problem(), layout, department, place), placed)


def _plan(result: Result) -> None:
    problem, layout = result.problem, result.places
    tags = dict.fromkeys(moved(problem.baseline or layout, layout), "moved") | dict.fromkeys(_placed(layout), "placed")
    tags |= {problem.index(name): "pinned" for name, at in problem.pins.items() if layout[problem.index(name)] == at}
    shares = cost_shares(result)

    def drop(places: list[Place]) -> None:
        if places[0] in layout:
            _swap(layout, layout.index(places[0]), places[1])

    board("arrangement", "drag", layout, drop, tags, (shares / (shares.max() or 1)).tolist())
    target = "another" if isinstance(problem.floor, Site) else "another, or onto an empty cell"
    st.caption(
        f"Drag a department onto {target}. By keyboard: Tab to the plan, arrow keys, Enter to pick up, Enter "
        "to put down. Darker departments cause more of the cost."
    )


def _suggestion(result: Result) -> None:
    problem, layout = result.problem, result.places
    if (swap := best_swap(problem, layout, result.weights)) is None:
        st.info("No single swap improves this layout.")
        return
    name = problem.departments[swap.department]
    if swap.place in layout:
        advice = f"Swap {name} and {problem.departments[layout.index(swap.place)]}"
    else:
        advice = f"Move {name} to {problem.floor.describe(swap.place)}"
    before, after = (travel(problem, each) for each in (layout, swapped(problem, layout, *swap[:2])))
    share = saved_share(before or 0.0, after or 0.0)
    effect = f", and travel {'falls' if share > 0 else 'rises'} by {phrases.percent(share)}" if share else ""
    st.info(plain(f"{advice}: the overall score improves by {phrases.number(swap.gain, 3)}{effect}."))
    st.button("Make this swap", type="primary", on_click=_swap, args=(layout, swap.department, swap.place, False))


def _helpers(result: Result) -> None:
    project, layout, session = state.project(), result.places, st.session_state
    with st.container(horizontal=True):
        st.button("Suggest the best next swap", on_click=session.__setitem__, args=(_SUGGESTED, layout))
        st.button("Optimise the rest around what I placed", on_click=session.__setitem__, args=(_OPTIMISING, layout))
        st.button(
            "Start again",
            disabled=not project.trial,
            on_click=state.change,
            args=("start again", project.replace(trial=None)),
        )
        widgets.propose_button(result, "Propose this layout")
    if session.get(_SUGGESTED) == layout:
        _suggestion(result)
    if session.get(_OPTIMISING) == layout:
        question = {"layout": layout, "held": tuple(sorted(_placed(layout))), "weights": project.weights}
        better = solving.computed("Optimising the rest", optimised_around, project.problem.essence, **question)
        del session[_OPTIMISING]
        if better == layout:
            state.say("Nothing better was found around what you placed.")
        _arrange("optimise the rest", better, _placed(layout))
        st.rerun()


def rearrange_tab() -> None:
    result, today = solving.scored(arrangement()), solving.today()
    left, right = st.columns([5, 3], gap="medium")
    with left:
        _plan(result)
    with right:
        if today is None:
            shell.link_to("floor", "Set today's layout to see savings", shell.SET_TODAY)
        elif result.moved:
            st.markdown(f"**{plain(headline(result))}**")
        else:
            st.markdown("**This is today's layout.** Move something, and the figures follow.")
        widgets.cost_metrics(result, today)
        with st.container(horizontal=True):
            widgets.score_metric(result, today)
            widgets.money_metric(result)
        _helpers(result)
    widgets.notes(result)
