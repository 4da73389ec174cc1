"""The best layout at one set of weights."""

import threading
from collections.abc import Mapping, Sequence

from mofl.analysis.result import Result
from mofl.analysis.scores import fls_criterion, tie_break, yardstick
from mofl.model.checks import InputError, checked_choice, checked_count
from mofl.model.geometry import Place
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE, asked_weights, checked_confidence
from mofl.model.site import Site
from mofl.model.symmetry import nearest_image
from mofl.scoring.models import DEFAULT_MODEL, earlier_model
from mofl.search.methods import METHODS
from mofl.search.run import Progress, Run


def check_method(problem: Problem, method: str) -> None:
    checked_choice(method, METHODS, "The method")
    if isinstance(problem.floor, Site) and method != "auto":
        raise InputError(
            f'The method "{method}" places equal departments on cells, and these have unequal areas. '
            'Use the method "auto".'
        )


def solve(
    problem: Problem,
    *,
    w1: float | None = None,
    weights: Sequence[float] | None = None,
    method: str = "auto",
    model: str = DEFAULT_MODEL,
    urban_c: float | None = None,
    start: Sequence[Place] | Mapping[str, Place] | None = None,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Find the layout with the lowest FLS, or the lowest score of an earlier `model`.

    Weights are equal unless `w1` or `weights` is given. The search begins at `start`, by default today's
    layout, and never returns a worse one that keeps the pins. Without `seconds` it does a fixed amount of
    work, so a seed gives the same answer on any number of threads. `progress(share, text)` is called as it
    goes, and setting `cancel` ends it with its best so far.

    References
    ----------
    C.-W. Chen and D. Y. Sha, "A design approach to the multi-objective facility layout problem",
    International Journal of Production Research 37(5), 1999, 1175–1196.

    Examples
    --------
    >>> import mofl
    >>> result = mofl.solve(mofl.sample("example12"), w1=0.5)
    >>> round(result.fls, 4), result.proven_optimal
    (-3.2782, True)
    """
    check_method(problem, method)
    chosen, confidence = asked_weights(problem, w1, weights), checked_confidence(confidence)
    seed = checked_count(seed, "The seed")
    first = problem.baseline if start is None else problem.checked_layout(start, "the starting layout")
    minimised, remarks = earlier_model(problem, model, chosen, urban_c)
    criterion, ties = minimised or fls_criterion(problem, chosen), tie_break(problem, chosen)
    run = Run(seconds, threads, progress, cancel)
    if method in ("auto", "exact"):
        if isinstance(problem.floor, Site):
            from mofl.search.blockplan import best_plan

            found = best_plan(problem, criterion, run, seed=seed, start=first, tie_break=ties)
        else:
            from mofl.search.auto import best_layout
            from mofl.search.exact import proven_layout

            search = best_layout if method == "auto" else proven_layout
            found = search(problem, criterion, run, seed=seed, start=first, tie_break=ties)
        places = nearest_image(problem, found.layout, first)
    else:
        from mofl.search.classic import classic_layout

        target = None if minimised else yardstick(problem).dominant_index(chosen, confidence)
        found = classic_layout(method, problem, criterion, run, seed=seed, start=first, target=target)
        places = found.layout
    return Result(
        problem,
        places,
        chosen,
        confidence=confidence,
        proven_optimal=found.proven,
        seconds=run.elapsed,
        method=method,
        model=model,
        _minimised=minimised,
        _bound=found.bound,
        _remarks=(*remarks, *found.notes),
    )
