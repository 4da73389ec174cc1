import numpy as np
import pytest

import mofl
from mofl.analysis.classroom import traces
from mofl.analysis.classroom.aim import Aim
from mofl.analysis.classroom.examples import four_in_a_row
from mofl.analysis.classroom.exercises import FLOORS, exercise, handout, invented_problem
from mofl.analysis.classroom.narration import trace_table
from mofl.analysis.classroom.typed import as_typed, typed_layout
from mofl.plots.classroom.blackboard import step_picture
from tests.enumeration import random_problem
from tests.examples import tricky_problem

METHODS = traces.IMPROVING + traces.BUILDING


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(7))
def test_a_trace_ends_where_the_method_does_and_every_step_can_be_told_and_drawn(seed, method):
    problem = random_problem(seed)
    result = mofl.solve(problem, method=method, seed=seed)
    traced = traces.trace(problem, method=method, aim=Aim(result.weights), start=problem.today, seed=seed)
    assert traced.layout(traced.steps[-1]) == result.places
    assert trace_table(traced)[-1]["FLS"] == pytest.approx(result.fls)
    for step in {each.event: each for each in traced.steps}.values():
        assert step_picture(traced, step, 400, 300).svg.count(">D") == np.count_nonzero(step.at >= 0)


def test_the_table_of_exchanges_is_the_textbooks():
    problem = four_in_a_row()
    traced = traces.trace(problem, method="craft", aim=Aim.cost(problem, 0), start=problem.today)
    rows = traces.exchange_table(traced, traced.steps[0])
    assert [row["Exchange"] for row in rows] == ["1 – 2", "▶ 1 – 3", "1 – 4", "2 – 3", "2 – 4", "3 – 4"]
    assert [row["Flow cost"] for row in rows] == [105, 95, 120, 120, 105, 125]
    assert [row["Row by row"] for row in trace_table(traced)[:3]] == ["1 2 3 4", "3 2 1 4", "2 3 1 4"]
    assert not any("▶" in row["Exchange"] for row in traces.exchange_table(traced, traced.steps[-1]))


def test_a_long_table_of_exchanges_starts_with_the_one_that_is_made():
    problem = mofl.sample("machine-shop")
    traced = traces.trace(problem, method="craft", aim=Aim((0.5, 0.5)), start=problem.today)
    first, *rest = traces.exchange_table(traced, traced.steps[0])
    assert first["Exchange"].startswith("▶")
    assert first["FLS"] == pytest.approx(traced.steps[1].value)
    free, spare = 12 - len(problem.pins), len(problem.floor.places) - 12
    assert len(rest) + 1 == free * (free - 1) // 2 + free * spare


def test_corelaps_totals_and_placing_ratings_can_be_checked_by_hand():
    problem = mofl.sample("sample6")
    traced = traces.trace(problem, method="corelap", aim=Aim.cost(problem, 1))
    rows = [tuple(row.values()) for row in traces.closeness_table(traced, 2)]
    assert rows == [("5", 12, "1"), ("1", 10, "2"), ("2", 10, ""), ("6", 5, ""), ("3", 2, ""), ("4", -1, "")]
    # Department 1 has an A with 5, which stands at the top in the middle.
    assert traces.offered_ratings(traced, traced.steps[2]) == {(1, 1): 4, (1, 3): 4, (2, 1): 2, (2, 2): 4, (2, 3): 2}


def test_all_starts_are_counted_and_a_few_are_shown():
    traced = traces.trace(mofl.sample("sample6"), method="pairwise", aim=Aim((0.5, 0.5)))
    assert traced.attempts == 100
    assert len({step.attempt for step in traced.steps}) <= traces.ATTEMPTS_SHOWN + 1
    assert "out of reach" in traced.notes[0]


@pytest.mark.parametrize("text", ["3214", "3 2 1 4", "3, 2, 1, 4", "32/14", "cbad", "C b; a 4"])
def test_a_start_can_be_typed_in_many_ways(text):
    problem = four_in_a_row().replace(departments=list("abcd"))
    assert typed_layout(problem, text) == ((1, 3), (1, 2), (1, 1), (1, 4))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "leaves out 1, 2"),
        ("1 2 3", "leaves out 4"),
        ("1 2 2 4", "2 twice"),
        ("1 2 3 x", 'called "x"'),
        ("1 2 3 4 1", "5 entries"),
    ],
)
def test_a_wrong_start_is_explained(text, message):
    with pytest.raises(mofl.InputError, match=message):
        typed_layout(four_in_a_row(), text)


@pytest.mark.parametrize("problem", [mofl.sample("machine-shop"), tricky_problem(), random_problem(6)])
def test_a_layout_reads_back_from_its_text(problem):
    assert typed_layout(problem, as_typed(problem, problem.today)) == problem.today


@pytest.mark.parametrize("count", FLOORS)
def test_an_exercise_is_fixed_by_its_number_and_its_answers_are_right(count):
    made = exercise(7, count)
    assert made.problem == invented_problem(7, count)
    assert made.problem.objectives != invented_problem(8, count).objectives
    start, end = mofl.score(made.problem), mofl.solve(made.problem, w1=1, method="craft")
    questions, answers = handout(made, answers=False), handout(made, answers=True)
    assert f"It is {start.costs['flow'] / 2:,g}," in answers
    assert f"costs {end.costs['flow'] / 2:,g}. No exchange lowers that" in answers
    assert "Answer" not in questions
