"""What a layout changes against today's: moves, travel and money."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mofl.analysis import phrases
from mofl.model.geometry import Layout, centres, moved
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.scoring.criterion import Criterion, Term


class Move(NamedTuple):
    """`replaces` is the department that stands today where this one goes, if any."""

    department: str
    origin: str
    destination: str
    replaces: str | None
    cost: float | None


@dataclass(frozen=True)
class Savings:
    """A saving is positive. A figure is None when the data for it were not given."""

    moves: tuple[Move, ...]
    travel_today: float | None
    travel: float | None
    per_year: float | None
    move_cost: float | None

    @property
    def travel_share(self) -> float | None:
        """The share of today's travel that is saved."""
        return None if self.travel is None else saved_share(self.travel_today or 0.0, self.travel)

    @property
    def payback_years(self) -> float | None:
        """None also when the moves never pay back."""
        pays = self.move_cost is not None and self.per_year is not None and self.per_year > 0
        return (self.move_cost or 0.0) / (self.per_year or 1.0) if pays else None


def saved_share(before: float, after: float) -> float | None:
    if abs(before - after) <= 1e-12 * abs(before):
        return 0.0
    return (before - after) / abs(before) if before else None


def travel(problem: Problem, layout: Layout) -> float | None:
    """Load × distance of the first flow chart."""
    flow = problem.first("flow")
    return None if flow is None else Criterion((Term(flow.matrix),)).value(problem.floor, layout)


def money_text(problem: Problem, amount: float, rough: bool = False) -> str:
    figure, currency = (phrases.roughly if rough else phrases.number)(abs(amount)), problem.money.currency
    text = f"{figure} {currency}" if currency.isalpha() else currency + figure
    return "−" + text if amount < 0 else text


def moves_between(problem: Problem, before: Layout, after: Layout) -> tuple[Move, ...]:
    floor, names, costs = problem.floor, problem.departments, problem.money.move_costs
    old, targets = floor.rectangles(before), centres(floor.rectangles(after))
    found = []
    for i in moved(before, after):
        under = np.flatnonzero(((old[:, :2] <= targets[i]) & (targets[i] < old[:, :2] + old[:, 2:])).all(axis=1))
        replaces = names[under[0]] if len(under) else None
        if isinstance(floor, Site) and replaces == names[i]:
            replaces = None
        origin, destination = floor.describe(before[i]), floor.describe(after[i])
        found.append(Move(names[i], origin, destination, replaces, costs[i] if costs else None))
    return tuple(found)


def savings(problem: Problem, layout: Layout) -> Savings | None:
    """None when today's layout is not known."""
    if problem.baseline is None:
        return None
    money, moves = problem.money, moves_between(problem, problem.baseline, layout)
    before, after = travel(problem, problem.baseline), travel(problem, layout)
    per_year = None
    if money.cost_per_distance is not None and before is not None and after is not None:
        saved = 0.0 if saved_share(before, after) == 0 else before - after
        per_year = saved * money.cost_per_distance * money.periods_per_year
    move_cost = sum(each.cost or 0.0 for each in moves) if money.move_costs else None
    return Savings(moves, before, after, per_year, move_cost)
