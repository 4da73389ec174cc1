"""A population of annealed placings. A child takes half the floor from each parent, and is warmed and cooled.

Survivors must stand apart by a gap that shrinks to nothing as the budget runs out, after Segura and others,
so the population converges at the end of any budget and not before.
"""

from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.search.anneal import HOT, Annealer, Cooling
from mofl.search.budget import Budget
from mofl.search.frame import Frame
from mofl.search.run import Run, Task

_MOST_MEMBERS = 96
_TEXT = "Searching"


def crossed(frame: Frame, mother: Array, father: Array, rng: np.random.Generator) -> Array:
    """One parent's departments around a random one, and the other's elsewhere as far as they fit."""
    distances, images = frame.spans("distance")[0], frame.symmetries[:, father]
    father = images[distances[images, mother].sum(axis=1).argmin()]
    child, taken = np.full(frame.n, -1), np.zeros(frame.m, dtype=bool)
    near = distances[mother[rng.integers(frame.n)], mother].argsort(kind="stable")[: (frame.n + 1) // 2]
    child[near], taken[mother[near]] = mother[near], True
    for parent in (father, mother):
        fits = (child < 0) & ~taken[parent]
        child[fits], taken[parent[fits]] = parent[fits], True
    for i in np.flatnonzero(child < 0):
        child[i] = at = np.where(taken, np.inf, distances[father[i]]).argmin()
        taken[at] = True
    return child


def warmth(cold: float, rng: np.random.Generator) -> float:
    """A temperature for a child. Most keep their parents' outline, and a few may lose it."""
    share = rng.uniform(0, 1.2) if rng.random() < 0.1 else rng.uniform(0.35, 0.75)
    return float(cold * (HOT / cold) ** share)


def plan(annealer: Annealer, cold: float, work: float, threads: int) -> tuple[int, float]:
    """How many members, and how much work in each run. Both grow with the budget, as do the generations.

    A low freezing point means flows of very different sizes, and then many short runs beat a few long ones.
    """
    length = 1.4 * (cold / HOT) ** 0.7 * (work / annealer.scale) ** 0.3
    each = annealer.overhead + length * annealer.scale
    size = min(0.7 * (work / each) ** 0.5, _MOST_MEMBERS)
    return max(2, threads * max(1, round(size / threads))), each


def _gaps(frame: Frame, placing: Array, others: Array) -> Array:
    """How far departments stand, on average, from where they do in each of `others`, mirror images aside."""
    distances = frame.spans("distance")[0]
    return distances.take(frame.symmetries[:, None, placing] * frame.m + others).sum(axis=2).min(axis=0)


def _survivors(frame: Frame, members: Array, size: int, least_gap: float) -> Array:
    """Of members in order of cost, the best that lie `least_gap` apart, and failing that the farthest apart."""
    kept, gaps = [0], np.full(len(members), np.inf)
    while len(kept) < size:
        gaps = np.minimum(gaps, _gaps(frame, members[kept[-1]], members))
        gaps[kept[-1]] = -1
        kept.append(int(np.argmax(gaps > least_gap if gaps.max() > least_gap else gaps)))
    return members[sorted(kept)]


def evolve(annealer: Annealer, run: Run, rng: np.random.Generator, work: float, starts: Sequence[Array]) -> Array:
    """The best placing that `work` finds or, in a timed run, that the time does."""
    qap, frame, budget = annealer.qap, annealer.frame, Budget(run, work)
    threads = run.threads if run.timed else 2

    def founder(cooling: Cooling, rng: np.random.Generator) -> Task[Array]:
        return (yield from annealer.anneal(frame.random_placing(rng), cooling, rng, run))

    def child(mother: Array, father: Array, cooling: Cooling, rng: np.random.Generator) -> Task[Array]:
        if run.stopped:
            return mother
        return (yield from annealer.anneal(crossed(frame, mother, father, rng), cooling, rng, run))

    # Short trials show how cold this problem must get, and how fast this computer is.
    each = min(annealer.overhead + annealer.scale / 20, budget.left / threads / 8)
    trials = run.map(founder(Cooling(HOT / 2, HOT / 40, each), own) for own in rng.spawn(threads))
    budget.spend(threads * each, _TEXT)
    if run.stopped:
        return min(trials, key=qap.cost)
    cold = annealer.freezing_point(trials[0])
    size, ideal = plan(annealer, cold, budget.left + 1, threads)
    each = budget.portion(size, ideal)
    # Slow cooling leads some problems into the same wrong valley every time, so some founders start cool.
    heats = [HOT if i < max(4, size * 0.6) else cold * (HOT / cold) ** rng.uniform(0, 0.6) for i in range(size)]
    founders = run.map(founder(Cooling(hot, cold, each), own) for hot, own in zip(heats, rng.spawn(size), strict=True))
    budget.spend(size * each, _TEXT)
    members = np.array(sorted([*starts, *founders, *trials], key=qap.cost))
    if not run.stopped:
        cold = annealer.freezing_point(members[0], *members[1 : 1 + 3 * (size > 4)])
    spread = np.mean([_gaps(frame, members[i], members[i + 1 :]).mean() for i in range(min(size, 4))])
    while (each := budget.portion(size, ideal)) > ideal / 20:
        fathers = (np.arange(size) + rng.integers(1, size, size)) % size
        children = run.map(
            child(members[i], members[fathers[i]], Cooling(warmth(cold, rng), cold, each), own)
            for i, own in enumerate(rng.spawn(size))
        )
        budget.spend(size * each, _TEXT)
        members = np.array(sorted([*members, *children], key=qap.cost))
        if not run.stopped:
            to_come = max(0.0, (1 - budget.share) * (1 - size * ideal / (budget.left + 1)))
            members = _survivors(frame, members, size, spread / 2 * to_come)
    return members[0]
