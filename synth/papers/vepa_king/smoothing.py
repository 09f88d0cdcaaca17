"""Vepa and King's ways to smooth LSFs at joins (section III)."""

from itertools import pairwise

import numpy as np

from synth.arrays import Floats, Tables
from synth.dsp import ldm
from synth.errors import SynthError
from synth.papers.common import POOLED
from synth.papers.vepa_king import kalman
from synth.render.phrase import Smoother, Track
from synth.voice.voice import Voice


class Linear(Smoother):
    """Spreads the step in the LSFs over a few frames on each side of a join (Vepa and King, eqs. 1 and 2)."""

    def __init__(self, left: int = 2, right: int = 3) -> None:
        """`left` and `right` are the paper's M_L and M_R, in frames; the defaults are those of its figure 1."""
        if min(left, right) < 1:
            raise SynthError(f"linear smoothing cannot span {min(left, right)} frames; give 1 or more on each side")
        self._left, self._right = left, right
        self.reach = max(left, right) + 1  # frames on each side of a join; no others matter

    def smooth(self, tables: Tables, track: Track) -> Floats:
        lsf, bounds = track.lsf.copy(), [0, *track.joins.tolist(), len(track.lsf)]
        for (first, join), last in zip(pairwise(bounds), bounds[2:], strict=False):
            step = track.lsf[join] - track.lsf[join - 1]
            # A short stretch shortens the ramp, which would otherwise open the join at its other end.
            left, right = min(self._left, max(join - first - 1, 1)), min(self._right, max(last - join - 1, 1))
            lsf[join - left : join] += np.arange(1, left + 1)[:, None] / (2 * left) * step
            lsf[join : join + right] -= np.arange(right, 0, -1)[:, None] / (2 * right) * step
        return lsf


class Kalman(Smoother):
    """Replaces the LSFs around a join by the likeliest path of the Kalman join cost's model (Vepa and King).

    The paper does not say how far that reaches. Here it covers the frames that the join cost sees, and counts fully
    at the join and ever less away from it, so that it leaves no step where it ends.
    """

    reach = kalman.SIDE + 1  # frames on each side of a join, of which the two nearest are one instant

    def prepare(self, voice: Voice) -> Tables:
        """The smoother is linear. So each model's is a matrix, from the frames less their mean to the path."""
        matrices, constants, means = [], [], []
        for model in kalman.phone_models(voice):
            mean = np.tile(model.offset + model.observation @ model.start, 2 * kalman.SIDE)
            probes = mean + np.eye(len(mean) + 1, len(mean), -1)  # the mean, then a step in each of its numbers
            paths = ldm.smooth(model, probes.reshape(len(probes), 2 * kalman.SIDE, -1)).reshape(probes.shape)
            matrices.append(paths[1:] - paths[0])
            constants.append(paths[0])
            means.append(mean)
        return {"matrices": np.array(matrices, np.float32), "constants": np.array(constants), "means": np.array(means)}

    def smooth(self, tables: Tables, track: Track) -> Floats:
        # The model takes one frame at each instant, so the two at a join count as their mean.
        joins, offsets = track.joins, np.arange(-kalman.SIDE, kalman.SIDE)
        instants = np.arange(len(track.lsf))
        instants -= np.searchsorted(joins, instants, side="right")
        observed = np.delete(track.lsf, joins - 1, axis=0)
        observed[instants[joins]] = (track.lsf[joins - 1] + track.lsf[joins]) / 2
        windows = (instants[joins, None] + offsets).clip(0, len(observed) - 1)

        seen = observed[windows]
        models = np.where(track.phones[joins - 1] == track.phones[joins], track.phones[joins], POOLED)
        centred = (seen.reshape(len(joins), -1) - tables["means"][models]).astype(np.float32)
        moves = [frames.dot(tables["matrices"][model]) for frames, model in zip(centred, models.tolist(), strict=True)]
        paths = (tables["constants"][models] + moves).reshape(seen.shape)

        shares, order = 1 - np.abs(offsets) / kalman.SIDE, observed.shape[1]
        cells = (windows[..., None] * order + np.arange(order)).ravel()
        changes = np.bincount(cells, (shares[:, None] * (paths - seen)).ravel(), observed.size).reshape(observed.shape)
        claimed = np.bincount(windows.ravel(), np.tile(shares, len(joins)), len(observed))  # over 1 where joins crowd
        return (observed + changes / np.maximum(claimed, 1)[:, None])[instants]
