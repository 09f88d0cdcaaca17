"""Spectra, cepstra and group delays of windowed frames and of linear predictors.

The equations are those of Kirkpatrick's thesis on spectral discontinuity, chapters 4 and 5. A spectrum has `size / 2`
bins, from 0 Hz up to just below half the sample rate.
"""

import numpy as np

from synth.arrays import Floats

POWER_FLOOR = 1e-10  # about 60 dB below pre-emphasised speech, so that silence has a logarithm
_LEAST_DIVISOR = 1e-20


def transform(frames: Floats, size: int) -> Floats:
    """The DFT of (frames, width), zero-padded to `size`: (frames, size / 2 + 1), complex."""
    from scipy.fft import rfft

    return rfft(frames, size)


def power_spectrum(frames: Floats, size: int) -> Floats:
    """The squared magnitude of the DFT, above a floor."""
    spectrum = transform(frames, size)[:, :-1]
    return spectrum.real**2 + spectrum.imag**2 + POWER_FLOOR


def all_pole_spectrum(predictors: Floats, gains: Floats, size: int) -> Floats:
    """The power spectrum of each model (eq. 4.16), where `gains` is |B| squared, (frames,)."""
    return gains[:, None] / power_spectrum(predictors, size) + POWER_FLOOR


def all_pole_cepstra(predictors: Floats, count: int) -> Floats:
    """Cepstral coefficients 1 to `count` of each model, (frames, count), by the recursion of eq. 4.17."""
    a = np.pad(predictors, ((0, 0), (0, count))).T
    cepstra = np.zeros((count + 1, len(predictors)))
    for n in range(1, count + 1):
        cepstra[n] = -a[n] - np.arange(1, n) @ (cepstra[1:n] * a[n - 1 : 0 : -1]) / n
    return cepstra[1:].T


def phase_slope(frames: Floats, size: int) -> Floats:
    """The group delay in samples, from the differences of the unwrapped phase (section 5.2.1)."""
    spectrum = transform(frames, size)
    return -np.angle(spectrum[:, 1:] * spectrum[:, :-1].conj()) * (size / (2 * np.pi))


def group_delay(frames: Floats, size: int) -> Floats:
    """The group delay in samples, by the formula that needs no unwrapping (eq. 5.7)."""
    frames = frames.astype(np.float64)  # it is largest where the spectrum is nearly 0
    return _delay_numerator(frames, size) / (np.abs(transform(frames, size)[:, :-1]) ** 2 + _LEAST_DIVISOR)


def modified_group_delay(frames: Floats, size: int, alpha: float, gamma: float, lifter: int) -> Floats:
    """Eqs. 5.8 and 5.9. The magnitude is smoothed by keeping its first `lifter` cepstral coefficients."""
    from scipy.fft import irfft

    cepstra = irfft(np.log(np.abs(transform(frames, size)) ** 2 + POWER_FLOOR))
    cepstra[:, lifter : size - lifter + 1] = 0
    delay = _delay_numerator(frames, size) * np.exp(-gamma * transform(cepstra, size).real[:, :-1])
    return np.sign(delay) * np.abs(delay) ** alpha


def _delay_numerator(frames: Floats, size: int) -> Floats:
    ramp = np.arange(frames.shape[1], dtype=frames.dtype)
    return (transform(frames, size) * transform(frames * ramp, size).conj()).real[:, :-1]
