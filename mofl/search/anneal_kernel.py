"""The inner loop of annealing, in single precision.

Invariant: the cost of department i at location l, with the others where they are, is
table[axes[l, 0], i] + table[axes[l, 1], i] + table[dense_from + l, i], up to a constant for each i.
A rectilinear distance lives in the rows of the two axes, and everything else in the dense rows.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from mofl.model.checks import Array
from mofl.search.compiled import kernel

LANES = 8
"""Rows are padded to a multiple of this."""
DRAWS = 4096

# Work is counted in units of about a nanosecond.
_TRY_WORK, _VISIT_WORK, _ACCEPT_WORK, _ROW_WORK = 2, 8, 30, 2


@intrinsic
def _add_lanes(_: Any, target: Any, row: Any, source: Any, source_row: Any, column: Any, factor: Any) -> Any:
    """target[row, column:][:LANES] += factor × source[source_row, column:][:LANES], as one vector operation.

    The compiler's own vector loops spend longer on their set-up than on rows this short.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector = ir.VectorType(ir.FloatType(), LANES)

        def address(position: int) -> Any:
            array = context.make_array(signature.args[position])(context, builder, values[position])
            start = builder.mul(values[position + 1], builder.extract_value(array.shape, 1))
            return builder.bitcast(
                builder.gep(array.data, [builder.add(start, values[4])]), vector.as_pointer()
            )

        factors = ir.Constant(vector, None)
        for lane in range(LANES):
            factors = builder.insert_element(factors, values[5], ir.IntType(32)(lane))
        to = address(0)
        product = builder.fmul(factors, builder.load(address(2), align=4, typ=vector))
        builder.store(builder.fadd(builder.load(to, align=4, typ=vector), product), to, align=4)

    return types.void(target, types.intp, source, types.intp, types.intp, types.float32), generate


@kernel
def fill_table(table: Array, pairs: Array, effects: Array, rows: Array, placing: Array) -> None:
    """Add every department's pull. effects[t, l, r] is what one at location l does to row r in term t."""
    size = len(pairs) // len(effects)
    for t in range(len(effects)):
        for r in range(rows[t, 0], rows[t, 1]):
            for k in range(len(placing)):
                effect = effects[t, placing[k], r]
                for column in range(0, table.shape[1], LANES):
                    _add_lanes(table, r, pairs, t * size + k, column, effect)


@kernel
def cool(
    pairs: Array,
    effects: Array,
    rows: Array,
    axes: Array,
    axis_rows: Array,
    dense_from: int,
    nearest: Array,
    round_trips: Array,
    reaches: Array,
    draws: Array,
    table: Array,
    pull: Array,
    placing: Array,
    holder: Array,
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
    """Cool from `hot` to `cold` over `work`, and return the cost reached.

    Each sweep offers every department the nearest so many locations, by `reaches`. An empty location is
    held by department n, which has no flows. At most `limit` departments are away from `home`, and the best
    placing is kept for each number away. Without homes that number is always 0.
    """
    n, terms, width = len(placing), len(effects), table.shape[1]
    size = len(pairs) // terms
    separable, dense, limited = axis_rows[2] > 0, len(table) > dense_from, len(home) > 0
    u = np.uint64  # unsigned indices spare the check for negative ones
    base = u(dense_from)
    away = 0
    if limited:
        for i in range(n):
            away += placing[i] != home[i]
    state, done, sweep = u(seed), 0, seed % len(reaches)
    while done < work:
        temperature = np.float32(hot * (cold / hot) ** (done / work))
        sweep = sweep + 1 if sweep + 1 < len(reaches) else 0
        reach = u(reaches[sweep])
        done += n * (_VISIT_WORK + _TRY_WORK * reaches[sweep])
        for department in range(n):
            state = state * u(6364136223846793005) + u(1442695040888963407)
            draw = (state >> u(40)) % u(DRAWS)
            i, a = u(department), u(placing[department])
            ax, ay = u(axes[a, 0]), u(axes[a, 1])
            here = table[ax, i] + table[ay, i] if separable else np.float32(0)
            if dense:
                here += table[base + a, i]
            rank = u(0)
            j = b = u(0)
            change = np.float32(0)
            while rank < reach:
                b = u(nearest[a, rank])
                j = u(holder[b])
                change = pairs[i, j] * round_trips[0, a, rank] - here
                if separable:
                    bx, by = u(axes[b, 0]), u(axes[b, 1])
                    change += (table[bx, i] + table[by, i]) + (
                        (table[ax, j] + table[ay, j]) - (table[bx, j] + table[by, j])
                    )
                if dense:
                    change += table[base + b, i] + (table[base + a, j] - table[base + b, j])
                    for t in range(1, terms):
                        change += pairs[u(t * size) + i, j] * round_trips[u(t), a, rank]
                if change < temperature * draws[draw + rank]:
                    if not limited:
                        break
                    after = away + (home[i] == a) - (home[i] == b) + (home[j] == b) - (home[j] == a)
                    if after <= limit:
                        away = after
                        break
                rank += u(1)
            if rank == reach:
                continue
            done += _ACCEPT_WORK - _TRY_WORK * np.int64(reach - rank)
            placing[i], holder[b], holder[a] = b, i, j
            if j < u(n):
                placing[j] = a
            cost += change
            if cost < best_costs[away]:
                best_costs[away] = cost
                for k in range(n):
                    best_placings[away, k] = placing[k]
            changed = 2
            for t in range(terms):
                for k in range(width):
                    pull[0, k] = pairs[u(t * size) + i, k] - pairs[u(t * size) + j, k]
                if t == 0 and separable:
                    for axis in range(2):
                        low = np.int64(min(axes[a, axis], axes[b, axis]))
                        high = np.int64(max(axes[a, axis], axes[b, axis]))
                        if low == high:
                            continue
                        # The rows beyond either end change alike, so those on one side can stay as they are.
                        first, last, still = low + 1, axis_rows[axis + 1], low
                        if high - axis_rows[axis] < last - first:
                            first, last, still = axis_rows[axis], high, high
                        shift = effects[0, b, u(still)] - effects[0, a, u(still)]
                        changed += last - first
                        for r in range(first, last):
                            effect = effects[0, b, u(r)] - effects[0, a, u(r)] - shift
                            for column in range(0, width, LANES):
                                _add_lanes(table, r, pull, 0, column, effect)
                else:
                    done += rows[t, 1] - rows[t, 0]
                    for r in range(rows[t, 0], rows[t, 1]):
                        effect = effects[u(t), b, u(r)] - effects[u(t), a, u(r)]
                        if effect != 0:
                            changed += 1
                            for column in range(0, width, LANES):
                                _add_lanes(table, r, pull, 0, column, effect)
            done += changed * (_ROW_WORK + width // (2 * LANES))
    return cost
