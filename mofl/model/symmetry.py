"""Mirror images, turns and shifts of a layout that leave every cost, pin and anchor as it is."""

import itertools
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from mofl.model.checks import Array
from mofl.model.floors import DistanceChart, Grid
from mofl.model.geometry import Layout, centres, moved
from mofl.model.problem import Problem
from mofl.model.site import Site, Space


@lru_cache(maxsize=4)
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


def _site_images(problem: Problem, site: Site, layout: Layout) -> Iterator[Layout]:
    free = [all(_free_to_flip(each, a, site.size[a]) for each in problem.spaces or ()) for a in (0, 1)]
    for flips in itertools.product(*((False, True) if each else (False,) for each in free)):
        image = site.rectangles(layout)
        image[:, :2] = np.where(flips, np.maximum(site.size - image[:, :2] - image[:, 2:], 0), image[:, :2])
        yield tuple(map(tuple, image.tolist()))


def _nearest_on_grid(problem: Problem, grid: Grid, layout: Layout, previous: Layout) -> Layout:
    """With spare cells a layout can also slide, so every turn is tried at every offset, nearest first."""
    cells, before = np.array(layout) - np.min(layout, axis=0), np.array(previous)
    batches = [np.array([layout])]
    for turn, *flips in itertools.product((False, True), repeat=3):
        image = cells[:, ::-1] if turn else cells
        image = np.where(flips, image.max(axis=0) - image, image)
        room = np.maximum([grid.rows, grid.columns] - image.max(axis=0), 0)
        batches.append(image + np.argwhere(np.ones(room))[:, None] + 1)
    images = np.concatenate(batches)
    free = np.zeros((grid.rows + 1, grid.columns + 1), dtype=bool)
    free[tuple(np.transpose(grid.places))] = True
    pinned = [problem.index(name) for name in problem.pins]
    stay = (images[:, pinned] == images[0, pinned]).all(axis=(1, 2))
    images = images[free[images[..., 0], images[..., 1]].all(axis=1) & stay]
    steps = np.abs(images - before).sum(axis=2)
    separations = grid.separation(layout)
    nearest_first = (
        tuple(map(tuple, images[i].tolist())) for i in np.lexsort((steps.sum(axis=1), (steps > 0).sum(axis=1)))
    )
    return next(each for each in nearest_first if np.allclose(grid.separation(each), separations, 1e-13, 0))


def nearest_image(problem: Problem, layout: Layout, previous: Layout | None) -> Layout:
    """The image of `layout` that moves the fewest departments from `previous`, and then the least far."""
    floor = problem.floor
    if previous is None:
        return layout
    if isinstance(floor, Grid):
        return _nearest_on_grid(problem, floor, layout, previous)
    if isinstance(floor, Site):
        images = list(_site_images(problem, floor, layout))
    else:
        orders = pinned_symmetries(problem)[:, floor.positions(layout)]
        images = [tuple(floor.places[i] for i in order) for order in orders]
    before = centres(floor.rectangles(previous))
    return min(
        images, key=lambda each: (len(moved(previous, each)), np.abs(centres(floor.rectangles(each)) - before).sum())
    )
