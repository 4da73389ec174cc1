"""Lesson: an exercise from a number, with its worked answer."""

import streamlit as st

from mofl.analysis.classroom.exercises import FLOORS, exercise, handout
from mofl.analysis.result import score
from mofl.plots.classroom.blackboard import plan_picture
from mofl.ui import state, widgets
from mofl.ui.classroom import common
from mofl.ui.text import plain


def lesson() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = st.number_input(
            "Exercise number",
            min_value=1,
            max_value=999_999,
            key="exercise number",
            help="The same number and size always give the same exercise.",
            width=150,
            **common.REMEMBERED,
        )
        count = common.choice("Departments", {each: str(each) for each in FLOORS}, "exercise size")
        made = exercise(seed, count)
        st.button(
            "Use it in the lessons",
            on_click=common.open_by_the_book,
            args=(made.problem,),
            disabled=state.problem() == made.problem,
        )
        for what, answers in (("Questions", False), ("Answers", True)):
            name = f"exercise-{seed}-{count}-{what.lower()}.md"
            st.download_button(
                what, handout(made, answers), name, "text/markdown", on_click="ignore", icon=":material/download:"
            )
    common.lead(plain(made.setting))
    plan, *columns = st.columns([2, 3, 3], gap="medium")
    with plan:
        st.markdown("**Starting layout**")
        common.show(plan_picture(score(made.problem), 300, 200))
    for column, (title, chart) in zip(columns, made.charts.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            widgets.table(chart, f"exercise-{title.lower()}")
    for number, question in enumerate(made.questions, 1):
        common.large(f"question {number}").markdown(f"**{number}\\.** {plain(question.asked)}")
        answer = st.expander("Worked answer", key=f"answer {number}", on_change="rerun")
        if answer.open:
            with answer, common.large(f"answer {number}", width=820):
                for count, part in enumerate(question.working):
                    if isinstance(part, str):
                        st.markdown(plain(part))
                    else:
                        widgets.table(part, f"answer-{number}-{count + 1}")
