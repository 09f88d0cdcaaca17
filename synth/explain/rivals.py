"""The runners-up: how much dearer the whole sentence would be with another unit at one step."""

import numpy as np

from synth.arrays import Floats
from synth.search.selector import Selection


def margins(selection: Selection) -> list[Floats]:
    """For each step, and each path alive after it, what the best whole path through there costs above the best of all.

    The trellis has the cost of the best way to each node; this adds that of the best way on, by a pass from the end.
    The margin is infinite where the beam kept no way on.
    """
    trellis, lattice = selection.trellis, selection.lattice
    last = len(trellis.counts) - 1
    onward = np.zeros(trellis.counts[last])
    totals = [trellis.scores[last, : len(onward)] + onward]
    for step in range(last, 0, -1):
        before, rows = trellis.live(step - 1), trellis.live(step)
        own, joins = selection.weigh(step, *selection.costs(step, before, rows))
        onward = (trellis.allowed(lattice, step, rows, joins) + own + onward).min(axis=1)
        totals.append(trellis.scores[step - 1, : len(before)] + onward)
    return [total - total.min() for total in reversed(totals)]
