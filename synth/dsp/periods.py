"""Pitch periods centred on their pitch marks, as rows of one matrix."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.jit import kernel


@kernel
def centred_periods(audio: Ints, marks: Ints, chosen: Ints, half: int) -> Floats:
    """The period around each chosen mark, (chosen, 2 * half) float32, with the mark in column `half`.

    A period runs from halfway to the mark before to halfway to the mark after, at most `half` samples each way. Each
    side lies under its own half of a Hann window, and zeros fill the rest. The samples keep the scale of `audio`.
    """
    periods = np.zeros((len(chosen), 2 * half), np.float32)
    for row in range(len(chosen)):
        centre = marks[chosen[row]]
        for direction in (-1, 1):
            neighbour = marks[min(max(chosen[row] + direction, 0), len(marks) - 1)]
            reach = min(max(abs(neighbour - centre) / 2, 1.0), half)
            step = np.cos(np.pi / reach)
            cosine, last = 1.0, step
            for n in range(int(np.ceil(reach))):
                if 0 <= centre + direction * n < len(audio):
                    periods[row, half + direction * n] = audio[centre + direction * n] * (1 + cosine) / 2
                cosine, last = 2 * step * cosine - last, cosine
    return periods
