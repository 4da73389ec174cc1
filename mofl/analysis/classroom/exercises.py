"""Invented homework from a seed, with its answers worked by the methods themselves."""

import itertools
import random
from typing import NamedTuple

import numpy as np

from mofl.analysis import phrases
from mofl.analysis.classroom.aim import Aim
from mofl.analysis.classroom.distribution import arithmetic
from mofl.analysis.classroom.measures import measures, working_table
from mofl.analysis.classroom.narration import told
from mofl.analysis.classroom.traces import closeness_table, exchange_table, trace
from mofl.analysis.result import Result, required_baseline, score
from mofl.analysis.scores import yardstick
from mofl.analysis.tables import Table, layout_text
from mofl.model.checks import checked_choice, checked_count
from mofl.model.floors import Grid
from mofl.model.geometry import Layout
from mofl.model.objective import Objective
from mofl.model.problem import Problem
from mofl.scoring.bounds import lower_bound

FLOORS = {4: (1, 4), 5: (1, 5), 6: (2, 3), 8: (2, 4), 9: (3, 3)}
"""By the number of departments."""
_LOADS, _LETTERS = (0, 0, 0, 5, 10, 10, 15, 20, 25, 30, 40), "AEEIIOOUUUUX"


class Question(NamedTuple):
    """`working` is lines of text and tables, in order."""

    asked: str
    working: list[str | Table]


class Exercise(NamedTuple):
    problem: Problem
    setting: str
    charts: dict[str, Table]
    questions: list[Question]


def invented_problem(seed: int, count: int) -> Problem:
    checked_choice(str(count), map(str, FLOORS), "The number of departments")
    # Python keeps the sequence of `random()` in every version, so a seed is always the same homework.
    draw = random.Random(checked_count(seed, "The exercise number") * 100 + count).random
    flow, letters = np.zeros((count, count)), np.full((count, count), "U")
    while len(np.unique(flow)) < 3 or not (letters == "A").any():
        for i, k in itertools.combinations(range(count), 2):
            flow[i, k] = flow[k, i] = _LOADS[int(draw() * len(_LOADS))]
            letters[i, k] = letters[k, i] = _LETTERS[int(draw() * len(_LETTERS))]
    floor = Grid(*FLOORS[count])
    return Problem(
        [str(number) for number in range(1, count + 1)],
        [Objective("flow", flow), Objective.from_ratings("closeness", letters.tolist())],
        floor,
        today=floor.places,
        name=f"Exercise {seed} (invented)",
    )


def _rows(problem: Problem, layout: Layout) -> str:
    return layout_text(Result(problem, layout, ()))


def _by_hand(problem: Problem, today: Layout) -> list[Question]:
    flow, closeness = problem.objectives
    travel, wishes = (measures(problem, today, each, once=True, corners=False) for each in (flow, closeness))
    trips, pairs = (working_table(problem, today, each, once=True, corners=False) for each in (flow, closeness))
    return [
        Question(
            "What is the load-distance of the starting layout?",
            [
                f"It is {phrases.number(travel.load_distance)}, the sum of the last column.",
                [{key: value for key, value in row.items() if not key.startswith("Adjac")} for row in trips],
            ],
        ),
        Question(
            "What are its adjacency score and its efficiency rating, by the closeness chart?",
            [
                f"The adjacency score is {phrases.number(wishes.adjacency)}, the sum of the last column. "
                "Counting an X "
                f"as earned when its pair is apart, the efficiency rating is {wishes.earned:g} / "
                f"{wishes.possible:g} = {wishes.earned / wishes.possible:.3f}.",
                [{key: value for key, value in row.items() if "istance" not in key} for row in pairs],
            ],
        ),
    ]


