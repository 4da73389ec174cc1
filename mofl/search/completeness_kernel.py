"""The inner loop of the proof of a front. Every cost is a vector, with a lane for each direction.

Departments are placed in a fixed order. Invariant: at depth d, table[d, i, c] is what department d + i would
add at location empty[d, c], given those before d, and bounds[d, c] is the least that any placing costs
which has department d there.
"""

import numpy as np

from mofl.model.checks import Array
from mofl.search.compiled import lean_kernel
from mofl.search.lanes import DOUBLE_LANES, below, greater, lesser, load, spread, store

MEMORY = 65521
"""How many sets of taken locations have their bound remembered."""
BITS = 54
"""Such a set is a bit mask. Locations beyond this count as empty, which only weakens a bound."""
_EVERY_LANE = (1 << DOUBLE_LANES) - 1


@lean_kernel
def _least_among(flows: Array, lengths: Array, ends: Array, count: int, taken: int, least: Array) -> None:
    """The least cost of `count` flows among unplaced departments: the largest over the shortest distances."""
    for q in range(len(least)):
        least[q] = 0.0
        for t in range(flows.shape[1]):
            short, long = 0, ends.shape[2] - 1
            for s in range(count):
                if flows[q, t, s] > 0:
                    while ends[q, t, short] & taken:
                        short += 1
                    least[q] += flows[q, t, s] * lengths[q, t, short]
                    short += 1
                if flows[q, t, count - 1 - s] < 0:
                    while ends[q, t, long] & taken:
                        long -= 1
                    least[q] += flows[q, t, count - 1 - s] * lengths[q, t, long]
                    long -= 1


@lean_kernel
def enumerate_open(
    pairs: Array,
    spans: Array,
    flows: Array,
    lengths: Array,
    ends: Array,
    symmetries: Array,
    bits: Array,
    known: Array,
    remainders: Array,
    table: Array,
    empty: Array,
    costs: Array,
    bounds: Array,
    path: Array,
    marks: Array,
    are_corners: bool,
    depth: int,
    work: int,
) -> tuple[int, int, bool]:
    """Go on until the end (depth -1), the end of `work`, or a placing that the front does not dominate.

    Returns the depth, the work done, and whether there is such a placing.
    """
    n, _, m, width = table.shape
    cursor, placing, taken, images = path[0], path[1], path[2], path[3]
    row, zero, endless, spare = m * width, spread(0.0), spread(np.inf), spread(float(m - n))
    scratch = n * row  # in `bounds`, for the least of each column
    done = witness = 0
    while done < work and depth >= 0:
        rows, columns, level = n - depth, m - depth, depth * n * row
        if cursor[depth] == 0:
            key = taken[depth] + (depth << BITS)
            slot = np.int64(np.uint64(key) % np.uint64(MEMORY))
            if known[slot] != key:
                known[slot] = key
                _least_among(flows[depth], lengths, ends, rows * (rows - 1) // 2, key, remainders[slot])
                done += 3 * width * len(pairs) * m * n
            for q in range(0, width, DOUBLE_LANES):
                total = load(costs, depth * width + q) + load(remainders, slot * width + q)
                for c in range(columns):
                    store(bounds, scratch + c * width, endless if rows > 1 else zero)
                for i in range(1, rows):
                    start, least = level + i * row + q, endless
                    for c in range(columns):
                        least = lesser(least, load(table, start + c * width))
                    total = total + least
                    for c in range(columns):
                        at = scratch + c * width
                        store(bounds, at, lesser(load(bounds, at), load(table, start + c * width) - least))
                extra = most = zero
                for c in range(columns):
                    least = load(bounds, scratch + c * width)
                    extra, most = extra + least, greater(most, least)
                extra = extra - most * spare
                for c in range(columns):
                    others = greater(extra - load(bounds, scratch + c * width), zero)
                    store(bounds, depth * row + c * width + q, total + load(table, level + c * width + q) + others)
            done += 50 + columns * (15 + rows * width * (1 + len(pairs)) // 4)
        chosen, wanted = cursor[depth] - 1, False
        while not wanted and chosen + 1 < columns:
            chosen += 1
            start = depth * row + chosen * width
            least, first_cost = load(bounds, start), bounds[depth, chosen, 0]
            s, span = 0, len(marks)
            while span > 1:  # find the last mark that is not beyond the bound's first cost
                s += span // 2 * (marks[np.uint64(s + span // 2), 0] <= first_cost)
                span -= span // 2
            if are_corners:
                while s < len(marks) and not wanted:
                    lanes = below(least, load(marks, s * width))
                    wanted, s = lanes == _EVERY_LANE, s + 1 if lanes & 2 else len(marks)
            else:
                wanted, mark = True, witness
                while wanted and s >= -1:
                    wanted = False
                    for q in range(0, width, DOUBLE_LANES):
                        wanted |= below(load(bounds, start + q), load(marks, mark * width + q)) != 0
                    witness, mark, s, done = mark, s, s - 1, done + 2
            location, kept = empty[depth, chosen], 0
            if images[depth]:
                for s in range(1, len(symmetries)):
                    if images[depth] >> s & 1:
                        wanted &= symmetries[s, location] >= location
                        kept |= (symmetries[s, location] == location) << s
        if not wanted:
            depth -= 1
            continue
        cursor[depth], placing[depth] = chosen + 1, location
        if rows == 1:
            return depth, done, True
        child = depth + 1
        cursor[child], taken[child], images[child] = 0, taken[depth] | bits[location], kept
        for q in range(0, width, DOUBLE_LANES):
            store(costs, child * width + q, load(costs, depth * width + q) + load(table, level + chosen * width + q))
            for c in range(columns - 1):
                before = c + (c >= chosen)
                other = empty[child, c] = empty[depth, before]
                source, target = level + row + before * width + q, level + n * row + c * width + q
                for t in range(len(pairs)):
                    length = load(spans, ((t * m + location) * m + other) * width + q)
                    start = ((t * n + depth) * n + child) * width + q
                    for i in range(rows - 1):
                        store(
                            table,
                            target + i * row,
                            load(table, source + i * row) + load(pairs, start + i * width) * length,
                        )
                    source = target
        depth = child
    return depth, done, False
