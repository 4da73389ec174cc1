"""The Floor page's panel for the backdrop: the file, its page and its layers."""

from dataclasses import dataclass

import streamlit as st

from mofl.files.backdrop.load import open_backdrop
from mofl.files.raw.sources import Source
from mofl.files.samples import is_unedited_sample
from mofl.model.backdrop import Backdrop
from mofl.model.checks import InputError
from mofl.model.edits.own_plan import with_own_plan
from mofl.model.edits.sketches import new_plant
from mofl.model.edits.tracing import aligned_to_own_site, rectangles_on, with_rectangles
from mofl.model.sketch import DEPARTMENT, Sketch
from mofl.ui.plan_editor.floor import current_sketch, draw
from mofl.ui.session import state
from mofl.ui.text import plain

_UPLOADS, _PDF = "backdrop uploads", "backdrop pdf"
_KINDS = {DEPARTMENT: "Today's departments", "blocked": "Blocked floor", "aisle": "Aisles", "zone": "Zones"}


@dataclass(frozen=True)
class _Pdf:
    """A PDF of several pages, kept for this visit so that another page can be chosen."""

    source: Source
    page: int
    page_count: int
    fingerprint: str


def _set_backdrop(step: str, backdrop: Backdrop | None) -> None:
    state.change(step, state.project().replace(problem=state.problem().replace(backdrop=backdrop)))


def _open(source: Source, page: int = 1) -> None:
    sketch, old = state.project().sketch or Sketch(*state.problem().floor.size), state.problem().backdrop
    backdrop, notes, page_count = open_backdrop(source, (sketch.width, sketch.height), page)
    put_back = old and old.with_drawing(backdrop.drawing, backdrop.name)
    _set_backdrop("add a backdrop", put_back or sketch.backdrop_for_problem(backdrop))
    st.session_state[_PDF] = _Pdf(source, page, page_count, backdrop.drawing.fingerprint) if page_count > 1 else None
    for note in notes:
        state.say(note)


def _uploader(label: str) -> None:
    key = f"backdrop-file-{st.session_state.get(_UPLOADS, 0)}"

    def on_drop() -> None:
        st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1  # a new key empties the uploader
        with state.reporting():
            if file := st.session_state[key]:
                _open(Source(file.name, file.getvalue()))

    # Any ending is taken, so that a DWG gets our own advice.
    st.file_uploader(label, key=key, on_change=on_drop, help="DXF, PDF, PNG or JPEG. It lies under every plan.")


def _page_chooser(backdrop: Backdrop) -> None:
    if (pdf := st.session_state.get(_PDF)) and pdf.fingerprint == backdrop.drawing.fingerprint:
        chosen = state.bound("backdrop-page", pdf.page, lambda page: _open(pdf.source, page))
        st.number_input(f"Page, of {pdf.page_count}", 1, pdf.page_count, **chosen)


def _take_rectangles(layer: str, kind: str) -> None:
    backdrop, sketch = state.problem().backdrop, current_sketch()
    assert backdrop
    with state.reporting():
        rectangles = rectangles_on(sketch.backdrop_here(backdrop), layer).rectangles
        draw("take rectangles from a layer", with_rectangles(sketch, rectangles, kind), backdrop)


def _rectangles_from_layer(backdrop: Backdrop) -> None:
    layer = st.selectbox("Take the rectangles of the layer", [each.name for each in backdrop.drawing.layers], None)
    if layer is None:
        return
    try:
        rectangles, others = rectangles_on(backdrop, layer)
    except InputError as error:
        st.warning(plain(error))
        return
    kind = st.selectbox("As", _KINDS, format_func=_KINDS.__getitem__)
    label = f"Take {len(rectangles)} rectangle{'' if len(rectangles) == 1 else 's'}"
    st.button(label, disabled=not rectangles, on_click=_take_rectangles, args=(layer, kind))
    if not backdrop.to_scale:
        st.caption("Set the scale first: rectangles are taken at the size that they have now.")
    if others:
        st.caption(f"Closed shapes left out, being slanting or not rectangles: {others}. Trace those by hand.")


def _layers(backdrop: Backdrop, has_areas: bool) -> None:
    names = [each.name for each in backdrop.drawing.layers]

    def hide(hidden: list[str]) -> None:
        _set_backdrop("switch layers", backdrop.replace(hidden_layers=tuple(hidden)))

    hidden = [each for each in backdrop.hidden_layers if each in names]
    with st.expander("Layers"):
        key = f"hidden-layers-{backdrop.drawing.fingerprint[:8]}"
        st.multiselect("Switched off", names, placeholder="None", **state.bound(key, hidden, hide, default=hidden))
        if has_areas:
            _rectangles_from_layer(backdrop)


def _start_plant() -> None:
    state.open_project("start a new plant", new_plant(state.problem().backdrop, state.problem().floor.unit))


def _take_own_plan(aligned: Backdrop) -> None:
    with state.reporting():
        before_drop = state.project().replace(problem=state.problem().replace(backdrop=None))
        project, losses = with_own_plan(state.project(), aligned, is_unedited_sample(before_drop))
        state.open_project("take the plan from the DXF", project)
        state.warn_of(losses)


def backdrop_panel(has_areas: bool) -> None:
    """`has_areas` says that the floor is a site, on which rectangles can be drawn."""
    backdrop = state.problem().backdrop
    if backdrop is None or backdrop.drawing.is_missing:
        _uploader(plain(f"Add {backdrop.name} again") if backdrop else "Draw over your own floor plan")
    else:
        st.markdown(f"**Backdrop:** {plain(backdrop.name)}")
        _page_chooser(backdrop)
        if aligned := aligned_to_own_site(backdrop):
            hint = "mofl wrote this DXF. Its site, building and departments become today's layout."
            st.button("Take the whole plan", type="primary", help=hint, on_click=_take_own_plan, args=(aligned,))
        if backdrop.drawing.layers:
            _layers(backdrop, has_areas)
    with st.container(horizontal=True):
        label, hint = (
            "Trace a new plant" if backdrop else "Draw a new plant",
            "Starts from an empty site. Undo brings this problem back.",
        )
        is_next = bool(backdrop) and not has_areas
        st.button(label, type="primary" if is_next else "secondary", help=hint, on_click=_start_plant)
        if backdrop:
            st.button("Remove backdrop", on_click=_set_backdrop, args=("remove the backdrop", None))
