"""The top eigenvector of a small matrix, without the overhead of a call to LAPACK."""

import numpy as np

from synth.arrays import Floats
from synth.dsp.jit import kernel

_MOST_SQUARINGS = 40
_SETTLED = 1e-4  # a further squaring is under way by then, which leaves the square of this


@kernel
def top_eigenvector(rows: Floats, centre: bool) -> Floats:
    """The unit eigenvector of YᵀY with the largest eigenvalue, (columns,) float32; zeros if YᵀY is 0.

    Y is `rows`, less its mean if `centre`. Squaring the matrix again and again leaves that eigenvector's outer product.
    """
    count, size = rows.shape
    columns = np.empty((size, count))
    for a in range(size):
        total = 0.0
        for n in range(count):
            columns[a, n] = rows[n, a] - rows[0, a] if centre else rows[n, a]  # so that a constant is exactly 0
            total += columns[a, n]
        for n in range(count if centre else 0):
            columns[a, n] -= total / count
    matrix, spare = np.empty((size, size)), np.empty((size, size))
    result = np.zeros(size, np.float32)
    if _square(columns, matrix) == 0:
        return result
    for _ in range(_MOST_SQUARINGS):
        matrix, spare = spare, matrix
        if _square(spare, matrix) > 1 - _SETTLED:
            break
    longest, length = 0, 0.0
    for a in range(size):
        longest = a if matrix[a, a] > matrix[longest, longest] else longest
    for a in range(size):
        length += matrix[longest, a] ** 2
    for a in range(size):
        result[a] = matrix[longest, a] / np.sqrt(length)
    return result


@kernel
def _square(rows: Floats, out: Floats) -> float:
    """Fill `out` with `rows` times its transpose, scaled to a trace of 1. Returns the trace before scaling."""
    trace = 0.0
    for a in range(len(rows)):
        for b in range(a + 1):
            total = 0.0
            for n in range(rows.shape[1]):
                total += rows[a, n] * rows[b, n]
            out[a, b] = out[b, a] = total
        trace += out[a, a]
    for a in range(len(rows) if trace else 0):
        for b in range(len(rows)):
            out[a, b] /= trace
    return trace
