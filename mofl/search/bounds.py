"""Costs that no placing goes below."""

import numpy as np

from mofl.model.checks import Array
from mofl.search.branch import Tree
from mofl.search.goal import Goal

MOST_NODE_WORK = 5_000_000
"""Beyond this n²m, a single Gilmore–Lawler bound takes too long to be worth its while."""
_MOST_FOR_EIGENVALUES = 320


def _least_product(weights: Array, lengths: Array) -> float:
    """The least sum of products, if each weight takes a length of its own."""
    weights, lengths = np.sort(weights)[::-1], np.sort(lengths)
    spare = (weights < 0) * (len(lengths) - len(weights))
    return float(np.sum(weights * lengths[np.arange(len(weights)) + spare]))


def _pairing_bound(pairs: Array, spans: Array) -> float:
    """The largest flows over the shortest distances."""
    return _least_product(*(each[~np.eye(len(each), dtype=bool)] for each in (pairs, spans))) / 2


def _projection_bound(pairs: Array, spans: Array) -> float:
    """The bound of Hadley, Rendl and Wolkowicz (1992) for a symmetric term: far the stronger on large grids."""
    m = len(spans)
    pairs = np.pad(pairs, (0, m - len(pairs)))
    # Reflect the all-ones direction onto the first axis, and drop that axis.
    normal = np.ones(m) + np.sqrt(m) * np.eye(m)[0]
    normal *= np.sqrt(2 / (normal @ normal))

    def eigenvalues(matrix: Array) -> Array:
        matrix = matrix - np.outer(normal, normal @ matrix)
        return np.linalg.eigvalsh((matrix - np.outer(matrix @ normal, normal))[1:, 1:])

    row_sums = 2 / m * _least_product(pairs.sum(axis=1), spans.sum(axis=1)) - pairs.sum() * spans.sum() / m**2
    return (_least_product(eigenvalues(pairs), eigenvalues(spans)) + row_sums) / 2


def lower_bound(goal: Goal, placing: Array) -> float:
    """The best of the quick bounds on `goal.qap.cost`. `placing` is any placing."""
    qap, n, m = goal.qap, goal.frame.n, goal.frame.m
    bound = float(qap.linear.min(axis=1).sum())
    for pairs, spans in zip(qap.pairs, qap.spans, strict=True):
        least = _pairing_bound(pairs, spans)
        if 2 < m <= _MOST_FOR_EIGENVALUES and np.array_equal(spans, spans.T):
            least = max(least, _projection_bound(pairs, spans) - m * qap.tolerance)
        bound += least
    if n * n * m <= MOST_NODE_WORK:
        tree = Tree(goal, [placing])
        tree.advance(1)
        bound = max(bound, tree.bound)
    return bound
