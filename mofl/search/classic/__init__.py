"""The methods of the textbooks and of the paper, as published, so that they can be taught and compared."""

import numpy as np

from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.classic.aldep import aldep
from mofl.search.classic.corelap import corelap
from mofl.search.classic.craft import craft
from mofl.search.classic.pairwise import pairwise
from mofl.search.classic.tracing import Tracer
from mofl.search.found import Found
from mofl.search.frame import Frame
from mofl.search.qap import Qap
from mofl.search.run import Run


def classic_layout(
    method: str,
    problem: Problem,
    criterion: Criterion,
    run: Run,
    *,
    seed: int = 0,
    start: Layout | None = None,
    target: float | None = None,
    tracer: Tracer | None = None,
) -> Found:
    """Run "pairwise", "craft", "corelap" or "aldep". The first two improve `start`, and the others build a
    layout from nothing. `target` is the DI at which "pairwise" stops."""
    qap, rng = Qap(Frame(problem), criterion), np.random.default_rng(seed)
    tracer = tracer or Tracer(most_steps=0)
    tasks = {
        "pairwise": lambda: pairwise(qap, run, rng, start, target, tracer),
        "craft": lambda: craft(qap, run, rng, start, tracer),
        "corelap": lambda: corelap(qap, run, tracer),
        "aldep": lambda: aldep(qap, run, rng, tracer),
    }
    (found,) = run.map([tasks[method]()])
    return found
