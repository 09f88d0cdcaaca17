"""The loop of the default back end in plain NumPy. `kernels` has the same, compiled."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.voice.voice import SAMPLE_SCALE


def overlap_add(audio: Ints, starts: Ints, ends: Ints, fade: int, slide: int) -> tuple[Floats, Ints]:
    """Join stretches of int16 audio, each slid to match the one before and faded in over `fade` samples a side."""
    starts = starts.copy()
    joins = [
        step
        for step in np.flatnonzero(starts[1:] != ends[:-1]) + 1
        if min(ends[step - 1], starts[step]) >= fade + slide
        and max(ends[step - 1], starts[step]) + fade + slide <= len(audio)
    ]
    for step in joins:
        reach = min(slide, (ends[step] - starts[step]) // 2)
        left = audio[ends[step - 1] - fade : ends[step - 1] + fade].astype(np.float32)
        right = audio[starts[step] - reach - fade : starts[step] + reach + fade].astype(np.float32)
        power = np.correlate(right * right, np.ones(2 * fade, np.float32))
        starts[step] += np.argmax(np.correlate(right, left) / np.sqrt(power + 1)) - reach
    edges = np.concatenate([[0], np.cumsum(ends - starts)])
    samples = np.concatenate([audio[start:end] for start, end in zip(starts, ends, strict=True)]) * SAMPLE_SCALE
    for step in joins:
        # Each side adds its share of the difference between the two, so fades that overlap still add up.
        half = min(fade, edges[step], edges[-1] - edges[step])
        offsets = np.arange(-half, half)
        rising = 0.5 + 0.5 * np.sin(np.pi * (offsets + 0.5) / (2 * half))
        difference = (audio[starts[step] + offsets].astype(np.float32) - audio[ends[step - 1] + offsets]) * SAMPLE_SCALE
        samples[edges[step] + offsets] += (rising - (offsets >= 0)) * difference
    return samples, edges
