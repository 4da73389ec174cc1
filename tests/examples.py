"""Problems small enough to work out by hand."""

import numpy as np

import mofl

TRICKY_NAMES = ("=1+1", "<b>x</b>", "![a](b)", "$x_$", "Café", "A very long name " * 3 + "of sixty.")


def in_a_row(**changes):
    """Four departments in a row, each pair counted once. Today costs 125, and the best, b c a d, 90."""
    flow = [[0, 10, 15, 20], [0, 0, 10, 5], [0, 0, 0, 5], [0, 0, 0, 0]]
    today = [(1, column) for column in (1, 2, 3, 4)]
    problem = mofl.Problem(list("abcd"), [mofl.Objective("flow", flow)], mofl.Grid(1, 4), today=today)
    return problem.replace(**changes)


def rated_row(**changes):
    """The same, where a and d should touch, a and b should not, and b and c should."""
    ratings = mofl.Objective.from_ratings("closeness", ["-XUA", "X-EU", "UE-U", "AUU-"])
    return in_a_row(objectives=[*in_a_row().objectives, ratings]).replace(**changes)


def tricky_problem():
    paper = mofl.sample("sample6")
    charts = [each.replace(name=name) for each, name in zip(paper.objectives, TRICKY_NAMES[1:], strict=False)]
    money = mofl.Money(cost_per_distance=2, move_costs=(1,) * 6, currency="$")
    changes = {"departments": TRICKY_NAMES, "objectives": charts, "money": money, "name": "![a](b) www.x.org :+1:"}
    return paper.replace(today=paper.floor.places[::-1], pins={"![a](b)": (2, 1)}, **changes)


def flat_problem(count):
    """Every layout is as good as any other."""
    charts = [
        mofl.Objective("flow", np.full((count, count), 0.1)),
        mofl.Objective("closeness", np.zeros((count, count)), "closeness"),
    ]
    return mofl.Problem([f"d{i}" for i in range(count)], charts, mofl.Grid(1, count))
