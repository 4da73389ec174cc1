"""Slicing trees to start from: random ones, ones drawn from the charts, and those of given rectangles."""

import numpy as np

from mofl.model.checks import Array
from mofl.search.blockplan.kernel import (
    AREA,
    AXIS,
    FIRST,
    FLOOR,
    HIGH,
    LANES,
    LOW,
    MISS,
    PARENT,
    WIDTH,
    Brief,
    Draft,
    Scratch,
    bisect,
)

_PULLING_ROUNDS = 40


def draft_in(memory: Array) -> Draft:
    n = (len(memory) - 3) // 20
    tree, spare, slots, rectangles = np.split(memory, [4 * n, 5 * n + 3, 15 * n + 3])
    return Draft(memory, tree.view(np.uint32).reshape(-1, 4), spare, slots.reshape(-1, 5), rectangles.reshape(5, n))


def blank(n: int) -> Draft:
    return draft_in(np.zeros(20 * n + 3))


def rectangles_in(memories: Array) -> Array:
    """The kernel's rectangles of a stack of drafts' memories."""
    n = (memories.shape[1] - 3) // 20
    return memories[:, -5 * n :].reshape(-1, 5, n)


def scratch(n: int, seed: int) -> Scratch:
    lanes = np.zeros((4, 2 * n + LANES), np.float32)
    return Scratch(np.zeros((3, 2 * n + 1), np.uint32), lanes, np.array([seed], np.uint64))


def halved(draft: Draft, areas: Array, orders: Array, width: float, height: float) -> Array:
    """Give `draft` the tree that halves a box in these orders of x and y, and return the slots."""
    n = len(areas)
    draft.slots[:n, FLOOR] = areas
    bisect(orders, float(width), float(height), draft.tree, draft.slots, np.empty((3, 2 * n), np.int64))
    return draft.slots[:n, :FLOOR]


def fresh(brief: Brief, random: np.random.Generator, *, pulled: bool, room: float) -> Draft:
    """A new tree, with up to `room` times the departments' area as spare floor, shared out evenly.

    With `pulled`, departments are drawn towards their partners and spread out again, round after round.
    """
    areas, site = brief.needs[AREA], np.array([brief.width, brief.height])
    n = len(areas)
    draft = blank(n)
    room = max(min(room, site.prod() / areas.sum() - 1), 0.0)
    total = areas.sum() * (1 + room)
    width = min(max(np.sqrt(total), total / brief.height), brief.width)
    box = np.array([width, total / width])
    draft.spare[:] = *(areas * room), box[0] / box[1], 0.0, 0.0
    low, high = brief.needs[LOW : LOW + 2].T, brief.needs[HIGH : HIGH + 2].T
    anchors = np.where(np.isfinite(low), low, high) / site
    points = random.random((n, 2))
    for rounds_left in range(_PULLING_ROUNDS if pulled else 0, -1, -1):
        points = np.where(np.isfinite(anchors), anchors, points)
        slots = halved(draft, areas, np.ascontiguousarray(points.argsort(axis=0).T), *box)
        points = (slots[:, :WIDTH] + slots[:, WIDTH:] / 2) / box
        if rounds_left:
            points = _drawn_together(brief.pulls[:, :n], points, 1 + rounds_left // 3)
    return draft


def _drawn_together(pulls: Array, points: Array, passes: int) -> Array:
    """Points moved towards their partners, then stretched back over the unit square."""
    points, shares = points.astype(np.float32), pulls.sum(axis=1, keepdims=True)
    for _ in range(passes):
        points += (pulls @ points - shares * points) / 2
        points -= points.mean(axis=0)
        points /= max(np.abs(points).max(), 1e-30)
    # Left alone, x and y would drift into the same direction.
    x, y = points.T
    y -= x * (x @ y) / max(x @ x, 1e-30)
    return (points.argsort(axis=0).argsort(axis=0) + 0.5) / len(points)


def _clearest_cut(rectangles: Array, members: Array) -> tuple[int, Array, Array, float]:
    """The axis, the two sides and the place of the cut that crosses least. Of clear cuts, the most even."""
    low, lengths = rectangles[members, :WIDTH], rectangles[members, WIDTH:]
    order = (low + lengths / 2).argsort(axis=0, kind="stable")
    ends = np.maximum.accumulate((low + lengths)[order, (0, 1)])[:-1]
    starts = np.minimum.accumulate(low[order, (0, 1)][::-1])[::-1][1:]
    crossing = np.maximum((ends - starts) / lengths.max(), 1e-6)
    uneven = np.abs(np.arange(1, len(members)) / len(members) - 0.5)[:, None]
    row, axis = divmod(int((crossing * (1 + uneven)).argmin()), 2)
    ordered = members[order[:, axis]]
    return axis, ordered[: row + 1], ordered[row + 1 :], (ends[row, axis] + starts[row, axis]) / 2


def recovered(brief: Brief, rectangles: Array) -> Draft:
    """The slicing tree of any rectangles, a row each, or the nearest to one that they have."""
    areas, site = brief.needs[AREA], np.array([brief.width, brief.height])
    n = len(areas)
    draft = blank(n)
    low = rectangles[:, :WIDTH].min(axis=0)
    box = (rectangles[:, :WIDTH] + rectangles[:, WIDTH:]).max(axis=0) - low
    waiting, next_cut = [(2 * n - 1, FIRST, np.arange(n), np.array([low, low + box]))], n
    while waiting:
        parent, side, members, corners = waiting.pop()
        node = members[0] if len(members) == 1 else next_cut
        draft.tree[parent, side], draft.tree[node, PARENT] = node, parent
        if len(members) == 1:
            draft.spare[node] = (corners[1] - corners[0]).prod() - areas[node]
            continue
        next_cut += 1
        axis, first, second, line = _clearest_cut(rectangles, members)
        draft.tree[node, AXIS] = axis
        for side, part in enumerate((first, second)):
            inner = corners.copy()
            inner[1 - side, axis] = min(max(line, corners[0, axis]), corners[1, axis])
            waiting.append((node, side, part, inner))
    spare = draft.spare[:n]
    spare[spare < 1e-9 * areas] = 0
    spare *= min(1.0, max(site.prod() - areas.sum(), 0.0) / max(spare.sum(), 1e-300))
    draft.spare[n:] = box[0] / box[1], *np.clip(low / np.maximum(site - box, 1e-300), 0, 1)
    draft.rectangles[:MISS] = rectangles.T
    return draft
