"""A project: a problem with the settings, chosen layouts and scenarios of the person working on it."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from mofl.model.checks import InputError, checked_count, checked_names, checked_number
from mofl.model.geometry import Layout
from mofl.model.problem import Problem
from mofl.model.values import Value

DEFAULT_CONFIDENCE = 0.999
MAX_SCENARIOS = 20


def checked_weights(weights: Sequence[float] | None, problem: Problem) -> tuple[float, ...]:
    """A weight for each objective, summing to 1. None means equal weights."""
    names = [each.name for each in problem.objectives]
    given = [1.0] * len(names) if weights is None else [checked_number(w, "A weight", 0) for w in weights]
    if len(given) != len(names):
        raise InputError(f"There are {len(given)} weights. Give one for each of: {', '.join(names)}.")
    if (total := sum(given)) == 0:
        raise InputError("Every weight is zero. Make at least one of them positive.")
    return tuple(given) if abs(total - 1) < 1e-12 else tuple(weight / total for weight in given)


def weights_at(w1: float, problem: Problem) -> tuple[float, ...]:
    """`w1` for the first objective, and the rest shared equally by the others."""
    if checked_number(w1, "W₁", 0) > 1:
        raise InputError(f"W₁ is {w1}. Give a number from 0 to 1.")
    others = len(problem.objectives) - 1
    return (float(w1), *[round(1 - w1, 14) / others] * others) if others else (1.0,)


def reweighted(weights: Sequence[float], index: int, weight: float) -> tuple[float, ...]:
    """One weight set, and the others sharing the rest in the proportions that they had."""
    others = [0.0 if i == index else each for i, each in enumerate(weights)]
    if not any(others):
        others = [float(i != index) for i in range(len(weights))]
    total = sum(others)
    return tuple(weight if i == index else round((1 - weight) * each / total, 14) for i, each in enumerate(others))


def asked_weights(problem: Problem, w1: float | None, weights: Sequence[float] | None) -> tuple[float, ...]:
    if w1 is not None and weights is not None:
        raise InputError("Both W₁ and a list of weights were given. Give one of them.")
    return checked_weights(weights, problem) if w1 is None else weights_at(w1, problem)


def checked_confidence(confidence: float) -> float:
    if not 0 < checked_number(confidence, "The confidence") < 1:
        raise InputError(f"The confidence is {confidence}. Give a number between 0 and 1, such as 0.999.")
    return float(confidence)


@dataclass(frozen=True, eq=False)
class Scenario(Value):
    """A named layout, with the data and weights that it was made for."""

    name: str
    problem: Problem
    layout: Layout
    weights: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        self._set(
            name=checked_names([self.name], "scenario")[0],
            layout=self.problem.checked_layout(self.layout, f'the scenario "{self.name}"'),
            weights=checked_weights(self.weights or None, self.problem),
        )


@dataclass(frozen=True, eq=False)
class Project(Value):
    """All that a project file holds. `chosen` is the layout picked to propose, and `trial` the one being
    rearranged by hand."""

    problem: Problem
    _: KW_ONLY
    weights: tuple[float, ...] = ()
    confidence: float = DEFAULT_CONFIDENCE
    seed: int = 0
    chosen: Layout | None = None
    trial: Layout | None = None
    scenarios: tuple[Scenario, ...] = ()

    def __post_init__(self) -> None:
        if len(self.scenarios) > MAX_SCENARIOS:
            raise InputError(f"A project holds up to {MAX_SCENARIOS} scenarios. Delete one first.")
        checked_names((each.name for each in self.scenarios), "scenario")
        self._set(
            weights=checked_weights(self.weights or None, self.problem),
            confidence=checked_confidence(self.confidence),
            seed=checked_count(self.seed, "The seed"),
            scenarios=tuple(self.scenarios),
        )
        for name in ("chosen", "trial"):
            if (layout := getattr(self, name)) is not None:
                self._set(**{name: self.problem.checked_layout(layout, f"the {name} layout")})

    def with_problem(self, problem: Problem) -> "Project":
        """This project for a changed problem. Scenarios stay, as do weights and layouts that still fit."""

        def kept(layout: Layout | None) -> Layout | None:
            if layout is None or problem.spaces != self.problem.spaces:
                return None
            try:
                return problem.checked_layout(layout)
            except InputError:
                return None

        same_count = len(problem.objectives) == len(self.problem.objectives)
        chosen = kept(self.chosen)
        keeps_pins = chosen and all(chosen[problem.index(name)] == at for name, at in problem.pins.items())
        return self.replace(
            problem=problem,
            weights=self.weights if same_count else (),
            chosen=chosen if keeps_pins else None,
            trial=kept(self.trial),
        )
