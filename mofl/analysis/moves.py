"""Savings against the number of departments moved."""

import threading
from collections.abc import Sequence

from mofl.analysis.result import Result, required_baseline
from mofl.analysis.scores import fls_criterion, tie_break
from mofl.model.checks import InputError, checked_count
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE, asked_weights, checked_confidence
from mofl.model.site import Site
from mofl.scoring.models import DEFAULT_MODEL, earlier_model
from mofl.search.run import Progress, Run

NO_MOVES_CURVE = "With unequal areas, one move reshapes the neighbours too, so moves cannot be counted."


def moves(
    problem: Problem,
    *,
    w1: float | None = None,
    weights: Sequence[float] | None = None,
    model: str = DEFAULT_MODEL,
    urban_c: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> list[Result]:
    """Item k is the best layout with at most k departments moved from today's, for k = 0…n.

    Where the pins alone need more than k moves, item k is today's layout, with a note. The arguments are
    those of `solve`.
    """
    from mofl.search.moves import best_by_moves

    if isinstance(problem.floor, Site):
        raise InputError(f"{NO_MOVES_CURVE} Solve the problem, and compare the result with today's score.")
    today = required_baseline(problem)
    chosen, confidence = asked_weights(problem, w1, weights), checked_confidence(confidence)
    minimised, remarks = earlier_model(problem, model, chosen, urban_c)
    criterion, ties = minimised or fls_criterion(problem, chosen), tie_break(problem, chosen)
    run = Run(seconds, threads, progress, cancel)
    curve = best_by_moves(problem, criterion, run, seed=checked_count(seed, "The seed"), tie_break=ties)
    elapsed = run.elapsed
    too_few = ("The pins need more moves than this, so this is today's layout, which does not keep them.",)
    return [
        Result(
            problem,
            found.layout if found else today,
            chosen,
            confidence=confidence,
            proven_optimal=bool(found and found.proven),
            seconds=elapsed,
            method="auto" if found else "given",
            model=model,
            _minimised=minimised,
            _bound=found.bound if found else None,
            _remarks=(*remarks, *(found.notes if found else too_few)),
        )
        for found in curve
    ]
