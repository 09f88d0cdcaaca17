"""The loops of the default costs in plain NumPy. `kernels` has the same, compiled."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.costs.exposure import find_exposure
from synth.costs.labels import CONTEXT_LABELS, LABELS
from synth.costs.verbatim import stretch_keys
from synth.target_model.targets import DURATION_PART, ENERGY_PART, PITCH_PART, SPECTRUM_PART, UNIT_WIDTH

__all__ = ["find_exposure", "stretch_keys"]  # the plain loops that are defined elsewhere

_BATCH = 2048  # pairs at a time, to stay in the cache


def take(values: Ints, places: Ints) -> Ints:
    """The values at these places."""
    return values[places]


def distances(vectors: Floats, left: Ints, right: Ints, constant: float) -> Floats:
    """The distance from each left unit's end to each right unit's start, plus `constant`; 0 for neighbours."""
    squares = (vectors[right].T[:, None] - vectors[left + 1].T[:, :, None]) ** 2
    result = np.sqrt(sum(squares, start=np.zeros(squares.shape[1:], np.float32))) + np.float32(constant)
    return result * (left[:, None] + 1 != right)


def weighted_sum(streams: Floats, factors: Floats) -> Floats:
    """The sum of (streams, ...) float32, each times its factor, first to last."""
    return sum(map(np.multiply, streams, factors), start=np.zeros(streams.shape[1:], np.float32))


def quantise(
    means: Floats, gains: Floats, offsets: Floats, precisions: Floats, levels: np.float32
) -> tuple[Floats, Floats]:
    """The means and precisions as whole numbers, with which a sum is the same in any order, and so in both engines."""
    return np.rint(means * gains + offsets), np.rint(precisions * levels)


def label_costs(
    labels: Ints, penalties: Floats, misfits: Floats, wanted: Ints, steps: Ints, rows: Ints, out: Floats
) -> None:
    """Fill `out`, (3, pairs): the penalties for context and for position, and the misfit to the label."""
    columns = np.arange(LABELS)[:, None]
    each = penalties[steps % 2, columns, wanted[steps // 2].T, labels[rows].T]
    out[:] = sum(each[:CONTEXT_LABELS]), sum(each[CONTEXT_LABELS:]), misfits[rows]


def sound_costs(
    sounds: Ints, means: Floats, precisions: Floats, unit_square: np.float32, steps: Ints, rows: Ints, out: Floats
) -> None:
    """Fill `out`, (4, pairs), with Mahalanobis distances: spectrum, pitch, energy, duration."""
    starts = [part.start for part in (SPECTRUM_PART, PITCH_PART, ENERGY_PART, DURATION_PART)]
    for first in range(0, len(rows), _BATCH):
        pairs = slice(first, first + _BATCH)
        own = sounds[rows[pairs]]
        squares = (own[:, :UNIT_WIDTH] - means[steps[pairs]]) ** 2 * precisions[steps[pairs]]
        sums = np.add.reduceat(squares, starts, axis=1)
        sums[:, 0] += own[:, UNIT_WIDTH] * unit_square
        out[:, pairs] = np.sqrt(sums * (1 / unit_square)).T


def discount(keys: Ints, wanted: Ints, share: np.float32, steps: Ints, rows: Ints, out: Floats) -> None:
    """Multiply those four by `share` where either of the unit's two keys is the one wanted."""
    out[:, (keys[rows] == wanted[steps // 2]).any(axis=1)] *= share
