"""The one LSF analysis, which the RELP back end, its smoothers and the `lsf` and `kalman` join costs share.

There is a frame at each pitch mark, under a Hann window that rises from the mark before and falls to the mark after
(Vepa and King, section III-A). Frames are analysed when they are wanted, so a voice stores nothing for them.
"""

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.interpolation import quarter_cosine
from synth.dsp.jit import exact_kernel, kernel
from synth.dsp.lpc import lpc, lpc_to_lsf
from synth.voice.voice import SAMPLE_SCALE, Voice

_HERTZ_PER_POLE_PAIR, _HIGHEST_ORDER = 2000, 32
_PRE_EMPHASIS = 0.95
_BLUR_HERTZ = 60.0
_LONGEST_REACH_SECONDS = 0.02  # of the window, on each side
_BATCH = 1024

_quarter_cosine = exact_kernel(quarter_cosine)


def lsf_order(voice: Voice) -> int:
    """The number of LSFs in a frame: 16 at 16 kHz, and 24 at 24 kHz."""
    return min(2 * round(voice.sample_rate / _HERTZ_PER_POLE_PAIR), _HIGHEST_ORDER)


def lsf_at(voice: Voice, places: Ints) -> Floats:
    """The LSFs in radians, (places, order) float32, of the frame at the pitch mark nearest to each sample position."""
    marks = voice.nearest_marks(np.asarray(places, np.int64))
    result = np.empty((len(marks), lsf_order(voice)), np.float32)
    for start in range(0, len(marks), _BATCH):
        result[start : start + _BATCH] = lpc_to_lsf(predictors_at(voice, marks[start : start + _BATCH]))
    return result


def predictors_at(voice: Voice, marks: Ints) -> Floats:
    """The linear predictors, (marks, order + 1), of the frames at these indices into `voice.pitch_marks`."""
    longest = round(_LONGEST_REACH_SECONDS * voice.sample_rate)
    centres = voice.pitch_marks[marks].astype(np.int64)
    before = np.clip(centres - voice.pitch_marks.take(marks - 1, mode="clip"), 1, longest)
    after = np.clip(voice.pitch_marks.take(marks + 1, mode="clip") - centres, 1, longest)
    frames = _windowed(voice.audio, centres, before, after, int((before + after).max(initial=1)))
    return lpc(frames, lsf_order(voice), 2 * np.pi * _BLUR_HERTZ / voice.sample_rate)[0]


@kernel
def _windowed(audio: Ints, centres: Ints, before: Ints, after: Ints, width: int) -> Floats:
    frames = np.zeros((len(centres), width))
    for row in range(len(centres)):
        start, rise, fall = centres[row] - before[row], 1 / before[row], 1 / after[row]
        first, end = max(1 - start, 1), min(before[row] + after[row], len(audio) - start)
        target, source, peak = frames[row, first:end], audio[start + first - 1 :], np.int32(before[row] - first)
        for n in range(len(target)):
            away = np.int32(np.int32(n) - peak)
            root = _quarter_cosine(away * (rise if away < 0 else fall))
            target[n] = (source[n + 1] - _PRE_EMPHASIS * source[n]) * SAMPLE_SCALE * root * root
    return frames
