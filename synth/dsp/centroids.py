"""Multiple centroid analysis: a spectrum as a few frequencies, much like formants."""

import numpy as np

from synth.arrays import Floats
from synth.dsp.jit import kernel


@kernel
def multiple_centroids(power: Floats, bands: int) -> Floats:
    """The centroids, in bins, (frames, bands), of the best partition of each power spectrum, (frames, bins).

    The best has the least power-weighted variance about its bands' centroids, summed. The spectrum's second moment is
    fixed, so it is the one with the greatest sum of (first moment)^2 / power. Power must be above 0.
    """
    bins = power.shape[1]
    result = np.empty((len(power), bands), np.float32)
    mass, moment = np.zeros(bins + 1), np.zeros(bins + 1)
    best, starts = np.zeros((bands, bins + 1)), np.zeros((bands, bins + 1), np.int64)  # by last band, and its end
    for row in range(len(power)):
        for n in range(bins):
            mass[n + 1], moment[n + 1] = mass[n] + power[row, n], moment[n] + n * np.float64(power[row, n])
            best[0, n + 1] = moment[n + 1] ** 2 / mass[n + 1]
        for band in range(1, bands):
            # A band's best start never falls as its end rises, nor as more bands come before it.
            latest = bins - 1
            for end in range(bins, bins - 1 if band == bands - 1 else band, -1):
                latest = min(latest, end - 1)
                most, chosen = -1.0, latest
                for start in range(min(max(starts[band - 1, end], band), latest), latest + 1):
                    value = best[band - 1, start] + (moment[end] - moment[start]) ** 2 / (mass[end] - mass[start])
                    if value > most:
                        most, chosen = value, start
                best[band, end], starts[band, end], latest = most, chosen, chosen
        end = bins
        for band in range(bands - 1, -1, -1):
            start = starts[band, end]
            result[row, band] = (moment[end] - moment[start]) / (mass[end] - mass[start])
            end = start
    return result
