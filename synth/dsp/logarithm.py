"""Natural logarithms for kernels. numba's own are taken one at a time, and these in vector instructions."""

import numpy as np

from synth.arrays import Floats
from synth.dsp.jit import kernel

_FRACTION_BITS = 23
_ROOT_HALF_BITS = np.float32(0.5**0.5).view(np.int32)
_ONE, _LOG_TWO = np.float32(1), np.float32(np.log(2))
_SERIES = tuple(np.float32(2 / power) for power in (7, 5, 3, 1))  # of 2 artanh z


@kernel
def logarithms(values: Floats) -> Floats:
    """Of a row of float32 numbers above 0, to their own precision.

    A number is 2 ** e times m, where m lies within a factor of root 2 of 1, and log m is 2 artanh((m - 1) / (m + 1)).
    """
    bits, result = values.view(np.int32), np.empty_like(values)
    for n in range(len(values)):
        exponent = np.int32(np.int32(bits[n] - _ROOT_HALF_BITS) >> _FRACTION_BITS)
        mantissa = np.int32(bits[n] - (exponent << _FRACTION_BITS)).view(np.float32)
        z, total = (mantissa - _ONE) / (mantissa + _ONE), np.float32(0)
        for coefficient in _SERIES:
            total = total * (z * z) + coefficient
        result[n] = total * z + np.float32(exponent) * _LOG_TWO
    return result
