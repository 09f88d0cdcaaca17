"""The loops of the search, compiled. `twins` says what each computes."""

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.dsp.jit import kernel
from synth.search import twins

window, trace = kernel(twins.window), kernel(twins.trace)


@kernel
def gather(
    keys: Ints, order: Ints, successors: Ints, shifts: Ints, wanted: Ints, pool: int, diphones: bool
) -> tuple[Ints, Ints, Ints, Ints, Bools]:
    count = len(wanted)
    locked, windows = np.zeros(count + 1, np.bool_), np.empty((count, 4), np.int32)
    room = carried = 0
    for step in range(count):
        pair = diphones and step % 2 == 1 and step + 1 < count
        start, stop, low, high, locked[step + 1] = window(keys, shifts, wanted[step], pool, pair)
        windows[step] = start, start if locked[step] else stop, low, high
        carried = min(carried + stop - start, high - low)
        room += carried
    ranks, follow, offsets = np.empty(room, np.int32), np.empty(room, np.int32), np.zeros(count + 1, np.int32)
    for step in range(count):
        start, stop, low, high = windows[step]
        first = offsets[step]
        end = first + stop - start
        for row in range(first, end):
            ranks[row] = start + row - first
        for row in range(offsets[max(step - 1, 0)], first):
            after = successors[ranks[row]]
            if start <= after < stop:
                follow[row] = first + after - start
            elif low <= after < high:
                follow[row], ranks[end] = end, after
                end += 1
            else:
                follow[row] = -1
        offsets[step + 1] = end
    total = offsets[count]
    follow[offsets[count - 1] : total] = -1
    steps, units = np.empty(total, np.int32), np.empty(total, np.int32)
    for step in range(count):
        for row in range(offsets[step], offsets[step + 1]):
            steps[row], units[row] = step, order[ranks[row]]
    return offsets, steps, units, follow[:total], locked[:count]


@kernel
def _at_most(values: Floats, limit: float) -> int:
    count = np.int32(0)
    for i in range(len(values)):
        count += np.int32(values[i] <= limit)
    return int(count)


@kernel
def _smallest(values: Floats, count: int) -> Bools:
    """Flag the `count` smallest of values that are not negative; the earlier wins a tie.

    It bisects on the bit patterns, which order as the values do. Unlike quickselect, that has no branch to mispredict.
    """
    if count >= len(values):
        return np.ones(len(values), np.bool_)
    bits = values.view(np.int32)
    low, high, below = -1, 0x7FFFFFFF, 0
    while high - low > 1 and below < count:
        middle = (low + high) // 2
        found = _at_most(bits, np.int32(middle))
        if found <= count:
            low, below = middle, found
        else:
            high = middle
    flags = bits <= np.int32(low)
    if below < count:
        for i in np.flatnonzero(bits == high)[: count - below]:
            flags[i] = True
    return flags


@kernel
def _flagged(flags: Bools, first: int) -> Ints:
    places, count = np.empty(len(flags) + 1, np.int32), 0
    for i in range(len(flags)):
        places[count] = first + i
        count += flags[i]
    return places[:count]


@kernel
def shortlist(costs: Floats, first: int, last: int, successors: Ints, count: int) -> Ints:
    chosen = _smallest(costs[first:last], count)
    for row in successors:
        if row >= 0:
            chosen[row - first] = True
    return _flagged(chosen, first)


@kernel
def advance(
    step: int, candidates: Ints, costs: Floats, joins: Floats, counts: Ints, rows: Ints, scores: Floats, back: Ints
) -> None:
    best, totals = np.zeros(len(candidates), np.int32), np.full(len(candidates), np.inf if step else 0, np.float32)
    for path in range(len(joins) if step else 0):
        score, join = scores[step - 1, path], joins[path]
        for j in range(len(totals)):
            through = score + join[j]
            better = through < totals[j]
            best[j] = np.int32(path) if better else best[j]
            totals[j] = through if better else totals[j]
    totals += costs
    kept = _flagged(_smallest(totals, rows.shape[1]), 0)
    counts[step] = len(kept)
    ordered = totals[kept].view(np.int32)
    for i in range(len(kept)):
        place = np.int32(0)
        for other in range(len(kept)):
            place += np.int32((ordered[other] < ordered[i]) | ((ordered[other] == ordered[i]) & (other < i)))
        rows[step, place], scores[step, place], back[step, place] = candidates[kept[i]], totals[kept[i]], best[kept[i]]


@kernel
def _distances(vectors: Floats, ends: Ints, constant: float, scale: float, left: Ints, right: Ints) -> Floats:
    """The summed distances, (left, right), with the right units side by side so that each loop is a vector loop."""
    columns = np.empty((vectors.shape[1], len(right)), np.float32)
    for j in range(len(right)):
        vector = vectors[right[j]]
        for d in range(len(vector)):
            columns[d, j] = vector[d]
    result, squares = np.full((len(left), len(right)), constant, np.float32), np.empty(len(right), np.float32)
    for i in range(len(left)):
        vector, total, start = vectors[left[i] + 1], result[i], 0
        for end in ends:
            squares[:] = 0
            for d in range(start, end):
                value, column = vector[d], columns[d]
                for j in range(len(squares)):
                    squares[j] += (column[j] - value) * (column[j] - value)
            for j in range(len(squares)):
                total[j] += np.sqrt(squares[j])
            start = end
        successor = left[i] + np.int32(1)
        for j in range(len(total)):
            total[j] = np.float32(0) if right[j] == successor else total[j] * scale
    return result


@kernel
def search(
    offsets: Ints,
    units: Ints,
    follow: Ints,
    locked: Bools,
    costs: Floats,
    exposure: Floats,
    count: int,
    vectors: Floats,
    ends: Ints,
    constant: float,
    counts: Ints,
    rows: Ints,
    scores: Floats,
    back: Ints,
) -> None:
    """The whole of `viterbi.fill` in one call, for join costs that are distances between rows of `vectors`."""
    for step in range(len(locked)):
        live = rows[step - 1, : counts[step - 1] if step else 0]
        candidates = shortlist(costs, offsets[step], offsets[step + 1], follow[live], 0 if locked[step] else count)
        left, right = units[live], units[candidates]
        if locked[step]:
            joins = np.where(left.reshape(-1, 1) + 1 == right, np.float32(0), np.float32(np.inf))
        else:
            joins = _distances(vectors, ends, constant, exposure[step], left, right)
        advance(step, candidates, costs[candidates], joins, counts, rows, scores, back)
