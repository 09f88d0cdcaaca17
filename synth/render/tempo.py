"""Change the rate as talkers do: pauses most, then the steady parts of sounds, and bursts and transitions least."""

from itertools import pairwise

import numpy as np

from synth.arrays import Floats
from synth.render.frames import Frames
from synth.voice.voice import Voice

# A length is divided by the rate to some power. For pauses it is this, as long as that of the speech stays above:
_PAUSE_POWER, _LEAST_SPEECH_POWER = 1.7, 0.7
# Within speech, the power is in proportion to a frame's elasticity, which is 1 where nothing changes.
_LEVEL_SECONDS = 0.008
_QUIET_POWER = 1e-6  # changes below this are not heard
_ONSET_DB, _OFFSET_DB = 6.0, 20.0  # a rise or a fall of this much, from frame to frame, halves the elasticity
_TRANSITION_SECONDS, _TRANSITION_ELASTICITY = 0.025, 0.55  # from a phone's edge, and what is left on the edge itself
_ROUNDS = 6  # of Newton's method


def time_from_pauses(speech: float, pauses: float, rate: float) -> float:
    """How much of the `pauses` to hand to the `speech`, where both lengths are already divided by a rate above 1."""
    return min(pauses * (1 - rate ** (1 - _PAUSE_POWER)), speech * (rate ** (1 - _LEAST_SPEECH_POWER) - 1))


def retimed(voice: Voice, frames: Frames, times: Floats, rates: Floats) -> Floats:
    """The frames' `times` at the `rates` of their steps. A stretch at one rate lasts just as that rate says."""
    lengths, elasticity, rates = np.diff(times), _elasticity(voice, frames), rates[frames.steps[:-1]]
    changes = [0, *(np.flatnonzero(np.diff(rates)) + 1), len(rates)]
    for start, end in pairwise(changes):
        if lengths[start:end].any():
            lengths[start:end] = _squeezed(lengths[start:end], elasticity[start:end], rates[start])
    return np.concatenate([[0], np.cumsum(lengths)])


def _squeezed(lengths: Floats, elasticity: Floats, rate: float) -> Floats:
    """Lengths times exp(-strain * elasticity), under the one strain that divides their sum by the rate."""
    wanted, strain = lengths.sum() / rate, 0.0
    for _ in range(_ROUNDS):
        result = lengths * np.exp(-strain * elasticity)
        strain += np.log(result.sum() / wanted) / np.average(elasticity, weights=result)
    return result * (wanted / result.sum())


def _elasticity(voice: Voice, frames: Frames) -> Floats:
    """How readily the time from each frame to the next gives way, from 0 to 1, (frames - 1,)."""
    emphasised = np.diff(voice.frames(frames.places, round(_LEVEL_SECONDS * voice.sample_rate)))
    rise = np.diff(10 * np.log10((emphasised**2).mean(axis=1) + _QUIET_POWER))
    rise[frames.joins - 1] = 0
    onset = np.maximum(rise, np.r_[0, rise[:-1]]).clip(min=0)  # a burst is the rise and the frame after it
    steadiness = 1 / (1 + onset / _ONSET_DB + (-rise).clip(min=0) / _OFFSET_DB)
    seconds = _to_phone_edge(frames)[:-1] / voice.sample_rate
    return steadiness * np.interp(seconds, (0, _TRANSITION_SECONDS), (_TRANSITION_ELASTICITY, 1))


def _to_phone_edge(frames: Frames) -> Floats:
    """The samples from each frame to the edge of its phone that its half touches. A phrase opens with a second half."""
    return np.abs(frames.edges[frames.steps | 1] - frames.times)
