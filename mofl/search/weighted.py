"""The weighted searches of a front: a population with a member for each weighting, bred with its neighbours."""

import itertools
import math
from functools import cache, lru_cache, partial

import numpy as np

from mofl.model.checks import Array
from mofl.scoring.criterion import weighted
from mofl.search.anneal import HOT, Annealer, Cooling
from mofl.search.archive import Archive
from mofl.search.budget import Budget
from mofl.search.population import crossed, plan, warmth
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

_TEXT = "Searching at many weights"
Weights = tuple[float, ...]
_NEIGHBOURS = 5
_MOST_KEPT, _MOST_PLACES_TO_KEEP = 128, 64
"""On a small floor, setting an annealer up takes as long as running it. On a large one it takes memory."""
_LATE = 0.7
"""Until this share of the budget is spent, a member breeds from itself and not from the best, to stay diverse."""


@cache
def lattice(count: int, most: int) -> Array:
    """Evenly spread weightings of `count` objectives: at most `most`, unless the single objectives are more."""
    steps = 1
    while math.comb(steps + count, count - 1) <= most:
        steps += 1
    shares = itertools.combinations_with_replacement(range(count), steps)
    return np.array([np.bincount(each, minlength=count) for each in shares]) / steps


def search_weights(archive: Archive, run: Run, rng: np.random.Generator, work: float) -> None:
    """Add to the archive what `work` finds or, in a timed run, what the time does."""
    frame, count, budget = archive.qaps[0].frame, len(archive.qaps), Budget(run, work)
    criteria = [each.criterion for each in archive.qaps]
    colds: dict[Weights, float] = {}

    @lru_cache(_MOST_KEPT if frame.m <= _MOST_PLACES_TO_KEEP else 0)
    def annealer_at(weights: Weights) -> Annealer:
        return Annealer(Qap(frame, weighted(criteria, np.array(weights))))

    def breed(weights: Weights, parents: list[Array], work: float, rng: np.random.Generator) -> Task[Array | None]:
        if run.stopped:
            return None
        annealer = annealer_at(weights)
        if parents:
            if weights not in colds:
                colds[weights] = annealer.freezing_point(parents[0])
            cold = colds[weights]
            placing, hot = crossed(frame, parents[0], parents[1], rng), warmth(cold, rng)
        else:
            placing, hot, cold = frame.random_placing(rng), HOT, HOT / 15
        return (yield from annealer.anneal(placing, Cooling(hot, cold, work - annealer.overhead), rng, run))

    def score(weights: Array, placing: Array) -> float:
        return float(weights @ [qap.cost(placing) for qap in archive.qaps])

    middle = annealer_at((1.0,) * count)
    size, ideal = plan(middle, HOT / 12, budget.left + 1, 2)
    ideal = 1.3 * ideal + middle.overhead
    # A single objective has neighbours on one side only, so the weightings crowd towards it.
    niches = lattice(count, max(size, count + 1)) ** 1.5
    niches /= niches.sum(axis=1, keepdims=True)
    size, gaps = len(niches), np.abs(niches[:, None] - niches).sum(axis=2)
    neighbours = gaps.argsort(axis=1, kind="stable")[:, 1 : _NEIGHBOURS + 1]
    members: list[Array] = []
    while (each := budget.portion(size, ideal)) > ideal / 20 or not (members or run.stopped):
        tasks = []
        for i, own in enumerate(rng.spawn(size)):
            weights, parents = niches[i], []
            if members:
                mate = own.choice(neighbours[i])
                towards = niches[neighbours[i, own.integers(2)]] - weights
                weights = weights + own.integers(2) * towards / 3
                mother = archive.best(weights) if budget.share > _LATE else members[i]
                parents = [mother, members[mate]]
            tasks.append(breed(tuple(weights), parents, each, own))
        children = run.map(tasks)
        budget.spend(size * each, _TEXT)
        for placing in children:
            if placing is not None:
                archive.add(placing)
        if run.stopped:
            break
        members = [
            min([child, *members[i : i + 1]], key=partial(score, niches[i]))
            for i, child in enumerate(children)
            if child is not None
        ]
