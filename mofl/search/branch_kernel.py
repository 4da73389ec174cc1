"""The inner loop of branch and bound, with the bound of Gilmore and Lawler.

Invariant: level d of `children` and `bounds` lists the ways to place one more department, given the d
choices that `cursor` points just past. `placing` and `holder` hold those choices, and -1 elsewhere.
"""

import numpy as np

from mofl.model.checks import Array
from mofl.search.compiled import lean_kernel


@lean_kernel
def _assign(costs: Array, n: int, m: int, cutoff: float, duals: Array, links: Array) -> float:
    """The least cost of giving each of n rows its own column, by shortest augmenting paths. Leaves the
    reduced costs in `costs`, unless it ends early with a bound above `cutoff`."""
    u, v, slack = duals[0], duals[1], duals[2]
    row_of, came_from, seen = links[0], links[1], links[2]
    total = 0.0
    for i in range(n):
        least = np.inf
        for c in range(m):
            least = min(least, costs[i, c])
        u[i] = least
        total += least
    for c in range(m):
        v[c], row_of[c] = 0.0, -1
    for root in range(n):
        if total > cutoff:
            return total
        for c in range(m):
            slack[c], seen[c] = np.inf, 0
        row, column, reached = root, -1, 0.0
        while row >= 0:
            least, nearest, offset = np.inf, 0, reached - u[row]
            for c in range(m):
                if not seen[c]:
                    length = costs[row, c] - v[c] + offset
                    if length < slack[c]:
                        slack[c], came_from[c] = length, column
                    if slack[c] < least:
                        least, nearest = slack[c], c
            column, reached, row = nearest, least, row_of[nearest]
            seen[column] = 1
        total += reached
        u[root] += reached
        for c in range(m):
            if seen[c] and c != column:
                u[row_of[c]] += reached - slack[c]
                v[c] -= reached - slack[c]
        while column >= 0:
            before = came_from[column]
            row_of[column] = row_of[before] if before >= 0 else root
            column = before
    for i in range(n):
        for c in range(m):
            costs[i, c] = max(costs[i, c] - u[i] - v[c], 0.0)
    return total


@lean_kernel
def _estimate(
    pairs: Array,
    spans: Array,
    linear: Array,
    first: int,
    last: int,
    heaviest: Array,
    nearest: Array,
    placing: Array,
    holder: Array,
    lists: Array,
    depth: int,
    lengths: Array,
    costs: Array,
) -> float:
    """Return the cost among the placed departments, and fill `costs` with the least that each other one
    adds at each empty location: its flows to the rest, from the largest, over distances from the shortest."""
    waiting, empty, placed = lists[0], lists[1], lists[2]
    n, m = len(placing) - depth, len(holder) - depth
    total = 0.0
    for s in range(depth):
        i = placed[s]
        total += linear[i, placing[i]]
        for t in range(first, last):
            for k in range(s):
                total += pairs[t, i, placed[k]] * spans[t, placing[i], placing[placed[k]]]
    for r in range(n):
        for c in range(m):
            costs[r, c] = linear[waiting[r], empty[c]]
    for t in range(first, last):
        for c in range(m):
            at, count = empty[c], 0
            for rank in range(len(holder) - 1):
                other = nearest[t, at, rank]
                lengths[depth + count, c] = spans[t, at, other]
                count += holder[other] < 0
            for s in range(depth):
                lengths[s, c] = spans[t, at, placing[placed[s]]]
        for r in range(n):
            i, count = waiting[r], depth
            for s in range(depth):
                weight = pairs[t, i, placed[s]]
                if weight != 0:
                    for c in range(m):
                        costs[r, c] += weight * lengths[s, c]
            for rank in range(len(placing) - 1):
                other = heaviest[t, i, rank]
                if placing[other] < 0:
                    weight = pairs[t, i, other] / 2
                    if weight != 0:
                        s = count if weight > 0 else count + m - n
                        for c in range(m):
                            costs[r, c] += weight * lengths[s, c]
                    count += 1
    return total


@lean_kernel
def _beats(cost: float, second: float, best: Array, away: int, tolerances: Array) -> bool:
    if cost < best[away, 0] - tolerances[0]:
        return True
    return cost <= best[away, 0] + tolerances[0] and second < best[away, 1] - tolerances[1]


