"""What Summary, Explore and What if share: the proposal, its limits and its drawbacks."""

import dataclasses
from collections.abc import Callable, Sequence

import streamlit as st

from mofl.analysis.front import Front
from mofl.analysis.moves import moves, moves_by_cost
from mofl.analysis.proposal.recommendation import moves_differ_in_cost
from mofl.analysis.proposal.summary import recommended
from mofl.analysis.result import Result
from mofl.analysis.solve import solve
from mofl.files.cells.values import parse_number
from mofl.ui.session import solving, state
from mofl.ui.session.searches import search_at_weights
from mofl.ui.text import plain


def _searched(label: str, search: Callable[..., list[Result]]) -> list[Result]:
    project = state.project()
    found = solving.answer_to(label, search_at_weights(search, project))
    return [dataclasses.replace(each, problem=project.problem, confidence=project.confidence) for each in found]


def moves_curve() -> list[Result] | None:
    """The best layout for each number of moves, at the visitor's weights. None without today's layout."""
    return _searched("Finding the best few moves", moves) if state.problem().baseline else None


def changes() -> list[Result] | None:
    """What the recommendation chooses among: the best layout for each cost of moving, or number of moves."""
    if state.problem().baseline and moves_differ_in_cost(state.problem()):
        return _searched("Finding the changes worth making", moves_by_cost)
    return moves_curve()


def proposal(found: Front) -> Result:
    """The layout that the visitor chose, or else the best within their limits, or else the recommendation."""
    project = state.project()
    if project.chosen:
        return solving.scored(project.chosen)
    if project.limits:
        options = {"weights": project.weights, "seed": project.seed, **project.limits}
        best = solving.computed("Searching within your limits", solve, project.problem.without_metadata, **options)
        return dataclasses.replace(best, problem=project.problem, confidence=project.confidence)
    return recommended(found, project.weights, changes())


def _limit(field: str, what: str, text: str) -> None:
    value = parse_number(text, what) if text.strip() else None
    state.change("change the limits", state.project().replace(chosen=None, **{field: value}))


def limit_inputs() -> None:
    project = state.project()
    currency, has_costs = project.problem.money.currency, bool(project.problem.moving_costs)
    most, budget = ("" if each is None else f"{each:.12g}" for each in (project.max_moves, project.budget))
    st.text_input(
        "Move at most this many departments",
        placeholder="No limit",
        **state.bound("max moves", most, lambda text: _limit("max_moves", "The number of moves", text)),
    )
    st.text_input(
        f"Spend at most this much on moving{f' ({plain(currency)})' if currency else ''}",
        placeholder="No limit" if has_costs else "Needs the costs of moving",
        disabled=not has_costs,
        **state.bound("budget", budget, lambda text: _limit("budget", "The budget", text)),
    )
    st.caption("With a limit, the proposal is the best layout within it.")


def show_drawbacks(drawbacks: Sequence[str], brief: bool = False) -> None:
    if not drawbacks:
        return
    text = plain(" ".join(drawbacks))
    if brief:
        st.markdown(f":small[:orange[**Drawbacks.**] {text}]")
    else:
        st.warning(f"**Drawbacks.** {text}")
