"""The loops of the back ends, compiled. `twins` says what each computes."""

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.dsp.jit import kernel
from synth.render import twins
from synth.voice.voice import SAMPLE_SCALE

schedule = kernel(twins.schedule)


@kernel
def fit_joins(audio: Ints, starts: Ints, ends: Ints, half: int, slide: int, most: float) -> tuple[Ints, Floats]:
    moved, levels = starts.copy(), np.ones((len(starts), 2), np.float32)
    left, right = np.empty(2 * half, np.float32), np.empty(2 * (half + slide) + 1, np.float32)
    for step in range(1, len(starts)):
        end, start = ends[step - 1], starts[step]
        reach = min(slide, (ends[step] - start) // 2)
        if end == start or min(end, start - reach) < half or max(end, start + reach) + half > len(audio):
            continue
        before, after = audio[end - half : end + half], audio[start - reach - half : start + reach + half]
        for n in range(len(after)):
            right[n] = after[n]
        left_power = power = 1.0
        for n in range(len(left)):
            left[n] = before[n]
            left_power += float(left[n]) ** 2
            power += float(right[n]) ** 2
        best, best_match, best_power = 0, -np.inf, 1.0
        for lag in range(2 * reach + 1):
            piece, product = right[lag:], np.float32(0)
            for n in range(len(left)):
                product += left[n] * piece[n]
            match = product * abs(product) / power
            if match > best_match:
                best, best_match, best_power = lag, match, power
            power += float(piece[len(left)]) ** 2 - float(piece[0]) ** 2
        gain = min(max(np.sqrt(np.sqrt(best_power / left_power)), 1 / most), most)
        moved[step], levels[step - 1, 1], levels[step, 0] = start + best - reach, gain, 1 / gain
    return moved, levels


@kernel
def overlap_add(audio: Ints, starts: Ints, ends: Ints, levels: Floats, fade: int) -> tuple[Floats, Ints]:
    edges = np.zeros(len(starts) + 1, np.int64)
    for step in range(len(starts)):
        edges[step + 1] = edges[step] + ends[step] - starts[step]
    samples = np.empty(edges[-1], np.float32)
    for step in range(len(starts)):
        source, target = audio[starts[step] : ends[step]], samples[edges[step] : edges[step + 1]]
        gain = levels[step, 0] * SAMPLE_SCALE
        slope = (levels[step, 1] * SAMPLE_SCALE - gain) / np.float32(len(source))
        for n in range(len(source)):
            target[n] = np.float32(source[n]) * (gain + slope * np.float32(np.int32(n)))
    full = _ramp(fade)
    for step in range(1, len(starts)):
        end, start, edge = ends[step - 1], starts[step], edges[step]
        if end != start:
            half = min(fade, edge, edges[-1] - edge, end, start, len(audio) - max(end, start))
            ramp = full if half == fade else _ramp(half)
            left, right, target = audio[end - half :], audio[start - half :], samples[edge - half :]
            left_gain, right_gain = levels[step - 1, 1], levels[step, 0]
            for n in range(2 * half):
                target[n] += ramp[n] * (np.float32(right[n]) * right_gain - np.float32(left[n]) * left_gain)
    return samples, edges


@kernel
def _ramp(half: int) -> Floats:
    ramp = np.empty(2 * half, np.float32)
    for n in range(half):
        ramp[n] = (0.5 - 0.5 * np.cos(np.pi * (n + 0.5) / (2 * half))) * SAMPLE_SCALE
        ramp[2 * half - 1 - n] = -ramp[n]
    return ramp


@kernel
def cut_grains(
    audio: Ints, places: Ints, reaches: Ints, loose: Bools, directions: Ints, gains: Floats, offsets: Ints
) -> Floats:
    waves = np.zeros(offsets[-1], np.float32)
    for grain in range(len(places)):
        centre, gain = offsets[grain] + reaches[grain, 0], gains[grain] * SAMPLE_SCALE
        for side in range(2):
            outwards, step = 2 * side - 1, np.cos(np.pi / 2 / reaches[grain, side])
            cosine, last, onwards, root = 1.0, step, outwards * directions[grain], loose[grain, side]
            for n in range(reaches[grain, side]):
                sample = audio[min(max(places[grain] + onwards * n, 0), len(audio) - 1)]
                waves[centre + outwards * n] = sample * gain * (cosine if root else cosine * cosine)
                cosine, last = 2 * step * cosine - last, cosine
    return waves


@kernel
def add_grains(waves: Floats, offsets: Ints, starts: Ints, length: int) -> Floats:
    samples = np.zeros(length, np.float32)
    for grain in range(len(starts)):
        source = waves[offsets[grain] + max(-starts[grain], 0) : offsets[grain + 1]]
        target = samples[max(starts[grain], 0) :]
        for n in range(min(len(source), len(target))):
            target[n] += source[n]
    return samples
