"""How far to change the length of each step and the pitch of each frame."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.render.frames import Frames
from synth.render.phrase import Phrase
from synth.voice.voice import Voice

#: Keep the units' own prosody; smooth their pitch across joins; or impose the predicted pitch and durations.
PROSODIES = ("keep", "smooth", "impose")

_SEMITONES = 12  # in an octave
_GLIDE_SECONDS = 0.04  # on each side of a join
_MOST_OCTAVES = 0.5  # a larger difference is more likely a fault of the pitch marks than of the pitch


def new_edges(voice: Voice, phrase: Phrase, frames: Frames, prosody: str) -> Ints:
    """Where each step will begin and the last end, (steps + 1,) samples."""
    lengths = np.diff(frames.edges).astype(np.float64)
    if prosody == "impose":
        lengths[1:-1] = phrase.durations[1:-1] * voice.sample_rate
    return np.concatenate([[0], np.cumsum(np.maximum(lengths / phrase.rates, 1))]).round().astype(np.int64)


def pitch_factors(voice: Voice, phrase: Phrase, frames: Frames, prosody: str) -> Floats:
    """The factor by which each frame's pitch is to rise, (frames,)."""
    octaves = phrase.shifts[frames.steps] / _SEMITONES
    if prosody == "smooth":
        octaves += _glides(voice, frames)
    elif prosody == "impose":
        wanted = np.log2(_predicted(phrase.pitch, frames) / voice.f0[frames.marks])
        octaves += wanted.clip(-_MOST_OCTAVES, _MOST_OCTAVES)
    return np.exp2(octaves)


def _glides(voice: Voice, frames: Frames) -> Floats:
    """Octaves that close the step at each voiced join, half from each side, and die away from it."""
    left, right = frames.marks[frames.joins - 1], frames.marks[frames.joins]
    steps = np.log2(voice.f0[right] / voice.f0[left])
    steps *= voice.voiced[left] & voice.voiced[right] & (np.abs(steps) < _MOST_OCTAVES)
    reach, octaves = _GLIDE_SECONDS * voice.sample_rate, np.zeros(len(frames.times))
    firsts, lasts = np.searchsorted(frames.times, frames.times[frames.joins] + np.array([[-reach], [reach]]))
    for join, first, last, step in zip(frames.joins, firsts, lasts, steps, strict=True):
        if step:
            shares = 1 - np.abs(frames.times[first:last] - frames.times[join]) / reach
            shares[join - first :] *= -1
            octaves[first:last] += step / 2 * shares
    return octaves


def _predicted(pitch: Floats, frames: Frames) -> Floats:
    """The predicted F0 at each frame: a line through the middles of the steps and the means at their edges."""
    edges = frames.edges
    places = np.c_[edges[:-1], (edges[:-1] + edges[1:]) / 2].ravel()
    meeting = np.concatenate([pitch[:1, 0], (pitch[:-1, 2] + pitch[1:, 0]) / 2])
    return np.interp(frames.times, places, np.c_[meeting, pitch[:, 1]].ravel())
