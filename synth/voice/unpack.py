"""A voice's units and pitch marks as flat arrays."""

from pathlib import Path

import numpy as np

from synth.arrays import Bools, Floats, Ints, Tables
from synth.voice import source
from synth.voice.context import describe

_SMOOTHED_PERIODS = 4
_USUAL_F0 = 150.0  # Hz, for a voice with no voiced speech at all


def tabulate_marks(folder: Path, info: source.Info) -> Tables:
    """The `places` of the pitch marks, whether each is `voiced`, and its `f0`."""
    marks = source.read_pitch_marks(folder)
    places, voiced = marks.places, marks.voiced
    marks_fit = 1 < len(places) == len(voiced) and places[0] >= 0 and places[-1] <= info.samples
    if not marks_fit or (np.diff(places) < 1).any():
        raise source.damaged(folder, "its labels do not fit its audio")
    return {"places": places, "voiced": voiced, "f0": _pitch_at_marks(places, voiced, info.sample_rate)}


def tabulate_units(folder: Path, info: source.Info, marks: Ints) -> Tables:
    """Lay the labels of all recordings end to end, with every cut moved to its nearest pitch mark."""
    contexts, bounds, alignment_scores, names, texts, start = [], [], [], [], [], 0
    for recording in source.read_recordings(folder):
        try:
            contexts.append(describe(recording.words, recording.pauses))
        except (KeyError, IndexError) as error:
            raise source.damaged(folder, f"the labels of {recording.name} hold an unknown phone") from error
        bounds.append(recording.bounds[:-1] + start)
        alignment_scores.append(recording.alignment_scores)
        names.append(recording.name)
        texts.append(recording.text)
        start += int(recording.bounds[-1])
    if start != info.samples:
        raise source.damaged(folder, "its labels do not fit its audio")
    firsts = np.cumsum([0, *map(len, bounds)])
    return {
        "context": np.concatenate(contexts),
        "doubts": np.concatenate(alignment_scores),
        "cuts": _snap(np.concatenate([*bounds, [start]]), marks, firsts),
        "firsts": firsts,
        "names": np.array(names),
        "texts": np.array(texts),
    }


def nearest(places: Ints, wanted: Ints) -> Ints:
    """For each wanted position, the index of the nearest of the rising `places`."""
    after = np.clip(np.searchsorted(places, wanted), 1, len(places) - 1)
    return after - (wanted - places[after - 1] < places[after] - wanted)


def _snap(bounds: Ints, marks: Ints, fixed: Ints) -> Ints:
    """Move bounds to the nearest marks, except the `fixed` ones and any that would leave a unit empty."""
    cuts = marks[nearest(marks, bounds)]
    cuts[fixed] = bounds[fixed]
    while len(empty := np.flatnonzero(np.diff(cuts) < 1)):
        moved = np.abs(cuts - bounds)
        farther = empty + (moved[empty + 1] > moved[empty])
        cuts[farther] = bounds[farther]
    return cuts


def _pitch_at_marks(places: Ints, voiced: Bools, sample_rate: int) -> Floats:
    """F0 in Hz at each mark: the mean over a few periods, and a straight line across voiceless stretches."""
    whole = voiced[:-1] & voiced[1:]
    if not whole.any():
        return np.full(len(places), _USUAL_F0, np.float32)
    window, centred = np.ones(_SMOOTHED_PERIODS), slice(_SMOOTHED_PERIODS // 2 - 1, None)
    count = np.convolve(whole, window)[centred][: len(places)]
    span = np.convolve(np.diff(places) * whole, window)[centred][: len(places)]
    known = voiced & (count > 0)
    return np.interp(places, places[known], sample_rate * count[known] / span[known]).astype(np.float32)
