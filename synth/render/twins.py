"""The loops of `ola` and `psola` in plain NumPy. `kernels` has the same, compiled."""

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.dsp.equaliser import FAR, GROUP, LAGS, MIDDLE, NEAR, REACH, SPACINGS
from synth.dsp.interpolation import quarter_cosine, read_at
from synth.render.frames import Frames, Pitch, find_frames, find_pitch
from synth.render.guiding import Pulls, find_shares, guide_lengths, place_filters
from synth.render.loudness import fade_ends, is_too_loud
from synth.render.schedule import find_edges, schedule
from synth.render.short_time import ShortTimeSignals, cross_fade, place_synthesis_marks, window_signals
from synth.target_model.targets import BY_POINT
from synth.voice.sounds import COLUMNS, Sounds
from synth.voice.voice import SAMPLE_SCALE

# The loops that are defined elsewhere.
__all__ = ["fade_ends", "find_shares", "guide_lengths", "is_too_loud", "place_filters", "schedule"]


def analyse(
    marks: Ints, f0: Floats, voiced: Bools, starts: Ints, ends: Ints, levels: Floats, glide: float
) -> tuple[Frames, Pitch]:
    """The frames of some units, from the voice's pitch marks, and their pitch with glides of `glide` samples."""
    frames = find_frames(marks, starts, ends, levels)
    return frames, find_pitch(frames, f0, voiced, glide)


def arrange(frames: Frames, pitch: Pitch, due: Floats, slack: Floats, reach: float) -> tuple[ShortTimeSignals, Ints]:
    """The signals that keep to a schedule, cross-faded over `reach` samples a side, and the steps' edges among them."""
    marks = place_synthesis_marks(frames, pitch, due, slack)
    signals = cross_fade(frames, window_signals(frames, marks, pitch), pitch, reach)
    return signals, find_edges(frames, due, marks)


