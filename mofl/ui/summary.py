"""The parts of the Summary page."""

from functools import partial

import streamlit as st

from mofl.analysis.result import Result
from mofl.analysis.summary import Summary
from mofl.analysis.tables import moves_table, wishes_table
from mofl.exports.contents import figures
from mofl.exports.report import FORMATS, Report, font_notes, render
from mofl.plots.drawing import drawing
from mofl.ui import shell, state, widgets
from mofl.ui.text import file_stem, plain


def plans(summary: Summary) -> None:
    st.header(plain(summary.headline))
    if summary.today is None:
        widgets.plan(summary.proposal, "proposal", width=1100)
        shell.link_to("floor", "Give today's layout to see what to move and what it saves", shell.SET_TODAY)
        return
    widgets.side_by_side("summary", ("Today", summary.today), ("Proposal", summary.proposal), summary.today.places)
    if summary.proposal.problem.first("flow") and summary.proposal.problem.money.cost_per_distance is None:
        shell.link_to("what_if", "Give your costs to see the saving in money", "Money")


def downloads(report: Report) -> None:
    problem = report.project.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Take it with you**", width="content")
        for ending, kind in FORMATS.items():
            st.download_button(
                kind.label,
                partial(render, report, ending),
                f"{file_stem(problem.name)}.{ending}",
                kind.mime,
                key=f"download-{ending}",
                on_click="ignore",
                type="primary" if ending == "pdf" else "secondary",
            )
    for note in font_notes(problem):
        st.caption(plain(note))


def _let_go() -> None:
    state.change("let go of the chosen layout", state.project().replace(chosen=None))


def alternatives(summary: Summary) -> None:
    chosen = state.project().chosen
    if summary.alternatives or chosen:
        st.subheader("Other choices, against the proposal")
    if summary.alternatives:
        for column, each in zip(st.columns(3), summary.alternatives, strict=False):
            with column.container(border=True, height="stretch"):
                st.markdown(f"#### {each.title}")
                widgets.picture(
                    drawing(each.result, summary.today.places if summary.today else None, flows=False), 380, 260
                )
                st.markdown(plain(each.outcome))
                st.caption(plain(each.trade))
                widgets.propose_button(each.result, "Propose this instead", key=each.title)
    if chosen:
        st.button("Go back to the best layout for your priorities", on_click=_let_go)


def _key_figures(proposal: Result) -> None:
    shown = figures(proposal)
    for column, each in zip(st.columns(len(shown), border=True), shown, strict=True):
        with column.container(gap=None):
            st.metric(each.label, plain(each.value))
            st.caption(plain(each.detail))


def details(summary: Summary) -> None:
    proposal = summary.proposal
    if summary.savings and summary.savings.moves:
        st.subheader("What to move")
        _key_figures(proposal)
        widgets.table(moves_table(summary.savings.moves), "moves")
    alternatives(summary)
    left, right = st.columns(2, gap="medium")
    if summary.wishes:
        with left:
            st.subheader("Closeness wishes")
            st.markdown(summary.wishes)
            rows = wishes_table(proposal.problem, proposal.places)
            widgets.table([{k: v for k, v in row.items() if k != "Rating"} for row in rows], "wishes")
    with right if summary.wishes else left:
        st.subheader("What this assumes")
        st.markdown("\n".join(f"- {plain(each)}" for each in summary.assumptions))
