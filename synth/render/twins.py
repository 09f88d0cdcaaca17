"""The loops of `ola` and `psola` in plain NumPy. `kernels` has the same, compiled."""

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.voice.voice import SAMPLE_SCALE

_GOLDEN = 0.6180339887498949  # its multiples spread evenly over 0 to 1 and never repeat
_SCATTER = 0.9  # the width of the range of factors that space repeated noise


def fit_joins(audio: Ints, starts: Ints, ends: Ints, half: int, slide: int, most: float) -> tuple[Ints, Floats]:
    """Slide each start that follows a join to where the `half` samples on both sides best match the left unit's.

    Also give the gains, (steps, 2), at each step's start and end that make the sides meet in level, within `most`.
    """
    moved, levels = starts.copy(), np.ones((len(starts), 2), np.float32)
    for step in np.flatnonzero(starts[1:] != ends[:-1]) + 1:
        end, start = ends[step - 1], starts[step]
        reach = min(slide, (ends[step] - start) // 2)
        if min(end, start - reach) < half or max(end, start + reach) + half > len(audio):
            continue
        left = audio[end - half : end + half].astype(np.float64)
        right = audio[start - reach - half : start + reach + half].astype(np.float64)
        powers = np.correlate(right * right, np.ones(2 * half)) + 1
        best = np.argmax(np.correlate(right, left) / np.sqrt(powers))
        gain = min(max((powers[best] / (left @ left + 1)) ** 0.25, 1 / most), most)
        moved[step], levels[step - 1, 1], levels[step, 0] = start + best - reach, gain, 1 / gain
    return moved, levels


def overlap_add(audio: Ints, starts: Ints, ends: Ints, levels: Floats, fade: int) -> tuple[Floats, Ints]:
    """Join stretches of int16 audio, cross-faded over `fade` samples a side. Gives the samples and the edges."""
    edges = np.concatenate([[0], np.cumsum(ends - starts)])
    pieces = zip(starts, ends, levels * SAMPLE_SCALE, strict=True)
    samples = np.concatenate([audio[a:b] * np.linspace(*gains, b - a, endpoint=False) for a, b, gains in pieces])
    for step in np.flatnonzero(starts[1:] != ends[:-1]) + 1:
        end, start, edge = ends[step - 1], starts[step], edges[step]
        half = min(fade, edge, edges[-1] - edge, end, start, len(audio) - max(end, start))
        # Each side adds its share of the difference between the two, so fades that overlap still add up.
        offsets = np.arange(-half, half)
        rising = 0.5 + 0.5 * np.sin(np.pi * (offsets + 0.5) / max(2 * half, 1))
        difference = audio[start + offsets] * levels[step, 0] - audio[end + offsets] * levels[step - 1, 1]
        samples[edge + offsets] += (rising - (offsets >= 0)) * difference * SAMPLE_SCALE
    return samples.astype(np.float32), edges


def schedule(times: Floats, periods: Floats, voiced: Bools) -> tuple[Ints, Ints, Ints]:
    """Step through the output a period at a time, always taking the frame whose time is nearest.

    Gives each grain's centre, frame and direction. Noise that comes again at even steps would buzz, so every other
    repeat of a voiceless frame runs backwards, and repeats are unevenly spaced.
    """
    room = int(times[-1]) + 2
    centres, chosen, directions = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room, np.int64)
    at, frame, count = 0.0, 0, 0
    while True:
        while frame + 1 < len(times) and times[frame + 1] - at < at - times[frame]:
            frame += 1
        repeated = count > 0 and chosen[count - 1] == frame and not voiced[frame]
        centres[count], chosen[count] = int(at + 0.5), frame
        directions[count] = -directions[count - 1] if repeated else 1
        count += 1
        if at >= times[-1]:
            return centres[:count], chosen[:count], directions[:count]
        scatter = _SCATTER * (count * _GOLDEN % 1 - 0.5) if repeated else 0.0
        at += max(periods[frame] * (1 + scatter), 1.0)


def cut_grains(
    audio: Ints, places: Ints, reaches: Ints, loose: Bools, directions: Ints, gains: Floats, offsets: Ints
) -> Floats:
    """The samples of `Grains` that are centred on `places`, under halves of a Hann window, or its root if loose."""
    grain = np.repeat(np.arange(len(places)), np.diff(offsets))
    away = np.arange(offsets[-1]) - (offsets[:-1] + reaches[:, 0])[grain]
    side = (away >= 0).astype(np.intp)
    window = np.cos(np.pi / 2 * np.minimum(np.abs(away) / reaches[grain, side], 1))
    window *= np.where(loose[grain, side], 1, window)
    samples = audio.take(places[grain] + directions[grain] * away, mode="clip")
    return (samples * window * gains[grain] * SAMPLE_SCALE).astype(np.float32)


def add_grains(waves: Floats, offsets: Ints, starts: Ints, length: int) -> Floats:
    """Add up the grains, each from its start, into `length` samples."""
    places = np.arange(len(waves)) + np.repeat(starts - offsets[:-1], np.diff(offsets))
    return np.bincount(places[places >= 0], waves[places >= 0], length)[:length].astype(np.float32)
