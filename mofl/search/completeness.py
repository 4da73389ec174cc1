"""The proof that an archive holds the whole front: every placing is tried, or ruled out by a bound.

Departments are placed in a fixed order, the busiest first. Invariant: at depth d, table[d, q, i, c] is what
department d + i would add in direction q at location empty[d, c], given those before d.
"""

import numpy as np

from mofl.model.checks import Array
from mofl.scoring.criterion import weighted
from mofl.search.anneal import TURN
from mofl.search.archive import Archive
from mofl.search.branch import hopeless, share_done
from mofl.search.compiled import kernel
from mofl.search.qap import Qap, Stack
from mofl.search.run import Run, Task

_MEMORY = 65521
_BITS = 54
"""A set of taken locations is a bit mask. Those beyond this count as empty, which only weakens a bound."""


def complete(archive: Archive, run: Run, work: float) -> Task[bool]:
    """Add what the archive lacks, and say whether that was done within about `work`."""
    qaps, frame = list(archive.qaps), archive.qaps[0].frame
    n, m, count = frame.n, frame.m, len(qaps)
    if count == 2:  # a third direction, their sum, rules out what is good in either but not in both
        qaps.append(Qap(frame, weighted([each.criterion for each in qaps], np.ones(2))))
    pairs, spans, linear, first = Stack.of(qaps)
    order = np.argsort(-np.abs(pairs).sum(axis=(0, 2)), kind="stable")
    pairs = np.ascontiguousarray(pairs[:, order][:, :, order])
    one_way = (spans != spans.transpose(0, 2, 1)).any(axis=(1, 2))[:, None, None]
    weights = np.zeros((n, len(pairs), n * n))
    for depth in range(n):
        among = np.where(one_way, -np.abs(pairs), pairs)[:, depth:, depth:][:, *np.triu_indices(n - depth, 1)]
        weights[depth, :, : among.shape[1]] = -np.sort(-among, axis=1)
    bits = np.array([1 << at if at < _BITS else 0 for at in range(m)], dtype=np.int64)
    a, b = np.triu_indices(m, 1)
    lengths = np.where(one_way, np.abs(spans), spans)[:, a, b]
    ends = np.ascontiguousarray((bits[a] | bits[b])[np.argsort(lengths, axis=1, kind="stable")])
    lengths = np.ascontiguousarray(np.sort(lengths, axis=1))
    table, empty = np.zeros((n, len(qaps), n, m)), np.tile(np.arange(m), (n, 1))
    table[0] = linear[:, order]
    costs, bounds = np.zeros((n, len(qaps))), np.zeros((n, m, len(qaps)))
    path = np.zeros((4, n), dtype=np.int64)
    cursor, placing, _, images = path
    images[0] = (1 << len(frame.symmetries)) - 2
    memory = np.full(_MEMORY, -1), np.empty((_MEMORY, len(qaps)))
    state = pairs, spans, first, weights, lengths, ends, frame.symmetries, bits, *memory
    depth, spent, share, thinnings = 0, 0, 0.0, archive.thinnings
    while not (run.stopped or hopeless(spent, share, work) or archive.thinnings > thinnings):
        front = archive.costs - archive.tolerances
        depth, done, is_new = _enumerate(*state, front, table, empty, costs, bounds, path, depth, TURN)
        if depth < 0:
            return archive.size <= archive.capacity
        if is_new:
            archive.add(placing[np.argsort(order)])
        spent += done + 50_000
        share = share_done(np.maximum(cursor[:depth], 1), m - np.arange(depth))
        run.report(max(share, spent / work), "Proving that no trade-off is missing")
        yield
    return False


@kernel
def _is_open(front: Array, least: Array) -> bool:
    """Whether costs of at least `least` can escape domination by `front`, which is sorted by its first."""
    size, count = front.shape
    if count == 2:
        s = 0
        high = size
        while s < high:
            middle = (s + high) // 2
            s, high = (middle + 1, high) if front[middle, 0] <= least[0] else (s, middle)
        if s == 0:
            return True
        while front[s - 1, 1] > least[1]:  # the corners of the staircase
            if s == size or front[s, 0] + front[s - 1, 1] > least[2]:
                return True
            s += 1
        return False
    for s in range(size):
        if front[s, 0] > least[0]:
            break
        covered = True
        for q in range(1, count):
            covered &= front[s, q] <= least[q]
        if covered:
            return False
    return True


