"""Exchanges in double precision: their costs, and walks that collect efficient placings.

Invariant: table[i, l] is the cost of department i at location l, with all the others where they are, and
holder[l] is the department at l, or -1. An archive's first `size` entries are sorted by their first cost,
and none is within the tolerances of being as good as another in every cost.
"""

import numpy as np

from mofl.model.checks import Array
from mofl.search.compiled import int64, lean_kernel


@lean_kernel
def cost(pairs: Array, spans: Array, linear: Array, placing: Array) -> float:
    total = 0.0
    for i in range(len(placing)):
        row = linear[i, placing[i]]
        for t in range(len(pairs)):
            for k in range(i + 1, len(placing)):
                row += pairs[t, i, k] * spans[t, placing[i], placing[k]]
        total += row
    return total


@lean_kernel
def tabulate(pairs: Array, spans: Array, linear: Array, placing: Array, holder: Array, table: Array) -> None:
    n, m = linear.shape
    for b in range(m):
        holder[b] = -1
    for i in range(n):
        holder[placing[i]] = i
        for b in range(m):
            table[i, b] = linear[i, b]
        for t in range(len(pairs)):
            for k in range(n):
                weight, at = pairs[t, k, i], placing[k]
                if weight != 0:
                    for b in range(m):
                        table[i, b] += weight * spans[t, at, b]


@lean_kernel
def list_changes(
    pairs: Array, spans: Array, first: int, last: int, placing: Array, holder: Array, table: Array, changes: Array
) -> None:
    """changes[i, l] becomes the change in cost, by the terms from `first` to `last`, if i goes to l."""
    n, m = table.shape
    for i in range(n):
        a = np.uint64(placing[i])  # unsigned indices spare the check for negative ones
        here = table[i, a]
        if m > n:
            for b in range(m):
                if holder[b] < 0:
                    changes[i, b] = table[i, b] - here
        changes[i, a] = 0.0
        for j in range(i):
            at = np.uint64(placing[j])
            change = table[i, at] - here + table[j, a] - table[j, at]
            change += pairs[first, i, j] * (spans[first, a, at] + spans[first, at, a])
            for t in range(first + 1, last):
                change += pairs[t, i, j] * (spans[t, a, at] + spans[t, at, a])
            changes[i, at] = changes[j, a] = change


@lean_kernel
def shift(pairs: Array, spans: Array, first: int, last: int, table: Array, i: int, j: int, a: int, b: int) -> None:
    """Bring the table up to date with i going from a to b, and j the other way."""
    n, m = table.shape
    for t in range(first, last):
        for k in range(n):
            weight = pairs[t, i, k] - (pairs[t, j, k] if j >= 0 else 0.0)
            if weight != 0:
                for c in range(m):
                    table[k, c] += weight * (spans[t, b, c] - spans[t, a, c])


@lean_kernel
def insert(costs: Array, slots: Array, tolerances: Array, size: int, offered: Array) -> tuple[int, int]:
    """Enter the `offered` costs unless an entry is as good, and drop those that they beat.

    Returns the size, and the slot for their placing or -1. The free slots follow those of the entries.
    """
    count = len(offered)
    for s in range(size):
        covered = True
        for q in range(count):
            covered &= costs[s, q] <= offered[q] + tolerances[q]
        if covered:
            return size, -1
    remaining = 0
    for s in range(size):
        beaten = True
        for q in range(count):
            beaten &= offered[q] <= costs[s, q] + tolerances[q]
        if not beaten:
            if remaining < s:
                slots[remaining], slots[s] = slots[s], slots[remaining]
                for q in range(count):
                    costs[remaining, q] = costs[s, q]
            remaining += 1
    s, slot = remaining, slots[remaining]
    while s > 0 and costs[s - 1, 0] > offered[0]:
        slots[s] = slots[s - 1]
        for q in range(count):
            costs[s, q] = costs[s - 1, q]
        s -= 1
    slots[s] = slot
    for q in range(count):
        costs[s, q] = offered[q]
    return remaining + 1, slot


@lean_kernel
def wander(
    pairs: Array,
    spans: Array,
    first: Array,
    costs: Array,
    slots: Array,
    tolerances: Array,
    placings: Array,
    explored: Array,
    size: int,
    placing: Array,
    holder: Array,
    tables: Array,
    changes: Array,
    barred_until: Array,
    own: Array,
    offered: Array,
    target: Array,
    tenures: Array,
) -> tuple[int, int]:
    """A tabu search from `placing` towards the `target` costs, that offers the archive every exchange it sees.

    Takes a step for each of `tenures`, unless the archive fills up. Returns its size and the work done.
    """
    count, n, m = tables.shape
    work, witness = 0, 0
    for step in range(len(tenures)):
        for q in range(count):
            list_changes(pairs, spans, first[q], first[q + 1], placing, holder, tables[q], changes[q])
        work += n * m * (6 * count + len(pairs)) + 200 * count
        chosen, to, nearest = int64(-1), int64(-1), np.inf
        for i in range(n):
            a = placing[i]
            for b in range(m):
                j = holder[b]
                if j >= i:
                    continue
                worst, total, covered = -np.inf, 0.0, True
                for q in range(count):
                    offered[q] = own[q] + changes[q, i, b]
                    worst, total = max(worst, offered[q] - target[q]), total + offered[q]
                    covered &= costs[witness, q] <= offered[q] + tolerances[q]
                distance = worst + total / count
                if distance < nearest and (barred_until[i, b] <= step or (j >= 0 and barred_until[j, a] <= step)):
                    chosen, to, nearest = i, b, distance
                if covered:
                    continue
                s, high = 0, size
                while s < high:
                    middle = (s + high) // 2
                    s, high = (middle + 1, high) if costs[middle, 0] <= offered[0] + tolerances[0] else (s, middle)
                last = max(s - 1, 0) if count == 2 else 0  # with two costs, the nearest entry decides
                work += 40
                while s > last and not covered:
                    s, covered = s - 1, True
                    for q in range(1, count):
                        covered &= costs[s, q] <= offered[q] + tolerances[q]
                    work += 2 * count
                if covered:
                    witness = s
                    continue
                size, slot = insert(costs, slots, tolerances, size, offered)
                work, witness, explored[slot] = work + 4 * count * size, 0, False
                for k in range(n):
                    placings[slot, k] = b if k == i else a if k == j else placing[k]
                if size == len(costs):
                    return size, work
        if chosen < 0:
            break
        a, j = placing[chosen], holder[to]
        for q in range(count):
            shift(pairs, spans, first[q], first[q + 1], tables[q], chosen, j, a, to)
            own[q] += changes[q, chosen, to]
        if j >= 0:
            placing[j], barred_until[j, to] = a, step + tenures[step]
        placing[chosen], holder[to], holder[a], barred_until[chosen, a] = to, chosen, j, step + tenures[step]
    return size, work
