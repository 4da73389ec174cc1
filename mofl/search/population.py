"""A population of annealed placings: children keep what two parents share, and are reheated and cooled."""

import math
from collections.abc import Sequence

import numpy as np

from mofl.model.checks import Array
from mofl.search.anneal import SECOND, Annealer
from mofl.search.compiled import clock
from mofl.search.frame import Frame
from mofl.search.run import Run, Task


def aligned(frame: Frame, placing: Array, other: Array) -> Array:
    """The mirror image of `placing` that lies nearest to `other`."""
    images = frame.symmetries[:, placing]
    return images[frame.spans("distance")[0][images, other].sum(axis=1).argmin()]


def crossed(frame: Frame, mother: Array, father: Array, rng: np.random.Generator) -> Array:
    """One parent's departments around a random location, and the other's elsewhere as far as they fit."""
    father = aligned(frame, father, mother)
    distances = frame.spans("distance")[0]
    from_centre = distances[rng.choice(mother), mother]
    child = np.where(from_centre <= np.median(from_centre), mother, -1)
    taken = np.zeros(frame.m, dtype=bool)
    taken[child[child >= 0]] = True
    for parent in (father, mother):
        fits = (child < 0) & ~taken[parent]
        child[fits], taken[parent[fits]] = parent[fits], True
    for i in rng.permutation(np.flatnonzero(child < 0)):
        child[i] = np.where(taken, np.inf, distances[father[i]]).argmin()
        taken[child[i]] = True
    return child


def evolve(
    annealer: Annealer, run: Run, rng: np.random.Generator, work: float, starts: Sequence[Array]
) -> Array:
    qap, frame = annealer.qap, annealer.frame
    hot, cold = annealer.temperatures
    if run.timed:
        work = run.remaining * run.threads * SECOND / 2
    size = 8
    each = work / size / 6

    def child(placing, heat, rng):
        return (yield from annealer.anneal(placing, heat, each, rng, run))

    members = [*starts, *run.map(child(frame.random_placing(rng), hot, own) for own in rng.spawn(size))]
    for _ in range(10**9 if run.timed else 5):
        if run.stopped:
            break
        members += run.map(
            child(crossed(frame, *rng.choice(members, 2, replace=False), rng), hot / 2.5, own)
            for own in rng.spawn(size)
        )
        members = sorted(members, key=qap.cost)[:size]
    return min(members, key=qap.cost)
