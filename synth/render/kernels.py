"""The loops of the back ends, compiled. `twins` says what each computes."""

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.dsp import interpolation
from synth.dsp.interpolation import ONE, SIDE
from synth.dsp.jit import brief_kernel, exact_kernel, kernel
from synth.dsp.prefetch import prefetch
from synth.render import twins
from synth.render.frames import Frames, Pitch, find_frames, find_pitch
from synth.render.guide_kernels import BLOCK, equalise, find_changes, hold_within, level_gains, wanted_features
from synth.render.loudness import CEILING
from synth.render.schedule import find_edges
from synth.render.short_time import ShortTimeSignals, cross_fade, place_synthesis_marks, window_signals
from synth.voice.voice import SAMPLE_SCALE

__all__ = ["equalise", "find_changes", "hold_within", "level_gains", "wanted_features"]

_LANES = 8  # of a vector instruction
_SIGNALS_AHEAD, _LINES = 3, 4  # whose audio is fetched early, and its cache lines on each side

find_shares = brief_kernel(twins.find_shares)
guide_lengths = brief_kernel(twins.guide_lengths)
place_filters = brief_kernel(twins.place_filters)
schedule = brief_kernel(twins.schedule)
_find_frames = exact_kernel(find_frames)
_find_pitch = exact_kernel(find_pitch)
_find_edges = exact_kernel(find_edges)
_place_synthesis_marks = exact_kernel(place_synthesis_marks)
_window_signals = exact_kernel(window_signals)
_cross_fade = exact_kernel(cross_fade)
_drift_of = exact_kernel(interpolation.drift_of)
_between = exact_kernel(interpolation.between)
_quarter_cosine = exact_kernel(interpolation.quarter_cosine)


@exact_kernel
def analyse(
    marks: Ints, f0: Floats, voiced: Bools, starts: Ints, ends: Ints, levels: Floats, glide: float
) -> tuple[Frames, Pitch]:
    frames = _find_frames(marks, starts, ends, levels)
    return frames, _find_pitch(frames, f0, voiced, glide)


@exact_kernel
def arrange(frames: Frames, pitch: Pitch, due: Floats, slack: Floats, reach: float) -> tuple[ShortTimeSignals, Ints]:
    marks = _place_synthesis_marks(frames, pitch, due, slack)
    signals = _cross_fade(frames, _window_signals(frames, marks, pitch), pitch, reach)
    return signals, _find_edges(frames, due, marks)


