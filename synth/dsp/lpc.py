"""Linear prediction, and line spectral frequencies (LSFs), for many frames at once.

A predictor is the row `a` of the polynomial A(z) = a[0] + a[1]/z + ..., with a[0] = 1. Its LSFs are the angles at which
the sum and the difference of A(z) and its mirror image vanish on the unit circle. They rise strictly from 0 to pi
exactly when the filter 1/A(z) is stable.
"""

import numpy as np

from synth.arrays import Floats
from synth.dsp.jit import kernel

LEAST_GAP = 1e-4  # radians between neighbouring LSFs, and from 0 and pi

_NOISE_SHARE, _NOISE_FLOOR = 1e-9, 1e-20  # white noise that keeps pure tones and silence solvable
_GRID, _FINEST_GRID, _GRID_GROWTH = 127, 60_000, 8  # intervals of the half circle that are searched for roots
_POLISHINGS = 6


def lpc(frames: Floats, order: int, blur: float = 0.0) -> tuple[Floats, Floats]:
    """The predictors, (frames, order + 1), and error powers, (frames,), of windowed frames, (frames, width).

    This is the autocorrelation method. The power is the error's energy over the width. `blur` smooths the spectrum
    first, by a Gaussian with that deviation in radians, so that no pole clings to one harmonic.
    """
    lag_window = np.exp(-0.5 * (blur * np.arange(order + 1)) ** 2)
    return _levinson(_autocorrelate(np.ascontiguousarray(frames, np.float64), order) * lag_window)


def lpc_to_lsf(a: Floats) -> Floats:
    """The LSFs in radians, (frames, order), always in order. An unstable predictor gets those of a flat spectrum."""
    return in_order(np.arccos(_find_cosines(np.ascontiguousarray(a, np.float64))))


def lsf_to_lpc(lsf: Floats) -> Floats:
    """The predictors, (frames, order + 1), that have these LSFs, (frames, order)."""
    return _expand(np.cos(np.ascontiguousarray(lsf, np.float64)))


def in_order(lsf: Floats, gap: float = LEAST_GAP) -> Floats:
    """LSFs, (frames, order), sorted and moved just enough to lie `gap` radians from each other and from 0 and pi."""
    return _spread(np.sort(np.ascontiguousarray(lsf, np.float64), axis=1), gap)


@kernel
def _autocorrelate(frames: Floats, order: int) -> Floats:
    result = np.zeros((len(frames), order + 1))
    for row in range(len(frames)):
        end = frames.shape[1]
        while end and frames[row, end - 1] == 0:  # a short frame among long ones
            end -= 1
        frame = frames[row, :end]
        for lag in range(order + 1):
            late, total = frame[lag:], 0.0
            for n in range(len(late)):
                total += frame[n] * late[n]
            result[row, lag] = total / max(frames.shape[1], 1)
    return result


