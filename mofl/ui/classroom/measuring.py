"""Lesson: the textbooks' measures of a layout, pair by pair."""

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.classroom.measures import is_symmetric, measures, working_table
from mofl.plots.classroom.blackboard import plan_picture
from mofl.ui import state, widgets
from mofl.ui.classroom import common
from mofl.ui.text import plain


def lesson() -> None:
    problem = state.problem()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        result = common.chosen_layout(today_first=True)
        charts = {i: plain(each.name) for i, each in enumerate(problem.objectives)}
        objective = problem.objectives[common.choice("Chart", charts, "measured chart")]
        corners = st.toggle("Corners count as adjacent", key="corners count", **common.REMEMBERED)
        once = is_symmetric(objective) and common.counting_once()
    found = measures(problem, result.places, objective, once, corners)
    entry = "load" if objective.kind == "flow" else "rating"
    working = f"{phrases.number(found.earned, 6)} of a possible {phrases.number(found.possible, 6)}."
    cards = (
        (
            f"{entry.capitalize()}-distance",
            phrases.number(found.load_distance, 6),
            f"Σ {entry} × distance. Lower is better.",
        ),
        ("Adjacency score", phrases.number(found.adjacency, 6), f"Σ {entry} of adjacent pairs. Higher is better."),
        (
            "Efficiency rating",
            "none" if found.efficiency is None else f"{found.efficiency:.3f}",
            working + " A negative pair earns its size when apart." * bool(objective.matrix.min() < 0),
        ),
    )
    for column, (label, value, meaning) in zip(st.columns(3, border=True), cards, strict=True):
        with column, common.large(label, gap=None):
            st.header(f"{label}: {value}")
            st.caption(meaning)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        common.show(plan_picture(result, 490, 290))
        if not is_symmetric(objective):
            st.caption(f"This is a from-to chart, so each trip counts once. A pair's {entry} is both ways together.")
        else:
            st.caption(
                f"This chart is symmetric, and each pair is counted {'once' if once else 'twice, as in the paper'}."
            )
    with right:
        widgets.table(working_table(problem, result.places, objective, once, corners), "measures", most_rows=8)
