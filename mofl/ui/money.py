"""The figures that turn travel into hours and money."""

from functools import partial
from typing import Any

import streamlit as st

from mofl.analysis.describe import UNIT_NAMES, area_unit
from mofl.analysis.proposal.savings import flows_of
from mofl.files.cells.values import parse_number
from mofl.ui.session import state
from mofl.ui.tables import department_rows
from mofl.ui.tables.editor import edit_rows
from mofl.ui.tables.transport_rows import transport_table
from mofl.ui.text import plain


def _change(**fields: Any) -> None:
    state.change("change the costs", state.problem().replace(money=state.problem().money.replace(**fields)))


def _number(text: str, what: str) -> float | None:
    return parse_number(text, what) if text.strip() else None


def _set(field: str, what: str, text: str) -> None:
    _change(**{field: _number(text, what)})


def _input(label: str, field: str, what: str, placeholder: str) -> None:
    """For a figure of `Money` that may be left out."""
    value = getattr(state.problem().money, field)
    text = "" if value is None else f"{value:.10g}"
    st.text_input(
        label, placeholder=placeholder, **state.bound(field.replace("_", " "), text, partial(_set, field, what))
    )


def _everywhere(text: str) -> None:
    cost = _number(text, "The cost of moving")
    _change(move_costs=None if cost is None else (cost,) * len(state.problem().departments))


def _carrying() -> None:
    problem = state.problem()
    money, flows = problem.money, flows_of(problem)
    st.markdown("**Carrying** gives the yearly saving.")
    whose = f" of {plain(flows[0].name)}" if len(flows) > 1 else ""
    label = f"Cost of carrying one load{whose} one {UNIT_NAMES[problem.floor.unit]}"
    _input(label, "cost_per_distance", "The cost", "Leave empty to show no money")
    st.text_input(
        "Periods in a year: 52 if the flow chart is for a week, 12 for a month, 1 for a year",
        **state.bound(
            "periods",
            f"{money.periods_per_year:.10g}",
            lambda text: _change(periods_per_year=parse_number(text, "The number of periods")),
        ),
    )
    st.text_input(
        "Currency", max_chars=20, **state.bound("currency", money.currency, lambda text: _change(currency=text))
    )


def _moving() -> None:
    problem = state.problem()
    costs = problem.money.move_costs
    st.markdown("**Moving** gives the payback time.")
    same = f"{costs[0]:.10g}" if costs and len(set(costs)) == 1 else ""
    st.text_input(
        "One cost of moving for every department",
        placeholder="Or give each its own in the table",
        **state.bound("same move cost", same, _everywhere),
    )
    if problem.areas:
        label = f"Cost of moving by area, per {area_unit(problem)}"
        _input(label, "move_cost_per_area", "The cost by area", "For those with no cost of their own")


def _present_value() -> None:
    st.caption("It needs both of these.")
    left, right = st.columns(2, width=640)
    with left:
        _input("Discount rate (% a year)", "discount_percent", "The discount rate", "Such as 8")
    with right:
        _input("Over how many years", "years", "The number of years", "Such as 5")


def money_editor() -> None:
    carrying, moving, table = st.columns([4, 3, 3], gap="large")
    with carrying:
        _carrying()
    with moving:
        _moving()
    with table:
        edit_rows("edit the moving costs", department_rows.MOVE_COSTS)
    with st.expander("Net present value"):
        _present_value()
    if flows := flows_of(state.problem()):
        in_use = len(flows) > 1 or any(each.transport for each in flows)
        with st.expander("Means of transport: hours, vehicles, and a cost for each flow", expanded=in_use):
            st.caption(
                "A speed gives the hours a year, and the hours that one works give the vehicles or people needed. "
                "Costs by the hour and by distance add up. For the first flow, a cost by distance here replaces "
                "the one above."
            )
            edit_rows("edit the means of transport", transport_table(state.problem()))
