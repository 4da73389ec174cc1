"""Lesson: a descent ends at a local optimum, and which one is luck."""

import statistics

import streamlit as st

from mofl.analysis import phrases
from mofl.analysis.classroom.optima import DESCENTS, local_optima
from mofl.plots.classroom.charts import optima_figure
from mofl.search.methods import METHODS
from mofl.ui import solving, state, widgets
from mofl.ui.classroom import common


def lesson() -> None:
    if not common.has_cells("These descents exchange"):
        return
    project = state.project()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = common.choice("Method", {each: METHODS[each] for each in DESCENTS}, "descent method")
        aim = common.chosen_aim()
        whole = st.toggle("Show where they began", key="show starts", **common.REMEMBERED)
    found = solving.computed(
        "Going downhill", local_optima, project.problem.essence, aim=aim, method=method, seed=project.seed
    )
    title, best = aim.title(project.problem), "optimum" if found.proven else "best layout found"
    ends = found.table(title)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        widgets.chart(optima_figure(found, title, aim.text, whole, 400), "optima")
    with right, common.large("optima"):
        st.markdown(
            f"**{len(found.descents)} random starts** each went downhill until no exchange helped. They "
            "ended at "
            f"**{phrases.counted(len(ends), 'different score' if len(ends) > 1 else 'score')}**."
        )
        st.markdown(
            f"**{phrases.percent(found.share_at_best)}** matched the {best}, and "
            f"**{phrases.percent(found.share_passing)}** passed DI."
        )
        iterations, kept = (
            statistics.fmean(getattr(d, name) for d in found.descents) for name in ("iterations", "kept")
        )
        st.markdown(
            f"A descent took **{iterations:.1f}** passes over the pairs and kept **{kept:.1f}** exchanges, on average."
        )
        st.caption(
            "The lower bound pairs the largest entries with the shortest distances. No layout goes below "
            "it, and "
            "usually none reaches it."
        )
    with st.expander("Every score at which a descent ended"):
        widgets.table(ends, "local-optima")
