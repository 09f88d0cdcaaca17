"""Track the fundamental frequency: peaks of the normalised cross-correlation, linked by a Viterbi search.

The method is that of Talkin's RAPT (1995), with a preference for the speaker's own range against octave errors.
"""

import numpy as np
import soxr

from synth.arrays import Floats
from synth.dsp.jit import kernel

FRAME_RATE = 200  # frames a second; frame t is centred on (t + 0.5) / FRAME_RATE seconds

_RATE = 8000  # Hz, of the signal that is correlated
_HOP = _RATE // FRAME_RATE
_BAND = (50.0, 1200.0)  # Hz; above it, formants and frication hide the period
_ANY_RANGE, _ANY_WINDOW = (55.0, 550.0), 0.02  # Hz and seconds, for an unknown speaker
_OWN_RANGE, _OWN_WINDOW = (0.5, 2.5), 2.2  # factors of a known speaker's typical pitch and period
_CANDIDATES = 6
_LEAST_PEAK = 0.2
# The correlation at which voiced and unvoiced cost the same, by dB below the loud frames. What is loud in _BAND is
# voiced even when it is rough, and what is faint is hum or an echo.
_QUIETNESS, _VOICING = (6.0, 20.0, 28.0, 48.0), (0.3, 0.55, 0.55, 1.35)
_LOUD_PERCENTILE = 95
_LOW_COST = 0.04  # an octave down, since every multiple of the period correlates too
_FREE_OCTAVES, _FAR_COST = 0.5, 0.5  # for each octave further than this from the typical pitch
_JUMP_COST, _WIDEST_JUMP = 3.0, 0.18  # for each octave between frames; octaves
_SWITCH_COST = 0.7  # between voiced and unvoiced


def frame_count(length: int, rate: int) -> int:
    """How many whole frames there are in `length` samples."""
    return length * FRAME_RATE // rate


def track_pitch(samples: Floats, rate: int, typical: float | None = None) -> Floats:
    """The pitch of each frame in Hz, (frames,), and 0 where it is unvoiced.

    `typical` is the speaker's median pitch in Hz, if that is known.
    """
    from scipy.signal import butter, sosfiltfilt

    frames = frame_count(len(samples), rate)
    if not frames:
        return np.zeros(0, np.float32)
    low, high = (typical * _OWN_RANGE[0], typical * _OWN_RANGE[1]) if typical else _ANY_RANGE
    window = round(_RATE * (_OWN_WINDOW / typical if typical else _ANY_WINDOW))
    shortest, longest = int(_RATE / high), int(_RATE / low) + 1
    margin = window + longest
    signal = np.pad(soxr.resample(samples.astype(np.float32), rate, _RATE), margin)
    signal = sosfiltfilt(butter(2, _BAND, "bandpass", fs=_RATE, output="sos"), signal).astype(np.float32)
    lags, peaks, power = _candidates(signal, margin + _HOP // 2, frames, window, shortest, longest)

    octaves = np.log2(_RATE / lags)
    decibels = 10 * np.log10(power + 1e-12)
    quietness = np.percentile(decibels, _LOUD_PERCENTILE) - decibels
    height = octaves - np.log2(typical or np.sqrt(low * high))
    costs = np.interp(quietness, _QUIETNESS, _VOICING)[:, None] - peaks - _LOW_COST * height
    if typical:
        costs += _FAR_COST * np.maximum(np.abs(height) - _FREE_OCTAVES, 0)
    return _cheapest_track(octaves, costs)


@kernel
def _candidates(
    signal: Floats, first: int, frames: int, window: int, shortest: int, longest: int
) -> tuple[Floats, Floats, Floats]:
    """The lags and heights of each frame's best correlation peaks, (frames, _CANDIDATES), and its power."""
    lags = np.full((frames, _CANDIDATES), float(longest))
    peaks = np.full((frames, _CANDIDATES), -np.inf)
    power = np.zeros(frames)
    energy = np.concatenate((np.zeros(1), np.cumsum(signal.astype(np.float64) ** 2)))
    curve = np.zeros(longest + 2)
    for frame in range(frames):
        start = first + frame * _HOP - window // 2
        power[frame] = (energy[start + window] - energy[start]) / window
        for lag in range(shortest - 1, longest + 2):
            early = start - lag // 2  # the two windows lie either side of the frame's centre
            late = early + lag
            left, right = signal[early : early + window], signal[late : late + window]
            product = np.float32(0)
            for place in range(window):
                product += left[place] * right[place]
            scale = (energy[early + window] - energy[early]) * (energy[late + window] - energy[late])
            curve[lag] = product / np.sqrt(scale + 1e-18)
        for lag in range(shortest, longest + 1):
            before, here, after = curve[lag - 1], curve[lag], curve[lag + 1]
            if here > _LEAST_PEAK and here > before and here >= after:
                shift = 0.5 * (before - after) / (before - 2 * here + after)
                peak = min(here - 0.25 * (before - after) * shift, 1.0)
                weakest = np.argmin(peaks[frame])
                if peak > peaks[frame, weakest] + _LOW_COST:
                    lags[frame, weakest], peaks[frame, weakest] = lag + shift, peak
    return lags, peaks, power


@kernel
def _cheapest_track(octaves: Floats, costs: Floats) -> Floats:
    """Choose a candidate or none, which costs 0, in every frame. Both inputs are (frames, candidates)."""
    frames, unvoiced = costs.shape
    totals, fresh = np.zeros(unvoiced + 1), np.zeros(unvoiced + 1)
    came_from = np.zeros((frames, unvoiced + 1), np.int8)
    for frame in range(frames):
        for now in range(unvoiced + 1):
            best = np.inf
            for then in range(unvoiced + 1):
                total = totals[then]
                if (now == unvoiced) != (then == unvoiced):
                    total += _SWITCH_COST
                elif now != unvoiced and frame:
                    jump = abs(octaves[frame, now] - octaves[frame - 1, then])
                    total += _JUMP_COST * jump if jump < _WIDEST_JUMP else np.inf
                if total < best:
                    best, came_from[frame, now] = total, then
            fresh[now] = best if now == unvoiced else best + costs[frame, now]
        totals, fresh = fresh, totals
    pitch = np.zeros(frames, np.float32)
    choice = int(np.argmin(totals))
    for frame in range(frames - 1, -1, -1):
        if choice != unvoiced:
            pitch[frame] = 2 ** octaves[frame, choice]
        choice = came_from[frame, choice]
    return pitch
