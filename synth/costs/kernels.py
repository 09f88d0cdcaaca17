"""The loops of the default costs, compiled. `twins` says what each computes."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.jit import kernel
from synth.prosody.targets import DURATION_PART, ENERGY_PART, PITCH_PART

_PITCH, _ENERGY, _DURATION, _END = PITCH_PART.start, ENERGY_PART.start, DURATION_PART.start, DURATION_PART.stop


@kernel
def distances(vectors: Floats, left: Ints, right: Ints, constant: float) -> Floats:
    result = np.zeros((len(left), len(right)), np.float32)
    for i in range(len(left)):
        end = left[i] + 1
        for j in range(len(right)):
            start = right[j]
            if start != end:
                total = np.float32(0)
                for d in range(vectors.shape[1]):
                    total += (vectors[end, d] - vectors[start, d]) ** 2
                result[i, j] = np.sqrt(total) + constant
    return result


@kernel
def label_costs(
    labels: Ints,
    penalties: Floats,
    doubts: Floats,
    wanted: Ints,
    neighbours: int,
    steps: Ints,
    units: Ints,
    out: Floats,
) -> None:
    last = out.shape[1] - 1
    for i in range(len(units)):
        half, target, phone = steps[i] & 1, np.uint32(steps[i] >> 1), np.uint32(units[i] >> 1)
        context, position = np.float32(0), np.float32(0)
        for c in range(neighbours):
            context += penalties[half, c, wanted[target, c], labels[phone, c]]
        for c in range(neighbours, labels.shape[1]):
            position += penalties[half, c, wanted[target, c], labels[phone, c]]
        out[i, last - 2], out[i, last - 1], out[i, last] = context, position, doubts[phone]


@kernel
def sound_costs(sounds: Ints, means: Floats, precisions: Floats, steps: Ints, units: Ints, out: Floats) -> None:
    def part(unit: int, step: int, start: int, stop: int) -> np.float32:
        total = np.float32(0)
        for d in range(start, stop):
            error = np.float32(sounds[unit, d]) - means[step, d]
            total += error * error * precisions[step, d]
        return total

    for i in range(len(units)):
        unit, step = np.uint32(units[i]), np.uint32(steps[i])
        out[i, 0] = part(unit, step, 0, _PITCH)
        out[i, 1] = part(unit, step, _PITCH, _ENERGY)
        out[i, 2] = part(unit, step, _ENERGY, _DURATION)
        out[i, 3] = part(unit, step, _DURATION, _END)
