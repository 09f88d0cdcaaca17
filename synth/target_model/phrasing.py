"""Where this speaker breaks without punctuation: a logistic regression on the gaps between words."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.text.utterance import Boundary, Utterance, Word
from synth.voice.source import Recording
from synth.voice.word_classes import CLASSES, EDGE, classify

# A gap is described by the classes of two words on each side, and by how far the punctuation is on each side.
_DISTANCES = (6, 9, 12, 16, 20, 25, 32, 40, 50)  # phones, from which it counts as one step further
_SIZES = (*[len(CLASSES)] * 4, *[len(_DISTANCES) + 1] * 2)
_OFFSETS = np.cumsum([0, *_SIZES[:-1]])
WEIGHTS = sum(_SIZES)

_LEAST_BREAK_SECONDS = 0.1  # a shorter silence is a closure or a glottal stop
_LEAST_ODDS = np.log(0.4 / 0.6)
_LEAST_PHRASE = 4  # words
_PRIOR_PRECISION = 1.0
_NEWTON_STEPS = 8
_MOST_GAPS = 40_000


def with_breaks(utterance: Utterance, weights: Floats) -> Utterance:
    """The utterance with the speaker's breaks. In a stretch that has none, the front end's places to breathe stand."""
    words = list(utterance.words)
    for start, end in _stretches(words):
        if end - start >= 2 * _LEAST_PHRASE and (breaks := _breaks(words[start:end], weights)):
            for gap, word in enumerate(words[start : end - 1]):
                boundary = Boundary.PHRASE if gap in breaks else Boundary.NONE
                if boundary != word.boundary:
                    words[start + gap] = replace(word, boundary=boundary)
    return utterance if tuple(words) == utterance.words else replace(utterance, words=tuple(words))


def observed_gaps(recordings: Iterable[Recording], sample_rate: int) -> tuple[Ints, Bools]:
    """Each gap without punctuation, (gaps, features), and whether the speaker broke there."""
    features, broken = [np.zeros((0, len(_SIZES)), int)], []
    for recording in recordings:
        seconds = np.diff(recording.bounds[::2]) / sample_rate
        pauses = np.array(recording.pauses)
        last_phones = np.cumsum(pauses + np.array([len(word.phones) for word in recording.words]))
        is_break = pauses & (seconds[last_phones] >= _LEAST_BREAK_SECONDS)
        for start, end in _stretches(recording.words):
            features.append(_describe(recording.words[start:end]))
            broken += is_break[start : end - 1].tolist()
        if len(broken) > _MOST_GAPS:
            break
    return np.concatenate(features), np.array(broken, bool)


def fit(features: Ints, broken: Bools, prior: Floats) -> Floats:
    """The likeliest weights, (WEIGHTS,), under a Gaussian prior around those of other speakers."""
    indicators = np.zeros((len(features), WEIGHTS), np.float32)
    np.put_along_axis(indicators, features, 1, axis=1)
    weights = prior.astype(np.float64)
    for _ in range(_NEWTON_STEPS):
        chances = (1 / (1 + np.exp(-weights[features].sum(axis=1)))).astype(np.float32)
        slope = indicators.T @ (chances - broken) + _PRIOR_PRECISION * (weights - prior)
        curvature = (indicators.T * (chances * (1 - chances))) @ indicators + _PRIOR_PRECISION * np.eye(WEIGHTS)
        step = np.linalg.solve(curvature, slope)
        weights -= step / max(np.abs(step).max(), 1)  # a full step from far away can overshoot
    return weights.astype(np.float32)


def _stretches(words: Sequence[Word]) -> Iterable[tuple[int, int]]:
    """The words from each punctuation mark, or pause that markup asks for, to the next."""
    ends = [at for at, word in enumerate(words[:-1], 1) if word.boundary > Boundary.PHRASE or word.pause]
    return pairwise([0, *ends, len(words)])


def _describe(words: Sequence[Word]) -> Ints:
    """The index of each feature's weight, for each gap of a stretch: (words - 1, features)."""
    classes = np.array([EDGE, *(classify(word.text)[0] for word in words), EDGE])
    *before, total = accumulate(len(word.phones) for word in words)
    distances = np.searchsorted(_DISTANCES, [before, [total - phones for phones in before]], side="right")
    return np.array([classes[:-3], classes[1:-2], classes[2:-1], classes[3:], *distances]).T + _OFFSETS


def _breaks(words: Sequence[Word], weights: Floats) -> list[int]:
    """The likeliest gaps, of those that are likely enough and leave no phrase too short."""
    odds = weights[_describe(words)].sum(axis=1)
    taken = [-1, len(words) - 1]
    for gap in sorted(np.flatnonzero(odds > _LEAST_ODDS).tolist(), key=lambda gap: -odds[gap]):
        is_inside_token = words[gap].span[1] > words[gap + 1].span[0]  # such as a long number
        is_free = words[gap].pause is None and not is_inside_token
        if is_free and all(abs(gap - other) >= _LEAST_PHRASE for other in taken):
            taken.append(gap)
    return taken[2:]
