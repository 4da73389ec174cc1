"""An independent check of a block plan, in plain Python. It shares no code with the product."""

import math
from itertools import combinations, permutations

TOLERANCE = 1e-9


def violations(problem, layout):
    """(department index, kind) for everything that is wrong with a plan."""
    site = problem.floor
    slack = TOLERANCE * max(site.width, site.height)
    found = []
    for i, ((x, y, w, h), space) in enumerate(zip(layout, problem.spaces, strict=True)):
        aspect = 4 if space.max_aspect is None and space.min_side is None else space.max_aspect
        holds = {
            "area": w > 0 and h > 0 and math.isclose(w * h, space.area, rel_tol=TOLERANCE),
            "bounds": min(x, y, site.width - x - w, site.height - y - h) >= -slack,
            "aspect": aspect is None or max(w, h) <= aspect * min(w, h) * (1 + TOLERANCE),
            "side": space.min_side is None or min(w, h) >= space.min_side * (1 - TOLERANCE),
            "anchor": _anchor_gap(site, space.anchor, x, y, w, h) <= slack,
        }
        found += [(i, kind) for kind, held in holds.items() if not held]
    for (i, a), (_, b) in combinations(enumerate(layout), 2):
        if min(_shared(a, b, 0), _shared(a, b, 1)) > slack:
            found.append((i, "overlap"))
    return found


def cost(problem, layout, chart, measure="distance"):
    """The sum, over ordered pairs, of the chart's entry times the measure."""
    pairs = permutations(range(len(layout)), 2)
    return math.fsum(chart[i][k] * _separation(problem.floor, layout[i], layout[k], measure) for i, k in pairs)


def _anchor_gap(site, anchor, x, y, w, h):
    if anchor is None:
        return 0
    if isinstance(anchor, tuple):
        return max(x - anchor[0], anchor[0] - (x + w), y - anchor[1], anchor[1] - (y + h))
    gaps = {"left": x, "right": site.width - (x + w), "top": y, "bottom": site.height - (y + h)}
    return max(gap for wall, gap in gaps.items() if wall in anchor)


def _shared(a, b, axis):
    return min(a[axis] + a[axis + 2], b[axis] + b[axis + 2]) - max(a[axis], b[axis])


def _separation(site, a, b, measure):
    if measure == "distance":
        dx, dy = (abs(a[axis] + a[axis + 2] / 2 - b[axis] - b[axis + 2] / 2) for axis in (0, 1))
        return math.hypot(dx, dy) if site.metric == "euclidean" else dx + dy
    near = 1e-6 * max(site.width, site.height)
    least, most = sorted((_shared(a, b, 0), _shared(a, b, 1)))
    touches = least >= -near and (most > near or measure == "adjacency-corners")
    return 0 if touches else 1
