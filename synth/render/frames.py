"""A phrase's units as a row of frames, one at each pitch mark."""

from dataclasses import dataclass

import numpy as np

from synth.arrays import Ints
from synth.voice.voice import Voice


@dataclass(frozen=True)
class Frames:
    """Each stretch of recording has a frame at both of its ends, so two frames share the time of every join."""

    marks: Ints  # (frames,) the nearest of the voice's pitch marks
    places: Ints  # (frames,) samples into the voice's audio
    times: Ints  # (frames,) samples into the phrase, at the recorded pace
    steps: Ints  # (frames,) the step that holds each
    joins: Ints  # (joins,) the first frame on the right of each
    edges: Ints  # (steps + 1,) samples into the phrase, at the recorded pace


def find_frames(voice: Voice, starts: Ints, ends: Ints) -> Frames:
    """The frames of the units that lie from `starts` to `ends` in the voice's audio."""
    edges = np.concatenate([[0], np.cumsum(ends - starts)])
    bounds = np.concatenate([[0], np.flatnonzero(starts[1:] != ends[:-1]) + 1, [len(starts)]])
    opening, closing = bounds[:-1], bounds[1:] - 1  # the steps at the ends of each stretch
    first, last = voice.nearest_marks(starts[opening]), voice.nearest_marks(ends[closing])
    counts = np.maximum(last - first, 1) + 1
    heads = np.cumsum(counts) - counts
    stretch = np.repeat(np.arange(len(counts)), counts)
    marks = np.minimum(np.arange(len(stretch)) + (first - heads)[stretch], last[stretch])
    places = voice.marks[marks].astype(np.int64)
    places[heads], places[heads + counts - 1] = starts[opening], ends[closing]
    times = places + (edges[opening] - starts[opening])[stretch]
    steps = np.minimum(np.searchsorted(edges, times, side="right") - 1, closing[stretch])
    return Frames(marks, places, times, steps, heads[1:], edges)