@kernel
def match_phases(audio: Ints, starts: Ints, ends: Ints, half: int, slide: int) -> Ints:
    moved, width = starts.copy(), (2 * half + BLOCK - 1) // BLOCK * BLOCK
    left, right = np.zeros(width), np.zeros(width + 2 * slide + 1)  # in doubles, the sums are exact
    for step in range(1, len(starts)):
        end, start = ends[step - 1], starts[step]
        reach = min(slide, (ends[step] - start) // 2)
        if end == start or min(end, start - reach) < half or max(end, start + reach) + half > len(audio):
            continue
        before, after = audio[end - half : end + half], audio[start - reach - half : start + reach + half]
        for n in range(len(after)):
            right[n] = after[n]
        power, best_match = np.float64(1), np.float64(-np.inf)
        for n in range(len(before)):
            left[n] = before[n]
            power += right[n] ** 2
        for lag in range(2 * reach + 1):
            piece, product = right[lag:], 0.0
            for n in range(width):
                product += left[n] * piece[n]
            match = product * abs(product) / power
            if match > best_match:
                moved[step], best_match = start + lag - reach, match
            power += piece[2 * half] ** 2 - piece[0] ** 2
    return moved


@kernel
def match_levels(audio: Ints, starts: Ints, ends: Ints, half: int, most: float) -> Floats:
    levels, window = np.ones((len(starts), 2)), np.empty(2 * half)
    for n in range(len(window)):
        window[n] = (1 - (n / half - 1) ** 2) ** 2
    for step in range(1, len(starts)):
        end, start = ends[step - 1], starts[step]
        if end != start and min(end, start) >= half and max(end, start) + half <= len(audio):
            before, after, left, right = audio[end - half :], audio[start - half :], 1.0, 1.0
            for n in range(len(window)):
                left += window[n] * np.float64(before[n]) ** 2
                right += window[n] * np.float64(after[n]) ** 2
            gain = min(max(np.sqrt(np.sqrt(right / left)), 1 / most), most)
            levels[step - 1, 1], levels[step, 0] = gain, 1 / gain
    return levels


@kernel
def overlap_add(audio: Ints, starts: Ints, ends: Ints, levels: Floats, fade: int) -> tuple[Floats, Ints]:
    edges = np.zeros(len(starts) + 1, np.int64)
    for step in range(len(starts)):
        edges[step + 1] = edges[step] + ends[step] - starts[step]
    samples = np.empty(edges[-1])
    for step in range(len(starts)):
        source, target = audio[starts[step] : ends[step]], samples[edges[step] : edges[step + 1]]
        gain = levels[step, 0] * SAMPLE_SCALE
        slope = (levels[step, 1] * SAMPLE_SCALE - gain) / len(source)
        for n in range(len(source)):
            target[n] = source[n] * (gain + slope * np.int32(n))
    full = _ramp(fade)
    for step in range(1, len(starts)):
        end, start, edge = ends[step - 1], starts[step], edges[step]
        if end != start:
            half = min(fade, edge, edges[-1] - edge, end, start, len(audio) - max(end, start))
            ramp = full if half == fade else _ramp(half)
            left, right, target = audio[end - half :], audio[start - half :], samples[edge - half :]
            left_gain, right_gain = levels[step - 1, 1], levels[step, 0]
            for n in range(2 * half):
                target[n] += ramp[n] * (right[n] * right_gain - left[n] * left_gain)
    return samples.astype(np.float32), edges


@kernel
def _ramp(half: int) -> Floats:
    ramp = np.empty(2 * half)
    for n in range(half):
        ramp[n] = (0.5 - 0.5 * np.cos(np.pi * (n + 0.5) / (2 * half))) * SAMPLE_SCALE
        ramp[2 * half - 1 - n] = -ramp[n]
    return ramp


@brief_kernel
def fade_ends(samples: Floats, rise: int, fall: int) -> None:
    rise, fall = min(rise, len(samples)), min(fall, len(samples))
    for n in range(rise):
        samples[n] *= np.float32(n) / np.float32(rise)
    ending = samples[len(samples) - fall :]
    for n in range(fall):
        ending[n] *= np.float32(np.int32(fall - 1 - n)) / np.float32(fall)


@brief_kernel
def is_too_loud(samples: Floats) -> bool:
    found = False
    for n in range(len(samples)):
        found |= abs(samples[n]) > np.float32(CEILING)
    return found


@exact_kernel
def add_signals(audio: Ints, signals: ShortTimeSignals, length: int) -> Floats:
    margin, last = BLOCK, length  # the widest signal and the latest centre, so that the loop need not mind the ends
    fastest = 1.0
    for signal in range(len(signals.places)):
        margin = max(margin, signals.reaches[signal, 0] + signals.reaches[signal, 1] + BLOCK)
        last = max(last, signals.centres[signal])
        fastest = max(fastest, abs(signals.speeds[signal]))
    samples, source = np.zeros(last + 2 * margin, np.float32), np.zeros(margin, np.float32)
    spare = np.zeros(int(margin * fastest) + 2 * BLOCK, np.float32)
    for signal in range(len(signals.places)):
        ahead = signals.places[min(signal + _SIGNALS_AHEAD, len(signals.places) - 1)]
        for line in range(-_LINES, _LINES):
            prefetch(audio, ahead + line * BLOCK)
        before, after = signals.reaches[signal, 0], signals.reaches[signal, 1]
        _read(audio, signals.places[signal], signals.speeds[signal], before, after, source, spare)
        target = samples[margin + signals.centres[signal] - before :]
        gain = np.float32(signals.gains[signal] * SAMPLE_SCALE)
        rise, fall = np.float32(-1 / max(before, 1)), np.float32(1 / max(after, 1))
        centre, end = np.float32(before), np.float32(after)
        loose_rise, loose_fall = signals.loose[signal, 0], signals.loose[signal, 1]
        for n in range((before + after + BLOCK - 1) // BLOCK * BLOCK):
            away = np.float32(np.int32(n)) - centre
            root = _quarter_cosine(away * (rise if away < 0 else fall)) if away < end else np.float32(0)
            window = root if (loose_rise if away < 0 else loose_fall) else root * root
            target[n] += source[n] * gain * window
    return samples[margin : margin + length]


@exact_kernel
def _read(audio: Ints, place: int, speed: float, before: int, after: int, out: Floats, spare: Floats) -> None:
    """Fill the start of `out` with the audio at this speed, so that `out[before]` is the sample at `place`."""
    drift, direction = _drift_of(speed), -1 if speed < 0 else 1
    if not drift:
        _copy(audio, place - direction * before, direction, before + after, out)
        return
    origin = -before + (ONE // 2 - drift * before) // ONE - SIDE
    end = after + (ONE // 2 + drift * after) // ONE + SIDE + 1
    _copy(audio, place + direction * origin, direction, end - origin, spare)
    count = -before
    while count < after:  # a run for each whole number of samples gained
        whole = (ONE // 2 + drift * count) // ONE
        rest = drift * count - whole * ONE
        room = ONE // 2 - 1 - rest if drift > 0 else ONE // 2 + rest
        run = min(room // abs(drift) + 1, after - count)
        first, target = np.uint64(count + whole - SIDE - origin), np.uint64(count + before)
        for n in range((run + _LANES - 1) // _LANES * _LANES):
            offset = np.float32(np.int32(rest + drift * n)) * np.float32(1 / ONE)
            out[target + np.uint64(n)] = _between(spare, first + np.uint64(n), offset)
        count += run


@exact_kernel
def _copy(audio: Ints, start: int, direction: int, count: int, out: Floats) -> None:
    whole_blocks = (count + BLOCK - 1) // BLOCK * BLOCK
    if direction > 0 and 0 <= start <= len(audio) - whole_blocks:
        for n in range(whole_blocks):
            out[n] = audio[np.uint64(start + n)]
    else:
        for n in range(count):
            out[n] = audio[min(max(start + direction * n, 0), len(audio) - 1)]
