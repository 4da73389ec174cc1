"""The parts of the Explore page."""

import dataclasses
import time

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.front import Front
from mofl.analysis.result import Result
from mofl.analysis.sweep import SWEEP
from mofl.model.geometry import Layout
from mofl.model.symmetry import nearest_image
from mofl.plots import colours
from mofl.plots.drawing import Drawing, drawing
from mofl.plots.trade_off import ring_rule, trade_off_figure
from mofl.ui import draft, solving, state, widgets
from mofl.ui.text import plain
from mofl.ui.weights import set_weight, weight_sliders

_SHOWN, _PLAYING, _HARDER, _PICKS = "layout on show", "sweep step", "harder searches", "curve clicks"
_FRAME_SECONDS = 0.8


def shown_result(found: Front) -> Result:
    """The proposal, in the mirror image nearest to the layout shown before, so that only real moves show."""
    result, project = solving.proposal(found), state.project()
    floor, count, previous = st.session_state.get(_SHOWN, (None, 0, None))
    if not project.chosen and (floor, count) == (project.problem.floor.fingerprint, len(result.places)):
        result = dataclasses.replace(result, places=nearest_image(project.problem, result.places, previous))
    st.session_state[_SHOWN] = project.problem.floor.fingerprint, len(result.places), result.places
    return result


def _toggle_play() -> None:
    if st.session_state.pop(_PLAYING, None) is None:
        st.session_state[_PLAYING] = 0.0
        set_weight(0, 0.0)
    st.rerun()


def _range_strip(found: Front, shown: int | None) -> None:
    """Under the slider: the stretch over which each layout is best."""
    parts = "".join(
        f'<div title="Layout {index + 1} is best for W₁ from {low:.3f} to {high:.3f}" '
        f'style="flex:{high - low:.5f} 0 0;min-width:0;overflow:hidden;white-space:nowrap;'
        "box-shadow:inset -1px 0 #8b95a1;"
        f'background:{"#e07b0055;font-weight:700" if index == shown else "#8b95a122"}">'
        f"{'Layout ' * (high - low > 0.06)}{index + 1 if high - low > 0.018 else '&nbsp;'}</div>"
        for index, (low, high) in found.ranges.items()
    )
    st.html(f'<div style="display:flex;font-size:0.78rem;text-align:center;margin:0 6px">{parts}</div>')


def weight_controls(found: Front, result: Result) -> None:
    if len(result.weights) == 1:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(gap=None):
            weight_sliders()
            if len(result.weights) == 2:
                _range_strip(found, found.index_of(result))
        playing = _PLAYING in st.session_state
        icon = ":material/pause:" if playing else ":material/play_arrow:"
        if st.button("Pause" if playing else "Play", key="play", icon=icon, width=100):
            _toggle_play()


def play_on() -> None:
    """Last on the page: wait, and go on to the next weight of the sweep. Any other weight ends the show."""
    if (step := st.session_state.get(_PLAYING)) is None:
        return
    if step == state.project().weights[0] and step < 1:
        time.sleep(_FRAME_SECONDS)
        following = min(each for each in SWEEP if each > step)
        st.session_state[_PLAYING] = following
        set_weight(0, following)
    else:
        del st.session_state[_PLAYING]
    st.rerun()


def _colour_key(plan: Drawing) -> str:
    largest = max(each.share for each in plan.blocks)
    bar = f"display:inline-block;width:5rem;height:0.7rem;background:linear-gradient(90deg,{','.join(colours.HEAT)})"
    return f'Share of the cost: 0% <span style="{bar}"></span> {phrases.percent(largest)}.' if largest else ""


def floor_panel(found: Front, result: Result) -> None:
    index, problem = found.index_of(result), result.problem
    title = "Your chosen layout" if index is None else f"Layout {index + 1} of {len(found)}"
    status = "picked by you" if state.project().chosen else result.status
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{title}** · {status}", width="stretch")
        flows = bool(problem.first("flow")) and st.toggle("Main flows", True, key="show flows", persist_state="session")
        wishes = bool(problem.first("closeness")) and st.toggle(
            "Closeness wishes", key="show wishes", persist_state="session"
        )
    plan = drawing(result, flows=flows, ratings="AX" * wishes)
    widgets.floor(plan, "floor", 740, 400)
    legend = [
        "Thicker arrows carry more." * flows,
        "A: should be side by side. X: should be apart. A ring is met, a square is missed." * wishes,
        plan.floor_key,
        "This is a sketch: the distances come from your chart." * (not plan.to_scale),
    ]
    st.html(f'<div style="font-size:0.875rem;opacity:0.8">{" ".join(filter(None, [_colour_key(plan), *legend]))}</div>')


