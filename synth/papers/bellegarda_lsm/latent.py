"""Latent spaces of pitch periods, and the discontinuity score in them, which the LSM and PCA methods share.

The equations are those of Bellegarda, "LSM-Based Feature Extraction for Concatenative Speech Synthesis". The joined
period is the left half of the period on one cut and the right half of that on another. Eq. 9 has a term for each of its
K - 1 neighbours on each side: its cosine with that neighbour, less the cosine that the recording had there. Projection
is linear, so each cut is reduced to an *edge* for each side: its half period, its neighbours, and those own cosines.

As printed, the terms are added with their signs, and the sum is mostly negative. `absolute` says how it is made
positive: "terms" adds the size of each, and "sum" takes the size of the whole, in which they can cancel.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays import Floats, Ints
from synth.costs.kernels import padded, side_by_side
from synth.dsp.jit import kernel
from synth.dsp.periods import centred_periods
from synth.dsp.prefetch import prefetch_rows
from synth.errors import unknown
from synth.papers.common import batches, marks_around, thinned, within
from synth.voice.voice import SAMPLE_SCALE, Voice

RANK, ABSOLUTE = 10, "terms"
_MOST_PERIODS, _MOST_RANK = 12, 64  # for K and R
_FORMS = ("terms", "sum")
_LONGEST_PERIOD_SECONDS = 0.016
_MOST_INSTANCES = 2000  # that one space is fitted to
_TINY = np.float32(1e-20)  # added to squared lengths, so that silence is close to nothing


class Space(NamedTuple):
    """A basis for the centred periods of one phone."""

    basis: Floats  # V, (samples, R) float32
    mean: Floats  # (samples,) what is subtracted first; zeros for LSM


def periods_at(voice: Voice, marks: Ints) -> Floats:
    """The windowed, zero-padded periods centred on these marks, (marks, samples): rows of the matrix W."""
    half = round(_LONGEST_PERIOD_SECONDS * voice.sample_rate / 2)
    periods = centred_periods(voice.audio, voice.pitch_marks, marks.ravel(), half)
    periods *= SAMPLE_SCALE
    return periods


def fit_space(voice: Voice, places: Ints, k: int, rank: int, centre: bool = False) -> Space:
    """The top right singular vectors of the 2K - 1 periods around each place (eq. 1), or their principal axes."""
    periods = periods_at(voice, marks_around(voice, thinned(places, _MOST_INSTANCES), k - 1, k - 1))
    mean = periods.mean(axis=0) * np.float32(centre)
    periods -= mean
    _, vectors = np.linalg.eigh((periods.T @ periods).astype(np.float64))
    return Space(np.ascontiguousarray(vectors[:, ::-1][:, :rank], np.float32), mean)


class Score:
    """The discontinuity score, for one choice of the options of the plug-in `name`."""

    def __init__(self, name: str, k: int, rank: int, absolute: str) -> None:
        self.k = within(f"{name}.k", k, 2, _MOST_PERIODS)
        self.rank = within(f"{name}.rank", rank, 1, _MOST_RANK)
        if str(absolute).lower() not in _FORMS:
            raise unknown(f"value of {name}.absolute", absolute, _FORMS)
        self._by_term = absolute.lower() == "terms"
        self.width = k * rank + k - 1  # of an edge

    def edges(self, voice: Voice, space: Space, places: Ints, reach: int = 0) -> tuple[Floats, Floats]:
        """The edges that end at, and that start from, each mark within `reach` of each place.

        Both are (places, 2 * reach + 1, width) float32: the half period's projection, the unit vector of each
        neighbour, then each own cosine.
        """
        ending, starting = zip(*(self._edges(voice, space, part, reach) for part in batches(places)), strict=True)
        return np.concatenate(ending), np.concatenate(starting)

    def between(self, ending: Floats, starting: Floats, left: Ints, right: Ints, by_unit: bool = False) -> Floats:
        """Eq. 9 for each row `left` of the ending edges against each row `right` of the starting ones.

        If the rows are units, neighbours score exactly 0, and not just but for rounding.
        """
        return _scores(ending, starting, left, right, self.k, self.rank, self._by_term, by_unit)

    def _edges(self, voice: Voice, space: Space, places: Ints, reach: int) -> tuple[Floats, Floats]:
        side = self.k - 1
        marks = marks_around(voice, places, reach + side, reach + side)
        periods, middle = periods_at(voice, marks) - space.mean, len(space.mean) // 2
        first = (periods[:, :middle] @ space.basis[:middle]).reshape(*marks.shape, self.rank)
        second = (periods[:, middle:] @ space.basis[middle:]).reshape(*marks.shape, self.rank)
        whole = first + second  # eq. 4
        directions = whole / np.sqrt((whole**2).sum(axis=2, keepdims=True) + _TINY)

        def shifted(values: Floats, by: int) -> Floats:
            return values[:, side + by : side + by + 2 * reach + 1]

        def cosines(neighbours: list[Floats]) -> Floats:
            return np.stack([(each * shifted(directions, 0)).sum(axis=2) for each in neighbours], axis=2)  # eq. 7

        before = [shifted(directions, -n) for n in range(1, self.k)]
        after = [shifted(directions, n) for n in range(1, self.k)]
        own_before, own_after = cosines(before), cosines(after)
        if not self._by_term:
            own_before = own_after = (own_before + own_after) / 2  # eq. 8
        ending = np.concatenate([shifted(first, 0), *before, own_before], axis=2)
        starting = np.concatenate([shifted(second, 0), *after, own_after], axis=2)
        return ending, starting


@kernel
def _scores(
    ending: Floats, starting: Floats, left: Ints, right: Ints, k: int, rank: int, by_term: bool, by_unit: bool
) -> Floats:
    prefetch_rows(starting, right, 0)
    prefetch_rows(ending, left, 0)
    count, columns = padded(len(right)), side_by_side(starting, right)
    result, joined = np.empty((len(left), len(right)), np.float32), np.empty((rank, count), np.float32)
    scales, before, after = np.empty(count, np.float32), np.empty(count, np.float32), np.empty(count, np.float32)
    totals = np.zeros(count, np.float32)
    for i in range(len(left)):
        edge = ending[left[i]]
        for j in range(count):
            scales[j], totals[j] = _TINY, 0
        for d in range(rank):
            half = edge[d]
            for j in range(count):
                joined[d, j] = half + columns[d, j]  # eq. 6
                scales[j] += joined[d, j] * joined[d, j]
        for j in range(count):
            scales[j] = np.float32(1) / np.sqrt(scales[j])
        for n in range(1, k):
            neighbour, own = n * rank, k * rank + n - 1
            for j in range(count):
                before[j] = after[j] = 0
            for d in range(rank):
                earlier, later = edge[neighbour + d], np.uint64(neighbour + d)
                for j in range(count):
                    before[j] += joined[d, j] * earlier
                    after[j] += joined[d, j] * columns[later, j]
            own_before, own_after = edge[own], columns[own]
            for j in range(count):
                left_term = before[j] * scales[j] - own_before
                right_term = after[j] * scales[j] - own_after[j]
                totals[j] += abs(left_term) + abs(right_term) if by_term else left_term + right_term
        for j in range(len(right)):
            result[i, j] = 0 if by_unit and right[j] == left[i] + 1 else abs(totals[j])
    return result
