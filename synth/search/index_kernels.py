"""The loops of preselection, compiled. `kernels` offers them, and `twins` says what each computes."""

import numpy as np

from synth.arrays import Bools, Ints
from synth.costs.kernels import take
from synth.dsp.jit import brief_kernel, exact_kernel


@brief_kernel
def sum_parts(parts: Ints, context: Ints, offsets: Ints) -> Ints:
    keys = np.zeros((len(context), 2), np.int64)
    for phone in range(len(context)):
        for column in range(len(offsets)):
            row = np.uint32(offsets[column] + context[phone, column])
            keys[phone, 0] += parts[row, 0]
            keys[phone, 1] += parts[row, 1]
    return keys.reshape(keys.size)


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
