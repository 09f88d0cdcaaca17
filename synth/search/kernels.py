"""The loops of the search, compiled. `twins` says what each computes.

They unpack named tuples by position, so that a caller may pass plain ones, which numba takes in far less time.
"""

from collections.abc import Iterator

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.costs.distances import Distances
from synth.costs.kernels import fill_distances, padded, take, weighted_sum
from synth.dsp.jit import brief_kernel, exact_kernel
from synth.dsp.prefetch import prefetch_rows
from synth.search.index_kernels import gather, sum_parts, window
from synth.search.lattice import Lattice, Offered, Trellis
from synth.search.turns import Desk, Terms

__all__ = ["gather", "sum_parts", "window"]

_LARGEST_BITS = 0x7FFFFFFF  # of a float32 that is not negative


@exact_kernel
def _at_most(values: Ints, limit: np.int32) -> int:
    count = np.int32(0)
    for i in range(len(values)):
        count = np.int32(count + np.int32(values[i] <= limit))
    return int(count)


@exact_kernel
def _smallest(values: Floats, count: int) -> Bools:
    """Flag the `count` smallest of values that are not negative; the earlier wins a tie.

    It bisects on the bit patterns, which order as the values do. Unlike quickselect, that has no branch to mispredict.
    """
    bits, flags = np.empty(padded(len(values)), np.int32), np.empty(len(values), np.bool_)
    low, high, given = np.int32(_LARGEST_BITS), np.int32(0), values.view(np.int32)
    for i in range(len(given)):
        bits[i] = given[i]
        low, high = min(low, given[i]), max(high, given[i])
    for i in range(len(given), len(bits)):
        bits[i] = _LARGEST_BITS
    low, below = (high, count) if count >= len(values) else (low - 1, 0)
    while high - low > 1 and below < count:
        middle = (low + high) // 2
        found = _at_most(bits, np.int32(middle))
        if found <= count:
            low, below = middle, found
        else:
            high = middle
    for i in range(len(flags)):
        flags[i] = bits[i] <= np.int32(low)
    for i in range(len(flags) if below < count else 0):
        if bits[i] == high and below < count:
            flags[i], below = True, below + 1
    return flags


@exact_kernel
def _flagged(flags: Bools, first: np.int64) -> Ints:
    places, count = np.empty(len(flags) + 1, np.int32), np.uint64(0)
    for i in range(len(flags)):
        places[count] = first + i
        count += np.uint64(flags[i])
    return places[:count]


@exact_kernel
def shortlist(costs: Floats, first: int, last: int, successors: Ints, count: int) -> Ints:
    chosen = _smallest(costs[first:last], count)
    for row in successors:
        if row >= 0:
            chosen[row - first] = True
    return _flagged(chosen, np.int64(first))


@exact_kernel
def offer(trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, step: int) -> Offered:
    counts, alive, _, _, most_joiners = trellis
    offsets, _, units, follow, locked = lattice
    all_vectors, constants = distances
    live = alive[step - 1, : counts[step - 1] if step else 0]
    rows = shortlist(ranking, offsets[step], offsets[step + 1], take(follow, live), 0 if locked[step] else count)
    left, right = take(units, live), take(units, rows)
    joiners = left[:most_joiners]
    for vectors in all_vectors:
        prefetch_rows(vectors, joiners, 1)
        prefetch_rows(vectors, right, 0)
    joins = np.empty((len(constants), len(joiners), padded(len(right))), np.float32)
    for stream in range(len(joins)):
        fill_distances(all_vectors[stream], joiners, right, constants[stream], joins[stream])
    return rows, left, right, joins


@exact_kernel
def advance(trellis: Trellis, step: int, offered: Offered, costs: Floats, factors: Floats, locked: bool) -> None:
    candidates, left, right, joins = offered
    _, joiners, width = joins.shape
    _, _, scores, _, _ = trellis
    summed = weighted_sum(joins.reshape(len(joins), joiners * width), factors).reshape(joiners, width)
    best, totals = np.zeros(width, np.int32), np.empty(width, np.float32)
    follows = np.zeros(width, np.int32)  # the unit that each candidate is the successor of
    for j in range(width):
        totals[j] = np.inf if step else 0
    for j in range(len(right)):
        follows[j] = right[j] - 1
    for path in range(len(left)):
        score, unit = scores[step - 1, path], left[path]
        row, barred = min(path, joiners - 1), np.float32(np.inf if locked or path >= joiners else 0)
        for j in range(width):
            join = summed[np.uint32(row), j] + barred
            through = score + (np.float32(0) if follows[j] == unit else join)
            better = through < totals[j]
            best[j] = np.int32(path) if better else best[j]
            totals[j] = through if better else totals[j]
    for j in range(len(costs)):
        totals[j] += costs[j]
    _keep(trellis, step, candidates, totals[: len(costs)], best)


