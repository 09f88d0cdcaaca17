"""The network's loops, compiled. `twins` says what each computes."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.jit import brief_kernel, exact_kernel
from synth.target_model import twins

_GROUP = 8  # rows of a matrix in one pass over the outputs

log_precisions = brief_kernel(twins.log_precisions)


@exact_kernel
def forward(
    matrices: tuple[Floats, ...], biases: tuple[Floats, ...], context: Ints, offsets: Ints, picks: Ints
) -> Floats:
    phones, room = len(context), len(offsets)
    for bias in biases:
        room = max(room, len(bias))
    values = np.empty((phones, room), np.float32)
    rows, factors = np.empty(room + _GROUP, np.uint32), np.empty(room + _GROUP, np.float32)
    for layer in range(len(matrices)):  # outermost, so that one matrix at a time is in the cache
        matrix, bias = matrices[layer], biases[layer]
        for phone in range(phones):
            own, count = values[phone], 0
            if layer == 0:
                for column in range(len(offsets)):
                    rows[column], factors[column] = offsets[column] + context[phone, column], 1
                count = len(offsets)
            else:
                for unit in range(len(matrix)):
                    rows[count], factors[count] = unit, own[unit]
                    count += own[unit] > 0
            _combine(matrix, bias, rows, factors, count, own)
    result = np.empty((len(picks), phones, picks.shape[1]), np.float32)
    for part in range(len(picks)):
        for phone in range(phones):
            for pick in range(picks.shape[1]):
                result[part, phone, pick] = values[phone, np.uint32(picks[part, pick])]
    return result


@exact_kernel
def _combine(matrix: Floats, bias: Floats, rows: Ints, factors: Floats, count: int, out: Floats) -> None:
    """Fill `out` with the bias plus the first `count` of these rows of the matrix, each times its factor."""
    for spare in range(count, count + _GROUP):
        rows[spare], factors[spare] = 0, 0
    for n in range(len(bias)):
        out[n] = bias[n]
    for first in range(0, count, _GROUP):
        r, f = rows[first:], factors[first:]
        some_rows = r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]  # tuples stay in registers; arrays would not
        some_factors = f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
        for n in range(len(bias)):
            total = out[n]
            for k in range(_GROUP):
                total += some_factors[k] * matrix[some_rows[k], n]
            out[n] = total
