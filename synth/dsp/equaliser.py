"""A zero-phase equaliser with few taps, after the "algorithme à trous" of wavelet analysis.

Mel bands are narrow only at low frequencies, so only those need a long filter. The nearest pairs of taps read the
signal itself. Each further group reads a copy that is smoothed once more, at twice the spacing.
"""

import numpy as np

from synth.arrays import Floats
from synth.dsp.mel import BANDS, hertz_to_mel, mel_filters

GROUP = 8  # pairs of taps
SPACINGS = (1, 2, 4)  # samples between the taps of each group
#: How far from the middle tap each pair lies, (groups, GROUP).
LAGS = np.repeat(SPACINGS, GROUP).cumsum().reshape(-1, GROUP)
#: The smoothing is a half-band filter. These are its taps at 0, 1 and 3 spacings from the middle.
MIDDLE, NEAR, FAR = np.float32(16 / 32), np.float32(9 / 32), np.float32(-1 / 32)
REACH = int(LAGS.max()) + 3 * sum(SPACINGS[:-1])  # samples that count, on each side
_SIZE = 1024  # of the DFT on whose frequencies the taps are fitted


def responses(angles: Floats) -> Floats:
    """The gain of the middle tap and of each pair at these frequencies in radians, (1 + pairs, frequencies)."""
    rows, smoothing = [np.ones_like(angles)], np.ones_like(angles)
    for spacing, lags in zip(SPACINGS, LAGS, strict=True):
        rows += [2 * np.cos(lag * angles) * smoothing for lag in lags]
        smoothing = smoothing * (MIDDLE + 2 * NEAR * np.cos(spacing * angles) + 2 * FAR * np.cos(3 * spacing * angles))
    return np.array(rows)


def band_taps(sample_rate: int) -> Floats:
    """The taps that come nearest to each mel band, (BANDS, 1 + pairs), with all stretches of the mel scale alike.

    They add up to a filter that changes nothing, so a sum of them weighted by gains is an equaliser.
    """
    bands = mel_filters(BANDS, _SIZE, sample_rate, dtype=np.float64).T
    rest = 1 - bands.sum(axis=0)  # below the first band's peak and above the last's
    bands[0, : _SIZE // 4] += rest[: _SIZE // 4]
    bands[-1, _SIZE // 4 :] += rest[_SIZE // 4 :]
    frequencies = np.fft.rfftfreq(_SIZE)
    basis = responses(2 * np.pi * frequencies)
    weighted = basis * np.gradient(hertz_to_mel(frequencies * sample_rate))
    return np.linalg.solve(weighted @ basis.T, weighted @ bands.T).T.astype(np.float32, order="C")
