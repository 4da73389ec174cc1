"""Small invented problems of every kind, and the truth about them by trying every layout."""

import itertools

import numpy as np

from mofl.model.floors import DistanceChart, Grid
from mofl.model.objective import Objective
from mofl.model.problem import Problem

FLOORS = ("full", "spare", "euclidean", "walking", "chart", "one-way", "one-way-spare")
CHARTS = ("symmetric", "asymmetric", "negative", "ties", "sparse", "tiny", "huge", "mixed")


def random_floor(rng, kind):
    if kind == "full":
        return Grid(2, 3)
    if kind == "spare":
        return Grid(2, 4, cell_width=2.5)
    if kind == "euclidean":
        return Grid(3, 3, blocked=((1, 3), (2, 3)), metric="euclidean", cell_depth=1.5)
    if kind == "walking":
        return Grid(3, 3, blocked=((2, 2),), aisles=((1, 2),), metric="walking")
    count = 7 if kind == "one-way-spare" else 6
    distances = rng.integers(1, 20, (count, count))
    return DistanceChart(tuple("ABCDEFG"[:count]), distances + distances.T if kind == "chart" else distances)


def random_chart(rng, count, kind):
    shape = (count, count)
    whole = rng.integers(0, 50, shape)
    return {
        "symmetric": whole + whole.T,
        "asymmetric": whole,
        "negative": whole - 25,
        "ties": whole % 2,
        "sparse": whole * (rng.random(shape) < 0.1),
        "tiny": whole * 1e-6,
        "huge": whole * 1e12,
        "mixed": 10 ** rng.uniform(-6, 12, shape),
    }[kind]


def random_problem(seed, objectives=2):
    """Any 56 seeds in a row give each kind of floor with each kind of chart. There is always a layout for
    today, which may break the pins."""
    rng = np.random.default_rng(seed)
    floor_kind, chart_kind = FLOORS[seed % len(FLOORS)], CHARTS[seed % len(CHARTS)]
    floor = random_floor(rng, floor_kind)
    count = 6 if len(floor.places) == 6 else int(rng.integers(3, 6))
    names = [f"D{i + 1}" for i in range(count)]
    kinds = ["flow", "closeness", *["flow"] * objectives][:objectives]
    charts = [Objective(f"{kind}{i}", random_chart(rng, count, chart_kind), kind) for i, kind in enumerate(kinds)]
    pinned = rng.permutation(count)[: rng.choice([0, 0, 1, 2])]
    return Problem(
        names,
        charts,
        floor,
        pins={names[i]: floor.places[at] for i, at in zip(pinned, rng.permutation(count), strict=False)},
        today=[floor.places[at] for at in rng.permutation(len(floor.places))[:count]],
        closeness_by=str(rng.choice(["distance", "distance", "adjacency", "adjacency-corners"])),
    )


def all_positions(problem):
    """Every layout that respects the pins, one a row, as indices into `floor.places`."""
    places = problem.floor.places
    rows = np.array(list(itertools.permutations(range(len(places)), len(problem.departments))))
    for name, place in problem.pins.items():
        rows = rows[rows[:, problem.index(name)] == places.index(place)]
    return rows


def all_layouts(problem):
    return [tuple(problem.floor.places[at] for at in row) for row in all_positions(problem)]


def all_values(problem, criterion):
    """The criterion's value for each of `all_layouts`."""
    rows = all_positions(problem)
    values = np.full(len(rows), criterion.constant)
    for chart, measure in criterion.terms:
        values += (problem.floor.matrix(measure)[rows[:, :, None], rows[:, None]] * chart).sum(axis=(1, 2))
    return values


def efficient(vectors, tolerance=0.0):
    """The distinct rows that no other row dominates, in sorted order."""
    kept = np.empty((0, vectors.shape[1]))
    while len(vectors):
        best = vectors[vectors.sum(axis=1).argmin()]
        kept = np.vstack([kept, best])
        vectors = vectors[(vectors < best - tolerance).any(axis=1)]
    return np.unique(kept, axis=0)


def assert_valid(problem, layout):
    assert problem.checked_layout(layout) == layout
    assert all(layout[problem.index(name)] == place for name, place in problem.pins.items())
