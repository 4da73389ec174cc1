"""What was understood of a problem, without searching."""

from typing import Any

from mofl.analysis.describe import facts
from mofl.analysis.scores import constant_notes
from mofl.model.problem import Problem
from mofl.model.site import Site


def check(problem: Problem) -> dict[str, Any]:
    """The departments, each objective's matrix as read, the floor in words, and notes for the user."""
    notes = list(problem.notes)
    # A site's yardstick is sampled by a compiled kernel, which is too slow a start for a check.
    if not isinstance(problem.floor, Site):
        notes += constant_notes(problem)
    return {
        "departments": list(problem.departments),
        "objectives": {each.name: each.matrix.tolist() for each in problem.objectives},
        "floor": facts(problem),
        "notes": notes,
    }
