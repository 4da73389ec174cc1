"""Mirror images and turns of a layout that leave every cost, pin and anchor as it is."""

import itertools
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, centres, moved
from mofl.model.problem import Problem
from mofl.model.site import Site, Space


@lru_cache(maxsize=32)
def floor_symmetries(floor: Grid | DistanceChart) -> Array:
    """Permutations of `floor.places`, one a row, that keep distances and adjacency. The identity is first."""
    cells = floor.cells if isinstance(floor, DistanceChart) else np.array(floor.places)
    cells = cells - cells.min(axis=0)
    position = {cell: i for i, cell in enumerate(map(tuple, cells.tolist()))}
    found = []
    for turn, *flips in itertools.product((False, True), repeat=3):
        image = cells[:, ::-1] if turn else cells
        image = np.where(flips, image.max(axis=0) - image, image)
        order = np.array([position.get(cell, -1) for cell in map(tuple, image.tolist())])
        if order.min() >= 0 and order.tolist() not in found:
            kept = floor.distances[order[:, None], order]
            if np.allclose(kept, floor.distances, rtol=1e-13, atol=0):
                found.append(order.tolist())
    return np.array(found, dtype=np.int64)


def pinned_symmetries(problem: Problem) -> Array:
    """The floor's symmetries that leave every pinned department where it is."""
    assert not isinstance(problem.floor, Site)
    symmetries, pinned = floor_symmetries(problem.floor), problem.floor.positions(problem.pins.values())
    return symmetries[(symmetries[:, pinned] == pinned).all(axis=1)]


def _free_to_flip(space: Space, axis: int, length: float) -> bool:
    if isinstance(space.anchor, tuple):
        return abs(2 * space.anchor[axis] - length) < 1e-9 * length
    return not any(wall in (space.anchor or "") for wall in (("left", "right"), ("top", "bottom"))[axis])


def mirror_images(problem: Problem, layout: Layout) -> Iterator[Layout]:
    """`layout` itself, and then its images."""
    floor = problem.floor
    if not isinstance(floor, Site):
        at = floor.positions(layout)
        yield from (tuple(floor.places[i] for i in order[at]) for order in pinned_symmetries(problem))
        return
    free = [all(_free_to_flip(each, a, floor.size[a]) for each in problem.spaces or ()) for a in (0, 1)]
    for flips in itertools.product(*((False, True) if each else (False,) for each in free)):
        image = floor.rectangles(layout)
        image[:, :2] = np.where(flips, np.maximum(floor.size - image[:, :2] - image[:, 2:], 0), image[:, :2])
        yield tuple(map(tuple, image.tolist()))


def nearest_image(problem: Problem, layout: Layout, previous: Layout | None) -> Layout:
    """The image of `layout` that moves the fewest departments from `previous`, and then the least far."""
    if previous is None:
        return layout
    before = centres(problem.floor.rectangles(previous))

    def change(image: Layout) -> tuple[int, float]:
        return len(moved(previous, image)), np.abs(centres(problem.floor.rectangles(image)) - before).sum()

    return min(mirror_images(problem, layout), key=change)
