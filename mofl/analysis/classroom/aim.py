"""What a lesson minimises: the paper's score, or one raw cost that can be checked by hand."""

from typing import NamedTuple

import numpy as np

from mofl.analysis import phrases
from mofl.analysis.classroom.measures import as_counted
from mofl.analysis.describe import cost_title
from mofl.analysis.scores import fls_criterion, yardstick
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE
from mofl.scoring.criterion import Criterion, Term


class Aim(NamedTuple):
    """With `raw`, one objective has all the weight and values are its costs, which `once` halves if its chart
    is symmetric."""

    weights: tuple[float, ...]
    confidence: float = DEFAULT_CONFIDENCE
    raw: bool = False
    once: bool = False

    @classmethod
    def cost(cls, problem: Problem, index: int, once: bool = False, confidence: float = DEFAULT_CONFIDENCE) -> "Aim":
        return cls(tuple(np.eye(len(problem.objectives))[index].tolist()), confidence, True, once)

    @property
    def _index(self) -> int:
        return self.weights.index(max(self.weights))

    def criterion(self, problem: Problem) -> Criterion:
        if not self.raw:
            return fls_criterion(problem, self.weights)
        objective = problem.objectives[self._index]
        return Criterion((Term(objective.matrix * as_counted(objective, self.once), problem.measure(objective)),))

    def target(self, problem: Problem) -> float:
        """DI, or the cost that stands as far from the mean."""
        measure, i = yardstick(problem), self._index
        di = measure.dominant_index(self.weights, self.confidence)
        cost = float(measure.means[i] + di * measure.deviations[i])
        return cost * as_counted(problem.objectives[i], self.once) if self.raw else di

    def title(self, problem: Problem) -> str:
        return cost_title(problem.objectives[self._index]) if self.raw else "FLS"

    def text(self, value: float) -> str:
        return phrases.number(round(value, 9), 6) if self.raw else phrases.score(value)
