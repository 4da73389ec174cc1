"""The values of several criteria over many plans at once, and over random plans as a yardstick."""

import numpy as np

from mofl.model.checks import Array
from mofl.model.problem import Problem
from mofl.scoring.criterion import Criterion
from mofl.search.blockplan.brief import brief_of, needs_of, site_of
from mofl.search.blockplan.drafts import blank, halved, scratch
from mofl.search.blockplan.kernel import AREA, MISS, costs


class Scorer:
    """Scores stacks of the kernel's rectangles, to about six figures."""

    def __init__(self, problem: Problem, criteria: list[Criterion]) -> None:
        needs = needs_of(problem)
        briefs = ((*brief_of(problem, each, needs), each.constant) for each in criteria)
        # The clearance between pairs that should not touch guides the search, and is no part of the score.
        self._parts = [(brief._replace(clear=brief.touch), unit, constant) for brief, unit, constant in briefs]

    def __call__(self, plans: Array) -> Array:
        values = np.empty((len(self._parts), len(plans)))
        lanes = scratch(plans.shape[2], 0).lanes
        for row, (brief, unit, constant) in zip(values, self._parts, strict=True):
            costs(brief, np.ascontiguousarray(plans), lanes, row)
            row[:] = row * unit + constant
        return values.T


def sample_costs(problem: Problem, criteria: list[Criterion], count: int = 2000) -> Array:
    """The criteria's values, a column each, over `count` random plans. The seed is fixed.

    A random plan packs the departments, in random order, into the squarest box that the site allows.
    Shape limits and anchors play no part, so adding one shows as a worse score on the same yardstick.
    """
    site, _ = site_of(problem)
    areas = needs_of(problem)[AREA]
    n = len(areas)
    width = min(max(np.sqrt(areas.sum()), areas.sum() / site.height), site.width)
    orders = np.random.default_rng(0).random((count, 2, n)).argsort(axis=2)
    draft, plans = blank(n), np.zeros((count, MISS + 1, n))
    for plan, order in zip(plans, orders, strict=True):
        plan[:MISS] = halved(draft, areas, order, width, areas.sum() / width).T
    return Scorer(problem, criteria)(plans)