def match_phases(audio: Ints, starts: Ints, ends: Ints, half: int, slide: int) -> Ints:
    """Slide each start that follows a join to where the `half` samples on both sides best match the left unit's."""
    moved = starts.copy()
    for step in np.flatnonzero(starts[1:] != ends[:-1]) + 1:
        end, start = ends[step - 1], starts[step]
        reach = min(slide, (ends[step] - start) // 2)
        if min(end, start - reach) >= half and max(end, start + reach) + half <= len(audio):
            left = audio[end - half : end + half].astype(np.float64)
            right = audio[start - reach - half : start + reach + half].astype(np.float64)
            powers = np.correlate(right * right, np.ones(2 * half)) + 1
            moved[step] += np.argmax(np.correlate(right, left) / np.sqrt(powers)) - reach
    return moved


def match_levels(audio: Ints, starts: Ints, ends: Ints, half: int, most: float) -> Floats:
    """The gains at each step's start and end, (steps, 2), that make the sides of each join meet half-way in level.

    The level is that of the `half` samples on both sides of a cut, in its own recording. No gain passes `most`.
    """
    levels, window = np.ones((len(starts), 2)), (1 - (np.arange(-half, half) / half) ** 2) ** 2
    for step in np.flatnonzero(starts[1:] != ends[:-1]) + 1:
        cuts = ends[step - 1], starts[step]
        if min(cuts) >= half and max(cuts) + half <= len(audio):
            left, right = (window @ audio[cut - half : cut + half].astype(np.float64) ** 2 + 1 for cut in cuts)
            gain = np.clip((right / left) ** 0.25, 1 / most, most)
            levels[step - 1, 1], levels[step, 0] = gain, 1 / gain
    return levels


def overlap_add(audio: Ints, starts: Ints, ends: Ints, levels: Floats, fade: int) -> tuple[Floats, Ints]:
    """Join stretches of int16 audio, cross-faded over `fade` samples a side. Gives the samples and the edges."""
    edges = np.concatenate([[0], np.cumsum(ends - starts)])
    pieces = zip(starts, ends, levels * SAMPLE_SCALE, strict=True)
    samples = np.concatenate([audio[a:b] * np.linspace(g[0], g[1], b - a, endpoint=False) for a, b, g in pieces])
    for step in np.flatnonzero(starts[1:] != ends[:-1]) + 1:
        end, start, edge = ends[step - 1], starts[step], edges[step]
        half = min(fade, edge, edges[-1] - edge, end, start, len(audio) - max(end, start))
        # Each side adds its share of the difference between the two, so fades that overlap still add up.
        offsets = np.arange(-half, half)
        rising = 0.5 + 0.5 * np.sin(np.pi * (offsets + 0.5) / max(2 * half, 1))
        difference = audio[start + offsets] * levels[step, 0] - audio[end + offsets] * levels[step - 1, 1]
        samples[edge + offsets] += (rising - (offsets >= 0)) * difference * SAMPLE_SCALE
    return samples.astype(np.float32), edges


def add_signals(audio: Ints, signals: ShortTimeSignals, length: int) -> Floats:
    """Add up the signals into `length` samples. Each side's window is half a Hann window, or its root if loose."""
    reaches = signals.reaches.ravel()
    half = np.repeat(np.arange(len(reaches)), reaches)  # of a signal, for each sample
    signal = half // 2
    away = np.arange(len(half)) - np.repeat(np.cumsum(reaches)[::2], signals.reaches.sum(axis=1))
    window = quarter_cosine(away.astype(np.float32) * (1 / np.maximum(reaches, 1)).astype(np.float32)[half])
    window *= np.where(signals.loose.ravel()[half], 1, window)
    waves = read_at(audio, signals.places[signal], signals.speeds[signal], away)
    waves *= (signals.gains * SAMPLE_SCALE).astype(np.float32)[signal]
    samples = np.zeros(length + 2, np.float32)  # what falls outside goes to the two ends
    np.add.at(samples, (signals.centres[signal] + away).clip(-1, length) + 1, waves * window)
    return samples[1:-1]


def wanted_features(means: Floats, spread: Floats, centre: Floats) -> Floats:
    """`Targets.features`, for some steps."""
    return (means * spread + centre)[:, BY_POINT]


def find_changes(
    sounds: Sounds,
    phones: Ints,
    units: Ints,
    levels: Floats,
    features: Floats,
    average: Floats,
    shares: Floats,
    pulls: Pulls,
) -> Floats:
    """The units' own sounds at their `levels`, and what to add to them: (2, steps, 3, columns) float32.

    The error at a single point is mostly the noise of one frame, and to undo that would make the equaliser flutter. So
    each half-phone has one error, which runs on into that of its neighbour in the recording.
    """
    sounds, pulls = Sounds(*sounds), Pulls(*pulls)
    own, wanted = sounds.of(units), features[..., COLUMNS].astype(np.float64)
    beside, recorded_beside = units.reshape(-1, 2)[:, ::-1].ravel(), ((units + 1) ^ 1) - 1
    foreign = phones[beside] != phones.take(recorded_beside, mode="clip")
    own[..., -1] += np.log(levels) @ np.array([[2, 1, 0], [0, 1, 2]])
    wanted[1:, 0] = wanted[:-1, 2] = (wanted[1:, 0] + wanted[:-1, 2]) / 2

    errors = wanted - own
    means = (errors[:, 0] + errors[:, 2] + 2 * errors[:, 1]) / 4
    means *= np.where(foreign[:, None], pulls.foreign, pulls.error)
    changes = means[:, None].repeat(3, axis=1)
    runs_on = np.flatnonzero(np.diff(units) == 1)
    changes[runs_on, 2] = changes[runs_on + 1, 0] = (means[runs_on] + means[runs_on + 1]) / 2
    changes += pulls.contrast * (wanted - average[COLUMNS])
    changes *= shares[:, None, None]

    moved = own + changes
    steps_left = (moved[1:, 0] - moved[:-1, 2]) * (shares[1:] * shares[:-1])[:, None]
    changes[:-1, 2] += steps_left * pulls.meeting
    changes[1:, 0] -= steps_left * pulls.meeting
    changes[1:, 1] -= steps_left * pulls.meeting_middle
    changes[:-1, 1] += steps_left * pulls.meeting_middle
    return np.array([own, changes], np.float32)


def hold_within(values: Floats, most: np.float32) -> None:
    """Clip a row of values, in place, to this size."""
    values.clip(-most, most, out=values)


def level_gains(powers: Floats, gains: Floats) -> Floats:
    """Factors on amplitude, (points, bands), from `gains` in power. Their last column is the whole sound's."""
    powers, by_band = powers[:, :-1].astype(np.float64), gains[:, :-1]
    scales = gains[:, -1] * powers.sum(axis=1) / (powers * by_band).sum(axis=1)
    return np.sqrt(by_band * scales.astype(np.float32)[:, None])


def equalise(samples: Floats, places: Ints, taps: Floats) -> Floats:
    """Filter with one row of `taps` at each place, and cross-fade between places, which run from 0 to the length.

    A row is the middle tap, then one for each pair of `equaliser.LAGS`.
    """
    lengths = np.diff(places)
    slopes = np.diff(taps, axis=0) / np.maximum(lengths, 1).astype(np.float32)[:, None]
    since = (np.arange(len(samples)) - places[:-1].repeat(lengths)).astype(np.float32)
    result = samples * (taps[:-1, 0].repeat(lengths) + slopes[:, 0].repeat(lengths) * since)
    signal = np.pad(samples, REACH)
    for group, (spacing, lags) in enumerate(zip(SPACINGS, LAGS, strict=True)):
        total, drift = np.zeros((2, len(samples)), np.float32)
        for column, lag in enumerate(lags, 1 + group * GROUP):
            both = _pairs(signal, lag)[REACH:-REACH]
            total += taps[:-1, column].repeat(lengths) * both
            drift += slopes[:, column].repeat(lengths) * both
        result += total + drift * since
        signal = MIDDLE * signal + NEAR * _pairs(signal, spacing) + FAR * _pairs(signal, 3 * spacing)
    return result


def _pairs(signal: Floats, lag: int) -> Floats:
    """The sum of the samples at this distance on each side of each; 0 near the ends."""
    result = np.zeros_like(signal)
    np.add(signal[: -2 * lag], signal[2 * lag :], out=result[lag:-lag])
    return result