def _craft(problem: Problem, today: Layout) -> list[Question]:
    aim = Aim.cost(problem, 0, once=True)
    traced = trace(problem, method="craft", aim=aim, start=today)
    working: list[str | Table] = []
    for step, following in itertools.pairwise(traced.steps[:-1]):
        outcome = (
            "No exchange lowers that, so CRAFT stops."
            if following.event == "settled"
            else "The best exchange is marked."
        )
        working += [
            f"{_rows(problem, traced.layout(step))} costs {aim.text(step.value)}. {outcome}",
            exchange_table(traced, step),
        ]
    bound, reached = lower_bound(problem, aim.criterion(problem)), traced.steps[-1].value
    upper = np.triu_indices(len(today), 1)
    loads, lengths = (
        np.sort(problem.objectives[0].matrix[upper])[::-1],
        np.sort(problem.floor.separation(today)[upper]),
    )
    products = " + ".join(f"{load:g}×{length:g}" for load, length in zip(loads, lengths, strict=True) if load)
    verdict = "CRAFT's layout meets the bound, so it is optimal."
    if gap := reached - bound:
        verdict = f"CRAFT's layout costs {aim.text(gap)} more, so the bound does not tell whether it is optimal."
    return [
        Question("Improve the load-distance by CRAFT's steepest descent. A tie goes to the first pair.", working),
        Question(
            "Pair the largest loads with the shortest distances for a lower bound. What does it prove?",
            [f"{products} = {aim.text(bound)}.", verdict],
        ),
    ]


def _corelap(problem: Problem) -> Question:
    traced = trace(problem, method="corelap", aim=Aim.cost(problem, 1))
    placings = [". ".join(told(traced, step)) for step in traced.steps[1:-1]]
    layout = _rows(problem, traced.layout(traced.steps[-1]))
    return Question(
        "Build a layout from the closeness chart by CORELAP. In a placing rating a corner counts for half a wall.",
        [closeness_table(traced, len(traced.steps)), *placings, f"The layout is {layout}. Ties allow others."],
    )


def _scoring(problem: Problem) -> Question:
    measure = yardstick(problem)
    (m1, m2), (s1, s2) = ([phrases.number(each, 6) for each in row] for row in (measure.means, measure.deviations))
    return Question(
        "Now count each pair both ways, as Chen & Sha do. Over all layouts, flow × distance has mean "
        f"{m1} and "
        f"standard deviation {s1}, and rating × distance has {m2} and {s2}. Find FLS, DI (at 0.999) and "
        "Dp for the "
        "starting layout, at equal weights.",
        [f"{what}. {line}" for what, line in arithmetic(score(problem))],
    )


def exercise(seed: int, count: int) -> Exercise:
    problem = invented_problem(seed, count)
    names, today, (flow, closeness) = problem.departments, required_baseline(problem), problem.objectives

    def upper_half(cells: list[list[str]]) -> Table:
        return [
            {"Department": name} | {names[k]: cells[i][k] if k > i else "" for k in range(1, count)}
            for i, name in enumerate(names[:-1])
        ]

    scale = ", ".join(f"{letter}\u00a0=\u00a0{phrases.number(value)}" for letter, value in problem.scale.values.items())
    return Exercise(
        problem,
        f"{count} equal departments start as {_rows(problem, today)}, row by row. Neighbours are 1 apart, "
        "and "
        f"travel is along rows and columns. Count each pair once. Adjacent means sharing a wall. {scale}.",
        {
            "Loads": upper_half([[f"{each:g}" for each in row] for row in flow.matrix]),
            "Closeness": upper_half(closeness.letters(problem.scale).tolist()),
        },
        [*_by_hand(problem, today), *_craft(problem, today), _corelap(problem), _scoring(problem)],
    )


def _markdown(part: str | Table) -> str:
    if isinstance(part, str):
        return part
    rows = [list(part[0]), ["---"] * len(part[0]), *(list(row.values()) for row in part)]
    return "\n".join(f"| {' | '.join(c if isinstance(c, str) else phrases.number(c) for c in row)} |" for row in rows)


def handout(made: Exercise, answers: bool) -> str:
    """As Markdown. All of its text is ours, so none needs escaping."""
    parts: list[str | Table] = [f"# {made.problem.name}", made.setting]
    for title, chart in made.charts.items():
        parts += [f"## {title}", chart]
    for number, question in enumerate(made.questions, 1):
        parts += [f"## Question {number}", question.asked, *(["### Answer", *question.working] if answers else [])]
    return "\n\n".join(map(_markdown, parts)) + "\n"
