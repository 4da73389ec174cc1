"""The earlier ways to combine flow and closeness that Chen & Sha compare theirs with (eq. 5–10)."""

from collections.abc import Sequence

import numpy as np

from mofl.model.checks import InputError, checked_choice, checked_number
from mofl.model.geometry import Measure
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion, Term, objective_criteria, weighted

DEFAULT_MODEL = "chen-sha"
MODELS = {
    DEFAULT_MODEL: "Chen & Sha",
    "rosenblatt": "Rosenblatt",
    "fortenberry-cox": "Fortenberry & Cox",
    "urban": "Urban",
    "khare": "Khare et al.",
    "harmonosky-tothero": "Harmonosky & Tothero",
}


class Reversal(str):
    """A note that a model turns some preferences upside down."""


def _harmonosky_tothero(problem: Problem, weights: Sequence[float]) -> tuple[Criterion, list[str]]:
    factors, notes = [], list[str]()
    for objective, weight in zip(problem.objectives, weights, strict=True):
        total = float(problem.chart(objective).sum())
        cancels = abs(total) <= 1e-12 * np.abs(objective.matrix).sum()
        if weight and cancels and objective.matrix.any():
            raise InputError(
                f'Harmonosky & Tothero\'s model is undefined here: it divides "{objective.name}" by its sum, '
                "which is zero. Choose another model or rating scale."
            )
        if weight and total < 0:
            notes.append(
                Reversal(
                    f'Harmonosky & Tothero\'s model is reversed here: "{objective.name}" sums to {total:,.10g}, '
                    "so dividing by the sum turns every preference upside down."
                )
            )
        factors.append(0.0 if cancels else weight / total)
    return weighted(objective_criteria(problem), np.array(factors)), notes


def earlier_model(
    problem: Problem, model: str, weights: Sequence[float], urban_c: float | None = None
) -> tuple[Criterion | None, list[str]]:
    """What an earlier model minimises (None for Chen & Sha's), and where it misleads on these data."""
    checked_choice(model, MODELS, "The model")
    if model == DEFAULT_MODEL:
        return None, []
    if model == "khare":
        return weighted(objective_criteria(problem), np.array(weights)), []
    if model == "harmonosky-tothero":
        return _harmonosky_tothero(problem, weights)
    flow, closeness = problem.first("flow"), problem.first("closeness")
    if flow is None or closeness is None or len(problem.objectives) != 2:
        raise InputError(
            f"The model of {MODELS[model]} is undefined here: it needs exactly one flow chart and one "
            "closeness chart. Give those, or choose another model."
        )
    f, r, travel = problem.chart(flow), problem.chart(closeness), problem.measure(flow)
    if model == "rosenblatt":
        w1, w2 = (weights[problem.objectives.index(each)] for each in (flow, closeness))
        touch: Measure = "adjacency" if problem.closeness_by == "distance" else problem.closeness_by
        return Criterion((Term(w1 * f, travel), Term(w2 * r, touch)), -w2 * float(r.sum())), []
    notes = [f"The model of {MODELS[model]} has no weights, so they do not change its layout."]
    if model == "urban":
        c = float(flow.matrix.max()) if urban_c is None else checked_number(urban_c, "Urban's constant C", 0)
        notes += ["Its constant C is zero, so it ignores the ratings."] * (c == 0)
        return Criterion((Term(f + c * r, travel),)), notes
    if ignored := np.count_nonzero(np.triu((f + f.T == 0) != (r + r.T == 0), 1)):
        notes.append(f"It ignores pairs that have only a flow or only a rating ({ignored} here).")
    if ((f > 0) & (r < 0)).any():
        notes.append(Reversal("It is reversed for pairs with a negative rating: more flow pushes them farther apart."))
    return Criterion((Term(f * closeness.matrix, travel),)), notes
