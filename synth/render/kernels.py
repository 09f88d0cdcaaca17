"""The loop of the default back end, compiled. `twins` says what it computes."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.jit import kernel
from synth.voice.voice import SAMPLE_SCALE


@kernel
def overlap_add(audio: Ints, starts: Ints, ends: Ints, fade: int, slide: int) -> tuple[Floats, Ints]:
    starts, joined, edges = starts.copy(), np.zeros(len(starts), np.bool_), np.zeros(len(starts) + 1, np.int64)
    for step in range(len(starts)):
        if step and starts[step] != ends[step - 1]:
            low, high = min(ends[step - 1], starts[step]), max(ends[step - 1], starts[step])
            joined[step] = low >= fade + slide and high + fade + slide <= len(audio)
        if joined[step]:
            reach = min(slide, (ends[step] - starts[step]) // 2)
            starts[step] += _best_slide(audio, ends[step - 1], starts[step], fade, reach)
        edges[step + 1] = edges[step] + ends[step] - starts[step]
    samples = np.empty(edges[-1], np.float32)
    for step in range(len(starts)):
        source, target = audio[starts[step] : ends[step]], samples[edges[step] : edges[step + 1]]
        for n in range(len(source)):
            target[n] = source[n] * SAMPLE_SCALE
    full = _ramp(fade)
    for step in np.flatnonzero(joined):
        half = min(fade, edges[step], edges[-1] - edges[step])
        ramp = full if half == fade else _ramp(half)
        left, right = audio[ends[step - 1] - half :], audio[starts[step] - half :]
        target = samples[edges[step] - half :]
        for n in range(2 * half):
            target[n] += ramp[n] * (np.float32(right[n]) - np.float32(left[n]))
    return samples, edges


@kernel
def _ramp(half: int) -> Floats:
    offsets = np.arange(-half, half)
    return ((0.5 + 0.5 * np.sin(np.pi * (offsets + 0.5) / (2 * half)) - (offsets >= 0)) * SAMPLE_SCALE).astype(
        np.float32
    )


@kernel
def _best_slide(audio: Ints, end: int, start: int, fade: int, reach: int) -> int:
    left = audio[end - fade : end + fade].astype(np.float32)
    right = audio[start - reach - fade : start + reach + fade].astype(np.float32)
    best, best_match = 0, -np.inf
    for lag in range(2 * reach + 1):
        piece, product, power = right[lag:], np.float32(0), np.float32(1)
        for n in range(len(left)):
            product += left[n] * piece[n]
            power += piece[n] * piece[n]
        likeness = product / np.sqrt(power)
        if likeness > best_match:
            best, best_match = lag, likeness
    return best - reach
