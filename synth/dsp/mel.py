"""The mel filter bank, and mel cepstra of short frames, in NumPy alone."""

import numpy as np

from synth.arrays import Floats

BANDS = 26
_LOWEST_HZ = 60.0
_POWER_FLOOR = 1e-8  # about 57 dB below speech, so that all near-silence looks alike


def hertz_to_mel(hertz: Floats | float) -> Floats:
    """The mel scale, on which 1,000 Hz is 1,000 mel."""
    return 2595 * np.log10(1 + np.asarray(hertz) / 700)


def mel_filters(
    bands: int,
    size: int,
    sample_rate: int,
    lowest: float = _LOWEST_HZ,
    highest: float | None = None,
    dtype: type[np.floating] = np.float32,
) -> Floats:
    """The mel filter bank for a DFT of `size`, (size / 2 + 1, bands): triangles of height 1, evenly spaced in mel.

    They span `lowest` to `highest` Hz, which is half the sample rate by default.
    """
    edges = np.linspace(hertz_to_mel(lowest), hertz_to_mel(highest or sample_rate / 2), bands + 2)
    centres, spacing = edges[1:-1], edges[1] - edges[0]
    bins = hertz_to_mel(np.fft.rfftfreq(size, 1 / sample_rate))
    return np.maximum(0, 1 - np.abs(bins[:, None] - centres) / spacing).astype(dtype)


def cosine_basis(bands: int, count: int) -> Floats:
    """Coefficients 1 to `count` of the orthonormal DCT-II, as a (bands, count) matrix."""
    angles = np.pi / bands * np.outer(np.arange(bands) + 0.5, np.arange(1, count + 1))
    return (np.sqrt(2 / bands) * np.cos(angles)).astype(np.float32)


def mel_cepstra(frames: Floats, sample_rate: int, count: int, bands: int = BANDS) -> tuple[Floats, Floats]:
    """The MFCCs 1 to `count`, (frames, count), and the natural log of the power, (frames,), under a Hann window."""
    width = frames.shape[1]
    size = 1 << (width - 1).bit_length()
    window = np.hanning(width + 2)[1:-1]
    window = (window / np.sqrt(size / 2 * window @ window)).astype(np.float32)
    spectrum = np.fft.rfft(frames * window, size)
    power = spectrum.real**2 + spectrum.imag**2
    band_power = power @ mel_filters(bands, size, sample_rate) + np.float32(_POWER_FLOOR / 10)
    cepstra = np.log(band_power) @ cosine_basis(bands, count)
    log_power = np.log(band_power.sum(axis=1) + np.float32(_POWER_FLOOR))
    return cepstra, log_power