def _curve_key() -> str:
    """New after each click, or a second click on the same point would only let go of it."""
    return f"curve {st.session_state.get(_PICKS, 0)}"


def _pick(found: Front) -> None:
    if (index := widgets.clicked(_curve_key())) is None:
        return
    st.session_state[_PICKS] = st.session_state.get(_PICKS, 0) + 1
    project = state.project()
    if len(project.weights) == 2 and index in found.ranges:
        set_weight(0, found.weight_for(index))
    else:
        state.change("pick a layout", project.replace(chosen=found.result(index).places))


def trade_off_panel(found: Front, result: Result, today: Result | None) -> None:
    names, axes = list(result.costs), (0, 1)
    if len(names) == 1:
        return
    if len(names) > 2:
        left, right = st.columns(2)
        across = left.selectbox("Across", range(len(names)), 0, names.__getitem__)
        axes = across, right.selectbox("Up", range(len(names)), 1, names.__getitem__)
    index = found.index_of(result)
    outsider, height = result if index is None else None, round(400 * state.session().zoom) - 90
    version = found.problem.fingerprint, found.layouts, outsider and outsider.places, axes, height
    figure = state.memo("curve figure", version, lambda: trade_off_figure(found, outsider, today, axes, height))
    with st.container(key="trade-off"):
        widgets.chart(figure, _curve_key(), on_select=lambda: _pick(found), selection_mode="points")
    st.html(f"<style>.st-key-trade-off {'{}' if index is None else ring_rule(found, index)}</style>")
    st.caption("Each dot is a layout that cannot gain on one cost without losing on another. Click one to see it.")


def score_cards(result: Result, today: Result | None) -> None:
    estimate = ", estimated" if result.estimated else ""
    score, bar, rank = (each.container(gap=None) for each in st.columns(3, border=True))
    with score:
        widgets.score_metric(result, today)
    limit = (
        "No layout scores lower."
        if result.proven_optimal
        else f"No layout can go below {phrases.score(result.lower_bound)}."
    )
    score.caption(f"0 is an average layout, and lower is better, in standard deviations. {limit}")
    bar.metric(f"Score to beat (DI{estimate})", phrases.score(result.di))
    bar.caption(
        f"A layout below this beats about {phrases.number(100 * result.confidence, 9)}% of all layouts. "
        f"This one is {'below' if result.fls < result.di else 'not below'} it."
    )
    rank.metric("Share of layouts it beats (Dp, estimated)", plain(phrases.probability(result.dp)))
    corrected = f"Corrected for correlation between the costs: {plain(phrases.probability(result.dp_corrected))}. "
    hedge = ", as an estimate" * result.standing.startswith(("better", "worse"))
    rank.caption(f"{corrected * (len(result.weights) > 1)}It is {result.standing}{hedge}.")


def _ask_harder() -> None:
    st.session_state[_HARDER] = abs(st.session_state.get(_HARDER, 0)) + 1


def searched_front() -> Front:
    """The front, after any harder search that was asked for. A negative count means that it has run."""
    found, attempt = solving.front_of(), st.session_state.get(_HARDER, 0)
    if attempt > 0:
        better = solving.search_harder(found, attempt)
        st.session_state[_HARDER] = -attempt
        new = len({*map(tuple, better.costs.round(9))} - {*map(tuple, found.costs.round(9))})
        state.say(f"The longer search found {phrases.counted(new, 'better layout') if new else 'nothing better'}.")
        st.rerun()
    return found


def search_status(found: Front) -> None:
    count = phrases.counted(len(found), "efficient layout")
    with st.container(horizontal=True, vertical_alignment="center"):
        if found.complete:
            st.markdown(f"{count}. It is proven that there are no others.")
            return
        why = " Unequal areas allow no proof." if found.at().estimated else ""
        st.markdown(f"{count} found. A longer search may find better ones.{why}", width="content")
        st.button("Search harder", on_click=_ask_harder)


@st.fragment
def live_view(found: Front, chosen: Layout | None) -> None:
    """All that follows the slider. It reruns alone, unless a change of `chosen` concerns the whole page."""
    if state.project().chosen != chosen:
        st.rerun()
    result, today = shown_result(found), solving.today()
    weight_controls(found, result)
    left, right = st.columns([5, 3], gap="medium")
    with left:
        floor_panel(found, result)
    with right:
        widgets.cost_metrics(result, today)
        trade_off_panel(found, result, today)
    widgets.notes(result)
    score_cards(result, today)
    draft.keep_weights("draft-slider")
