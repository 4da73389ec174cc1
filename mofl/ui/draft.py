"""Opening a link, and keeping the visitor's work in their own browser."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from mofl.files.draft import from_draft, to_draft
from mofl.files.link import from_link
from mofl.ui import state
from mofl.ui.components import component

LINK_PARAMETER = "p"
_KEY, _PROJECT_SLOT, _WEIGHTS_SLOT = "draft", "draft-project", "draft-weights"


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


def _restore() -> None:
    keeper, session, found = _keeper(), state.session(), st.session_state[_PROJECT_SLOT].get("draft")
    if keeper.greeting is None or not isinstance(found, dict):
        return
    keeper.greeting = None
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


def _warn_full() -> None:
    state.say(
        "This browser cannot keep a draft of this project. Save the project file before you leave.", "warning"
    )


def keep() -> None:
    """Weights travel apart from the rest, so that a slider move packs and sends almost nothing."""
    keeper, session = _keeper(), state.session()
    texts = {"project": "", "weights": ""}
    if keeper.greeting is None and (session.touched or keeper.linked):
        rest = session.project.replace(weights=())
        if keeper.packed[0] != rest.fingerprint:
            keeper.packed = rest.fingerprint, to_draft(rest)
        texts = {"project": keeper.packed[1], "weights": json.dumps(session.project.weights)}
    mount = component("draft")
    # Merely looking at a link leaves the draft that the next tab opens as it was.
    lasting = bool(session.history) and session.touched if keeper.linked else True
    with st.container(key="unseen"):
        for key, (slot, text) in zip((_PROJECT_SLOT, _WEIGHTS_SLOT), texts.items(), strict=True):
            greeting = keeper.greeting if key == _PROJECT_SLOT else None
            data = {"greeting": greeting, "slot": slot, "text": text, "lasting": lasting}
            mount(key=key, data=data, on_draft_change=_restore, on_full_change=_warn_full)
