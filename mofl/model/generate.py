"""Problems to start from: an empty one, and a random one."""

import numpy as np

from mofl.model.checks import MAX_DEPARTMENTS, Array, InputError, checked_count
from mofl.model.objective import Kind, Objective
from mofl.model.problem import Problem

_LARGEST_FLOW = 500
_FLOWS_A_DEPARTMENT = 4
_RATINGS_A_DEPARTMENT = 3
_RATING_SHARES = {"A": 0.1, "E": 0.15, "I": 0.25, "O": 0.35, "X": 0.15}


def blank_objective(name: str, kind: Kind, count: int) -> Objective:
    """No flow, or every pair rated U."""
    ratings = np.full((count, count), "U") if kind == "closeness" else None
    return Objective(name, np.zeros((count, count)), kind, ratings=ratings)


def blank_problem(count: int) -> Problem:
    """`count` departments on the squarest grid, with a blank flow chart and a blank closeness chart."""
    if not 2 <= (count := checked_count(count, "The number of departments")) <= MAX_DEPARTMENTS:
        raise InputError(f"A problem has 2 to {MAX_DEPARTMENTS} departments, not {count:,}.")
    charts = [blank_objective("flow", "flow", count), blank_objective("closeness", "closeness", count)]
    return Problem([f"Dept {number}" for number in range(1, count + 1)], charts, name="New problem")


def _some_of(allowed: Array, most: int, rng: np.random.Generator) -> tuple[Array, ...]:
    """Up to `most` of the allowed entries, and never much over half of them."""
    entries = np.argwhere(allowed)
    return tuple(rng.choice(entries, min(most, len(entries) // 2 + 1), replace=False).T)


def random_problem(count: int, seed: int = 0) -> Problem:
    """As in a real plant, a department sends loads to a few others, and most pairs are rated U."""
    blank = blank_problem(count)
    count, rng = len(blank.departments), np.random.default_rng(checked_count(seed, "The seed"))
    flow, closeness = blank.objectives
    pairs = ~np.eye(count, dtype=bool)

    loads, used = np.zeros((count, count)), _some_of(pairs, _FLOWS_A_DEPARTMENT * count, rng)
    loads[used] = rng.integers(1, _LARGEST_FLOW + 1, len(used[0]))

    letters = np.full((count, count), "U")
    i, k = _some_of(np.triu(pairs), _RATINGS_A_DEPARTMENT * count, rng)
    letters[i, k] = letters[k, i] = rng.choice(list(_RATING_SHARES), len(i), p=list(_RATING_SHARES.values()))

    charts = [flow.replace(matrix=loads), closeness.replace(ratings=letters)]
    return blank.replace(objectives=charts, name=f"Random problem, seed {seed}")
