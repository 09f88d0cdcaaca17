"""The loops of guiding, compiled. `kernels` offers them, and `twins` says what each computes."""

from collections.abc import Callable

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.equaliser import FAR, GROUP, LAGS, MIDDLE, NEAR, REACH, SPACINGS
from synth.dsp.jit import brief_kernel, exact_kernel
from synth.dsp.prefetch import prefetch
from synth.render.guiding import Pulls
from synth.target_model.targets import BY_POINT
from synth.voice.sounds import COLUMNS, Sounds

BLOCK = 32  # samples; a loop over whole blocks has no slow remainder


@brief_kernel
def wanted_features(means: Floats, spread: Floats, centre: Floats) -> Floats:
    features = np.empty((len(means), *BY_POINT.shape), np.float32)
    for step in range(len(means)):
        for point in range(3):
            for feature, column in enumerate(BY_POINT[point]):
                features[step, point, feature] = means[step, column] * spread[column] + centre[column]
    return features


@brief_kernel
def find_changes(
    sounds: Sounds,
    phones: Ints,
    units: Ints,
    levels: Floats,
    features: Floats,
    average: Floats,
    shares: Floats,
    pulls: Pulls,
) -> Floats:
    codes, code_step, lowest = sounds
    usual_pull, foreign_pull, contrasts, meeting, meeting_middle = pulls
    steps, columns = len(units), len(COLUMNS)
    own, aims, changes = np.empty((steps, 3, columns)), np.empty((steps, 3, columns)), np.empty((steps, 3, columns))
    for unit in units:
        prefetch(codes, 2 * unit)
        prefetch(codes, 2 * unit + 2)
        prefetch(phones, unit)
    for step, unit in enumerate(units):
        first, last = np.log(levels[step, 0]), np.log(levels[step, 1])
        for point in range(3):
            for c in range(columns):
                own[step, point, c] = codes[2 * unit + point, c] * code_step[c] + lowest[c]
            own[step, point, columns - 1] += first * (2 - point) + last * point
        recorded_beside = min(max(((unit + 1) ^ 1) - 1, 0), len(phones) - 1)
        pull = usual_pull if phones[units[step ^ 1]] == phones[recorded_beside] else foreign_pull
        for c in range(columns):
            f = COLUMNS[c]
            start, end = np.float64(features[step, 0, f]), np.float64(features[step, 2, f])
            aims[step, 0, c] = (start + features[step - 1, 2, f]) / 2 if step else start
            aims[step, 1, c] = features[step, 1, f]
            aims[step, 2, c] = (end + features[step + 1, 0, f]) / 2 if step + 1 < steps else end
            at_edges = (aims[step, 0, c] - own[step, 0, c]) + (aims[step, 2, c] - own[step, 2, c])
            error = (at_edges + 2 * (aims[step, 1, c] - own[step, 1, c])) / 4
            changes[step, 0, c] = changes[step, 1, c] = changes[step, 2, c] = error * pull[c]
        for c in range(columns if step and units[step] == units[step - 1] + 1 else 0):
            changes[step - 1, 2, c] = changes[step, 0, c] = (changes[step - 1, 1, c] + changes[step, 1, c]) / 2
    for step in range(steps):
        for point in range(3):
            for c in range(columns):
                contrast = contrasts[c] * (aims[step, point, c] - average[COLUMNS[c]])
                changes[step, point, c] = (changes[step, point, c] + contrast) * shares[step]
        for c in range(columns if step else 0):
            before = own[step - 1, 2, c] + changes[step - 1, 2, c]
            step_left = (own[step, 0, c] + changes[step, 0, c] - before) * (shares[step - 1] * shares[step])
            changes[step - 1, 2, c] += step_left * meeting[c]
            changes[step, 0, c] -= step_left * meeting[c]
            changes[step - 1, 1, c] += step_left * meeting_middle[c]
            changes[step, 1, c] -= step_left * meeting_middle[c]
    result = np.empty((2, own.size), np.float32)
    flat_sounds, flat_changes = own.reshape(own.size), changes.reshape(own.size)
    for n in range(own.size):
        result[0, n], result[1, n] = flat_sounds[n], flat_changes[n]
    return result.reshape(2, steps, 3, columns)


