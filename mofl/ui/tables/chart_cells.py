"""A chart's cells as text, and typed or pasted cells back into the problem."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mofl.exports.csv_text import to_csv
from mofl.files.cells.values import is_zero, parse_number, parse_rating
from mofl.files.cells.vocabulary import OWN_CORNER
from mofl.model.checks import InputError
from mofl.model.edits import charts as edits
from mofl.model.edits.charts import Pair
from mofl.model.objective import Objective
from mofl.model.problem import Problem

DIAGONAL = "–"


class Typed(NamedTuple):
    problem: Problem
    refused: dict[Pair, str]
    on_diagonal: bool
    """Whether something was typed where a department meets itself."""


def cell_text(chart: Objective, i: int, k: int) -> str:
    if i == k:
        return DIAGONAL
    if chart.ratings is not None and chart.ratings[i, k]:
        return str(chart.ratings[i, k])
    return f"{chart.matrix[i, k]:.12g}" if chart.matrix[i, k] or chart.kind == "closeness" else ""


def chart_csv(labels: Sequence[str], chart: Objective) -> bytes:
    """The whole chart, exactly, in a form that reads back."""
    numbers = [[int(each) if each.is_integer() else each for each in row] for row in chart.matrix.tolist()]
    cells = np.array(numbers, dtype=object)
    if chart.ratings is not None:
        cells = np.where(chart.ratings != "", chart.ratings.astype(object), cells)
    rows = zip(labels, cells.tolist(), strict=True)
    return to_csv([{OWN_CORNER: label} | dict(zip(labels, row, strict=True)) for label, row in rows])


def _without_empty_half(cells: Mapping[Pair, str]) -> dict[Pair, str]:
    """The blanks that come with a pasted triangle, or opposite a rating, erase nothing."""
    filled = {(i, k): text for (i, k), text in cells.items() if text}
    sides = {i < k for i, k in filled}
    triangle = len(sides) == 1 and sum(not text and (i < k) not in sides for (i, k), text in cells.items()) > 1
    return {
        (i, k): text
        for (i, k), text in cells.items()
        if text or not ((k, i) in filled or (triangle and (i < k) not in sides))
    }


def _with_flows(problem: Problem, index: int, cells: Mapping[Pair, str], refused: dict[Pair, str]) -> Problem:
    names, loads = problem.departments, {}
    for (i, k), text in cells.items():
        try:
            loads[i, k] = parse_number(text, f"The flow from {names[i]} to {names[k]}")
        except InputError as error:
            refused[i, k] = str(error)
    return edits.with_entries(problem, index, loads)


def _with_ratings(problem: Problem, index: int, cells: Mapping[Pair, str], refused: dict[Pair, str]) -> Problem:
    names, ratings = problem.departments, {}
    for (i, k), text in _without_empty_half(cells).items():
        try:
            ratings[i, k] = parse_rating(text, f"The rating of {names[i]} and {names[k]}")
        except InputError as error:
            refused[i, k] = str(error)
    for (i, k), rating in ratings.items():
        if i < k and ratings.get((k, i), rating) != rating:
            refused[i, k] = refused[k, i] = (
                f'{names[i]} and {names[k]} are rated "{cells[i, k]}" one way and "{cells[k, i]}" the other. '
                "Give the pair one rating."
            )
    return edits.with_ratings(problem, index, {pair: ratings[pair] for pair in ratings.keys() - refused.keys()})


def with_typed_cells(problem: Problem, index: int, cells: Mapping[Pair, str]) -> Typed:
    """Every cell that can be read is taken, whatever is wrong with the others."""
    refused: dict[Pair, str] = {}
    apply = _with_flows if problem.objectives[index].kind == "flow" else _with_ratings
    changed = apply(problem, index, {(i, k): text for (i, k), text in cells.items() if i != k}, refused)
    return Typed(changed, refused, any(i == k and not is_zero(text) for (i, k), text in cells.items()))
