"""Exact cover by branch and bound on bit sets.

With up to a hundred or so jobs it settles ten thousand columns in hundredths of a second, where
CP-SAT takes a second for a thousand.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from engine.compiled import allocating_kernel, inlined

_NONE = -1


class Cover(NamedTuple):
    """Columns in order of cost, none below 0."""

    masks: np.ndarray  # The jobs of each column, 64 to a word.
    costs: np.ndarray
    kinds: np.ndarray  # Of vehicle; below 0 for a column that needs none.
    counts: np.ndarray  # By kind.
    idle_costs: np.ndarray  # By kind, for each vehicle that is left over.
    jobs: int


@allocating_kernel
def cheapest_cover(cover: Cover, limit: float, effort: int) -> tuple[np.ndarray, bool]:
    """The best choice found that costs under `limit`, if any, and whether none is better."""
    spare, best = cover.counts.copy(), np.zeros(0, np.int64)
    # By depth: the columns that still fit, the job to be covered next, and how far that has got.
    fitting = np.empty((cover.jobs + 1, len(cover.costs)), np.int32)
    lengths, jobs = np.zeros(cover.jobs + 1, np.int64), np.zeros(cover.jobs + 1, np.int64)
    tried, chosen = np.zeros(cover.jobs + 1, np.int64), np.zeros(cover.jobs + 1, np.int64)
    costs = np.zeros(cover.jobs + 1)
    covered = np.zeros((cover.jobs + 1, cover.masks.shape[1]), np.uint64)
    offers = np.zeros(cover.jobs, np.int64)
    for column in range(len(cover.costs)):
        fitting[0, column] = column
    lengths[0], depth, is_new = len(cover.costs), 0, True
    while depth >= 0 and effort > 0:
        candidates = fitting[depth, : lengths[depth]]
        if is_new:
            jobs[depth], tried[depth] = _scarcest_job(cover, candidates, covered[depth], offers), 0
            effort -= 8 * len(candidates) + cover.jobs
        if jobs[depth] == _NONE:
            cost = costs[depth]
            for kind in range(len(spare)):
                cost += spare[kind] * cover.idle_costs[kind]
            if cost < limit:
                limit, best = cost, chosen[:depth].copy()
            tried[depth] = len(candidates)
        position = _next_with(cover, candidates, tried[depth], jobs[depth], spare)
        is_new = position != _NONE and costs[depth] + cover.costs[candidates[position]] < limit
        if not is_new:
            depth -= 1
            if depth >= 0 and cover.kinds[chosen[depth]] >= 0:
                spare[cover.kinds[chosen[depth]]] += 1
            continue
        column = chosen[depth] = candidates[position]
        tried[depth] = position + 1
        if cover.kinds[column] >= 0:
            spare[cover.kinds[column]] -= 1
        depth += 1
        costs[depth] = costs[depth - 1] + cover.costs[column]
        for word in range(covered.shape[1]):
            covered[depth, word] = covered[depth - 1, word] | cover.masks[column, word]
        lengths[depth] = _sift(cover, candidates, column, limit - costs[depth], fitting[depth])
        effort -= len(candidates)
    return best, depth < 0


@inlined
def _has(mask: np.ndarray, job: int) -> bool:
    return (mask[job >> 6] >> np.uint64(job & 63)) & np.uint64(1) != 0


@inlined
def _scarcest_job(
    cover: Cover, candidates: np.ndarray, covered: np.ndarray, offers: np.ndarray
) -> int:
    for job in range(cover.jobs):
        offers[job] = 0
    for column in candidates:
        for word in range(len(covered)):
            bits = cover.masks[column, word]
            while bits:
                lowest: int = trailing_zeros(bits)  # type: ignore[call-arg]
                offers[64 * word + np.int64(lowest)] += 1
                bits &= bits - np.uint64(1)
    scarcest = _NONE
    for job in range(cover.jobs):
        if not _has(covered, job) and (scarcest == _NONE or offers[job] < offers[scarcest]):
            scarcest = job
    return scarcest


@inlined
def _next_with(
    cover: Cover, candidates: np.ndarray, start: int, job: int, spare: np.ndarray
) -> int:
    for position in range(start, len(candidates)):
        column = candidates[position]
        if _has(cover.masks[column], job) and (
            cover.kinds[column] < 0 or spare[cover.kinds[column]] > 0
        ):
            return position
    return _NONE


@inlined
def _sift(cover: Cover, candidates: np.ndarray, taken: int, limit: float, into: np.ndarray) -> int:
    """Keep the candidates that cost under `limit` and share no job with the column taken."""
    count = 0
    for column in candidates:
        if cover.costs[column] >= limit:
            break
        shared = np.uint64(0)
        for word in range(cover.masks.shape[1]):
            shared |= cover.masks[column, word] & cover.masks[taken, word]
        into[count] = column
        count += shared == 0
    return count
