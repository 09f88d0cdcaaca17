"""The loops of the default costs, compiled. `twins` says what each computes."""

import numpy as np

from synth.arrays import Array, Floats, Ints
from synth.costs import twins
from synth.costs.labels import CONTEXT_LABELS, LABELS
from synth.dsp.jit import brief_kernel, exact_kernel, kernel
from synth.dsp.prefetch import AHEAD, prefetch
from synth.target_model.targets import DURATION_PART, ENERGY_PART, PITCH_PART, UNIT_WIDTH
from synth.voice.context import SYMBOLS

_VALUES = len(SYMBOLS)  # of a label, at most
_PITCH, _ENERGY, _DURATION = PITCH_PART.start, ENERGY_PART.start, DURATION_PART.start
_ZERO = np.float32(0)
_GROUP = 8  # columns of the vectors in one pass over the right units
_BLOCK = 32  # right units; a loop over whole blocks has no slow remainder

find_exposure = brief_kernel(twins.find_exposure)
stretch_keys = brief_kernel(twins.stretch_keys)


@exact_kernel
def take(values: Array, places: Ints) -> Array:
    result = np.empty(len(places), values.dtype)
    for i in range(len(places)):
        result[i] = values[np.uint32(places[i])]
    return result


@exact_kernel
def padded(count: int) -> int:
    """How many columns `fill_distances` wants for this many right units."""
    return (count + _BLOCK - 1) // _BLOCK * _BLOCK


@exact_kernel
def side_by_side(table: Floats, rows: Ints) -> Floats:
    """These rows as padded columns, so that a loop over the units is a vector loop."""
    width = table.shape[1]
    columns, grouped = np.zeros((width, padded(len(rows))), np.float32), width // _GROUP * _GROUP
    for first in range(0, grouped, _GROUP):
        for j in range(len(rows)):
            for d in range(first, first + _GROUP):
                columns[np.uint32(d), j] = table[np.uint32(rows[j]), np.uint32(d)]
    for d in range(grouped, width):
        for j in range(len(rows)):
            columns[np.uint32(d), j] = table[np.uint32(rows[j]), np.uint32(d)]
    return columns


@exact_kernel
def distances(vectors: Floats, left: Ints, right: Ints, constant: float) -> Floats:
    wide = np.empty((len(left), padded(len(right))), np.float32)
    fill_distances(vectors, left, right, np.float32(constant), wide)
    result = np.empty((len(left), len(right)), np.float32)
    for i in range(len(left)):
        for j in range(len(right)):
            result[i, j] = _ZERO if right[j] == left[i] + 1 else wide[i, j]
    return result


@exact_kernel
def fill_distances(vectors: Floats, left: Ints, right: Ints, constant: np.float32, out: Floats) -> None:
    """The same into `out`, (left, padded), with nothing special for neighbours."""
    width, flat = vectors.shape[1], out.reshape(out.size)
    for n in range(len(flat)):
        flat[n] = 0 if width else constant
    if not width:
        return
    columns = side_by_side(vectors, right)
    grouped = width // _GROUP * _GROUP
    for i in range(len(left)):
        end = np.uint32(left[i] + 1)
        for d in range(0, grouped, _GROUP):
            v, some = vectors[end, d:], columns[d:]
            values = v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]  # tuples stay in registers; arrays would not
            for j in range(out.shape[1]):
                total = out[i, j]
                for k in range(_GROUP):
                    total += (some[k, j] - values[k]) * (some[k, j] - values[k])
                out[i, j] = total
        for d in range(grouped, width):
            value, column = vectors[end, d], np.uint32(d)
            for j in range(out.shape[1]):
                out[i, j] += (columns[column, j] - value) * (columns[column, j] - value)
    for n in range(len(flat)):
        flat[n] = np.sqrt(flat[n]) + constant


@exact_kernel
def weighted_sum(streams: Floats, factors: Floats) -> Floats:
    result = np.zeros(streams.shape[1], np.float32)
    for stream in range(len(factors)):
        factor = factors[stream]
        for n in range(len(result)):
            result[n] += streams[stream, n] * factor
    return result


