"""How much say each objective really gets, when costs are weighted raw, as shares or as z-scores."""

import numpy as np

from mofl.analysis.scores import yardstick
from mofl.analysis.tables import Table
from mofl.model.checks import Array
from mofl.model.problem import Problem
from mofl.scoring.models import DEFAULT_MODEL
from mofl.scoring.yardstick import Weights

RAW, SHARES, Z_SCORES = "khare", "harmonosky-tothero", DEFAULT_MODEL


def say(problem: Problem, model: str, weights: Weights) -> Array:
    """Each objective's share of the sway: how far one standard deviation of its cost moves the model's score.
    It is negative where the model prefers a higher cost."""
    deviations = yardstick(problem).deviations
    sums = np.array([each.matrix.sum() for each in problem.objectives])
    divisors = {RAW: np.ones(len(sums)), SHARES: sums, Z_SCORES: deviations}[model]
    sway = np.divide(np.asarray(weights) * deviations, divisors, out=np.zeros(len(sums)), where=divisors != 0)
    return sway / (np.abs(sway).sum() or 1)


def divided_ratings(problem: Problem) -> tuple[float, Table] | None:
    """The sum of the closeness chart, and what dividing by it makes of each letter (the paper's Figure 3)."""
    closeness = problem.first("closeness")
    if closeness is None or abs(total := float(closeness.matrix.sum())) <= 1e-12 * np.abs(closeness.matrix).sum():
        return None
    rows = [
        {"Rating": letter, "On the scale": value, "Divided by the sum": value / total + 0.0}
        for letter, value in problem.scale.values.items()
    ]
    return total, rows
