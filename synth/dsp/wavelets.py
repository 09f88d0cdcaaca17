"""The continuous wavelet transform at a single instant."""

from functools import cache

import numpy as np

from synth.arrays import Floats

_DETAIL = 10  # a mother wavelet is tabulated at about 2 ** this many points to its unit of time


@cache
def wavelet_bank(name: str, scales: tuple[float, ...]) -> Floats:
    """A wavelet of PyWavelets at each scale, in samples: (width, scales) float32.

    A frame of that width, with the instant in column `width // 2`, times this matrix is the transform there
    (Kirkpatrick, eqs. 5.10 and 5.11). A lopsided wavelet is centred on its energy.
    """
    import pywt

    *_, shape, times = pywt.DiscreteContinuousWavelet(name).wavefun(_DETAIL)
    times = times - np.average(times, weights=shape**2)
    reach = int(np.abs(times).max() * max(scales))
    offsets = np.arange(-reach, reach + 1)
    columns = [np.interp(offsets / scale, times, shape, left=0, right=0) / np.sqrt(scale) for scale in scales]
    return np.column_stack(columns).astype(np.float32)
