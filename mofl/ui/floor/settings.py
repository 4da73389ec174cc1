"""The floor's kind, size and ways of measuring."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mofl.analysis.describe import CLOSENESS_MEASURES, DISTANCES
from mofl.model import floor_edits
from mofl.model.checks import MAX_CELLS, listed
from mofl.model.floors import DistanceChart, Grid
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.ui import state

_KINDS = {"Grid": "Equal cells", "Site": "Unequal areas", "DistanceChart": "Distance chart"}
_UNITS = {"": "none", "m": "metres", "ft": "feet"}


def change_floor(step: str, changed: Problem) -> None:
    if lost := floor_edits.displaced(state.problem(), changed):
        state.say(
            f"The new floor has no place for today's position or the pin of {listed(lost)}. "
            "Place them again on the Floor page, or Undo.",
            "warning",
        )
    state.change(step, changed)


def _floor_field(name: str, step: str) -> dict[str, Any]:
    def apply(value: Any) -> None:
        problem = state.problem()
        change_floor(step, floor_edits.with_floor(problem, problem.floor.replace(**{name: value})))

    return state.bound(f"floor {name}", getattr(state.problem().floor, name), apply)


def _lengths(step: str, **labels: str) -> None:
    unit = state.problem().floor.unit
    for column, (name, label) in zip(st.columns(2), labels.items(), strict=True):
        column.number_input(f"{label} ({unit})" if unit else label, step=1.0, format="%g", **_floor_field(name, step))


def grid_size() -> None:
    grid = state.problem().floor
    assert isinstance(grid, Grid)
    size = {"rows": grid.rows, "columns": grid.columns}

    def resize(side: str) -> Callable[[int], None]:
        return lambda count: change_floor(
            "resize the grid", floor_edits.resized(state.problem(), **size | {side: count})
        )

    for column, side in zip(st.columns(2), size, strict=True):
        column.number_input(side.capitalize(), 1, MAX_CELLS, **state.bound(f"floor {side}", size[side], resize(side)))


def site_size() -> None:
    _lengths("resize the site", width="Site width", height="Site depth")


def kind_switch() -> None:
    floor = state.problem().floor

    def apply(kind: str) -> None:
        convert = floor_edits.as_site if kind == "Site" else floor_edits.as_grid
        change_floor("change the kind of floor", convert(state.problem()))

    kinds = list(_KINDS)[: 3 if isinstance(floor, DistanceChart) else 2]
    chosen = state.bound("floor kind", type(floor).__name__, apply)
    st.segmented_control("Kind of floor", kinds, format_func=_KINDS.__getitem__, required=True, **chosen)


def measures() -> None:
    problem = state.problem()
    floor = problem.floor
    if isinstance(floor, Grid):
        grid_size()
        _lengths("resize the cells", cell_width="Cell width", cell_depth="Cell depth")
    elif isinstance(floor, Site):
        site_size()
    st.selectbox("Unit", _UNITS, format_func=_UNITS.__getitem__, **_floor_field("unit", "change the unit"))
    if not isinstance(floor, DistanceChart):
        st.selectbox(
            "Measure distance",
            [each for each in DISTANCES if each != "walking" or isinstance(floor, Grid)],
            format_func=lambda metric: f"{DISTANCES[metric]} ({metric})",
            help="Only the shortest walk goes round blocked cells.",
            **_floor_field("metric", "change how distance is measured"),
        )
    if problem.first("closeness"):
        st.selectbox(
            "Score closeness",
            CLOSENESS_MEASURES,
            format_func=CLOSENESS_MEASURES.__getitem__,
            help="By distance is the paper's way: nearer is always better. Otherwise only touching counts.",
            **state.bound(
                "closeness by",
                problem.closeness_by,
                lambda way: state.change("change how closeness is scored", state.problem().replace(closeness_by=way)),
            ),
        )
