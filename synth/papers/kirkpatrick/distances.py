"""The distances of section 4.1.2, and Mahalanobis's. Each puts the features in a form, then compares rows of it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from synth.arrays import Floats, Ints
from synth.costs.kernels import distances
from synth.dsp.jit import kernel
from synth.dsp.logarithm import logarithms
from synth.dsp.prefetch import prefetch_rows
from synth.papers.vepa_king.mahalanobis import whiten

_TINY = np.float32(1e-30)


class Distance(NamedTuple):
    """A way to compare features."""

    form: Callable[[Floats], Floats]  # turns all cuts' features, (cuts, width), into the stored rows, in place
    between: Callable[[Floats, Ints, Ints], Floats]  # the rows, left units and right units, to (left, right)


def _unchanged(features: Floats) -> Floats:
    return features


def _unit_length(features: Floats) -> Floats:
    """The Euclidean distance of these is the square root of 2 - 2 cos, which ranks joins as eq. 4.2 does."""
    features /= np.sqrt(np.einsum("cw,cw->c", features, features) + _TINY)[:, None]
    return features


def _unit_sum(features: Floats) -> Floats:
    features /= features.sum(axis=1, keepdims=True)
    return features


def euclidean(rows: Floats, left: Ints, right: Ints) -> Floats:
    """The l2 distance."""
    return distances(rows, left, right, 0.0)


@kernel
def _absolute(rows: Floats, left: Ints, right: Ints) -> Floats:
    prefetch_rows(rows, left, 1)
    prefetch_rows(rows, right, 0)
    result = np.empty((len(left), len(right)), np.float32)
    for i in range(len(left)):
        for j in range(len(right)):
            end, start, total = np.uint32(left[i] + 1), np.uint32(right[j]), np.float32(0)
            for d in range(rows.shape[1]):
                total += abs(rows[end, d] - rows[start, d])
            result[i, j] = total
    return result


@kernel
def _kullback_leibler(rows: Floats, left: Ints, right: Ints) -> Floats:
    """The square root of eq. 4.4, which itself grows as the square of a small difference."""
    both = _gathered(rows, left, right)
    return _root_divergences(both, logarithms(both.reshape(both.size)).reshape(both.shape), len(left))


@kernel
def _gathered(rows: Floats, left: Ints, right: Ints) -> Floats:
    """The rows at the ends of the left units, then those at the starts of the right ones."""
    prefetch_rows(rows, left, 1)
    prefetch_rows(rows, right, 0)
    result = np.empty((len(left) + len(right), rows.shape[1]), np.float32)
    for n in range(len(result)):
        cut = np.uint32(left[n] + 1 if n < len(left) else right[n - len(left)])
        for d in range(rows.shape[1]):
            result[n, d] = rows[cut, d]
    return result


@kernel
def _root_divergences(rows: Floats, logs: Floats, lefts: int) -> Floats:
    y, log_y = rows[lefts:], logs[lefts:]
    result = np.empty((lefts, len(y)), np.float32)
    for i in range(lefts):
        for j in range(len(y)):
            total = np.float32(0)
            for d in range(rows.shape[1]):
                total += (rows[i, d] - y[j, d]) * (logs[i, d] - log_y[j, d])
            result[i, j] = np.sqrt(max(total, np.float32(0)))
    return result


DISTANCES = {
    "l1": Distance(_unchanged, _absolute),
    "l2": Distance(_unchanged, euclidean),
    "cosine": Distance(_unit_length, euclidean),
    "kl": Distance(_unit_sum, _kullback_leibler),
    "mahalanobis": Distance(whiten, euclidean),
}
