"""The floor's kind, size and ways of measuring."""

from collections.abc import Callable, Sequence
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


def _replaced(problem: Problem, **change: Any) -> Problem:
    return floor_edits.with_floor(problem, problem.floor.replace(**change))


def _resized(problem: Problem, **change: int) -> Problem:
    grid = problem.floor
    assert isinstance(grid, Grid)
    return floor_edits.resized(problem, **{"rows": grid.rows, "columns": grid.columns} | change)


def _floor_field(
    name: str, step: str, options: Sequence[str] = (), edit: Callable[..., Problem] = _replaced
) -> dict[str, Any]:
    floor = state.problem().floor

    def apply(value: Any) -> None:
        problem = state.problem()
        if type(problem.floor) is type(floor):  # the kind may have been switched in the same breath
            change_floor(step, edit(problem, **{name: value}))

    value = getattr(floor, name)
    choice = {"options": options, "index": options.index(value)} if options else {}
    return state.bound(f"floor {name}", value, apply, **choice)


def _lengths(step: str, **labels: str) -> None:
    unit = state.problem().floor.unit
    for column, (name, label) in zip(st.columns(2), labels.items(), strict=True):
        column.number_input(f"{label} ({unit})" if unit else label, step=1.0, format="%g", **_floor_field(name, step))


def grid_size() -> None:
    for column, side in zip(st.columns(2), ("rows", "columns"), strict=True):
        column.number_input(side.capitalize(), 1, MAX_CELLS, **_floor_field(side, "resize the grid", edit=_resized))


def site_size() -> None:
    _lengths("resize the site", width="Site width", height="Site depth")


def kind_switch() -> None:
    floor = state.problem().floor

    def apply(kind: str) -> None:
        convert = floor_edits.as_site if kind == "Site" else floor_edits.as_grid
        change_floor("change the kind of floor", convert(state.problem()))

    kinds = list(_KINDS)[: 3 if isinstance(floor, DistanceChart) else 2]
    chosen = state.bound("floor kind", type(floor).__name__, apply, default=type(floor).__name__)
    st.segmented_control("Kind of floor", kinds, format_func=_KINDS.__getitem__, required=True, **chosen)


def measures() -> None:
    problem = state.problem()
    floor = problem.floor
    if isinstance(floor, Grid):
        grid_size()
        _lengths("resize the cells", cell_width="Cell width", cell_depth="Cell depth")
    elif isinstance(floor, Site):
        site_size()
    st.selectbox("Unit", format_func=_UNITS.__getitem__, **_floor_field("unit", "change the unit", list(_UNITS)))
    if not isinstance(floor, DistanceChart):
        metrics = [each for each in DISTANCES if each != "walking" or isinstance(floor, Grid)]
        st.selectbox(
            "Measure distance",
            format_func=lambda metric: f"{DISTANCES[metric]} ({metric})",
            help="Only the shortest walk goes round blocked cells.",
            **_floor_field("metric", "change how distance is measured", metrics),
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
                index=list(CLOSENESS_MEASURES).index(problem.closeness_by),
            ),
        )
