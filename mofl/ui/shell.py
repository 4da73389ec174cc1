"""What every page shares: navigation, the header with the project's controls, and messages."""

import html
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from mofl.analysis.describe import facts
from mofl.files.link import to_link
from mofl.files.project_file import project_to_json
from mofl.files.samples import APP_FOLDER, SAMPLES, sample_project
from mofl.model.checks import InputError
from mofl.ui import draft, state
from mofl.ui.text import file_stem, plain

PAGES = {
    "explore": "Explore",
    "summary": "Summary",
    "what_if": "What if",
    "data": "Data",
    "floor": "Floor",
    "learn": "Learn",
    "compare": "Compare",
}
SET_TODAY = "Set today's layout"
"""The Floor page's tool that other pages link to."""
_ENTERED = "entered through app.py"
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding-left: 2.5rem; padding-right: 2.5rem; max-width: 122rem; }
[data-testid="stLayoutWrapper"]:has(> [class*="st-key-unseen"]) { display: none; }
[data-testid="stElementContainer"][height="1px"] { display: none; }
/* A table's own download lets a name act as a formula. Ours is below each table. */
[data-testid="stElementToolbarButton"]:has([aria-label="Download as CSV"]) { display: none; }
[data-testid="stMetricValue"] { font-size: 1.55rem; }
[data-testid="stMetricLabel"] p, [data-testid="stMetricDelta"] div { white-space: normal; }
[data-testid="stHeaderActionElements"] { display: none; }
[data-testid="stCaptionContainer"] { opacity: 0.8; }
h1.problem { font-size: 1.25rem; font-weight: 600; margin: 0; padding: 0; overflow-wrap: anywhere; }
h1.problem small { font-size: 0.875rem; font-weight: 400; opacity: 0.75; margin-left: 0.5rem; }
</style>"""


def _page(name: str) -> Any:
    return st.Page(APP_FOLDER / "pages" / f"{name}.py", title=PAGES[name], default=name == "explore")


def _navigation() -> Any:
    st.session_state[_ENTERED] = True
    return st.navigation([_page(name) for name in PAGES], position="top")


def run_app() -> None:
    st.set_page_config(page_title="mofl: facility layout", layout="wide")
    is_arriving = _ENTERED not in st.session_state
    page, slot = _navigation(), st.empty()
    if is_arriving:  # the browser then loads Plotly while the server loads the solver and searches
        slot.plotly_chart({"data": [{"visible": False}], "layout": {"template": {}}}, height=1, width=1)
    page.run()
    slot.empty()


def link_to(name: str, label: str, opening: str = "") -> None:
    """`opening` is the title of a tab or tool on that page."""
    if not opening:
        st.page_link(_page(name), label=f"**{label} →**")
    elif st.button(f"**{label} →**", type="tertiary"):
        state.session().opening = opening
        st.switch_page(_page(name))


def _open_sample() -> None:
    state.open_project("open a sample", sample_project(st.session_state["sample"]))
    st.session_state["sample"] = None


def _sharing() -> None:
    project = state.project()
    st.download_button(
        "Save the project file",
        lambda: project_to_json(project),
        f"{file_stem(project.problem.name)}.json",
        "application/json",
        on_click="ignore",
        type="primary",
    )
    st.caption("It holds the charts, floor, settings and scenarios. Open it again on the Data page.")
    st.markdown("**Copy link**")
    try:
        address = (st.context.url or "").rstrip("/")
        for name in PAGES:
            address = address.removesuffix(f"/{name}")
        st.code(f"{address}/?{draft.LINK_PARAMETER}={to_link(project)}", language=None)
        st.caption("Opens this problem at this weight. The data travel inside the link itself.")
    except InputError as error:
        st.info(plain(error))


def _header() -> None:
    problem, history = state.problem(), state.session().history
    with st.container(horizontal=True, vertical_alignment="center"):
        title = html.escape(problem.name or "Your problem")
        st.html(f'<h1 class="problem">{title} <small>{html.escape(facts(problem))}</small></h1>')
        st.selectbox(
            "Sample",
            SAMPLES,
            None,
            SAMPLES.__getitem__,
            key="sample",
            on_change=_open_sample,
            placeholder="Open a sample",
            label_visibility="collapsed",
            width=270,
        )
        step = f"Undo: {plain(history[-1][0])}" if history else None
        st.button("Undo", key="undo", on_click=state.undo, disabled=not history, help=step)
        sharing = st.popover("Save or share", key="sharing", on_change="rerun")
        if sharing.open:
            with sharing, st.container(width=420):
                _sharing()


@contextmanager
def page() -> Iterator[None]:
    """The frame of a page. Bad input inside it ends the page with a message."""
    if _ENTERED not in st.session_state:
        # A deep link to a fresh server runs the page's script without app.py.
        _navigation()
        st.rerun()
    st.html(_STYLE)
    draft.open_link()
    draft.keep()
    _header()
    messages = state.session().messages
    with st.container() if messages else st.empty():
        for level, text in messages:
            getattr(st, level)(plain(text))
    messages.clear()
    try:
        yield
    except InputError as error:
        st.error(plain(error))
