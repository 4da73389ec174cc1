"""The Compare page: models, search methods, and the paper's Tables 1–4."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from itertools import groupby

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mofl.analysis import phrases
from mofl.analysis.classroom import comparison
from mofl.analysis.classroom.comparison import (
    Entry,
    is_small,
    is_tied,
    lesson_seconds,
    paper_table,
    without_tied_changes,
)
from mofl.analysis.classroom.normalising import SHARES
from mofl.analysis.result import Result
from mofl.analysis.sweep import SWEEP, sweep
from mofl.analysis.tables import Table
from mofl.model.checks import InputError
from mofl.plots.classroom.plans import plan_picture
from mofl.scoring.models import DEFAULT_MODEL, MODELS, Reversal
from mofl.search.methods import METHODS, methods_for
from mofl.ui import widgets
from mofl.ui.classroom import common
from mofl.ui.session import solving, state
from mofl.ui.text import plain

_ASKED = "comparisons asked for"
_FORMULAS = {
    DEFAULT_MODEL: "Σ W × (cost − mean) / standard deviation",
    "rosenblatt": "W₁ × flow × distance − W₂ × rating, if adjacent",
    "fortenberry-cox": "flow × rating × distance",
    "urban": "(flow + C × rating) × distance",
    "khare": "(W₁ × flow + W₂ × rating) × distance",
    SHARES: "Σ W × cost / the sum of its chart",
}


def _seconds(searches: int, *settings: Hashable) -> float | None:
    """The time for each search, or None until the visitor has asked for a comparison that takes a while."""
    project = state.project()
    if is_small(project.problem):
        return lesson_seconds(project.problem)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = common.choice("Time for each search", {each: f"{each} s" for each in (1, 3, 10)}, "seconds")
        request = project.problem.without_metadata.fingerprint, project.seed, project.confidence, seconds, *settings
        asked = st.session_state.setdefault(_ASKED, set())
        if request not in asked:
            st.button(
                f"Compare (up to about {searches * seconds} s)", type="primary", on_click=asked.add, args=(request,)
            )
    return seconds if request in asked else None


def _to_four_places(rows: Table, *headings: str) -> Table:
    """Scores that differ in their decimals, which a table of large floats would round away."""
    small = [heading for heading in headings if any(abs(row[heading]) < 1000 for row in rows)]
    return [row | {heading: Decimal(f"{row[heading]:.4f}") for heading in small} for row in rows]


def _cards(summaries: Sequence[str], entries: Sequence[Entry]) -> None:
    reference = entries[0].result
    for row in range(0, len(entries), 3):
        for column, summary, entry in zip(st.columns(3, border=True), summaries[row:], entries[row:], strict=False):
            with column, common.large(entry.name, gap="xsmall"):
                score = f" · FLS {phrases.score(entry.result.fls)}" if entry.result else ""
                st.markdown(f"**{entry.name}**{score}")
                st.caption(summary)
                if entry.result:
                    common.show(plan_picture(entry.result, 380, 200, reference))
                if (
                    entry.result
                    and reference
                    and entry.result.places != reference.places
                    and is_tied(entry.result, reference)
                ):
                    st.caption("Another layout with the same costs as the first.")
            for remark in entry.remarks:
                (column.warning if isinstance(remark, Reversal) or not entry.result else column.caption)(plain(remark))
    st.caption(common.plans_key("the first layout"))


def models_tab() -> None:
    problem = state.problem()
    common.lead(
        "Six ways to combine flow and closeness. Each gets its best layout, "
        "and **the overall score, FLS, rates them all**. Lower is better."
    )
    table = st.container()
    flow = problem.first("flow")
    urban_c = st.number_input(
        "Urban's constant C",
        min_value=0.0,
        max_value=1e15,
        value=None,
        placeholder=f"The largest flow, {phrases.number(flow.matrix.max())}" if flow else "",
        key="urban c",
        width=240,
        **common.REMEMBERED,
    )
    with table:
        if not (seconds := _seconds(len(MODELS), "models", state.project().weights, urban_c)):
            return
        entries = common.side_by_side("model", tuple(MODELS), seconds, urban_c=urban_c)
        widgets.table(_to_four_places(comparison.models_table(entries), "Its own score"), "models")
    _cards([_FORMULAS[each] for each in MODELS], entries)


def methods_tab() -> None:
    methods = methods_for(state.problem())
    start = "today's layout" if state.problem().baseline else "a random layout"
    common.lead(
        f"{len(methods)} ways to search for **the lowest overall score, FLS**. Those that improve a layout begin "
        f"from {start}."
    )
    if not (seconds := _seconds(len(methods), "methods", state.project().weights)):
        return
    entries = common.side_by_side("method", tuple(methods), seconds)
    widgets.table(comparison.methods_table(entries), "methods")
    st.caption(f"Times are this computer's. Each method may take {seconds:g} s, and stops sooner when it is done.")
    _cards([f"{each.summary}{' A reconstruction.' * each.reconstruction}" for each in methods.values()], entries)


def _contender(side: str, model: str) -> tuple[str, str]:
    methods = list(methods_for(state.problem()))
    with st.container(horizontal=True):
        return (
            st.selectbox(
                f"{side}: model",
                MODELS,
                list(MODELS).index(model),
                MODELS.__getitem__,
                key=f"{side} model",
                **common.REMEMBERED,
            ),
            st.selectbox(
                f"{side}: search",
                methods,
                0,
                METHODS.__getitem__,
                key=f"{side} search {len(methods)}",
                **common.REMEMBERED,
            ),
        )


def _swept(model: str, method: str, seconds: float) -> list[Result]:
    project = state.project()
    if (model, method) == (DEFAULT_MODEL, "auto"):
        found = solving.front_of()
        return [found.at(w1=each) for each in SWEEP]
    options = {"seed": project.seed, "confidence": project.confidence, "seconds": seconds * len(SWEEP)}
    label = f"Solving {MODELS[model]} at each weight"
    results = solving.computed(label, sweep, project.problem.without_metadata, model=model, method=method, **options)
    return without_tied_changes(results)


def _scored_by(scoring: str, theirs: list[Result], proposed: list[Result], warnings: DeltaGenerator) -> None:
    title = "FLS (Tables 1 and 3)" if scoring == DEFAULT_MODEL else "Harmonosky & Tothero's shares (Tables 2 and 4)"
    with common.large(f"table {scoring}", gap=None):
        st.markdown(f"**Scored by {title}**")
        try:
            rows, mean, remarks = paper_table(theirs, proposed, scoring)
        except InputError as error:
            st.warning(plain(error))
            return
        st.markdown(f"Mean improvement: **{'undefined' if mean is None else phrases.number(round(mean, 2)) + '%'}**")
    widgets.table(_to_four_places(rows, "Theirs", "Proposed"), f"scored-by-{scoring}")
    for remark in remarks:
        warnings.warning(plain(remark))


def _layouts(side: str, results: list[Result]) -> None:
    st.subheader(f"{side}: {MODELS[results[0].model]}, by {METHODS[results[0].method]}")
    with st.container(horizontal=True):
        previous = None
        for _, group in groupby(results, lambda each: each.places):
            same = list(group)
            weights = dict.fromkeys(f"{each.weights[0]:g}" for each in (same[0], same[-1]))
            with st.container(width="content", gap="xxsmall"):
                st.markdown(f"W₁ = {' to '.join(weights)}")
                common.show(plan_picture(same[0], 300, 150, previous))
            previous = same[0]
    for note in results[len(results) // 2].notes if results[0].model != SHARES else ():
        st.caption(f"At W₁ = 0.5: {plain(note)}")


def tables_tab() -> None:
    if len(state.problem().objectives) == 1:
        st.info("These tables vary the weights, and with one chart there are none to vary. Open a sample.")
        return
    left, right = st.columns(2, gap="medium")
    with left:
        theirs = _contender("Theirs", SHARES)
    with right:
        proposed = _contender("Proposed", DEFAULT_MODEL)
    if not (seconds := _seconds(2 * len(SWEEP), "tables", theirs, proposed)):
        return
    sweeps = _swept(*theirs, seconds), _swept(*proposed, seconds)
    warnings = st.container()
    for column, scoring in zip(st.columns(2, gap="medium"), (DEFAULT_MODEL, SHARES), strict=True):
        with column:
            _scored_by(scoring, *sweeps, warnings)
    st.caption(
        "Improvement is 100 × (theirs − proposed) / |proposed|, so above zero the proposed layout is the better. "
        "A model's best layout cannot lose under that model's own scoring."
    )
    for side, results in zip(("Theirs", "Proposed"), sweeps, strict=True):
        _layouts(side, results)
    st.caption(common.plans_key("the layout before"))