@exact_kernel
def _keep(trellis: Trellis, step: int, candidates: Ints, totals: Floats, best: Ints) -> None:
    """Make the cheapest of the candidates this step of the trellis, in order."""
    counts, rows, scores, back, _ = trellis
    kept = _flagged(_smallest(totals, rows.shape[1]), np.int64(0))[: rows.shape[1]]  # NaN could flag too many
    counts[step] = len(kept)
    bits, places = np.zeros(padded(len(kept)), np.int32), np.zeros(padded(len(kept)), np.int32)
    given = totals.view(np.int32)
    for i in range(len(kept)):
        bits[i] = given[kept[i]]
    for other in range(len(kept)):
        rival = bits[other]
        for i in range(len(bits)):
            places[i] += np.int32((rival < bits[i]) | ((rival == bits[i]) & (np.int32(other) < np.int32(i))))
    for i in range(len(kept)):
        place, chosen = places[i], kept[i]
        rows[step, place], scores[step, place], back[step, place] = candidates[chosen], totals[chosen], best[chosen]


@exact_kernel
def search(
    trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, factors: Floats
) -> None:
    _, _, _, _, locked = lattice
    for step in range(len(locked)):
        offered = offer(trellis, lattice, ranking, count, distances, step)
        advance(trellis, step, offered, take(ranking, offered[0]), factors[step], locked[step])


@exact_kernel
def search_in_turns(
    trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, terms: Terms, desk: Desk
) -> Iterator[tuple[int, int]]:
    for step in range(len(lattice[0]) - 1):
        offered = offer(trellis, lattice, ranking, count, distances, step)
        sizes = _lay_out(offered, desk)
        yield sizes
        _collect(offered, terms, desk, step)
        yield sizes
        costs, factors = _weigh(offered[0], ranking, terms, desk, step)
        advance(trellis, step, offered, costs, factors, lattice[4][step])


@exact_kernel
def _lay_out(offered: Offered, desk: Desk) -> tuple[int, int]:
    _, left, right, joins = offered
    shown_left, shown_right, _, _ = desk
    for i in range(joins.shape[1]):
        shown_left[i] = left[i]
    for j in range(len(right)):
        shown_right[j] = right[j]
    return joins.shape[1], len(right)


@exact_kernel
def _collect(offered: Offered, terms: Terms, desk: Desk, step: int) -> None:
    rows, left, right, joins = offered
    others, join_scales, _, is_adaptive, raw, columns, target_scales = terms
    _, _, answers, table = desk
    for stream in others:
        for i in range(joins.shape[1] if join_scales[step, stream] else 0):
            for j in range(len(right)):
                joins[stream, i, j] = answers[stream, i, j]
    for j in range(len(rows) if is_adaptive else 0):
        for stream in range(len(columns)):
            table[j, stream] = raw[np.uint32(columns[stream]), np.uint32(rows[j])] * target_scales[stream]
        is_join = step > 0 and right[j] != left[0] + 1
        for stream in range(len(joins)):
            table[j, len(columns) + stream] = joins[stream, 0, j] * join_scales[step, stream] if is_join else 0


@exact_kernel
def _weigh(rows: Ints, ranking: Floats, terms: Terms, desk: Desk, step: int) -> tuple[Floats, Floats]:
    _, join_scales, weights, is_adaptive, _, columns, _ = terms
    _, _, _, table = desk
    costs, factors = take(ranking, rows), np.empty(join_scales.shape[1], np.float32)
    for j in range(len(rows) if is_adaptive else 0):
        total = np.float32(0)
        for stream in range(len(columns)):
            total += table[j, stream] * weights[step, stream]
        costs[j] = total
    for stream in range(len(factors)):
        factors[stream] = join_scales[step, stream] * weights[step, len(columns) + stream]
    return costs, factors


@brief_kernel
def trace(rows: Ints, back: Ints) -> Ints:
    path, place = np.empty(len(rows), np.int32), np.int32(0)
    for step in range(len(rows) - 1, -1, -1):
        path[step], place = rows[step, place], back[step, place]
    return path