@kernel
def _levinson(correlations: Floats) -> tuple[Floats, Floats]:
    predictors, errors = np.zeros(correlations.shape), np.zeros(len(correlations))
    for row in range(len(correlations)):
        a, r = predictors[row], correlations[row]
        a[0], error = 1.0, r[0] * (1 + _NOISE_SHARE) + _NOISE_FLOOR
        for order in range(1, len(a)):
            total = 0.0
            for k in range(order):
                total += a[k] * r[order - k]
            reflection = -total / error
            if not abs(reflection) < 1:  # only by rounding; the lower order stands
                break
            for k in range(order // 2 + 1):
                low, high = a[k], a[order - k]
                a[k], a[order - k] = low + reflection * high, high + reflection * low
            error *= 1 - reflection * reflection
        errors[row] = error
    return predictors, errors


@kernel
def _find_cosines(predictors: Floats) -> Floats:
    """The cosines of the LSFs. Each root is bracketed on a grid, and then those of all frames are polished together."""
    count, order = len(predictors), predictors.shape[1] - 1
    coarse, fine, work = _cosines(_GRID), _cosines(_GRID * _GRID_GROWTH), np.empty((3, _GRID + 1))
    sums, differences = np.empty(((order + 1) // 2 + 1, count)), np.empty((order // 2 + 1, count))
    brackets = np.zeros((order, 4, count))  # two points, and the values at them
    for row in range(count):
        a = predictors[row]
        # Half of each symmetric polynomial, without its fixed roots at 0 and pi.
        sums[0, row] = differences[0, row] = 1.0
        for k in range(1, len(sums)):
            sums[k, row] = a[k] + a[order + 1 - k] - (0.0 if order % 2 else sums[k - 1, row])
        back = 1 + order % 2
        for k in range(1, len(differences)):
            differences[k, row] = a[k] - a[order + 1 - k] + (differences[k - back, row] if k >= back else 0.0)
        grid, space, of_sums, of_differences = coarse, work, brackets[0::2, :, row], brackets[1::2, :, row]
        while not (
            _bracket(sums[:, row], grid, space, of_sums) and _bracket(differences[:, row], grid, space, of_differences)
        ):
            if len(grid) > _FINEST_GRID:
                for k in range(order):
                    brackets[k, 1, row], brackets[k, 3, row] = np.cos(np.pi * (k + 1) / (order + 1)), 0.0
                break
            grid = fine if len(grid) < len(fine) else _cosines((len(grid) - 1) * _GRID_GROWTH)
            space = np.empty((3, len(grid)))
    cosines = np.empty((count, order))
    for k in range(order):
        _polish(differences if k % 2 else sums, brackets[k])
        for row in range(count):
            cosines[row, k] = min(max(brackets[k, 1, row], -1.0), 1.0)
    return cosines


@kernel
def _cosines(intervals: int) -> Floats:
    result = np.empty(intervals + 1)
    for n in range(len(result)):
        result[n] = np.cos(np.pi * n / intervals)
    return result


@kernel
def _bracket(series: Floats, grid: Floats, work: Floats, brackets: Floats) -> bool:
    """Bracket each root of a Chebyshev series, highest term first. False if the grid misses some."""
    values, newer, older = work[0], work[1], work[2]
    for n in range(len(grid)):
        newer[n] = older[n] = 0.0
    for k in range(len(series) - 1):  # Clenshaw's recurrence, at all points at once
        term = series[k]
        for n in range(len(grid)):
            older[n] = 2 * grid[n] * newer[n] - older[n] + term
        newer, older = older, newer
    term = series[-1] / 2
    for n in range(len(grid)):
        values[n] = grid[n] * newer[n] - older[n] + term
    crossings, found = older, np.uint64(0)
    for n in range(len(grid) - 1):  # with no branch, since none could be predicted
        crossings[found] = n
        found += np.uint64((values[n] > 0) != (values[n + 1] > 0))
    for root in range(min(int(np.int64(found)), len(brackets))):
        n = int(crossings[root])
        brackets[root, 0], brackets[root, 1] = grid[n], grid[n + 1]
        brackets[root, 2], brackets[root, 3] = values[n], values[n + 1]
    return bool(found >= len(brackets))


@kernel
def _polish(series: Floats, brackets: Floats) -> None:
    """Move the second point of each frame's bracket to the root, by false position as Anderson and Björck mend it."""
    x0, x1, y0, y1 = brackets[0], brackets[1], brackets[2], brackets[3]
    x, newer, older = np.empty(len(x0)), np.empty(len(x0)), np.empty(len(x0))
    for _ in range(_POLISHINGS):
        for row in range(len(x)):
            x[row] = x1[row] - y1[row] * (x1[row] - x0[row]) / (y1[row] - y0[row]) if y1[row] else x1[row]
            newer[row] = older[row] = 0.0
        for k in range(len(series) - 1):
            for row in range(len(x)):
                older[row] = 2 * x[row] * newer[row] - older[row] + series[k, row]
            newer, older = older, newer
        for row in range(len(x)):
            last_x, last_y = x1[row], y1[row]
            y = x[row] * newer[row] - older[row] + series[-1, row] / 2 if last_y else 0.0
            is_across, shrunk = (y > 0) != (last_y > 0), y0[row] * (1 - y / last_y if abs(y) < abs(last_y) else 0.5)
            x0[row], y0[row] = last_x if is_across else x0[row], last_y if is_across else shrunk
            x1[row], y1[row] = x[row], y


@kernel
def _spread(lsf: Floats, gap: float) -> Floats:
    for row in range(len(lsf)):
        floor, ceiling = 0.0, np.pi
        for k in range(lsf.shape[1]):
            floor = lsf[row, k] = max(lsf[row, k], floor + gap)
        for k in range(lsf.shape[1] - 1, -1, -1):
            ceiling = lsf[row, k] = min(lsf[row, k], ceiling - gap)
    return lsf


@kernel
def _expand(cosines: Floats) -> Floats:
    order = cosines.shape[1]
    predictors, halves = np.empty((len(cosines), order + 1)), np.empty((2, order + 4))  # after two leading zeros
    for row in range(len(cosines)):
        for k in range(order + 4):
            halves[0, k] = halves[1, k] = 0.0
        halves[0, 2] = halves[1, 2] = 1.0
        if order % 2:
            halves[1, 4] = -1.0
        else:
            halves[0, 3], halves[1, 3] = 1.0, -1.0
        for root in range(order):
            half, middle = halves[root % 2], -2 * cosines[row, root]
            for k in range(min(root + 5, order + 3), 1, -1):
                half[k] += middle * half[k - 1] + half[k - 2]
        for k in range(order + 1):
            predictors[row, k] = (halves[0, k + 2] + halves[1, k + 2]) / 2
    return predictors
