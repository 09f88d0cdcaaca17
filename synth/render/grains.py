"""Decide which frame sounds when. A grain is a frame under a window about two pitch periods long."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.render.frames import Frames
from synth.voice.voice import Voice

_LOUDNESS_POWER = 0.5  # sparser or narrower grains carry less power; this much of the pitch factor makes up for it


@dataclass(frozen=True)
class Grains:
    """The grains of a phrase. Their samples are laid end to end in one array, from `offsets`."""

    frames: Ints  # (grains,)
    centres: Ints  # (grains,) samples into the output
    reaches: Ints  # (grains, 2) samples of window before and after the centre
    loose: Bools  # (grains, 2) whether the neighbour on that side is unrelated noise, so that powers must add up to 1
    directions: Ints  # (grains,) 1, or -1 to read the recording backwards
    gains: Floats  # (grains,)
    offsets: Ints  # (grains + 1,)


def plan_grains(
    loops: Any, voice: Voice, frames: Frames, edges: Ints, factors: Floats, gains: Floats, tail: int
) -> Grains:
    """Space the frames by their new periods, repeating or dropping some so that the steps meet their new `edges`.

    `factors` and `gains` are each frame's change of pitch and of level. `tail` zeros follow every grain.
    """
    # An instant is a frame, or the two frames at a join, which sound together at half strength.
    instants = np.delete(np.arange(len(frames.times)), frames.joins - 1)
    periods = np.diff(frames.times[instants])
    periods = np.concatenate([periods[:1], periods, periods[-1:]])  # before each instant, and after the last
    voiced = voice.voiced[frames.marks[instants]]
    factors = np.where(voiced, factors[instants], 1)
    times = np.interp(frames.times[instants], frames.edges, edges)
    centres, chosen, directions = loops.schedule(times, periods[1:] / factors, voiced)

    gaps, voiced = np.diff(centres), voiced[chosen]
    reaches, loose = np.ones((len(chosen), 2), np.int64), np.zeros((len(chosen), 2), np.bool_)
    reaches[1:, 0] = reaches[:-1, 1] = gaps
    own = np.stack([periods[chosen], periods[chosen + 1]], axis=1)
    reaches[voiced] = np.minimum(reaches, np.maximum(own, own.max(axis=1, keepdims=True) // 2))[voiced]
    follows = (np.diff(chosen) == 1) & (gaps == periods[chosen[1:]]) & (directions[1:] + directions[:-1] == 2)
    loose[1:, 0] = loose[:-1, 1] = ~(follows | voiced[1:] | voiced[:-1])

    right = instants[chosen]
    at_join = np.zeros(len(frames.times), np.bool_)
    at_join[frames.joins] = True
    paired = at_join[right]
    rows = np.concatenate([np.arange(len(chosen)), np.flatnonzero(paired)])
    sounding = np.concatenate([right, right[paired] - 1])
    factors = factors[chosen]
    levels = np.maximum(factors**-_LOUDNESS_POWER, 1) / (1 + paired)
    offsets = np.concatenate([[0], np.cumsum(reaches[rows].sum(axis=1) + tail)])
    return Grains(
        sounding, centres[rows], reaches[rows], loose[rows], directions[rows], gains[sounding] * levels[rows], offsets
    )
