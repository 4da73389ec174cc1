"""A floor that can be clicked, swept or dragged on, with mouse, finger or keyboard."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

import streamlit as st

from mofl.model.geometry import Layout, Place
from mofl.plots.tiles import tile_places, tiles
from mofl.ui import state
from mofl.ui.components import component


def board(
    key: str,
    mode: Literal["drag", "paint"],
    layout: Layout,
    act: Callable[[list[Place]], None],
    tags: Mapping[int, str],
    levels: Sequence[float] | None = None,
) -> None:
    """`act` gets the places picked: from and to when dragging, and all that were swept when painting."""
    problem = state.problem()
    places = tile_places(problem, layout)

    def on_picked() -> None:
        picked = st.session_state.get(key, {}).get("picked")
        known = isinstance(picked, list) and all(type(i) is int and 0 <= i < len(places) for i in picked)
        if known and (len(picked) == 2 if mode == "drag" else picked):
            with state.reporting():
                act([places[i] for i in picked])

    data = tiles(problem, layout, tags, levels) | {"mode": mode}
    component("board")(key=key, data=data, on_picked_change=on_picked)
