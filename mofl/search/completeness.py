"""The proof that an archive holds the whole front: every placing is tried, or ruled out by a bound."""

import math

import numpy as np

from mofl.model.checks import Array
from mofl.scoring.criterion import weighted
from mofl.search.archive import Archive
from mofl.search.branch import hopeless, share_done
from mofl.search.budget import TURN
from mofl.search.completeness_kernel import BITS, MEMORY, enumerate_open
from mofl.search.lanes import DOUBLE_LANES, aligned
from mofl.search.qap import Qap
from mofl.search.run import Run, Task

# With two objectives, two blends rule out what could be good in either but not in both.
_BLENDS = np.array([[1, 0], [0, 1], [2, 1], [1, 2]], dtype=float)
_CALL_WORK = 80_000


def _side_by_side(arrays: list[Array]) -> Array:
    """One array for each direction, along a last axis that is padded to whole vectors."""
    longest = max(map(len, arrays))
    result = aligned((longest, *arrays[0].shape[1:], math.ceil(len(arrays) / DOUBLE_LANES) * DOUBLE_LANES), float)
    for q, array in enumerate(arrays):
        result[: len(array), ..., q] = array
    return result


def _pairing_tables(pairs: Array, spans: Array, bits: Array) -> tuple[Array, Array, Array]:
    """For each direction and term: the flows among the departments from each depth on, from the largest; the
    distances, from the shortest; and the bits of their two ends. A one-way term may always count against."""
    pairs, spans = np.moveaxis(pairs, -1, 0), np.moveaxis(spans, -1, 0)
    n, (a, b) = pairs.shape[-1], np.triu_indices(len(bits), 1)
    one_way = (spans[..., a, b] != spans[..., b, a]).any(axis=-1, keepdims=True)
    flows = np.zeros((n, *pairs.shape[:2], n * n))
    for depth in range(n):
        among = pairs[..., depth:, depth:][..., *np.triu_indices(n - depth, 1)]
        flows[depth, ..., : among.shape[-1]] = -np.sort(np.where(one_way, np.abs(among), -among))
    lengths = np.where(one_way, np.abs(spans[..., a, b]), spans[..., a, b])
    ends = (bits[a] | bits[b])[np.argsort(lengths, kind="stable")]
    return flows, np.ascontiguousarray(np.sort(lengths)), np.ascontiguousarray(ends)


def _marks(archive: Archive, width: int) -> Array:
    """What the kernel tests bounds against: the corners of the staircase of two costs, or else the costs."""
    front = archive.costs - archive.tolerances
    if front.shape[1] > 2:
        return np.hstack([front, np.zeros((len(front), width - front.shape[1]))])
    far = np.finfo(float).max / 4
    return np.append(front[:, 0], far)[:, None] * _BLENDS[:, 0] + np.append(far, front[:, 1])[:, None] * _BLENDS[:, 1]


def complete(archive: Archive, run: Run, work: float) -> Task[bool]:
    """Add what the archive lacks, and say whether that was done within about `work`."""
    qaps, frame = list(archive.qaps), archive.qaps[0].frame
    n, m, two = frame.n, frame.m, len(qaps) == 2
    if two:
        qaps += [Qap(frame, weighted([each.criterion for each in qaps], blend)) for blend in _BLENDS[2:]]
    order = np.argsort(-sum(np.abs(each.pairs).sum(axis=(0, 1)) for each in qaps), kind="stable")
    pairs = _side_by_side([each.pairs[:, order][:, :, order] for each in qaps])
    spans = _side_by_side([each.spans for each in qaps])
    width = pairs.shape[-1]
    bits = np.array([1 << at if at < BITS else 0 for at in range(m)], dtype=np.int64)
    memory = np.full(MEMORY, -1), np.empty((MEMORY, width))
    problem = pairs, spans, *_pairing_tables(pairs, spans, bits), frame.symmetries, bits, *memory
    table = _side_by_side([np.tile(each.linear[order], (n, 1, 1)) for each in qaps])
    path = np.zeros((4, n), dtype=np.int64)
    cursor, placing, _, images = path
    images[0] = (1 << len(frame.symmetries)) - 2
    state = (table, np.tile(np.arange(m), (n, 1)), aligned((n, width), float), aligned((n + 1, m, width), float), path)
    depth, spent, share, thinnings = 0, 0, 0.0, archive.thinnings
    marks = _marks(archive, width)
    while not (run.stopped or hopeless(spent, share, work) or archive.thinnings > thinnings):
        depth, done, is_new = enumerate_open(*problem, *state, marks, two, depth, TURN // 2)
        if depth < 0:
            return archive.size <= archive.capacity
        if is_new:
            archive.add(placing[np.argsort(order)])
            marks = _marks(archive, width)
        spent += done + _CALL_WORK + 40 * archive.size
        share = share_done(np.maximum(cursor[:depth], 1), m - np.arange(depth))
        run.report(max(share, spent / work), "Proving that no trade-off is missing")
        yield
    return False
