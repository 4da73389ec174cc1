"""Floors with a fixed set of equal locations: a grid of cells, or a distance chart."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from mofl.model.checks import (
    MAX_CELLS,
    Array,
    InputError,
    checked_chart,
    checked_choice,
    checked_count,
    checked_names,
    checked_size,
    listed,
    position_of,
)
from mofl.model.embedding import grid_cells, sketch_cells
from mofl.model.geometry import UNITS, Cell, Measure, Place, apart, centre_distances, touching
from mofl.model.values import Value

METRICS = ("rectilinear", "euclidean", "walking")


class _Locations(Value):
    """What a search needs from either floor: `places`, and a matrix over them for each measure."""

    places: tuple[Place, ...]
    distances: Array

    def rectangles(self, places: Sequence[Place]) -> Array:
        raise NotImplementedError

    def touching(self, corners: bool) -> Array:
        rectangles = self.rectangles(self.places)
        return touching(rectangles, corners, float(rectangles[:, 2:].min()))

    @cached_property
    def _positions(self) -> dict[Place, int]:
        return {place: position for position, place in enumerate(self.places)}

    @cached_property
    def _matrices(self) -> dict[Measure, Array]:
        return {"distance": self.distances}

    def positions(self, places: Iterable[Place]) -> Array:
        """The index of each place in `self.places`."""
        return np.array([self._positions[place] for place in places], dtype=np.int64)

    def matrix(self, measure: Measure) -> Array:
        if measure not in self._matrices:
            self._matrices[measure] = apart(self.touching(corners=measure == "adjacency-corners"))
        return self._matrices[measure]

    def separation(self, places: Sequence[Place], measure: Measure = "distance") -> Array:
        """The measure between each two of `places`."""
        at = self.positions(places)
        return self.matrix(measure)[at[:, None], at]


@dataclass(frozen=True, eq=False)
class Grid(_Locations):
    """Rows and columns of equal cells. Nothing stands on an aisle, and nobody walks on a blocked cell."""

    rows: int
    columns: int
    _: KW_ONLY
    blocked: tuple[Cell, ...] = ()
    aisles: tuple[Cell, ...] = ()
    cell_width: float = 1.0
    cell_depth: float = 1.0
    metric: str = "rectilinear"
    unit: str = ""

    def __post_init__(self) -> None:
        self._set(
            rows=checked_count(self.rows, "The number of rows", 1),
            columns=checked_count(self.columns, "The number of columns", 1),
            cell_width=checked_size(self.cell_width, "The cell width"),
            cell_depth=checked_size(self.cell_depth, "The cell depth"),
        )
        if self.rows * self.columns > MAX_CELLS:
            raise InputError(
                f"A {self.rows}×{self.columns} grid has {self.rows * self.columns:,} cells, and the limit is "
                f"{MAX_CELLS:,}. Use fewer, larger cells."
            )
        checked_choice(self.metric, METRICS, "The metric")
        checked_choice(self.unit, UNITS, "The unit")
        blocked = {self._inside(cell, "A blocked cell") for cell in self.blocked}
        aisles = {self._inside(cell, "An aisle") for cell in self.aisles} - blocked
        self._set(blocked=tuple(sorted(blocked)), aisles=tuple(sorted(aisles)))
        closed = blocked | aisles
        self._set(places=tuple(cell for cell in self.cells if cell not in closed))
        if self.metric == "walking":
            self._check_walkable()

    @classmethod
    def squarest(cls, count: int) -> "Grid":
        """The squarest grid that holds `count` departments."""
        columns = math.isqrt(max(count, 1) - 1) + 1
        return cls(max(1, math.ceil(count / columns)), columns)

    @property
    def cells(self) -> list[Cell]:
        return [(row, column) for row in range(1, self.rows + 1) for column in range(1, self.columns + 1)]

    @property
    def size(self) -> tuple[float, float]:
        return self.columns * self.cell_width, self.rows * self.cell_depth

    def rectangles(self, places: Sequence[Cell]) -> Array:
        cell = np.array([self.cell_width, self.cell_depth])
        corners = (np.array(places, dtype=float).reshape(-1, 2)[:, ::-1] - 1) * cell
        return np.hstack([corners, np.broadcast_to(cell, corners.shape)])

    @cached_property
    def distances(self) -> Array:  # type: ignore[override]
        if self.metric == "walking":
            return self._walking_distances()
        return centre_distances(self.rectangles(self.places), self.metric)

    def _walking_distances(self) -> Array:
        from scipy.sparse.csgraph import dijkstra

        blocked = set(self.blocked)
        walkable = {cell: i for i, cell in enumerate(each for each in self.cells if each not in blocked)}
        steps = np.zeros((len(walkable), len(walkable)))
        for (row, column), i in walkable.items():
            for step, length in (((row, column + 1), self.cell_width), ((row + 1, column), self.cell_depth)):
                if step in walkable:
                    steps[i, walkable[step]] = length
        at = [walkable[cell] for cell in self.places]
        found = dijkstra(steps, directed=False, indices=at)[:, at] if at else np.zeros((0, 0))
        return np.minimum(found, found.T)

    def _check_walkable(self) -> None:
        reached = np.isfinite(self.distances)
        if not reached.all():
            main_part = reached[reached.sum(axis=1).argmax()]
            cut_off = [f"({self.describe(self.places[i])})" for i in np.flatnonzero(~main_part)]
            raise InputError(
                f"Nobody can walk to {listed(cut_off)} from the rest of the floor. "
                "Open a way there, or block what is cut off."
            )

    def _inside(self, cell: Any, what: str) -> Cell:
        if not isinstance(cell, tuple | list) or len(cell) != 2:
            raise InputError(f"{what} is at {str(cell)[:40]}. On a grid, give a row and a column.")
        row, column = (checked_count(each, f"{what}: the row or column", -MAX_CELLS) for each in cell)
        if not (1 <= row <= self.rows and 1 <= column <= self.columns):
            raise InputError(
                f"{what} is at row {row}, column {column}, outside the {self.rows}×{self.columns} grid. "
                "Count rows and columns from 1."
            )
        return row, column

    def checked_place(self, place: Any, what: str) -> Cell:
        cell = self._inside(place, what)
        if cell not in self._positions:
            kind = "blocked" if cell in self.blocked else "an aisle"
            raise InputError(f"{what} is at {self.describe(cell)}, which is {kind}. Choose a free cell.")
        return cell

    def describe(self, place: Cell) -> str:
        return f"row {place[0]}, column {place[1]}"


@dataclass(frozen=True, eq=False)
class DistanceChart(_Locations):
    """Named locations with any distances between them, one-way ones too."""

    places: tuple[str, ...]
    distances: Array
    _: KW_ONLY
    unit: str = ""

    def __post_init__(self) -> None:
        places = checked_names(self.places, "location")
        if not 1 <= len(places) <= MAX_CELLS:
            raise InputError(f"The distance chart has {len(places):,} locations. Give up to {MAX_CELLS:,}.")
        distances = checked_chart(self.distances, "The distance chart")
        if len(distances) != len(places):
            raise InputError(f"{len(places)} locations need a distance chart of as many rows and columns.")
        for i, k in np.argwhere(distances < 0)[:1]:
            raise InputError(f"The distance from {places[i]} to {places[k]} is negative. Give zero or more.")
        checked_choice(self.unit, UNITS, "The unit")
        self._set(places=places, distances=distances)

    @cached_property
    def _grid_cells(self) -> Array | None:
        return grid_cells(self.distances)

    @property
    def is_grid(self) -> bool:
        """Whether these are the rectilinear distances of a grid, so that a drawing is exact."""
        return self._grid_cells is not None

    @cached_property
    def cells(self) -> Array:
        """A row and a column for each location, from 0: its grid's, or a sketch that keeps near ones near."""
        return sketch_cells(self.distances) if self._grid_cells is None else self._grid_cells

    @property
    def _step(self) -> float:
        return float(self.distances[self.distances > 0].min()) if self.is_grid else 1.0

    @property
    def size(self) -> tuple[float, float]:
        rows, columns = (self.cells.max(axis=0) + 1) * self._step
        return float(columns), float(rows)

    def rectangles(self, places: Sequence[str]) -> Array:
        corners = self.cells[self.positions(places), ::-1]
        return np.hstack([corners, np.ones_like(corners)]) * self._step

    def touching(self, corners: bool) -> Array:
        """Off a grid, two locations touch when one is the nearest to the other."""
        if self.is_grid:
            return super().touching(corners)
        both_ways = self.distances + self.distances.T + np.diag(np.full(len(self.places), np.inf))
        nearest = both_ways <= both_ways.min(axis=1, keepdims=True) * (1 + 1e-9)
        return nearest | nearest.T

    def checked_place(self, place: Any, what: str) -> str:
        if isinstance(place, str) and place in self._positions:
            return place
        try:
            return self.places[position_of(str(place), self.places, "location")]
        except InputError as error:
            raise InputError(f"{what}: {error}") from None

    def describe(self, place: str) -> str:
        return f"location {place}"
