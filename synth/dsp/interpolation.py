"""Read a signal a little faster or slower, by Farrow's structure: a polynomial in the offset from the nearest sample.

Its coefficients are fixed filters of the signal. So while the reading drifts by less than a sample, all is done to
neighbouring samples alike, which compiles to vector instructions. The functions serve both arrays and numbers.
"""

from typing import Any

import numpy as np

from synth.arrays import Floats, Ints

SIDE = 4  # samples that count, on each side
ONE = 1 << 16  # a drift of a whole sample, in fixed point
_BAND = 0.68  # the share of all frequencies on which the filters are fitted
_COSINE = tuple(map(np.float32, (0.99999995, -1.23369821, 0.25365072, -0.02081058, 0.00085816)))


def _filters() -> Floats:
    """The taps for the first, second and third power of the offset, (3, SIDE), by least squares."""
    grid = np.meshgrid(np.linspace(0, _BAND * np.pi, 24), np.linspace(0, 0.5, 8))
    angles, offsets = (axis.reshape(-1, 1) for axis in grid)
    lags = np.arange(1, SIDE + 1)
    odd, even = 2 * np.sin(angles * lags), 2 * np.cos(angles * lags) - 2
    odd_taps = np.linalg.lstsq(np.hstack([offsets * odd, offsets**3 * odd]), np.sin(angles * offsets))[0]
    even_taps = np.linalg.lstsq(offsets**2 * even, np.cos(angles * offsets) - 1)[0]
    return np.hstack([odd_taps[:SIDE], even_taps, odd_taps[SIDE:]]).T.round(6).astype(np.float32)


_FIRST, _SECOND, _THIRD = map(tuple, _filters())


def drift_of(speed: Any) -> Any:
    """By how much a reading at this speed gains on each sample, in fixed point."""
    return np.int64(np.rint((np.abs(speed) - 1) * ONE))


def between(samples: Any, first: Any, offset: Any) -> Any:
    """The signal at `offset`, from -0.5 to 0.5, after the middle of the 2 * SIDE + 1 `samples` from `first` on."""
    middle = samples[first + np.uint64(SIDE)]
    linear = square = cube = np.float32(0)
    for k in range(SIDE):
        early, late = samples[first + np.uint64(SIDE - 1 - k)], samples[first + np.uint64(SIDE + 1 + k)]
        linear = linear + _FIRST[k] * (late - early)
        square = square + _SECOND[k] * (late + early - (middle + middle))
        cube = cube + _THIRD[k] * (late - early)
    return middle + offset * (linear + offset * (square + offset * cube))


def read_at(signal: Ints, places: Ints, speeds: Floats, counts: Ints) -> Floats:
    """The signal so many samples of the output after each place. Its first and last samples go on for ever."""
    directions, drifts = np.where(speeds < 0, -1, 1), drift_of(speeds) * counts
    whole = (drifts + ONE // 2) // ONE
    nearest, rest = places + directions * (counts + whole), drifts - whole * ONE
    result = signal.take(nearest, mode="clip").astype(np.float32)
    off = np.flatnonzero(rest)
    around = signal.take(nearest[off] + np.arange(-SIDE, SIDE + 1)[:, None] * directions[off], mode="clip")
    result[off] = between(around.astype(np.float32), np.uint64(0), rest[off].astype(np.float32) / np.float32(ONE))
    return result


def quarter_cosine(x: Any) -> Any:
    """cos(pi x / 2) from -1 to 1, by a polynomial, which unlike the cosine compiles to vector instructions."""
    square = x * x
    return _COSINE[0] + square * (_COSINE[1] + square * (_COSINE[2] + square * (_COSINE[3] + square * _COSINE[4])))
