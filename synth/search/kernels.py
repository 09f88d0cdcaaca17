"""The loops of the search, compiled. `twins` says what each computes.

They unpack named tuples by position, so that a caller may pass plain ones, which numba takes in far less time.
"""

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.costs.distances import Distances
from synth.costs.kernels import fill_distances, padded, take, weighted_sum
from synth.dsp.jit import exact_kernel
from synth.dsp.prefetch import prefetch_rows
from synth.search.lattice import Lattice, Trellis

_LARGEST_BITS = 0x7FFFFFFF  # of a float32 that is not negative


@exact_kernel
def _bisect(keys: Ints, low: int, high: int, key: int) -> int:
    while low < high:
        middle = (low + high) // 2
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low


@exact_kernel
def window(keys: Ints, shifts: Ints, key: int, pool: int, pair: bool) -> tuple[int, int, int, int, bool]:
    low, high, paired = 0, len(keys), False
    start, stop, kind_low, kind_high = low, high, low, high
    for level in range(len(shifts)):
        prefix = key >> shifts[level]
        start = _bisect(keys, low, high, prefix << shifts[level])
        stop = _bisect(keys, start, high, (prefix + 1) << shifts[level])
        paired = paired or (pair and level == 1 and stop > start)
        if level == 0 or (paired and level == 1):
            kind_low, kind_high = start, stop
        elif stop - start < pool:
            break
        low, high = start, stop
    size = min(pool, high - low)
    first = min(max((start + stop - size) // 2, low), high - size)
    return first, first + size, kind_low, kind_high, paired


@exact_kernel
def gather(
    keys: Ints, order: Ints, successors: Ints, shifts: Ints, wanted: Ints, pool: int, diphones: bool
) -> tuple[Ints, Ints, Ints, Ints, Bools]:
    count = len(wanted)
    locked, windows = np.zeros(count + 1, np.bool_), np.empty((count, 4), np.int32)
    room = carried = 0
    for step in range(count):
        pair = diphones and step % 2 == 1 and step + 1 < count
        start, stop, low, high, locked[step + 1] = window(keys, shifts, wanted[step], pool, pair)
        stop = start if locked[step] else stop
        windows[step, 0], windows[step, 1], windows[step, 2], windows[step, 3] = start, stop, low, high
        carried = min(carried + stop - start, high - low)
        room += carried
    ranks, follow = np.empty(room + 1, np.int32), np.empty(room, np.int32)
    offsets = np.zeros(count + 1, np.int32)
    for step in range(count):
        start, stop, low, high = windows[step]
        first = offsets[step]
        end = first + stop - start
        own = ranks[first:end]
        for n in range(len(own)):
            own[n] = start + np.int32(n)
        earlier = offsets[max(step - 1, 0)]
        before, links = ranks[earlier:first], follow[earlier:first]
        for n in range(len(before)):  # with no branch, since none could be predicted
            after = successors[np.uint32(before[n])]
            is_inside = (start <= after) & (after < stop)
            is_added = (low <= after) & (after < high) & (not is_inside)
            links[n] = is_inside * (first + after - start + 1) + is_added * (end + 1) - 1
            ranks[np.uint32(end)] = after
            end += is_added
        offsets[step + 1] = end
    total = offsets[count]
    for row in range(offsets[count - 1], total):
        follow[row] = -1
    steps = np.empty(total, np.int32)
    for step in range(count):
        own = steps[offsets[step] : offsets[step + 1]]
        for n in range(len(own)):
            own[n] = step
    return offsets, steps, take(order, ranks[:total]), follow[:total], locked[:count]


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
def offer(
    trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, step: int
) -> tuple[Ints, Ints, Ints, Floats]:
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
def advance(
    trellis: Trellis, step: int, offered: tuple[Ints, Ints, Ints, Floats], costs: Floats, factors: Floats, locked: bool
) -> None:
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
def trace(rows: Ints, back: Ints) -> Ints:
    path, place = np.empty(len(rows), np.int32), np.int32(0)
    for step in range(len(rows) - 1, -1, -1):
        path[step], place = rows[step, place], back[step, place]
    return path
