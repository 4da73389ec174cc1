"""What was understood of a problem, without searching."""

from typing import Any

from mofl.analysis.describe import facts
from mofl.analysis.scores import constant_notes
from mofl.model.checks import InputError
from mofl.model.feasibility import check_feasible
from mofl.model.problem import Problem
from mofl.model.routes import first_routes
from mofl.model.violations import violations


def check(problem: Problem) -> dict[str, Any]:
    """Show what a problem holds, with no search.

    Parameters
    ----------
    problem

    Returns
    -------
    dict
        `departments`; `objectives`, name → matrix; `routes`, the first few of any routings; `floor`, in words; and
        `notes`. The notes are the remarks from reading, what today's layout breaks, and why no layout can exist,
        where arithmetic shows that.

    Examples
    --------
    >>> import mofl
    >>> mofl.check(mofl.sample("sample6"))["floor"]
    '6 departments on a 2×3 grid'
    """
    notes = list(problem.notes)
    try:
        check_feasible(problem)
    except InputError as error:
        notes.append(str(error))
    # Where layouts cannot be counted, the statistics come from a compiled kernel: too slow a start for a check.
    if problem.floor.layout_count(len(problem.departments)):
        notes += constant_notes(problem)
    if problem.today:
        notes += [f"Today: {each.sentence}" for each in violations(problem, problem.today)]
    return {
        "departments": list(problem.departments),
        "objectives": {each.name: each.matrix.tolist() for each in problem.objectives},
        "routes": [route for each in problem.objectives for route in first_routes(each.parts, problem.departments)],
        "floor": facts(problem),
        "notes": notes,
    }
