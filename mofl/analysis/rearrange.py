"""Rearranging a layout by hand, with help."""

import threading
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from mofl.analysis.scores import fls_criterion
from mofl.analysis.solve import solve
from mofl.model.checks import InputError
from mofl.model.floor_edits import placed
from mofl.model.geometry import Layout, Place
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.scoring.criterion import Criterion
from mofl.search import blockplan
from mofl.search.frame import Frame
from mofl.search.qap import Qap
from mofl.search.run import Progress, Run

_LEAST_GAIN = 1e-9
_PLAN_SWAPS_TRIED = 120


class Swap(NamedTuple):
    """A department goes to a place, and whoever is there takes its own. `gain` is in FLS."""

    department: int
    place: Place
    gain: float


def swapped(problem: Problem, layout: Layout, department: int, place: Place) -> Layout:
    if isinstance(problem.floor, Site):
        return blockplan.exchanged(problem, layout, department, layout.index(place))
    changed = placed(
        layout, department, problem.floor.checked_place(place, f"{problem.departments[department]}'s new place")
    )
    for name, pin in problem.pins.items():
        if layout[problem.index(name)] == pin != changed[problem.index(name)]:
            raise InputError(f"{name} is pinned at {problem.floor.describe(pin)}. Unpin it on the Floor page first.")
    return changed


def _plan_swaps(problem: Problem, layout: Layout, criterion: Criterion) -> list[Swap]:
    """Re-cutting a plan is slow, so only the swaps that would gain most between equal areas are tried."""
    table, between = np.zeros((2, len(layout), len(layout)))
    for chart, measure in criterion.terms:
        loads, separation = chart + chart.T, problem.floor.separation(layout, measure)
        table, between = table + loads @ separation, between + 2 * loads * separation
    changes = table + table.T - table.diagonal() - table.diagonal()[:, None] + between
    first, second = np.triu_indices(len(layout), 1)
    now, swaps = criterion.value(problem.floor, layout), []
    for pair in np.argsort(changes[first, second])[:_PLAN_SWAPS_TRIED]:
        i, place = int(first[pair]), layout[second[pair]]
        with suppress(InputError):
            swaps.append(Swap(i, place, now - criterion.value(problem.floor, swapped(problem, layout, i, place))))
    return swaps


def _holding(problem: Problem, layout: Layout, held: Collection[int]) -> Problem:
    return problem.replace(pins={problem.departments[i]: layout[i] for i in held})


def best_swap(problem: Problem, layout: Layout, weights: tuple[float, ...]) -> Swap | None:
    """The exchange or move to an empty cell that lowers FLS most, if any does. Pinned departments stay."""
    criterion = fls_criterion(problem, weights)
    if isinstance(problem.floor, Site):
        best = max(_plan_swaps(problem, layout, criterion), key=lambda each: each.gain, default=None)
        return best if best and best.gain > _LEAST_GAIN else None
    frame = Frame(_holding(problem, layout, [problem.index(name) for name in problem.pins]))
    changes = Qap(frame, criterion).deltas(frame.placing(layout))
    if changes.min(initial=0) >= -_LEAST_GAIN:
        return None
    i, location = np.unravel_index(changes.argmin(), changes.shape)
    return Swap(int(frame.departments[i]), problem.floor.places[frame.locations[location]], -float(changes.min()))


def optimised_around(
    problem: Problem,
    *,
    layout: Layout,
    held: tuple[int, ...],
    weights: tuple[float, ...],
    seed: int = 0,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Layout:
    """The best layout that leaves the `held` departments where they are in `layout`. Pins come first."""
    if isinstance(problem.floor, Site):
        run = Run(progress=progress, cancel=cancel)
        return blockplan.improved(problem, fls_criterion(problem, weights), layout, run, held=held, seed=seed).layout
    free = [i for i in held if layout[i] not in problem.pins.values()]
    pinned = problem.replace(pins={**_holding(problem, layout, free).pins, **problem.pins})
    return solve(pinned, weights=weights, start=layout, seed=seed, progress=progress, cancel=cancel).places
