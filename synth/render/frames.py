"""A phrase's units as a row of frames, one at each pitch mark, and the glides of pitch between them.

These are plain loops, which `kernels` compiles and the NumPy engine runs as they stand.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays import Bools, Floats, Ints

_MOST_RESAMPLED = 0.12  # octaves


class Frames(NamedTuple):
    """Each stretch of recording has a frame at both of its ends, so two frames share the time of every join."""

    marks: Ints  # (frames,) the nearest of the voice's pitch marks
    places: Ints  # (frames,) samples into the voice's audio
    times: Ints  # (frames,) samples into the phrase, at the recorded pace
    steps: Ints  # (frames,) the step that holds each
    gains: Floats  # (frames,)
    joins: Ints  # (joins,) the first frame on the right of each
    edges: Ints  # (steps + 1,) samples into the phrase, at the recorded pace


class Pitch(NamedTuple):
    """The pitch of each frame, (frames,) each."""

    voiced: Bools
    f0: Floats  # Hz, as recorded
    octaves: Floats  # by which it is to rise,
    speeds: Floats  # and the factor of that which comes of reading the recording faster, and not of moving its periods


def find_frames(all_marks: Ints, starts: Ints, ends: Ints, levels: Floats) -> Frames:
    """The frames of the units that lie from `starts` to `ends`, with gains between each step's two `levels`."""
    count, edges = len(starts), np.zeros(len(starts) + 1, np.int64)
    opening, nearest = np.empty(count + 1, np.int64), np.empty((count, 2), np.int64)  # by stretch
    stretches = total = 0
    for step in range(count):
        edges[step + 1] = edges[step] + ends[step] - starts[step]
        if step == 0 or starts[step] != ends[step - 1]:
            opening[stretches] = step
            stretches += 1
    opening[stretches] = count
    for stretch in range(stretches):
        for side, place in enumerate((starts[opening[stretch]], ends[opening[stretch + 1] - 1])):
            low, high = 0, len(all_marks) - 1
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if all_marks[middle] < place else (low, middle)
            nearest[stretch, side] = low if place - all_marks[low] < all_marks[high] - place else high
        total += max(nearest[stretch, 1] - nearest[stretch, 0], 1) + 1

    table, gains, heads = np.empty((4, total), np.int64), np.empty(total), np.empty(stretches, np.int64)
    marks, places, times, steps = table[0], table[1], table[2], table[3]
    frame = 0
    for stretch in range(stretches):
        step, closing, heads[stretch] = opening[stretch], opening[stretch + 1] - 1, frame
        first, last = nearest[stretch, 0], nearest[stretch, 1]
        for mark in range(first, max(last, first + 1) + 1):
            place = starts[step] if mark == first else ends[closing] if mark >= last else all_marks[mark]
            while step < closing and place >= ends[step]:
                step += 1
            along = (place - starts[step]) / (ends[step] - starts[step])
            marks[frame], places[frame], steps[frame] = min(mark, last), place, step
            times[frame] = edges[step] + place - starts[step]
            gains[frame] = levels[step, 0] * (1 - along) + levels[step, 1] * along
            frame += 1
    return Frames(marks, places, times, steps, gains, heads[1:], edges)


def find_pitch(frames: Frames, all_f0: Floats, all_voiced: Bools, reach: float) -> Pitch:
    """The frames' recorded pitch, and the glides that make it one contour.

    Each side of a voiced join takes up half of its step, and lets that die away over `reach` samples. A step near an
    octave is more likely a fault of the pitch marks, so only what it differs by is closed. Glides are small, so they
    are resampled. That is cleaner than moving periods, but shifts the formants.
    """
    times, count = frames.times, len(frames.times)
    voiced, f0, octaves, speeds = np.empty(count, np.bool_), np.empty(count), np.zeros(count), np.ones(count)
    for frame, mark in enumerate(frames.marks):
        voiced[frame], f0[frame] = all_voiced[mark], all_f0[mark]
    for join in frames.joins:
        if voiced[join - 1] and voiced[join]:
            step = np.log2(f0[join] / f0[join - 1])
            step -= np.rint(step)
            for frame, outwards in ((join - 1, -1), (join, 1)):
                while 0 <= frame < len(times) and voiced[frame] and abs(times[frame] - times[join]) < reach:
                    octaves[frame] -= outwards * step / 2 * (1 - abs(times[frame] - times[join]) / reach)
                    frame += outwards
    for frame in range(count):
        if octaves[frame]:
            speeds[frame] = np.exp2(min(max(octaves[frame], -_MOST_RESAMPLED), _MOST_RESAMPLED))
    return Pitch(voiced, f0, octaves, speeds)
