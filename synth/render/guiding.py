"""How much each step is guided, and how long it then lasts.

These are plain loops, which `kernels` compiles and the NumPy engine runs as they stand.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays import Floats, Ints


class Pulls(NamedTuple):
    """How far sounds are moved, for each column of a sound: (columns,) each."""

    error: Floats  # the share of the way to the prediction,
    foreign: Floats  # and the same for a unit that was recorded beside another phone
    contrast: Floats  # the share of the prediction's own shape that is added
    meeting: Floats  # the share of the step left at an edge that each side takes up,
    meeting_middle: Floats  # and that in the middle of the half-phone


def find_shares(starts: Ints, ends: Ints, full: float, fading: float) -> Floats:
    """1 for the steps within `full` of a join, and less over the next `fading`; 0 for the pauses at the two ends."""
    count = len(starts)
    away, shares = np.full(count, np.inf), np.zeros(count)
    for step in range(1, count):
        away[step] = 0.5 if starts[step] != ends[step - 1] else away[step - 1] + 1
    ahead = np.inf
    for step in range(count - 2, 0, -1):
        ahead = 0.5 if starts[step + 1] != ends[step] else ahead + 1
        beyond = min(away[step], ahead) - full
        shares[step] = 1 if beyond <= 0 else 0 if beyond >= fading else 1 - beyond / fading
    return shares


def guide_lengths(edges: Ints, wanted: Floats, shares: Floats, pull: float, most: float) -> Floats:
    """Each step's length, with its phone's log length moved towards that `wanted`, by `most` at most."""
    lengths = np.empty(len(shares))
    for step in range(len(lengths)):
        lengths[step] = edges[step + 1] - edges[step]
    for first in range(1, len(lengths) - 1, 2):
        error = wanted[first] - np.log(lengths[first] + lengths[first + 1])
        stretch = min(max(pull * error, -most), most)
        for step in range(first, first + 2):
            lengths[step] *= np.exp(stretch * shares[step])
    return lengths


def place_filters(edges: Ints, most_inset: int) -> Ints:
    """Where the filters for the start, middle and end of each step are in full force, (3 * steps,)."""
    places = np.empty(3 * (len(edges) - 1), np.int64)
    for step in range(len(edges) - 1):
        start, end = edges[step], edges[step + 1]
        inset = min((end - start) // 4, most_inset)
        places[3 * step], places[3 * step + 1], places[3 * step + 2] = start + inset, (start + end) // 2, end - inset
    places[0], places[-1] = 0, edges[-1]
    return places
