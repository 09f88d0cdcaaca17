"""What a search shares with the plug-ins that get a turn at each of its steps.

The search is then a generator, which is handed its arrays once and yields only numbers. Passing the arrays to a kernel
anew at each step would take longer than the step itself.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays import Floats, Ints
from synth.search.lattice import Lattice, Trellis


class Desk(NamedTuple):
    """The step in hand. Each array has room for the widest step."""

    left: Ints  # (joiners,) the units on which the paths that may join end
    right: Ints  # (candidates,) the candidates' units
    joins: Floats  # (join streams, joiners, candidates) where the plug-ins put their costs, unscaled
    table: Floats  # (candidates, streams) the scaled costs, with the joins that follow the best path

    @classmethod
    def empty(cls, lattice: Lattice, trellis: Trellis, streams: int, join_streams: int) -> "Desk":
        """A desk for one search."""
        room = int(np.diff(lattice.offsets).max())
        joiners = min(trellis.joiners, room)
        joins, table = np.empty((join_streams, joiners, room), np.float32), np.empty((room, streams), np.float32)
        return cls(np.empty(joiners, np.int32), np.empty(room, np.int32), joins, table)


class Terms(NamedTuple):
    """How a step's costs are put together."""

    others: Ints  # the join streams that are read from the desk
    join_scales: Floats  # (steps, join streams); 0 where no join can be made or heard
    weights: Floats  # (steps, streams), which a weighting may change in its turn
    is_adaptive: bool  # whether it does; if not, the desk has no table and the rest is not used
    raw: Floats  # (the target plug-in's streams, rows)
    columns: Ints  # those of them that are active,
    target_scales: Floats  # and their scales
