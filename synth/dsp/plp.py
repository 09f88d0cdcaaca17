"""Perceptual linear prediction, after Hermansky (1990): an all-pole model of the auditory spectrum."""

import numpy as np

from synth.arrays import Floats


def hertz_to_bark(hertz: Floats | float) -> Floats:
    """The Bark scale, on which critical bands are 1 wide."""
    return 6 * np.arcsinh(np.asarray(hertz) / 600)


def auditory_spectrum(power: Floats, sample_rate: int) -> Floats:
    """The loudness in bands about one Bark apart, (frames, bands), of power spectra that stop just below the top."""
    top = hertz_to_bark(sample_rate / 2)
    centres = np.linspace(0, top, int(np.ceil(top)) + 1)
    offsets = hertz_to_bark(np.arange(power.shape[1]) * sample_rate / (2 * power.shape[1]))[:, None] - centres
    masking = 10 ** np.minimum(0, np.minimum(offsets + 0.5, -2.5 * (offsets - 0.5)))  # flat for a Bark, then skirts
    squares = (2 * np.pi * 600 * np.sinh(centres / 6)) ** 2  # of the centres' angular frequencies
    equal_loudness = (squares + 56.8e6) * squares**2 / ((squares + 6.3e6) ** 2 * (squares + 0.38e9))
    loudness = np.cbrt(power @ (masking * equal_loudness))
    loudness[:, 0], loudness[:, -1] = loudness[:, 1], loudness[:, -2]  # the outer bands are half off the scale
    return loudness


def plp(power: Floats, sample_rate: int, order: int) -> tuple[Floats, Floats]:
    """The predictors, (frames, order + 1), and squared gains, (frames,), that fit each auditory spectrum."""
    correlations = np.fft.irfft(auditory_spectrum(power, sample_rate))[:, : order + 1]
    lags = np.abs(np.arange(order)[:, None] - np.arange(order))
    tails = -np.linalg.solve(correlations[:, lags], correlations[:, 1:, None])[:, :, 0]
    predictors = np.column_stack([np.ones(len(power)), tails])
    return predictors, (predictors * correlations).sum(axis=1)
