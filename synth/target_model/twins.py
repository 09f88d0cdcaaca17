"""The network's loops in plain NumPy. `kernels` has the same, compiled."""

from collections.abc import Sequence

import numpy as np

from synth.arrays import Floats, Ints


def forward(matrices: Sequence[Floats], biases: Sequence[Floats], context: Ints, offsets: Ints, picks: Ints) -> Floats:
    """For each row of `picks`, those outputs of every phone: (rows, phones, picks) float32.

    The first matrix has a row for each value of each column of the context, from that column's offset on.
    """
    values = sum(matrices[0][(context + offsets).T], start=biases[0])
    for matrix, bias in zip(matrices[1:], biases[1:], strict=True):
        inputs = np.maximum(values, 0).T[:, :, None]
        values = sum(map(np.multiply, inputs, matrix), start=bias)
    return np.array([values[:, columns] for columns in picks])


def log_precisions(log_variances: Floats, least: np.float32, most: np.float32) -> Floats:
    """Minus the log variances, once they are held within their range."""
    return -np.minimum(np.maximum(log_variances, least), most)
