"""Opening a link, and keeping the visitor's work in their own browser."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from mofl.files.draft import from_draft, to_draft
from mofl.files.link import from_link
from mofl.model.project import Project
from mofl.ui import state
from mofl.ui.components import component

LINK_PARAMETER = "p"
_KEY = "draft"
_MOST_ZOOM = 1.33
"""The page itself grows no wider than this."""


@dataclass
class _Keeper:
    greeting: str | None = field(default_factory=secrets.token_hex)
    """Asks the browser for its draft. Nothing is stored until it has answered, or the draft would be lost."""
    linked: bool = False
    packed: tuple[str, str] = ("", "")
    """The fingerprint of the project last packed, and its text."""


def _keeper() -> _Keeper:
    return st.session_state.setdefault(_KEY, _Keeper())


def open_link() -> None:
    if (value := st.query_params.get(LINK_PARAMETER)) is not None:
        with state.reporting():
            session = state.session()
            session.project, session.revision = from_link(value), session.revision + 1
            _keeper().linked = True
        # From here on the draft holds the work, and a reload must not go back to the link.
        del st.query_params[LINK_PARAMETER]


def _restore(found: dict[str, object]) -> None:
    keeper, session = _keeper(), state.session()
    keeper.greeting = None
    if isinstance(zoom := found.get("zoom"), int | float) and zoom > 1:
        session.zoom = min(zoom, _MOST_ZOOM)
    if not found.get("project"):
        return
    with state.reporting():
        kept = from_draft(str(found["project"]))
        with suppress(ValueError, TypeError):
            kept = kept.replace(weights=tuple(json.loads(str(found.get("weights")))))
        if not keeper.linked and not session.history:
            session.project, session.revision, session.touched = kept, session.revision + 1, True
        elif kept != session.project:
            state.remember("replace your earlier work", kept)
            state.say("This browser held earlier work of yours. Undo brings it back.")


def _mount(key: str, slot: str, text: str) -> Any:
    keeper, session = _keeper(), state.session()
    # Merely looking at a link leaves the draft that the next tab opens as it was.
    lasting = session.touched and (bool(session.history) or not keeper.linked)
    data = {"greeting": keeper.greeting, "slot": slot, "text": text, "lasting": lasting}
    with st.container(key=f"unseen-{key}"):
        # Streamlit passes on only the events that have a callback.
        events = component("draft")(key=key, data=data, on_draft_change=tuple, on_full_change=tuple)
    if events.get("full"):
        state.say("This browser cannot keep a draft. Save the project file before you leave.", "warning")
    return events


def _rest() -> Project:
    return state.project().replace(weights=())


def keep_weights(key: str = "draft-weights") -> None:
    """Weights travel apart from the rest, so that a slider move packs and sends almost nothing."""
    if _keeper().greeting:
        st.empty()  # holds the place, or all that follows would be built anew in the browser
    else:
        _mount(key, "weights", json.dumps(state.project().weights))


def keep() -> None:
    keeper = _keeper()
    if not keeper.greeting and keeper.packed[0] != _rest().fingerprint:
        keeper.packed = _rest().fingerprint, to_draft(_rest())
    found = _mount("draft-project", "project", keeper.packed[1]).get("draft")
    if keeper.greeting and isinstance(found, dict):
        _restore(found)
        st.rerun()
    keep_weights()
