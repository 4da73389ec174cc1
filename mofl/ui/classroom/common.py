"""What the lessons share: large type, examples, and the choice of a layout or of what to minimise."""

from typing import Any

import streamlit as st

from mofl.analysis.classroom import examples
from mofl.analysis.classroom.aim import Aim
from mofl.analysis.classroom.comparison import Entry, compared, is_small
from mofl.analysis.classroom.measures import is_symmetric
from mofl.analysis.describe import cost_title
from mofl.analysis.result import Result
from mofl.model.problem import Problem
from mofl.model.project import Project
from mofl.model.site import Site
from mofl.plots.classroom.blackboard import Picture
from mofl.ui import solving, state
from mofl.ui.weights import weight_sliders

REMEMBERED: dict[str, Any] = {"persist_state": "session"}
EXAMPLES = {
    "Paper's sample, ALDEP's scale": examples.sample_on_aldep_scale,
    "Four in a row": examples.four_in_a_row,
    "Do corners count?": examples.corner_puzzle,
}
_CONFIDENCES = (0.9, 0.95, 0.99, 0.999, 0.9999)
_STYLE = """<style>
[class*="st-key-large"] [data-testid="stMarkdownContainer"] p { font-size: 1.2rem; line-height: 1.4; }
[class*="st-key-large"] [data-testid="stCaptionContainer"] p { font-size: 1rem; }
[data-testid="stTab"] p { font-size: 1.1rem; }
.steps { font-size: 1.02rem; line-height: 1.32; margin: 0; padding: 0; }
.steps div { padding: 0 0.4rem; border-left: 4px solid transparent; opacity: 0.75; white-space: nowrap; }
.steps span { display: inline-block; width: 1.8rem; }
.steps .now { border-color: #e07b00; background: #e07b0026; font-weight: 600; opacity: 1; }
</style>"""


def _open_example(name: str) -> None:
    state.open_project("open an example", Project(EXAMPLES[name]()))


def example_button(name: str, key: str, **style: Any) -> None:
    st.button(name, key=f"{key} {name}", on_click=_open_example, args=(name,), **style)


def top_row() -> None:
    """The weights, and the blackboard examples."""
    st.html(_STYLE)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right"):
        if len(state.problem().objectives) > 1:
            with st.container():
                weight_sliders()
        st.caption("Examples:", width="content")
        for name in EXAMPLES:
            example_button(name, "example")


def large(key: str, **layout: Any) -> Any:
    """A container whose text can be read from the back of a room."""
    return st.container(key=f"large {key}", **layout)


def lead(text: str) -> None:
    """A lesson's point, in Markdown."""
    large("lead").markdown(text)


def show(picture: Picture) -> None:
    st.image(picture.svg, width=round(picture.width * state.session().zoom))


def choice(label: str, options: dict[Any, str], key: str, **style: Any) -> Any:
    """One of a few options, remembered for as long as the same are on offer."""
    return st.segmented_control(
        label,
        options,
        default=next(iter(options)),
        format_func=options.__getitem__,
        required=True,
        key=f"{key} {list(options)}",
        **REMEMBERED | style,
    )


def has_cells(what: str) -> bool:
    if isinstance(state.problem().floor, Site):
        st.info(f"{what} equal departments on cells, and these have unequal areas. Open an example above.")
    return not isinstance(state.problem().floor, Site)


def counting_once() -> bool:
    return st.toggle(
        "Count each pair once",
        key="count once",
        help="A symmetric chart holds each pair twice. The paper, and the rest of mofl, count both. Most "
        "textbooks count one, which gives half.",
        **REMEMBERED,
    )


def confidence_picker() -> None:
    now = state.project().confidence
    options = sorted({*_CONFIDENCES, now})
    st.selectbox(
        "Confidence for DI",
        options,
        format_func=lambda each: f"{each:.10g}",
        help="DI is the score that beats this share of all layouts, by the paper's curve.",
        width=150,
        **state.bound("confidence", now, lambda value: state.adjust(confidence=value), index=options.index(now)),
    )


def _aim_key(problem: Problem, building: bool) -> str:
    return f"aim {building} {[each.name for each in problem.objectives]}"


def open_by_the_book(problem: Problem) -> None:
    """Open an exercise with its conventions: raw costs, each pair once, and no corners."""
    state.open_project("open an exercise", Project(problem))
    st.session_state.update({"count once": True, "corners count": False, _aim_key(problem, False): 0})


def chosen_aim(building: bool = False) -> Aim:
    """FLS or one raw cost. The methods that build a layout go by the closeness chart, if there is one."""
    project = state.project()
    objectives = project.problem.objectives
    options: list[int] = list(range(len(objectives)))
    if building:
        options.sort(key=lambda i: objectives[i].kind != "closeness")
    options.insert(len(options) if building or len(objectives) == 1 else 0, -1)
    titles = {i: each.name if building else cost_title(each) for i, each in enumerate(objectives)}
    titles[-1] = "All charts, as in FLS" if building else "Overall score (FLS)"
    index = st.selectbox(
        "Ties from" if building else "Minimise",
        options,
        format_func=titles.__getitem__,
        key=_aim_key(project.problem, building),
        width=190,
        **REMEMBERED,
    )
    if index < 0:
        return Aim(project.weights, project.confidence)
    once = not building and is_symmetric(objectives[index]) and counting_once()
    return Aim.cost(project.problem, index, once, project.confidence)


def chosen_layout(today_first: bool = False) -> Result:
    """One of the visitor's layouts, or the best that Explore shows."""
    project = state.project()
    own = {"Today's": project.problem.baseline, "My arrangement": project.trial, "The proposal": project.chosen}
    names = [name for name, layout in own.items() if layout]
    names.insert(len(names) if today_first else 0, "Best found")
    picked = choice("Layout", {name: name for name in names}, "layout")
    return solving.scored(own.get(picked) or solving.front_of().at(weights=project.weights).places)


def side_by_side(vary: str, choices: tuple[str, ...], seconds: float, **options: Any) -> list[Entry]:
    project = state.project()
    options |= {"weights": project.weights, "seed": project.seed, "confidence": project.confidence}
    if is_small(project.problem):  # a large front is not worth the wait, and its layout would differ anyway
        options["near"] = solving.front_of().at(weights=project.weights).places
    return solving.computed(
        f"Trying each {vary}", compared, project.problem.essence, vary=vary, choices=choices, seconds=seconds, **options
    )


def plans_key(reference: str) -> str:
    """Under layouts that are drawn against the `reference` one."""
    short = " Each comes from a short search of its own, so Explore's may be better." * (not is_small(state.problem()))
    return (
        f"Purple marks what stands elsewhere than in {reference}. With no purple, darker departments cost more.{short}"
    )