@brief_kernel
def quantise(
    means: Floats, gains: Floats, offsets: Floats, precisions: Floats, levels: np.float32
) -> tuple[Floats, Floats]:
    whole_means, whole_precisions = np.empty(means.shape, np.float32), np.empty(means.shape, np.float32)
    for step in range(len(means)):
        for d in range(len(gains)):
            whole_means[step, d] = np.rint(means[step, d] * gains[d] + offsets[d])
            whole_precisions[step, d] = np.rint(precisions[step, d] * levels)
    return whole_means, whole_precisions


@exact_kernel
def label_costs(
    labels: Ints, penalties: Floats, misfits: Floats, wanted: Ints, steps: Ints, rows: Ints, out: Floats
) -> None:
    table, step = np.empty(LABELS * _VALUES, np.float32), -1  # the penalties of the step in hand
    for i in range(len(rows)):
        if steps[i] != step:
            step = steps[i]
            for c in range(LABELS):
                source = penalties[step & 1, c, wanted[step >> 1, c]]
                for value in range(_VALUES):
                    table[c * _VALUES + value] = source[value]
        ahead = rows[min(i + 4 * AHEAD, len(rows) - 1)]
        prefetch(labels, ahead)
        prefetch(misfits, ahead)
        row, context, position = np.uint32(rows[i]), _ZERO, _ZERO
        for c in range(CONTEXT_LABELS):
            context += table[c * _VALUES + labels[row, c]]
        for c in range(CONTEXT_LABELS, LABELS):
            position += table[c * _VALUES + labels[row, c]]
        out[0, i], out[1, i], out[2, i] = context, position, misfits[row]


@exact_kernel
def sound_costs(
    sounds: Ints, means: Floats, precisions: Floats, unit_square: np.float32, steps: Ints, rows: Ints, out: Floats
) -> None:
    _sum_squares(sounds, means, precisions, unit_square, steps, rows, out)
    flat, scale = out.reshape(out.size), np.float32(1) / unit_square
    for n in range(len(flat)):
        flat[n] = np.sqrt(flat[n] * scale)


@kernel
def _sum_squares(
    sounds: Ints, means: Floats, precisions: Floats, unit_square: np.float32, steps: Ints, rows: Ints, out: Floats
) -> None:
    for i in range(len(rows)):
        prefetch(sounds, rows[min(i + 2 * AHEAD, len(rows) - 1)])
        row, step = np.uint32(rows[i]), np.uint32(steps[i])
        spectrum = pitch = energy = duration = _ZERO
        # Bounds that are constants let the compiler unroll each loop.
        for d in range(_PITCH):
            spectrum += _term(sounds[row, d], means[step, d], precisions[step, d])
        for d in range(_PITCH, _ENERGY):
            pitch += _term(sounds[row, d], means[step, d], precisions[step, d])
        for d in range(_ENERGY, _DURATION):
            energy += _term(sounds[row, d], means[step, d], precisions[step, d])
        for d in range(_DURATION, UNIT_WIDTH):
            duration += _term(sounds[row, d], means[step, d], precisions[step, d])
        out[0, i] = spectrum + np.float32(sounds[row, UNIT_WIDTH]) * unit_square
        out[1, i], out[2, i], out[3, i] = pitch, energy, duration


@exact_kernel
def discount(keys: Ints, wanted: Ints, share: np.float32, steps: Ints, rows: Ints, out: Floats) -> None:
    for i in range(len(rows)):
        prefetch(keys, rows[min(i + 8 * AHEAD, len(rows) - 1)])
        row, phone = np.uint32(rows[i]), np.uint32(steps[i] >> 1)
        if keys[row, 0] == wanted[phone, 0] or keys[row, 1] == wanted[phone, 1]:
            for stream in range(len(out)):
                out[stream, i] *= share


@kernel
def _term(value: int, mean: np.float32, precision: np.float32) -> np.float32:
    error = np.float32(value) - mean
    return error * error * precision
