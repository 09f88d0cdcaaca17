"""The index's tables: the units in the order of their keys."""

import numpy as np

from synth.arrays import Ints, Tables
from synth.voice.keys import sorted_units


def index_tables(context: Ints) -> Tables:
    """Those of all of a voice's units."""
    return linked(*sorted_units(context), units=2 * len(context))


def linked(keys: Ints, order: Ints, units: int) -> Tables:
    """Add where in the order each unit's successor stands, or -1."""
    rank = np.full(units + 1, -1, np.int32)
    rank[order] = np.arange(len(order))
    return {"keys": keys, "order": order, "next": rank[order + 1]}
