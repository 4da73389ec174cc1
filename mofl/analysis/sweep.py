"""The best layout at each W₁ from 1 down to 0, as in the paper's Tables 1–4."""

import dataclasses
import threading
from collections.abc import Iterable

from mofl.analysis.front import Front, front
from mofl.analysis.result import Result
from mofl.analysis.solve import check_method, solve
from mofl.model.checks import checked_size
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE
from mofl.model.symmetry import nearest_image
from mofl.scoring.models import DEFAULT_MODEL
from mofl.search.run import Progress

SWEEP = tuple(step / 10 for step in range(10, -1, -1))


def _steadied(results: Iterable[Result]) -> list[Result]:
    """Each layout in the mirror image nearest the one before, so that only real moves show."""
    steadied: list[Result] = []
    previous: Layout | None = None
    for result in results:
        previous = nearest_image(result.problem, result.places, previous)
        steadied.append(dataclasses.replace(result, places=previous))
    return steadied


def sweep_of(found: Front) -> list[Result]:
    return _steadied(found.at(w1) for w1 in SWEEP)


def sweep(
    problem: Problem,
    *,
    method: str = "auto",
    model: str = DEFAULT_MODEL,
    urban_c: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> list[Result]:
    """The best layout at W₁ = 1, 0.9 … 0. The arguments are those of `solve`; `seconds` is for all eleven."""
    check_method(problem, method)
    if method == "auto" and model == DEFAULT_MODEL:
        return sweep_of(
            front(
                problem,
                seed=seed,
                seconds=seconds,
                threads=threads,
                confidence=confidence,
                progress=progress,
                cancel=cancel,
            )
        )

    def solved(step: int) -> Result:
        return solve(
            problem,
            w1=SWEEP[step],
            method=method,
            model=model,
            urban_c=urban_c,
            seed=seed,
            seconds=None if seconds is None else checked_size(seconds, "Seconds") / len(SWEEP),
            threads=threads,
            confidence=confidence,
            progress=progress and (lambda share, text: progress((step + share) / len(SWEEP), text)),
            cancel=cancel,
        )

    return _steadied(map(solved, range(len(SWEEP))))
