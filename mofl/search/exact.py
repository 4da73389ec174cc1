"""The search that ends with a proof, if it is given the time."""

from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.auto import Search
from mofl.search.bounds import MOST_NODE_WORK
from mofl.search.budget import default_work
from mofl.search.found import Found
from mofl.search.run import Run


def proven_layout(
    problem: Problem,
    criterion: Criterion,
    run: Run,
    *,
    seed: int = 0,
    start: Layout | None = None,
    tie_break: Criterion | None = None,
) -> Found:
    """An optimal layout or, if the run ends first, the best found and a lower bound."""
    search = Search(problem, criterion, seed, start, tie_break)
    if search.finished:
        return search.found()
    frame = search.frame
    if run.timed and frame.n**2 * frame.m > MOST_NODE_WORK:  # one node of the tree could overrun the time
        search.improve(run, default_work(frame))
    else:
        search.improve(run.stage(0, 0.5 if run.timed else 0.1).untimed(), default_work(frame))
        search.prove(run.stage(0.1, 1))
    return search.found()
