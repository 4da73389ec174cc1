"""A layout with its scores."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from mofl.analysis import phrases
from mofl.analysis.scores import constant_notes, fls_criterion, yardstick
from mofl.model.checks import Array, InputError
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, Place, Rectangle, moved
from mofl.model.problem import Problem
from mofl.model.project import DEFAULT_CONFIDENCE, asked_weights, checked_confidence
from mofl.model.site import Site
from mofl.scoring.bounds import lower_bound
from mofl.scoring.criterion import Criterion, raw_costs
from mofl.scoring.models import DEFAULT_MODEL, earlier_model
from mofl.scoring.yardstick import normal_tail


@dataclass(frozen=True, eq=False)
class Result:
    """A layout and how good it is. `places` gives each department's place, in the problem's order.

    `fls` is always Chen & Sha's score. `model_score`, `lower_bound` and `proven_optimal` are about what the
    search minimised, which is FLS unless another model was asked for.
    """

    problem: Problem = field(repr=False)
    places: Layout
    weights: tuple[float, ...]
    _: KW_ONLY
    confidence: float = DEFAULT_CONFIDENCE
    proven_optimal: bool = False
    seconds: float = 0.0
    method: str = "given"
    model: str = DEFAULT_MODEL
    _minimised: Criterion | None = field(default=None, repr=False)
    _bound: float | None = field(default=None, repr=False)
    _remarks: tuple[str, ...] = field(default=(), repr=False)

    @cached_property
    def _costs(self) -> Array:
        return raw_costs(self.problem, self.places)

    def _by_objective(self, values: Array) -> dict[str, float]:
        return dict(zip((each.name for each in self.problem.objectives), values.tolist(), strict=True))

    @property
    def costs(self) -> dict[str, float]:
        """Each objective's raw cost, over all ordered pairs: a symmetric chart counts both ways."""
        return self._by_objective(self._costs)

    @property
    def normalised(self) -> dict[str, float]:
        """H: each cost in standard deviations from the average layout's."""
        return self._by_objective(yardstick(self.problem).normalised(self._costs))

    @cached_property
    def fls(self) -> float:
        """The facility layout score, Σ W·H. Lower is better."""
        return float(np.dot(self.weights, list(self.normalised.values()))) + 0.0

    @property
    def di(self) -> float:
        """The dominant index: the FLS that beats the share `confidence` of all layouts."""
        return yardstick(self.problem).dominant_index(self.weights, self.confidence)

    @property
    def dp(self) -> float:
        """The dominant probability: the share of layouts that this one beats, by the normal curve."""
        return normal_tail(yardstick(self.problem).z(self.fls, self.weights))

    @property
    def dp_corrected(self) -> float:
        """Dp with the objectives' correlation taken into account."""
        return normal_tail(yardstick(self.problem).z(self.fls, self.weights, correlated=True))

    @property
    def estimated(self) -> bool:
        """Whether FLS, DI and Dp rest on a sample of plans, as they do for unequal areas."""
        return yardstick(self.problem).estimated

    @property
    def standing(self) -> str:
        """The corrected Dp in words."""
        measure, floor = yardstick(self.problem), self.problem.floor
        if not measure.spread(self.weights, correlated=True):
            return "as good as any other: every layout scores the same"
        count = len(self.places)
        layouts = math.inf if isinstance(floor, Site) else math.log10(math.perm(len(floor.places), count))
        return phrases.rarity(measure.z(self.fls, self.weights, correlated=True), layouts)

    @property
    def model_score(self) -> float:
        return self.fls if self._minimised is None else self._minimised.value(self.problem.floor, self.places)

    @cached_property
    def lower_bound(self) -> float:
        """No layout has a lower `model_score` than this."""
        if self.proven_optimal:
            return self.model_score
        quick = lower_bound(self.problem, self._minimised or fls_criterion(self.problem, self.weights))
        return min(self.model_score, quick if self._bound is None else max(quick, self._bound))

    @property
    def cost_bound(self) -> float | None:
        """`lower_bound` as a raw cost, when one objective has all the weight."""
        if self.model != DEFAULT_MODEL or max(self.weights) < 1:
            return None
        only = self.weights.index(max(self.weights))
        return float(self._costs[only] + (self.lower_bound - self.fls) * yardstick(self.problem).deviations[only])

    @property
    def status(self) -> str:
        return "proven optimal" if self.proven_optimal else "as given" if self.method == "given" else "best found"

    @property
    def notes(self) -> tuple[str, ...]:
        return (*constant_notes(self.problem), *self._remarks)

    @property
    def moved(self) -> tuple[str, ...] | None:
        """The departments that stand elsewhere today, if today's layout is known."""
        today = self.problem.baseline
        return None if today is None else tuple(self.problem.departments[i] for i in moved(today, self.places))

    @property
    def layout(self) -> list[list[str | None]] | None:
        """On a grid: rows of names, with None where no department stands."""
        floor = self.problem.floor
        if isinstance(floor, Grid):
            cells, shape = np.array(self.places) - 1, (floor.rows, floor.columns)
        elif isinstance(floor, DistanceChart) and floor.is_grid:
            cells, shape = floor.cells[floor.positions(self.places)], floor.cells.max(axis=0) + 1
        else:
            return None
        rows = np.full(shape, None)
        rows[tuple(cells.T)] = self.problem.departments
        return rows.tolist()

    @property
    def assignment(self) -> dict[str, str] | None:
        """With a distance chart: each department's location."""
        return self._by_department() if isinstance(self.problem.floor, DistanceChart) else None

    @property
    def rectangles(self) -> dict[str, Rectangle] | None:
        """With unequal areas: each department's x, y, width and height, from the top left corner."""
        return self._by_department() if isinstance(self.problem.floor, Site) else None

    def _by_department(self) -> dict[str, Place]:
        return dict(zip(self.problem.departments, self.places, strict=True))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        always = (
            "weights costs normalised fls di dp dp_corrected confidence estimated standing status "
            "proven_optimal lower_bound method model model_score seconds notes"
        )
        where_known = "cost_bound moved layout assignment rectangles"
        values = {key: getattr(self, key) for key in (*always.split(), *where_known.split())}
        return {key: _plain(value) for key, value in values.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return list(value) if isinstance(value, tuple) else value


def score(
    problem: Problem,
    layout: Sequence[Place] | Mapping[str, Place] | None = None,
    *,
    w1: float | None = None,
    weights: Sequence[float] | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    model: str = DEFAULT_MODEL,
    urban_c: float | None = None,
) -> Result:
    """Rate a layout: a place for each department, in order or by name. By default, today's."""
    places = required_baseline(problem) if layout is None else problem.checked_layout(layout)
    chosen = asked_weights(problem, w1, weights)
    minimised, remarks = earlier_model(problem, model, chosen, urban_c)
    remarks += [
        f"{name} is pinned to {problem.floor.describe(place)}, and stands elsewhere in this layout."
        for name, place in problem.pins.items()
        if places[problem.index(name)] != place
    ]
    if isinstance(problem.floor, Site):
        from mofl.search.blockplan import faults

        remarks += faults(problem, places)
    return Result(
        problem,
        places,
        chosen,
        confidence=checked_confidence(confidence),
        model=model,
        _minimised=minimised,
        _remarks=tuple(remarks),
    )


def required_baseline(problem: Problem) -> Layout:
    if problem.today is None:
        raise InputError(
            "This needs today's layout, and the problem has none. Give a floor plan that names where each "
            "department stands (--floor), or set it on the Floor page."
        )
    return problem.checked_layout(problem.today, "today's layout")
