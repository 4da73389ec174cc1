"""Annealing of slicing trees, compiled. These kernels call each other, so they share a file.

Of the nodes of a tree over n departments, 0…n−1 are the departments, n…2n−2 the cuts, and 2n−1 holds
the root as its FIRST. A department's slot has its area plus its share of spare floor. The slots fill a
box, which floats on the site.
"""

from functools import partial
from typing import Any, NamedTuple

import numba
import numpy as np

from mofl.model.checks import Array
from mofl.search.compiled import float32, int64, lean_kernel

FIRST, SECOND, PARENT, AXIS = range(4)
"""Columns of a tree. A cut with AXIS 0 divides x, and FIRST is the part nearer the origin."""
X, Y, WIDTH, HEIGHT, MISS = range(5)
"""Rows of rectangles and columns of slots. MISS says how far a department is from its limits."""
FLOOR = 4
"""The column of slots that holds the area."""
AREA, SIDE, LOW, HIGH, HOME, HOMING = 0, 1, 2, 4, 6, 8
"""Rows of needs. A department starts at or before (LOW, LOW + 1) and ends at or after (HIGH, HIGH + 1).
Each unit of distance from (HOME, HOME + 1) costs HOMING."""
SHAPE, OFFSET = 0, 1
"""After the departments' spare floor come the box's width over height, and its place in x and y, 0 to 1."""
LANES = 32
"""Rows of charts are padded to a multiple of this, so that their loops are all vector instructions."""
_ROUNDING = 2e-11

# Every so many steps, the fine for a miss rises for each department that misses, and eases for the rest.
# That balances where each department misses about a twentieth of the time.
_FINE_STEPS, _FINE_RISE, _FINE_EASE = 64, 1.04, 0.998
_LEAST_FINE, _MOST_FINE = 0.5, 1e6

# Nothing here allocates, so it can go without reference counts, which would cost more than the work.
_helper: Any = partial(numba.njit, no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, error_model="numpy")


class Brief(NamedTuple):
    """What a plan must meet and what it costs.

    `rings[measure, d, i]` is the chart's entry for departments i and (i + d + 1) mod n, so that each
    pair stands once. `pulls` is the square chart of who draws whom, each row's sizes adding up to 1.
    Departments are adjacent within `touch` of each other or, if they had better not be, within `clear`.
    `sprawl` is the cost of a unit of area in the box.
    """

    needs: Array
    rings: Array
    pulls: Array
    adjacency: bool
    anchored: bool
    euclidean: bool
    width: float
    height: float
    touch: float
    clear: float
    sprawl: float


class Draft(NamedTuple):
    """A plan in the making: `slots` and `rectangles` follow from `tree` and `spare`.

    All four are views of `memory`, in that order, so that one loop copies them.
    """

    memory: Array
    tree: Array
    spare: Array
    slots: Array
    rectangles: Array


class Scratch(NamedTuple):
    nodes: Array
    lanes: Array
    random: Array


class Stint(NamedTuple):
    """A stretch of annealing. `respacing` is the share of its steps that move spare floor about, and a
    miss below `lenience` times the temperature does not raise the fine."""

    steps: int
    hot: float
    cold: float
    respacing: float
    lenience: float


@_helper
def _uniform(random: Array) -> float:
    state = random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    random[0] = state
    return int64(state >> np.uint64(11)) * 2.0**-53


@_helper
def _below(random: Array, count: int) -> int:
    return int(_uniform(random) * count)


@_helper
def _coin(random: Array) -> int:
    return int(2 * _uniform(random))