@lean_kernel
def branch(
    pairs: Array,
    spans: Array,
    linear: Array,
    first: Array,
    heaviest: Array,
    nearest: Array,
    tolerances: Array,
    symmetries: Array,
    home: Array,
    best: Array,
    best_placings: Array,
    placing: Array,
    holder: Array,
    children: Array,
    bounds: Array,
    counts: Array,
    cursor: Array,
    reduced: Array,
    lengths: Array,
    duals: Array,
    links: Array,
    lists: Array,
    depth: int,
    work: int,
) -> int:
    """Search on from the node at `depth`. Return the depth of the node to go on from, or -1 at the end.

    best[k] holds the cost and the tie-breaking cost to beat with at most k departments away from `home`.
    The five arrays after `cursor` are room to work in.
    """
    n, m, limit = len(placing), len(holder), len(best) - 1
    waiting, empty, placed = lists[0], lists[1], lists[2]
    least, kept = duals[3], links[3]
    while work > 0:
        rows = columns = away = 0
        at_home = -1
        for i in range(n):
            if placing[i] >= 0:
                placed[i - rows] = i
                away += len(home) > 0 and placing[i] != home[i]
            else:
                waiting[rows] = i
                rows += 1
                if len(home) > 0:
                    if home[i] < 0 or holder[home[i]] >= 0:
                        away += 1
                    else:
                        at_home = i
        for at in range(m):
            if holder[at] < 0:
                empty[columns] = at
                columns += 1
        counts[depth] = cursor[depth] = 0
        least[0] = least[1] = -np.inf
        alive, used = away <= limit, 0
        work -= 30 + 3 * m
        if alive and away == limit and at_home >= 0:  # no move is left, so there is nothing to choose
            children[depth, 0, 0], children[depth, 0, 1], counts[depth] = at_home, home[at_home], 1
            bounds[depth, 0, 0] = bounds[depth, 0, 1] = -np.inf
            alive = False
        # The second cost matters only where the first can at best tie.
        while alive and used < len(linear):
            if used and rows and least[0] < best[away, 0] - tolerances[0]:
                break
            q, low, high = used, first[used], first[used + 1]
            total = _estimate(
                pairs, spans, linear[q], low, high, heaviest, nearest, placing, holder, lists, depth, lengths,
                reduced[q],
            )  # fmt: skip
            cutoff = best[away, q] + tolerances[q] - total
            least[q] = total + _assign(reduced[q], rows, columns, cutoff, duals, links)
            alive = _beats(least[0], least[1], best, away, tolerances)
            work -= (high - low) * (depth * depth + columns * (2 * m + n * rows)) + 12 * rows * columns
            used += 1
        if alive and rows == 0:
            for k in range(away, limit + 1):
                if _beats(least[0], least[1], best, k, tolerances):
                    best[k, 0], best[k, 1] = least[0], least[1] if used > 1 else -np.inf
                    for i in range(n):
                        best_placings[k, i] = placing[i]
        elif alive:
            images = 0
            for s in range(1, len(symmetries)):
                keeps = True
                for k in range(depth):
                    keeps &= symmetries[s, placing[placed[k]]] == placing[placed[k]]
                kept[images] = s
                images += keeps
            # Branch on the department, or the location, that leaves the least room below the best.
            q, chosen, fewest = used - 1, 0, np.inf
            room = best[away, q] - least[q]
            for line in range(rows + (columns if rows == columns and images == 0 else 0)):
                size = 0.0
                for other in range(columns):
                    left = room - (reduced[q, line, other] if line < rows else reduced[q, other, line - rows])
                    size += max(left, 0.0)
                if size < fewest:
                    chosen, fewest = line, size
            for other in range(columns):
                r, c = (chosen, other) if chosen < rows else (other, chosen - rows)
                cost = least[0] + reduced[0, r, c]
                second = least[1] + reduced[1, r, c] if used > 1 else -np.inf
                wanted = _beats(cost, second, best, away, tolerances)
                for s in range(images):
                    wanted &= symmetries[kept[s], empty[c]] >= empty[c]
                if wanted:
                    slot = counts[depth]
                    while slot > 0 and bounds[depth, slot - 1, q] > (second if q else cost):
                        for part in range(2):
                            bounds[depth, slot, part] = bounds[depth, slot - 1, part]
                            children[depth, slot, part] = children[depth, slot - 1, part]
                        slot -= 1
                    bounds[depth, slot, 0], bounds[depth, slot, 1] = cost, second
                    children[depth, slot, 0], children[depth, slot, 1] = waiting[r], empty[c]
                    counts[depth] += 1
        while cursor[depth] == counts[depth]:
            depth -= 1
            if depth < 0:
                return depth
            slot = cursor[depth] - 1
            placing[children[depth, slot, 0]] = holder[children[depth, slot, 1]] = -1
        i, at = children[depth, cursor[depth], 0], children[depth, cursor[depth], 1]
        placing[i], holder[at] = at, i
        cursor[depth] += 1
        depth += 1
    return depth
