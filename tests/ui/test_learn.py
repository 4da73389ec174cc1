import numpy as np
import plotly.graph_objects as go
import pytest

import mofl
from mofl.analysis.classroom.examples import four_in_a_row
from mofl.ui import widgets
from tests.enumeration import random_problem
from tests.examples import flat_problem, rated_row, tricky_problem
from tests.ui.visits import labelled, press, project, ran, said, visit

STEPPING = "Step through a search"
LESSONS = ["Why normalise", "How good is a layout", STEPPING, "Local optima", "Textbook measures"]
PROBLEMS = {
    "two departments": flat_problem(2),
    "one objective": four_in_a_row(),
    "all pinned": rated_row(pins=dict(zip("abcd", rated_row().today[::-1], strict=True))),
    "three objectives on a one-way chart": random_problem(6, objectives=3),
    "tricky names": tricky_problem(),
    "unequal areas": mofl.Problem(
        list("abcd"), rated_row().objectives, mofl.Site(5, 2), spaces=[mofl.Space(each) for each in (1, 2, 3, 4)]
    ),
}


@pytest.fixture(autouse=True)
def valid_figures(monkeypatch):
    """The figures are built without Plotly's checks, so they are made here."""
    show = widgets.chart
    monkeypatch.setattr(widgets, "chart", lambda figure, key: show(go.Figure(figure.to_dict()), key))


def staying(app, lesson):
    """AppTest forgets the open tab between runs."""
    app.session_state["lesson"] = lesson
    return app


def pick(app, label, value, lesson=STEPPING):
    return ran(labelled(staying(app, lesson).button_group, label).set_value(value))


def step(app, button):
    return press(staying(app, STEPPING), button)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("lesson", LESSONS)
def test_every_lesson_opens_alone(lesson, problem):
    app = visit("learn", PROBLEMS[problem], lesson=lesson)
    assert not app.error
    assert [each.label for each in app.tabs if each.children] == [lesson]
    assert "nan" not in said(app).replace("minan", "")


@pytest.mark.parametrize("problem", list(PROBLEMS)[:-1])
def test_every_method_can_be_stepped_to_its_result(problem):
    app = visit("learn", PROBLEMS[problem], lesson=STEPPING)
    for method in ("craft", "corelap", "aldep", "pairwise"):
        app = step(pick(app, "Method", method), "Next")
        assert "Move 2 of" in said(app)
        assert "The result" in said(app if labelled(app.button, "Result").disabled else step(app, "Result"))


def test_one_click_shows_the_reversal_and_undo_goes_back():
    app = press(visit("learn", rated_row()), "ALDEP's scale")
    assert "reverses every preference" in said(app)
    assert "−3,638" in said(app)
    assert project(press(app, "Undo")).problem == rated_row()


def test_craft_on_the_textbook_row_forward_back_and_from_a_typed_start():
    app = pick(visit("learn", four_in_a_row(), lesson=STEPPING), "Method", "craft")
    assert app.dataframe[0].value["Flow cost"].tolist() == [105, 95, 120, 120, 105, 125]
    app = step(step(app, "Next"), "Next")
    assert "falls from 95 to 90" in said(app)
    app = step(app, "Back")
    assert "falls from 125 to 95" in said(app)
    app = pick(app, "Start", "Typed")
    app = ran(staying(app, STEPPING).text_input[0].set_value("3214"))
    assert "Move 1 of" in said(app)
    assert "Flow cost is 95" in said(app)
    app = ran(staying(app, STEPPING).text_input[0].set_value("321"))
    assert "leaves out 4" in said(app)
    assert app.text_input[0].value == "321"


def test_play_runs_to_the_end_and_stops(monkeypatch):
    monkeypatch.setattr("mofl.ui.classroom.stepping._FRAME_SECONDS", 0)
    app = step(pick(visit("learn", four_in_a_row(), lesson=STEPPING), "Method", "craft"), "Play")
    assert "The result" in said(app)
    assert labelled(app.button, "Play")


def test_the_switches_of_the_textbook_measures():
    lesson = "Textbook measures"
    app = press(staying(visit("learn", four_in_a_row()), lesson), "Do corners count")
    assert "Efficiency rating: 0.852" in said(app)
    app = ran(labelled(staying(app, lesson).toggle, "Corners").set_value(True))
    assert "Adjacency score: 48\nEfficiency rating: 1.000" in said(app)
    app = ran(labelled(staying(app, lesson).toggle, "once").set_value(True))
    assert "Adjacency score: 24\nEfficiency rating: 1.000" in said(app)


def test_an_exercise_shows_its_answers_on_request_and_can_become_the_project():
    app = visit("learn", four_in_a_row(), lesson="Exercises")
    assert "CRAFT stops" not in said(app)
    opened = {f"answer {number}": True for number in range(1, 7)}
    assert "CRAFT stops" in said(visit("learn", four_in_a_row(), lesson="Exercises", **opened))
    app = press(staying(app, "Exercises"), "Use it in the lessons")
    assert project(app).problem.name == "Exercise 1 (invented)"
    assert np.array_equal(project(press(app, "Undo")).problem.today, four_in_a_row().today)


def test_an_exercise_is_counted_in_the_lessons_as_in_its_answer():
    app = press(staying(visit("learn", four_in_a_row(), lesson="Exercises"), "Exercises"), "Use it in the lessons")
    app = ran(staying(app, STEPPING))
    assert labelled(app.toggle, "once").value
    assert "Flow cost is" in said(app)


def test_the_confidence_sets_di():
    app = visit("learn", four_in_a_row(), lesson="How good is a layout")
    app = ran(labelled(staying(app, "How good is a layout").selectbox, "Confidence").set_value(0.95))
    assert "DI = −1.6449" in said(app)
