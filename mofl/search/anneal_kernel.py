"""The inner loop of annealing, in single precision.

Each department has a column, and so has each empty location, as a department with no flows. Invariant: the
cost of column j at location l, with the others where they are, is Σ table[rows_of[part, l], j] over the
parts, up to a constant for each j. Parts 0 and 1 are the two axes of a rectilinear distance, which need only
a row for each row and column of the floor. Part 2, the dense one, holds all else in a row for each location.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from mofl.model.checks import Array
from mofl.search.compiled import float32, int64, lean_kernel
from mofl.search.lanes import LANES, below, gather, load, magnitude, pick, spread, store, unequal

DRAWS = 2048

# In units of about a nanosecond.
_VISIT_WORK, _GATHER_WORK, _ACCEPT_WORK, _ROW_WORK = 20, 5, 80, 2


@lean_kernel
def cool(
    pairs: Array,
    effects: Array,
    round_trips: Array,
    rows_of: Array,
    bounds: Array,
    points: Array,
    kinds: Array,
    draws: Array,
    table: Array,
    columns: Array,
    offsets: Array,
    placing: Array,
    home: Array,
    limit: int,
    best_costs: Array,
    best_placings: Array,
    cost: float,
    hot: float,
    cold: float,
    work: int,
    seed: int,
) -> float:
    """Cool from `hot` to `cold` over `work`, and return the cost reached. `table` comes with the linear costs.

    Each department in turn makes the first exchange that passes, of all that it could make with one of another
    kind. At most `limit` departments are away from `home`, and the best placing is kept for each number away.
    Without homes that number stays 0.

    effects[t, l, r] is what a department at l adds to row r in term t, for each unit of flow. Part p has the
    rows bounds[p] to bounds[p + 1].
    """
    terms, size, width = pairs.shape
    n, m = size - 1, len(placing)
    real = (n + LANES - 1) // LANES * LANES
    separable, dense, limited = bounds[2] > 0, bounds[3] > bounds[2], len(home) > 0
    first_dense, first_part, last_part = int(separable), 0 if separable else 2, 3 if dense else 2
    # For each column: its cost where it is, its x and y, and room for a difference of two rows of flows.
    own, xs, ys, pull = 0, width, 2 * width, 3 * width
    for t in range(terms):
        for r in range(0 if t < first_dense else bounds[2], bounds[2] if t < first_dense else bounds[3]):
            for k in range(n):
                effect = spread(effects[t, placing[k], r])
                for c in range(0, real, LANES):
                    at = r * width + c
                    store(table, at, load(table, at) + effect * load(pairs, (t * size + k) * width + c))
    away = 0
    for j in range(m):
        for part in range(3):
            offsets[part, j] = rows_of[part, placing[j]] * width
        offsets[3, j], columns[1, j], columns[2, j] = placing[j], points[0, placing[j]], points[1, placing[j]]
        away += limited and j < n and placing[j] != home[j]
    for j in range(m, width):
        columns[0, j] = -np.inf
    block_work = 2 + _GATHER_WORK * (last_part - first_part + 2 * (terms - first_dense))
    state, done, stale, i, temperature = np.uint64(seed), 0, True, n - 1, spread(float32(hot))
    while done < work:
        if stale:
            for j in range(n):
                columns[0, j] = 0
                for part in range(first_part, last_part):
                    columns[0, j] += table[rows_of[part, placing[j]], j]
            stale = False
        i += 1
        if i == n:
            i, temperature = 0, spread(float32(hot * (cold / hot) ** (done / work)))
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        random = int64(state >> np.uint64(24))
        draw, turn = random & (DRAWS - 1), (random >> 16) & (LANES - 1)
        c = ((random >> 20) * (width // LANES) >> 20) * LANES
        a, j, change = placing[i], -1, float32(0)
        leaving, x, y, kind = (spread(-columns[0, i]), spread(columns[1, i]), spread(columns[2, i]), spread(kinds[i]))
        x_row, y_row, dense_row = offsets[0, i], offsets[1, i], offsets[2, i]
        done += _VISIT_WORK
        for _ in range(width // LANES):
            c = c + LANES if c + LANES < width else 0
            done += block_work
            changes = leaving - load(columns, own + c)
            if separable:
                apart = magnitude(load(columns, xs + c) - x) + magnitude(load(columns, ys + c) - y)
                theirs = load(table, x_row + c) + load(table, y_row + c)
                ours = gather(table, i, offsets, c) + gather(table, i, offsets, width + c)
                changes = changes + theirs + (apart + apart) * load(pairs, i * width + c) + ours
            if dense:
                changes = changes + load(table, dense_row + c) + gather(table, i, offsets, 2 * width + c)
                for t in range(first_dense, terms):
                    trips = gather(round_trips, (t * m + a) * m, offsets, 3 * width + c)
                    changes = changes + trips * load(pairs, (t * size + i) * width + c)
            passed = below(changes, temperature * load(draws, draw + c)) & unequal(load(kinds, c), kind)
            while passed:
                lane = (trailing_zeros((passed | passed << LANES) >> turn) + turn) & (LANES - 1)
                if limited:
                    b, theirs_home = placing[c + lane], home[c + lane]
                    after = away + (home[i] == a) - (home[i] == b) + (theirs_home == b) - (theirs_home == a)
                    if after > limit:
                        passed ^= 1 << lane
                        done += _VISIT_WORK
                        continue
                    away = after
                j, change = c + lane, pick(changes, lane)
                break
            if passed:
                break
        if j < 0:
            continue
        b, changed = placing[j], 4
        for t in range(terms):
            i_row, j_row = (t * size + i) * width, (t * size + min(j, n)) * width
            for c in range(0, real, LANES):
                store(columns, pull + c, load(pairs, i_row + c) - load(pairs, j_row + c))
            shifts = float32(0)
            for part in range(0 if t < first_dense else 2, 2 if t < first_dense else 3):
                first, last, shift = bounds[part], bounds[part + 1], float32(0)
                if part < 2:  # rows beyond either end change alike, so those on one side can stay as they are
                    low, high = (min(rows_of[part, a], rows_of[part, b]), max(rows_of[part, a], rows_of[part, b]))
                    if low == high:
                        continue
                    first, last, still = (first, high, high) if high - first < last - low else (low + 1, last, low)
                    shift = effects[0, b, still] - effects[0, a, still]
                    shifts += shift
                done += _ROW_WORK * (last - first)
                for r in range(first, last):
                    factor = effects[t, b, r] - effects[t, a, r] - shift
                    if factor != 0:
                        changed, effect = changed + 1, spread(factor)
                        for c in range(0, real, LANES):
                            at = r * width + c
                            store(table, at, load(table, at) + effect * load(columns, pull + c))
            if t < first_dense:
                to_x, to_y = spread(columns[1, j]), spread(columns[2, j])
                for c in range(0, real, LANES):
                    at_x, at_y = load(columns, xs + c), load(columns, ys + c)
                    farther = magnitude(at_x - to_x) + magnitude(at_y - to_y) - spread(shifts)
                    farther = farther - (magnitude(at_x - x) + magnitude(at_y - y))
                    store(columns, own + c, load(columns, own + c) + farther * load(columns, pull + c))
            else:
                stale = True
                done += 2 * n
        done += _ACCEPT_WORK + changed * real // (LANES + 4)
        placing[i], placing[j] = b, a
        for part in range(4):
            offsets[part, i], offsets[part, j] = offsets[part, j], offsets[part, i]
        for axis in range(1, 3):
            columns[axis, i], columns[axis, j] = columns[axis, j], columns[axis, i]
        ours_now = theirs_now = float32(0)
        for part in range(first_part, last_part):
            ours_now += table[rows_of[part, b], i]
            theirs_now += table[rows_of[part, a], j]
        columns[0, i], columns[0, j] = ours_now, theirs_now
        cost += change
        if cost < best_costs[away]:
            best_costs[away] = cost
            for k in range(n):
                best_placings[away, k] = placing[k]
    return cost