@_helper
def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@_helper
def _copy(source: Array, target: Array, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


@_helper
def _cuts_below(tree: Array, top: int, order: Array) -> int:
    """List the cuts from `top` down, parents first, and count them."""
    n = len(tree) // 2
    order[0] = top
    count, done = int64(top >= n), int64(0)
    while done < count:
        node = order[np.uint32(done)]
        done += 1
        for side in range(2):
            order[np.uint32(count)] = tree[node, side]
            count += tree[node, side] >= n
    return count


@_helper
def _cut(brief: Brief, draft: Draft, order: Array) -> float:
    """Fill in the slots, and give the area of their box."""
    tree, spare, slots = draft.tree, draft.spare, draft.slots
    n = len(tree) // 2
    root = tree[2 * n - 1, FIRST]
    _cuts_below(tree, int64(root), order)
    for i in range(n):
        slots[i, FLOOR] = brief.needs[AREA, i] + spare[i]
    for position in range(n - 2, -1, -1):
        node = order[np.uint32(position)]
        slots[node, FLOOR] = slots[tree[node, FIRST], FLOOR] + slots[tree[node, SECOND], FLOOR]
    area = slots[root, FLOOR]
    width = _clamp(np.sqrt(area * spare[n + SHAPE]), area / brief.height, brief.width)
    slots[root, WIDTH], slots[root, HEIGHT] = width, area / width
    slots[root, X] = spare[n + OFFSET] * (brief.width - width)
    slots[root, Y] = spare[n + OFFSET + 1] * max(brief.height - area / width, 0.0)
    for position in range(n - 1):
        node = order[position]
        first, second = tree[node, FIRST], tree[node, SECOND]
        along, across = tree[node, AXIS] & 1, ~tree[node, AXIS] & 1
        breadth, side, start = slots[node, WIDTH + across], slots[node, across], slots[node, along]
        whole, inverse = slots[node, WIDTH + along], 1 / slots[node, FLOOR]
        length = whole * (slots[first, FLOOR] * inverse)
        slots[first, along], slots[second, along] = start, start + length
        slots[first, across] = slots[second, across] = side
        slots[first, WIDTH + along] = length
        slots[second, WIDTH + along] = whole * (slots[second, FLOOR] * inverse)
        slots[first, WIDTH + across] = slots[second, WIDTH + across] = breadth
    return area


@_helper(fastmath=True)
def _pull(pulls: Array, lanes: Array, i: int, reach_x: float, reach_y: float) -> tuple[float, float]:
    """Where department i's partners would have it go. No one of them draws it further than `reach`."""
    x, y, most_x, most_y = lanes[X, i], lanes[Y, i], float32(reach_x), float32(reach_y)
    to_x = to_y = float32(0)
    for k in range(pulls.shape[1]):
        to_x += pulls[i, k] * min(max(lanes[X, k] - x, -most_x), most_x)
        to_y += pulls[i, k] * min(max(lanes[Y, k] - y, -most_y), most_y)
    return to_x, to_y


@_helper
def _settle(brief: Brief, draft: Draft, lanes: Array, i: int) -> None:
    """Shape and place a department in a slot with room to spare, towards what draws it."""
    needs, rectangles = brief.needs, draft.rectangles
    x, y, width, height = draft.slots[i, X], draft.slots[i, Y], draft.slots[i, WIDTH], draft.slots[i, HEIGHT]
    area, side = needs[AREA, i], needs[SIDE, i]
    narrowest, widest = _clamp(side, area / height, width), _clamp(area / side, area / height, width)
    if needs[HOMING, i] > 0:
        to_x, to_y = needs[HOME, i] - x - width / 2, needs[HOME + 1, i] - y - height / 2
    else:
        to_x, to_y = _pull(brief.pulls, lanes, i, width, height)
    gain_x = abs(to_x) * (widest - narrowest) * height
    gain_y = abs(to_y) * (area / narrowest - area / widest) * width
    chosen = narrowest if gain_x > gain_y else widest
    rectangles[WIDTH, i], rectangles[HEIGHT, i] = chosen, area / chosen
    room_x, room_y = width - chosen, height - area / chosen
    rectangles[X, i] = x + _clamp(room_x / 2 + to_x, 0.0, room_x)
    rectangles[Y, i] = y + _clamp(room_y / 2 + to_y, 0.0, room_y)


@_helper
def _hold(brief: Brief, draft: Draft, strays: Array) -> None:
    """Slide each department to its anchor. It misses if that takes it out of its slot and on to another."""
    needs, slots, rectangles = brief.needs, draft.slots, draft.rectangles
    n, count = rectangles.shape[1], 0
    rounding = _ROUNDING * max(brief.width, brief.height)
    for i in range(n):
        outside = 0.0
        for axis in range(2):
            low, high = needs[LOW + axis, i], needs[HIGH + axis, i]
            if low < np.inf or high > -np.inf:
                length = rectangles[WIDTH + axis, i]
                start = min(max(rectangles[axis, i], high - length), low)
                rectangles[axis, i] = start
                rectangles[MISS, i] += max(high - low - length - rounding, 0.0) / length
                beyond = start + length - slots[i, axis] - slots[i, WIDTH + axis]
                outside += max(slots[i, axis] - start, beyond, 0.0)
        if outside > rounding:
            strays[count] = i
            slots[i, FLOOR] = outside
            count += 1
    for stray in range(count):
        i = strays[stray]
        overlap = 0.0
        for k in range(n):
            depth = np.inf
            for axis in range(2):
                reach = rectangles[axis, i] + rectangles[WIDTH + axis, i] - rectangles[axis, k]
                depth = min(depth, reach, rectangles[axis, k] + rectangles[WIDTH + axis, k] - rectangles[axis, i])
            if k != i:
                overlap = max(overlap, depth)
        if overlap > rounding:
            rectangles[MISS, i] += (slots[i, FLOOR] + overlap) / (2 * np.sqrt(needs[AREA, i]))
        slots[i, FLOOR] = needs[AREA, i] + draft.spare[i]


@_helper
def _centre(rectangles: Array, lanes: Array) -> None:
    """Centres and half sides in single precision, twice over so that a ring never wraps."""
    n = rectangles.shape[1]
    for axis in range(2):
        origin = rectangles[axis, 0]
        for i in range(n):
            half = rectangles[WIDTH + axis, i] / 2
            lanes[axis, i] = lanes[axis, np.uint32(n + i)] = rectangles[axis, i] - origin + half


@_helper(fastmath=True)
def _cost(brief: Brief, rectangles: Array, lanes: Array) -> float:
    rings, n = brief.rings, rectangles.shape[1]
    _centre(rectangles, lanes)
    if brief.adjacency:
        for row in range(WIDTH, HEIGHT + 1):
            for i in range(n):
                lanes[row, i] = lanes[row, n + i] = rectangles[row, i] / 2
    touch, clear = float32(brief.touch), float32(brief.clear)
    total = 0.0
    for ring in range(rings.shape[1]):
        part, shift = float32(0), np.uint64(ring + 1)
        if brief.euclidean:
            for i in range(np.uint64(rings.shape[2])):
                dx, dy = lanes[X, i] - lanes[X, i + shift], lanes[Y, i] - lanes[Y, i + shift]
                part += rings[0, ring, i] * np.sqrt(dx * dx + dy * dy)
        else:
            for i in range(np.uint64(rings.shape[2])):
                dx, dy = lanes[X, i] - lanes[X, i + shift], lanes[Y, i] - lanes[Y, i + shift]
                part += rings[0, ring, i] * (abs(dx) + abs(dy))
        if brief.adjacency:
            for i in range(np.uint64(rings.shape[2])):
                dx = abs(lanes[X, i] - lanes[X, i + shift]) - lanes[WIDTH, i] - lanes[WIDTH, i + shift]
                dy = abs(lanes[Y, i] - lanes[Y, i + shift]) - lanes[HEIGHT, i] - lanes[HEIGHT, i + shift]
                apart = max(dx, dy) > (clear if rings[1, ring, i] + rings[2, ring, i] < 0 else touch)
                part += rings[1, ring, i] * float32(apart | (min(dx, dy) >= -touch)) + rings[2, ring, i] * float32(
                    apart
                )
        total += part
    return total


@_helper(inline="always")
def _evaluate(brief: Brief, draft: Draft, scratch: Scratch) -> float:
    """Work out the slots, the rectangles and their misses, and give the cost."""
    needs, slots, rectangles = brief.needs, draft.slots, draft.rectangles
    n = rectangles.shape[1]
    cost = brief.sprawl * _cut(brief, draft, scratch.nodes[0])
    roomy = 0
    for i in range(n):
        for row in range(4):
            rectangles[row, i] = slots[i, row]
        rectangles[MISS, i] = max(needs[SIDE, i] / min(slots[i, WIDTH], slots[i, HEIGHT]) - 1 - _ROUNDING, 0.0)
        scratch.nodes[0, np.uint32(roomy)] = i
        roomy += draft.spare[i] > 0
    if roomy:
        _centre(rectangles, scratch.lanes)
        for position in range(roomy):
            _settle(brief, draft, scratch.lanes, scratch.nodes[0, position])
    if brief.anchored:
        _hold(brief, draft, scratch.nodes[0])
        for i in range(n):
            for axis in range(2):
                away = rectangles[axis, i] + rectangles[WIDTH + axis, i] / 2 - needs[HOME + axis, i]
                cost += needs[HOMING, i] * abs(away)
    return cost + _cost(brief, rectangles, scratch.lanes)


@_helper
def _within(tree: Array, node: int, top: int) -> bool:
    while node != top and node != len(tree) - 1:
        node = int64(tree[node, PARENT])
    return node == top


@_helper
def _attach(tree: Array, parent: int, side: int, child: int) -> None:
    tree[parent, side], tree[child, PARENT] = child, parent


@_helper
def _place_of(tree: Array, node: int) -> tuple[int, int]:
    parent = int64(tree[node, PARENT])
    return parent, int64(tree[parent, FIRST] != node)


@_helper
def _climb(tree: Array, node: int, chance: float, random: Array) -> int:
    """`node` or an ancestor of it, each step up being taken with `chance`."""
    while tree[node, PARENT] != len(tree) - 1 and _uniform(random) < chance:
        node = int64(tree[node, PARENT])
    return node


@_helper
def _partner(slots: Array, node: int, random: Array, by_area: float) -> int:
    """Of a few random departments, the one nearest to `node` in place or, with the chance `by_area`, in area."""
    n = len(slots) // 2
    best, least, alike = int64(0), np.inf, _uniform(random) < by_area
    for _ in range(1 + _below(random, min(n // 3, 40) + 1)):
        k = _below(random, n)
        gap = abs(slots[k, FLOOR] - slots[node, FLOOR])
        if not alike:
            gap = 0.0
            for axis in range(2):
                ahead = slots[k, axis] - slots[node, axis]
                gap += max(ahead - slots[node, WIDTH + axis], -ahead - slots[k, WIDTH + axis], 0.0)
        if gap < least and k != node:
            best, least = k, gap
    return best


@_helper
def _swap(tree: Array, a: int, b: int) -> bool:
    if _within(tree, a, b) or _within(tree, b, a):
        return False
    (parent_a, side_a), (parent_b, side_b) = _place_of(tree, a), _place_of(tree, b)
    _attach(tree, parent_a, side_a, b)
    _attach(tree, parent_b, side_b, a)
    return True


@_helper
def _graft(tree: Array, node: int, host: int, axis: int, side: int) -> bool:
    """Take `node` out, with the cut above it, and put it beside `host`."""
    cut, was = _place_of(tree, node)
    if _within(tree, host, node):
        return False
    sibling = int64(tree[cut, 1 - was])
    host = sibling if host == cut else host
    if host == sibling and side == was and axis == tree[cut, AXIS]:
        return False
    parent, place = _place_of(tree, cut)
    _attach(tree, parent, place, sibling)
    parent, place = _place_of(tree, host)
    _attach(tree, parent, place, cut)
    _attach(tree, cut, side, node)
    _attach(tree, cut, 1 - side, host)
    tree[cut, AXIS] = axis
    return True


@_helper
def _turn(tree: Array, top: int, symmetry: int, order: Array) -> None:
    """Mirror a part in x (bit 0) and in y (bit 1), and transpose it (bit 2)."""
    for position in range(_cuts_below(tree, top, order)):
        cut = order[position]
        if symmetry >> tree[cut, AXIS] & 1:
            tree[cut, FIRST], tree[cut, SECOND] = tree[cut, SECOND], tree[cut, FIRST]
        tree[cut, AXIS] ^= symmetry >> 2


@_helper
def _recut(old: Draft, tree: Array, top: int, axis: int, line: float, nodes: Array) -> bool:
    """Make a new first cut through a part. On each side of it, departments keep their order."""
    n, none = len(tree) // 2, len(tree)
    count = _cuts_below(old.tree, top, nodes[0])
    used = 0
    for position in range(count - 1, -1, -1):
        cut = nodes[0, position]
        first, second = old.tree[cut, FIRST], old.tree[cut, SECOND]
        for child in (first, second):
            if child < n:
                beyond = int64(old.slots[child, axis] + old.slots[child, WIDTH + axis] / 2 > line)
                nodes[1 + beyond, child], nodes[2 - beyond, child] = child, none
        for half in range(1, 3):
            a, b = nodes[half, first], nodes[half, second]
            nodes[half, cut] = min(a, b)
            if max(a, b) != none:
                used += 1
                nodes[half, cut] = joint = nodes[0, count - used]
                tree[joint, FIRST], tree[joint, SECOND], tree[joint, AXIS] = a, b, old.tree[cut, AXIS]
                tree[a, PARENT] = tree[b, PARENT] = joint
    if used == count:
        return False
    for side in range(2):
        _attach(tree, top, side, int64(nodes[1 + side, top]))
    tree[top, AXIS] = axis
    return True


@_helper
def _rearrange(old: Draft, new: Draft, i: int, scratch: Scratch) -> bool:
    """A random change to the tree, at or above department i."""
    tree, slots, random = new.tree, old.slots, scratch.random
    kind = _uniform(random)
    if kind < 0.28:
        a = _climb(tree, i, 0.2, random)
        b = _partner(slots, a, random, 0.5)
        while tree[b, PARENT] != len(tree) - 1 and slots[tree[b, PARENT], FLOOR] < slots[a, FLOOR] * (
            0.8 + 0.6 * _uniform(random)
        ):
            b = int64(tree[b, PARENT])
        if b < len(tree) // 2 and a == i and _uniform(random) < 0.7:
            # Spare floor stays where it was, and takes up the difference in area if it can.
            both = old.spare[a] + old.spare[b]
            new.spare[a] = _clamp(slots[b, FLOOR] - slots[a, FLOOR] + old.spare[a], 0.0, both)
            new.spare[b] = both - new.spare[a]
        return _swap(tree, a, b)
    if kind < 0.58:
        node = _climb(tree, i, 0.25, random)
        near = int64(tree[node, PARENT]) if _uniform(random) < 0.2 else _partner(slots, node, random, 0.0)
        if near == len(tree) - 1:
            return False
        return _graft(tree, node, _climb(tree, near, 0.45, random), _coin(random), _coin(random))
    top = _climb(tree, int64(tree[i, PARENT]), 0.6, random)
    if kind < 0.7:
        _turn(tree, top, 1 + int(7 * _uniform(random)), scratch.nodes[0])
        return True
    axis = _coin(random)
    line = slots[i, axis] + slots[i, WIDTH + axis] * _coin(random)
    return _recut(old, tree, top, axis, line, scratch.nodes)


@_helper
def _respace(brief: Brief, old: Draft, spare: Array, i: int, random: Array) -> bool:
    """A random change to department i's spare floor, or to the box."""
    n, slots = len(spare) - 3, old.slots
    root = old.tree[2 * n - 1, FIRST]
    free = max(brief.width * brief.height - slots[root, FLOOR], 0.0)
    kind = _uniform(random)
    step = (2 * _uniform(random) - 1) * _uniform(random) * _uniform(random)
    if kind < 0.12:
        spare[n + SHAPE] = slots[root, WIDTH] / slots[root, HEIGHT] * np.exp(step)
        return free > 0
    if kind < 0.24 and brief.anchored:
        axis = n + OFFSET + _coin(random)
        spare[axis] = _clamp(spare[axis] + step, 0.0, 1.0)
        return free > 0
    change = step * slots[i, FLOOR] * 2
    if old.rectangles[MISS, i] > 0 and kind < 0.7:
        change = old.rectangles[MISS, i] * slots[i, FLOOR] * (1 + 2 * _uniform(random))
    change = max(change, -spare[i])
    if change > free or _uniform(random) < 0.4:
        k = _partner(slots, i, random, 0.0)
        for _ in range(n):
            if change > 0 and (spare[k] == 0 or k == i):
                k = _below(random, n)
        if k == i:
            return False
        change = min(change, spare[k])
        spare[k] -= change
    spare[i] += change
    return change != 0


@lean_kernel
def anneal(
    brief: Brief,
    stint: Stint,
    draft: Draft,
    trial: Draft,
    fines: Array,
    best: Array,
    record: Array,
    trail: Array,
    scratch: Scratch,
) -> int:
    """Anneal `draft` on its cost plus fine × miss for each department.

    `best` keeps the memory of the draft with the least (miss, cost), which is `record`. The rows of
    `trail` get the memory of the latest feasible drafts, and their number is returned.
    """
    random, n = scratch.random, len(fines)
    genes, whole = 5 * n + 3, len(best)
    temperature, cooling = stint.hot, np.exp(np.log(stint.cold / stint.hot) / (stint.steps + 1))
    cost, fine, kept = np.inf, 0.0, 0
    for step in range(stint.steps + 1):
        temperature *= cooling
        _copy(draft.memory, trial.memory, genes)
        if step % _FINE_STEPS == _FINE_STEPS - 1:
            fine = 0.0
            for i in range(n):
                miss = draft.rectangles[MISS, i]
                factor = _FINE_RISE if miss > stint.lenience * temperature else _FINE_EASE
                fines[i] = _clamp(fines[i] * factor, _LEAST_FINE, _MOST_FINE)
                fine += fines[i] * miss
        if step:
            i = _below(random, n)
            if fine > 0 and _uniform(random) < 0.1:
                while draft.rectangles[MISS, i] == 0:
                    i = i + 1 if i + 1 < n else 0
            if _uniform(random) < stint.respacing:
                changed = _respace(brief, draft, trial.spare, i, random)
            else:
                changed = _rearrange(draft, trial, i, scratch)
            if not changed:
                continue
        new_cost = _evaluate(brief, trial, scratch)
        new_fine = missed = 0.0
        for i in range(n):
            missed += trial.rectangles[MISS, i]
            new_fine += fines[i] * trial.rectangles[MISS, i]
        if missed < record[0] or (missed == record[0] and new_cost < record[1]):
            record[0], record[1] = missed, new_cost
            _copy(trial.memory, best, whole)
        rise = (new_cost + new_fine - cost - fine) / temperature
        if rise <= 0 or (rise < 16 and _uniform(random) < np.exp(-rise)):
            if missed == 0 and len(trail) and abs(rise) > 1e-3:
                _copy(trial.memory, trail[kept % len(trail)], whole)
                kept += 1
            cost, fine = new_cost, new_fine
            _copy(trial.memory, draft.memory, whole)
    return min(kept, len(trail))


@lean_kernel
def costs(brief: Brief, plans: Array, lanes: Array, values: Array) -> None:
    """The cost of each of `plans`, in single precision."""
    for plan in range(len(plans)):
        values[plan] = _cost(brief, plans[plan], lanes)


@lean_kernel
def bisect(orders: Array, width: float, height: float, tree: Array, slots: Array, work: Array) -> None:
    """Build a tree by halving a box across its longer side, again and again, and fill in its slots.

    `orders` lists the departments from left to right and from top to bottom, and is used up. The
    departments' slots must hold their areas already.
    """
    n = len(tree) // 2
    begins, ends, later = work[0], work[1], work[2]
    tree[2 * n - 1, FIRST], tree[n, PARENT] = n, 2 * n - 1
    slots[n, X], slots[n, Y], slots[n, WIDTH], slots[n, HEIGHT] = 0.0, 0.0, width, height
    begins[n], ends[n] = 0, n
    fresh = n + 1
    for cut in range(n, 2 * n - 1):
        begin, end = int64(begins[cut]), int64(ends[cut])
        axis = int64(slots[cut, HEIGHT] > slots[cut, WIDTH])
        whole = 0.0
        for position in range(begin, end):
            whole += slots[orders[axis, position], FLOOR]
        middle, part = begin + 1, slots[orders[axis, begin], FLOOR]
        while middle < end - 1 and 2 * part + slots[orders[axis, middle], FLOOR] < whole:
            part += slots[orders[axis, middle], FLOOR]
            middle += 1
        for position in range(begin, end):
            later[orders[axis, position]] = position >= middle
        filled, waiting = begin, n
        for position in range(begin, end):
            i = orders[1 - axis, position]
            if later[i]:
                later[waiting] = i
                waiting += 1
            else:
                orders[1 - axis, filled] = i
                filled += 1
        for position in range(middle, end):
            orders[1 - axis, position] = later[n + position - middle]
        tree[cut, AXIS] = axis
        length = slots[cut, WIDTH + axis] * part / whole
        for side in range(2):
            low, high = (middle, end) if side else (begin, middle)
            child = orders[axis, low]
            if high - low > 1:
                child = fresh
                fresh += 1
                begins[child], ends[child] = low, high
            tree[cut, side], tree[child, PARENT] = child, cut
            for column in range(4):
                slots[child, column] = slots[cut, column]
            slots[child, axis] += side * length
            slots[child, WIDTH + axis] = slots[cut, WIDTH + axis] - length if side else length
