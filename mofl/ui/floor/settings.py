"""A floor's lengths, and its ways of measuring and counting."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from mofl.analysis.describe import CLOSENESS_MEASURES
from mofl.files.cells.values import parse_number
from mofl.model.edits.floors import with_settings
from mofl.model.floors import Floor
from mofl.model.floors.base import DISTANCES
from mofl.ui.session import state

_UNITS = {"": "none", "m": "metres", "ft": "feet"}
_FIRST_RATES = 1.0, 2.0


def floor_edit(apply: Callable[[Any], None]) -> Callable[[Any], None]:
    """`apply`, unless the kind of floor was changed in the same run."""
    kind = state.problem().floor.kind
    return lambda value: apply(value) if state.problem().floor.kind == kind else None


def _setter(name: str, step: str, read: Callable[[Any], Any] = lambda value: value) -> Callable[[Any], None]:
    return floor_edit(lambda value: state.change(step, with_settings(state.problem(), **{name: read(value)})))


def _choice(name: str, step: str, options: Sequence[str]) -> dict[str, Any]:
    value = getattr(state.problem().floor, name)
    return state.bound(f"floor {name}", value, _setter(name, step), options=options, index=options.index(value))


def _with_unit(label: str) -> str:
    return f"{label} ({unit})" if (unit := state.problem().floor.unit) else label


def length_fields(step: str, floor: Floor | None = None, **labels: str) -> None:
    """A number input for each named field of `floor`, by default the problem's."""
    for column, (name, label) in zip(st.columns(len(labels)), labels.items(), strict=True):
        bound = state.bound(f"floor {name}", getattr(floor or state.problem().floor, name), _setter(name, step))
        column.number_input(_with_unit(label), step=1.0, format="%g", **bound)


def optional_length(name: str, label: str, step: str, explanation: str) -> None:
    value = getattr(state.problem().floor, name)
    apply = _setter(name, step, lambda text: parse_number(text, f"The {name}") or None)
    bound = state.bound(f"floor {name}", f"{value:.10g}" if value else "", apply)
    st.text_input(_with_unit(label), placeholder="none", help=explanation, **bound)


def rate_settings() -> None:
    rates, step = state.problem().floor.rates, "change the near and far rates"
    st.checkbox(
        "Price loads as near or far",
        help="A load costs one rate between cells that touch, corners included, and another otherwise.",
        **state.bound("has rates", bool(rates), _setter("rates", step, lambda on: _FIRST_RATES if on else None)),
    )
    for k, (column, label) in enumerate(zip(st.columns(2), ("Near", "Far"), strict=True) if rates else ()):

        def with_rate(rate: float, k: int = k) -> tuple[float, ...]:
            return tuple(
                rate if at == k else each for at, each in enumerate(state.problem().floor.rates or _FIRST_RATES)
            )

        bound = state.bound(f"rate {k}", (rates or _FIRST_RATES)[k], _setter("rates", step, with_rate))
        column.number_input(f"{label} rate", 0.0, step=1.0, format="%g", **bound)


def _problem_setter(name: str, step: str) -> Callable[[Any], None]:
    return lambda value: state.change(step, state.problem().replace(**{name: value}))


def unit_setting() -> None:
    st.selectbox("Unit", format_func=_UNITS.__getitem__, **_choice("unit", "change the unit", list(_UNITS)))


def metric_setting() -> None:
    if metrics := state.problem().floor.metrics:
        st.selectbox(
            "Measure distance",
            format_func=lambda metric: DISTANCES[metric] + f" ({metric})" * (metric not in DISTANCES[metric]),
            help="The first two run between centres, through whatever lies between. The last goes round it.",
            **_choice("metric", "change how distance is measured", metrics),
        )


def scoring_settings() -> None:
    problem = state.problem()
    if problem.first("closeness"):
        apply = _problem_setter("closeness_by", "change how closeness is scored")
        index = list(CLOSENESS_MEASURES).index(problem.closeness_by)
        st.selectbox(
            "Score closeness",
            CLOSENESS_MEASURES,
            format_func=CLOSENESS_MEASURES.__getitem__,
            help="By distance is the paper's way: nearer is always better. Otherwise only touching counts.",
            **state.bound("closeness by", problem.closeness_by, apply, index=index),
        )
    st.checkbox(
        "Count each pair once",
        help="As many textbooks do. It halves the cost of a chart that is the same both ways.",
        **state.bound("pairs once", problem.pairs_once, _problem_setter("pairs_once", "change how pairs count")),
    )
