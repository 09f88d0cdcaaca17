"""Vepa and King's ways to smooth LSFs at joins (section III)."""

from itertools import pairwise

import numpy as np

from synth.arrays import Floats, Tables
from synth.errors import SynthError
from synth.render.phrase import Smoother, Track


class Linear(Smoother):
    """Spreads the step in the LSFs over a few frames on each side of a join (Vepa and King, eqs. 1 and 2)."""

    def __init__(self, left: int = 2, right: int = 3) -> None:
        """`left` and `right` are the paper's M_L and M_R, in frames; the defaults are those of its figure 1."""
        if min(left, right) < 1:
            raise SynthError(f"linear smoothing cannot span {min(left, right)} frames; give 1 or more on each side")
        self._left, self._right = left, right

    def smooth(self, tables: Tables, track: Track) -> Floats:
        lsf, bounds = track.lsf.copy(), [0, *track.joins.tolist(), len(track.lsf)]
        for (first, join), last in zip(pairwise(bounds), bounds[2:], strict=False):
            step = track.lsf[join] - track.lsf[join - 1]
            # A short stretch shortens the ramp, which would otherwise open the join at its other end.
            left, right = min(self._left, max(join - first - 1, 1)), min(self._right, max(last - join - 1, 1))
            lsf[join - left : join] += np.arange(1, left + 1)[:, None] / (2 * left) * step
            lsf[join : join + right] -= np.arange(right, 0, -1)[:, None] / (2 * right) * step
        return lsf
