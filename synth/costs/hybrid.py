"""The default target cost: distance from the model's prediction, beside linguistic mismatch.

After Capes et al., "Siri On-Device Deep Learning-Guided Unit Selection Text-to-Speech System", Interspeech 2017.
"""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.config import number_within
from synth.costs.linguistic import Linguistic
from synth.costs.verbatim import stretch_keys
from synth.target_model.model import TargetModel
from synth.target_model.targets import DURATION_PART, PITCH_PART, SPECTRUM_PART, UNIT_WIDTH, Targets, by_half
from synth.target_model.training import measure_phones
from synth.voice.voice import Voice

_LEVELS = 24  # steps in a standard deviation, so that a unit's description fits one cache line of int8
_PRECISION_LEVELS = 8  # steps in a precision of 1
_UNIT_SQUARE = np.float32(_LEVELS**2 * _PRECISION_LEVELS)  # a squared distance of 1, in those steps
_DISTANCES = 4  # the streams that are distances from the prediction
_CACHE_LINE = 64
_BATCH = 512  # phones


class Hybrid(Linguistic):
    """Distance from the predicted spectrum, pitch, energy and duration, and label mismatch.

    One recording of a sound is noisy, so the share `expected` of a unit's spectrum is taken from what the model expects
    in its context. A model predicts averages, which are duller, flatter and shorter than clear speech, so the cost aims
    at a spectrum `contrast` times, and a pitch `pitch_range` times, as far from the voice's mean, and at a duration
    `length_bias` standard deviations longer. A recording of the very words that are wanted is better evidence than a
    prediction, so its distances are multiplied by `verbatim`.
    """

    streams = ("spectrum", "pitch", "energy", "duration", *Linguistic.streams)

    def __init__(
        self,
        expected: float = 0.55,
        contrast: float = 1.3,
        pitch_range: float = 1.3,
        length_bias: float = 0.15,
        verbatim: float = 0.25,
        engine: str = "numba",
    ) -> None:
        super().__init__(engine)
        self._expected = number_within("hybrid.expected", expected, 0, 1)
        self._verbatim = number_within("hybrid.verbatim", verbatim, 0, 1)
        self._gains = np.full(UNIT_WIDTH, _LEVELS, np.float32)
        self._gains[SPECTRUM_PART] *= number_within("hybrid.contrast", contrast, 0, 5)
        self._gains[PITCH_PART] *= number_within("hybrid.pitch_range", pitch_range, 0, 5)
        self._offsets = np.zeros(UNIT_WIDTH, np.float32)
        self._offsets[DURATION_PART] = number_within("hybrid.length_bias", length_bias, -5, 5) * _LEVELS

    def _describe(self, voice: Voice) -> Tables:
        """Add `stretches`, and `sounds`: each unit's description, then how far its spectrum is from the expected."""
        model, measured = TargetModel(voice), measure_phones(voice)
        sounds = np.zeros((len(voice), _CACHE_LINE), np.int8)
        for first in range(0, len(measured), _BATCH):
            expected = model.predict(voice.context[first : first + _BATCH])
            standard = (by_half(measured[first : first + _BATCH]) - model.centre) / model.spread
            surprise = (standard - expected.means)[:, SPECTRUM_PART]
            standard[:, SPECTRUM_PART] -= self._expected * surprise
            rows = sounds[2 * first : 2 * (first + _BATCH)]
            rows[:, :UNIT_WIDTH] = np.rint(standard * _LEVELS).clip(-127, 127)
            # With this term, the squared distance to the blend is the blend of the squared distances to its two parts.
            oddness = (surprise**2 * expected.precisions[:, SPECTRUM_PART]).sum(axis=1)
            rows[:, UNIT_WIDTH] = np.rint(self._expected * (1 - self._expected) * oddness).clip(0, 127)
        recordings = np.split(voice.context, voice.firsts[1:-1] // 2)
        stretches = np.concatenate([stretch_keys(recording) for recording in recordings])
        return {**super()._describe(voice), "sounds": sounds, "stretches": stretches.repeat(2, axis=0)}

    def _score(self, tables: Tables, targets: Targets, steps: Ints, rows: Ints, out: Floats) -> None:
        gains, offsets, levels = self._gains, self._offsets, np.float32(_PRECISION_LEVELS)
        means, precisions = self._loops.quantise(targets.means, gains, offsets, targets.precisions, levels)
        distances, mismatches = out[:_DISTANCES], out[_DISTANCES:]
        self._loops.sound_costs(tables["sounds"], means, precisions, _UNIT_SQUARE, steps, rows, distances)
        wanted = self._loops.stretch_keys(targets.context)
        self._loops.discount(tables["stretches"], wanted, np.float32(self._verbatim), steps, rows, distances)
        super()._score(tables, targets, steps, rows, mismatches)