@kernel
def _enumerate(
    pairs: Array,
    spans: Array,
    first: Array,
    weights: Array,
    lengths: Array,
    ends: Array,
    symmetries: Array,
    bits: Array,
    known: Array,
    remainders: Array,
    front: Array,
    table: Array,
    empty: Array,
    costs: Array,
    bounds: Array,
    path: Array,
    depth: int,
    work: int,
) -> tuple[int, int, bool]:
    """Go on until the end (depth -1), the end of `work`, or a placing that `front` does not dominate."""
    n, directions, _, m = table.shape
    cursor, placing, taken, images = path[0], path[1], path[2], path[3]
    column_least, least = np.empty(m), np.empty(directions)
    done = 0
    while done < work and depth >= 0:
        rows, columns = n - depth, m - depth
        if cursor[depth] == 0:
            key = taken[depth] + (depth << _BITS)
            slot = key % _MEMORY
            if known[slot] != key:  # the least cost among the unplaced: largest flows, shortest distances
                known[slot], count = key, rows * (rows - 1) // 2
                for q in range(directions):
                    total = 0.0
                    for t in range(first[q], first[q + 1]):
                        short, long = 0, ends.shape[1] - 1
                        for s in range(count):
                            if weights[depth, t, s] > 0:
                                while ends[t, short] & key:
                                    short += 1
                                total += weights[depth, t, s] * lengths[t, short]
                                short += 1
                            if weights[depth, t, count - 1 - s] < 0:
                                while ends[t, long] & key:
                                    long -= 1
                                total += weights[depth, t, count - 1 - s] * lengths[t, long]
                                long -= 1
                        done += 3 * (short + ends.shape[1] - long)
                    remainders[slot, q] = total
            for q in range(directions):
                total = costs[depth, q] + remainders[slot, q]
                for c in range(columns):
                    column_least[c] = np.inf if rows > 1 else 0.0
                for i in range(1, rows):
                    row_least = np.inf
                    for c in range(columns):
                        row_least = min(row_least, table[depth, q, i, c])
                    total += row_least
                    for c in range(columns):
                        column_least[c] = min(column_least[c], table[depth, q, i, c] - row_least)
                extra = most = 0.0
                for c in range(columns):
                    extra += column_least[c]
                    most = max(most, column_least[c])
                extra -= most * (m - n)
                for c in range(columns):
                    bounds[depth, c, q] = total + table[depth, q, 0, c] + max(extra - column_least[c], 0.0)
            done += 40 + columns * (3 * directions * rows + 20 + (len(front) if front.shape[1] > 2 else 0))
        chosen, wanted = cursor[depth] - 1, False
        while not wanted and chosen + 1 < columns:
            chosen += 1
            for q in range(directions):
                least[q] = bounds[depth, chosen, q]
            wanted, at, kept = _is_open(front, least), empty[depth, chosen], 0
            if images[depth]:
                for s in range(1, len(symmetries)):
                    if images[depth] >> s & 1:
                        wanted &= symmetries[s, at] >= at
                        kept |= (symmetries[s, at] == at) << s
        if not wanted:
            depth -= 1
            continue
        cursor[depth], placing[depth] = chosen + 1, at
        if rows == 1:
            return depth, done, True
        below = depth + 1
        cursor[below], taken[below], images[below] = 0, taken[depth] | bits[at], kept
        for c in range(columns - 1):
            empty[below, c] = empty[depth, c + (c >= chosen)]
        for q in range(directions):
            costs[below, q] = costs[depth, q] + table[depth, q, 0, chosen]
            for c in range(columns - 1):
                before, t = c + (c >= chosen), first[q]
                length = spans[t, at, empty[below, c]]
                for i in range(rows - 1):
                    table[below, q, i, c] = (
                        table[depth, q, i + 1, before] + pairs[t, depth, below + i] * length
                    )
                for t in range(first[q] + 1, first[q + 1]):
                    length = spans[t, at, empty[below, c]]
                    for i in range(rows - 1):
                        table[below, q, i, c] += pairs[t, depth, below + i] * length
        done += len(pairs) * rows * columns
        depth = below
    return depth, done, False