@brief_kernel
def hold_within(values: Floats, most: np.float32) -> None:
    for n in range(len(values)):
        values[n] = min(max(values[n], -most), most)


@brief_kernel
def level_gains(powers: Floats, gains: Floats) -> Floats:
    bands = gains.shape[1] - 1
    result = np.empty((len(gains), bands), np.float32)
    for point in range(len(gains)):
        before = after = 0.0
        for band in range(bands):
            before += powers[point, band]
            after += np.float64(powers[point, band]) * gains[point, band]
        scale = np.float32(gains[point, bands] * before / after)
        for band in range(bands):
            result[point, band] = gains[point, band] * scale
    flat = result.reshape(result.size)
    for n in range(len(flat)):
        flat[n] = np.sqrt(flat[n])
    return result


@exact_kernel
def equalise(samples: Floats, places: Ints, taps: Floats) -> Floats:
    fine = np.zeros(len(samples) + 2 * REACH + BLOCK, np.float32)
    inside = fine[REACH:]
    for n in range(len(samples)):
        inside[n] = samples[n]
    smooth = _smoothed(fine, 1)
    smoother = _smoothed(smooth, 2)
    result, slopes = np.empty(len(samples) + BLOCK, np.float32), np.empty(taps.shape[1], np.float32)
    for place in range(len(places) - 1):
        start, length, first = places[place], places[place + 1] - places[place], taps[place]
        for tap in range(len(slopes)):
            slopes[tap] = (taps[place + 1, tap] - first[tap]) / np.float32(max(length, 1))
        source, target = inside[start:], result[start : start + (length + BLOCK - 1) // BLOCK * BLOCK]
        middle, slope = first[0], slopes[0]
        for n in range(len(target)):
            target[n] = source[n] * (middle + slope * np.float32(np.int32(n)))
        _add_fine(target, fine[start:], first[1:], slopes[1:])
        _add_smooth(target, smooth[start:], first[1 + GROUP :], slopes[1 + GROUP :])
        _add_smoother(target, smoother[start:], first[1 + 2 * GROUP :], slopes[1 + 2 * GROUP :])
    return result[: len(samples)]


@exact_kernel
def _smoothed(signal: Floats, spacing: int) -> Floats:
    result = np.empty_like(signal)
    for n in range(3 * spacing):
        result[n] = result[len(result) - 1 - n] = 0
    target, middle = result[3 * spacing : -3 * spacing], signal[3 * spacing :]
    before, after, far_after = signal[2 * spacing :], signal[4 * spacing :], signal[6 * spacing :]
    for n in range(len(target)):
        target[n] = MIDDLE * middle[n] + NEAR * (before[n] + after[n]) + FAR * (signal[n] + far_after[n])
    return result


def _adder(group: int) -> Callable[[Floats, Floats, Floats, Floats], None]:
    """A kernel for one group of taps. With its lags as constants, the loop has registers enough."""
    lag, spacing = LAGS.item(group, 0), SPACINGS[group]

    def add(target: Floats, signal: Floats, taps: Floats, slopes: Floats) -> None:
        a = taps[0], taps[1], taps[2], taps[3], taps[4], taps[5], taps[6], taps[7]  # tuples stay in registers
        b = slopes[0], slopes[1], slopes[2], slopes[3], slopes[4], slopes[5], slopes[6], slopes[7]
        for n in range(len(target)):
            total = drift = np.float32(0)
            for k in range(GROUP):
                early, late = n + REACH - lag - k * spacing, n + REACH + lag + k * spacing
                both = signal[np.uint64(early)] + signal[np.uint64(late)]
                total += a[k] * both
                drift += b[k] * both
            target[n] += total + drift * np.float32(np.int32(n))

    add.__name__ = f"add_group_{group}"
    return exact_kernel(add)


_add_fine, _add_smooth, _add_smoother = map(_adder, range(len(SPACINGS)))
