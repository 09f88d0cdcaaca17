"""Fades, volume and the limiter. Each changes its samples in place."""

import numpy as np

from synth.arrays import Floats, Ints

CEILING = 0.99  # of any sample

_RAMP_SECONDS = 0.005  # on each side of a change of volume
_BLOCK_SECONDS = 0.005  # the limiter sets one gain for each block,
_HOLD_BLOCKS = 4  # and takes this many to reach it or to leave it


def fade_ends(samples: Floats, rise: int, fall: int) -> None:
    """Fade the first `rise` samples in from silence, and the last `fall` out to it."""
    rise, fall = min(rise, len(samples)), min(fall, len(samples))
    samples[:rise] *= _rising(rise)
    samples[len(samples) - fall :] *= _rising(fall)[::-1]


def set_volumes(samples: Floats, edges: Ints, volumes: Floats, sample_rate: int) -> None:
    """Give each step, from edge to edge, its factor of amplitude, (steps,), with a short ramp at each change."""
    changes = np.flatnonzero(np.diff(volumes)) + 1
    if not len(changes):
        samples *= volumes[0]
        return
    room = np.diff(edges) / 2
    before = edges[changes] - np.minimum(room[changes - 1], _RAMP_SECONDS * sample_rate)
    after = edges[changes] + np.minimum(room[changes], _RAMP_SECONDS * sample_rate)
    places, gains = np.c_[before, after].ravel(), np.c_[volumes[changes - 1], volumes[changes]].ravel()
    samples *= np.interp(np.arange(len(samples)), places, gains)


def is_too_loud(samples: Floats) -> bool:
    """Whether any sample passes the ceiling."""
    return bool(np.abs(samples).max(initial=0) > CEILING)


def limit(samples: Floats, sample_rate: int) -> None:
    """Turn down, smoothly, whatever would pass the ceiling, and leave the rest as it is."""
    block, hold = round(_BLOCK_SECONDS * sample_rate), _HOLD_BLOCKS
    starts = np.arange(0, len(samples), block)
    allowed = CEILING / np.maximum(np.maximum.reduceat(np.abs(samples), starts), CEILING)
    # A mean of minima over a reach one block wider stays below what each block and its neighbours allow.
    windows = np.lib.stride_tricks.sliding_window_view
    least = windows(np.pad(allowed, 2 * hold + 1, "edge"), 2 * hold + 3).min(axis=1)
    gains = windows(least, 2 * hold + 1).mean(axis=1)
    samples *= np.interp(np.arange(len(samples)), starts + block / 2, gains)


def _rising(length: int) -> Floats:
    return np.arange(length, dtype=np.float32) / np.float32(max(length, 1))
