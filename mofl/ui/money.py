"""The costs that turn travel into money."""

from typing import Any

import streamlit as st

from mofl.analysis.describe import UNIT_NAMES
from mofl.files import typed_rows
from mofl.files.cell_values import parse_number
from mofl.ui import state
from mofl.ui.editor import department_editor


def _change(**fields: Any) -> None:
    state.change("change the costs", state.problem().replace(money=state.problem().money.replace(**fields)))


def _number(text: str, what: str) -> float | None:
    return parse_number(text, what) if text.strip() else None


def _everywhere(text: str) -> None:
    cost = _number(text, "The cost of moving")
    _change(move_costs=None if cost is None else (cost,) * len(state.problem().departments))


def money_editor() -> None:
    money, unit = state.problem().money, UNIT_NAMES[state.problem().floor.unit]
    left, right = st.columns(2, gap="large")
    with left:
        rate = "" if money.cost_per_distance is None else f"{money.cost_per_distance:.10g}"
        st.text_input(
            f"Cost of carrying one load one {unit}",
            placeholder="Leave empty to show no money",
            **state.bound("cost per distance", rate, lambda text: _change(cost_per_distance=_number(text, "The cost"))),
        )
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
        same = f"{money.move_costs[0]:.10g}" if money.move_costs and len(set(money.move_costs)) == 1 else ""
        st.text_input(
            "One cost of moving for every department",
            placeholder="Or give each its own in the table",
            **state.bound("same move cost", same, _everywhere),
        )
        st.caption("The cost of carrying gives the yearly saving. The costs of moving give the payback time.")
    with right:
        department_editor("edit the moving costs", typed_rows.move_cost_rows, typed_rows.with_move_cost_rows)
