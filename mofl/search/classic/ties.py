"""The one relationship chart that CORELAP and ALDEP build from."""

import numpy as np

from mofl.model.checks import Array
from mofl.search.qap import Qap


def ties(qap: Qap) -> Array:
    """How much each pair gains by being near: the criterion's chart, as the mean of its two directions.

    A second chart over another measure counts by how widely that measure varies.
    """
    floor, terms = qap.frame.floor, qap.criterion.terms
    pairs = ~np.eye(len(floor.places), dtype=bool)
    spreads = [floor.matrix(measure)[pairs].std() for _, measure in terms]
    factors = [each / max(spreads) if max(spreads) else 1.0 for each in spreads]
    chart = np.sum([factor * term.chart for factor, term in zip(factors, terms, strict=True)], axis=0)
    return (chart + chart.T) / 2


def best_of(candidates: Array, *merits: Array) -> Array:
    """The candidates that are highest in the first merit, then in the next. Rounding breaks no tie."""
    for merit in merits:
        values = merit[candidates]
        candidates = candidates[values >= values.max() - 1e-12 * np.abs(values).max()]
    return candidates
