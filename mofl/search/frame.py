"""What a search may change: the departments that are not pinned, and the locations left to them."""

from functools import cached_property

import numpy as np

from mofl.model.checks import Array
from mofl.model.floors import Grid
from mofl.model.geometry import Layout, Measure, centres
from mofl.model.problem import Problem
from mofl.model.site import Site
from mofl.model.symmetry import pinned_symmetries


class Frame:
    """Searches work on *placings*: for each of `n` free departments, the index of one of `m` free locations."""

    def __init__(self, problem: Problem) -> None:
        assert not isinstance(problem.floor, Site)
        self.problem, self.floor = problem, problem.floor
        self.pinned = np.array([problem.index(name) for name in problem.pins], dtype=np.int64)
        self.pinned_at = self.floor.positions(problem.pins.values())
        self.departments = np.delete(np.arange(len(problem.departments)), self.pinned)
        self.locations = np.delete(np.arange(len(self.floor.places)), self.pinned_at)
        self.n, self.m = len(self.departments), len(self.locations)
        self._index = np.full(len(self.floor.places), -1)
        self._index[self.locations] = np.arange(self.m)
        self._spans: dict[Measure, tuple[Array, Array]] = {}

    def layout(self, placing: Array) -> Layout:
        at = np.empty(len(self.problem.departments), dtype=np.int64)
        at[self.pinned], at[self.departments] = self.pinned_at, self.locations[placing]
        return tuple(map(self.floor.places.__getitem__, at.tolist()))

    def homes(self, layout: Layout) -> Array:
        """Where each free department stands in `layout`, or -1 if a pin claims that location."""
        return self._index[self.floor.positions(layout)[self.departments]]

    def placing(self, layout: Layout) -> Array:
        """`layout`, with each department that a pin displaces moved to the nearest empty location."""
        placing = self.homes(layout)
        for i in np.flatnonzero(placing < 0):
            (was,) = self.floor.positions([layout[self.departments[i]]])
            empty = np.delete(np.arange(self.m), placing[placing >= 0])
            placing[i] = empty[self.floor.distances[was, self.locations[empty]].argmin()]
        return placing

    def random_placing(self, rng: np.random.Generator) -> Array:
        return rng.permutation(self.m)[: self.n]

    def spans(self, measure: Measure) -> tuple[Array, Array]:
        """The symmetric and the antisymmetric part of a measure between free locations."""
        if measure not in self._spans:
            matrix = self.floor.matrix(measure)[np.ix_(self.locations, self.locations)]
            self._spans[measure] = (matrix + matrix.T) / 2, (matrix - matrix.T) / 2
        return self._spans[measure]

    @cached_property
    def _is_grid(self) -> bool:
        return isinstance(self.floor, Grid) or self.floor.is_grid

    @cached_property
    def symmetries(self) -> Array:
        """Permutations of the free locations that change no cost. The identity is first."""
        if not self._is_grid:
            return np.arange(self.m)[None]
        return np.ascontiguousarray(self._index[pinned_symmetries(self.problem)[:, self.locations]])

    @cached_property
    def coordinates(self) -> Array | None:
        """A row of x and a row of y, if the distance between free locations is |Δx| + |Δy|."""
        if not self._is_grid:
            return None
        places: Layout = self.floor.places
        x, y = points = centres(self.floor.rectangles(places))[self.locations].T
        rectilinear = np.abs(x[:, None] - x) + np.abs(y[:, None] - y)
        return points if np.allclose(rectilinear, self.spans("distance")[0], rtol=1e-9, atol=0) else None

    @cached_property
    def nearest(self) -> Array:
        """For each location, the others from the nearest to the farthest."""
        distances = self.spans("distance")[0] - np.eye(self.m)
        return np.argsort(distances, axis=1, kind="stable")[:, 1:].astype(np.uint16)
