"""The default target cost: distance from the model's prediction, beside linguistic mismatch.

After Capes et al., "Siri On-Device Deep Learning-Guided Unit Selection Text-to-Speech System", Interspeech 2017.
"""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.costs.linguistic import Linguistic
from synth.prosody.model import TargetModel, measure_phones
from synth.prosody.targets import UNIT_WIDTH, Targets, by_half
from synth.voice.voice import Voice

LEVELS = 24  # steps in a standard deviation, so that a unit's description fits one cache line of int8
_CACHE_LINE = 64


class Hybrid(Linguistic):
    """Distance from the spectrum, pitch, energy and duration that the voice's model predicts, and label mismatch."""

    streams = ("spectrum", "pitch", "energy", "duration", *Linguistic.streams)

    def prepare(self, voice: Voice) -> Tables:
        model = TargetModel(voice)
        standard = by_half(measure_phones(voice))
        standard -= model.centre
        standard *= LEVELS / model.spread
        sounds = np.zeros((len(voice), _CACHE_LINE), np.int8)
        sounds[:, :UNIT_WIDTH] = standard.round(out=standard).clip(-127, 127, out=standard)
        return {**super().prepare(voice), "sounds": sounds}

    def costs(self, tables: Tables, targets: Targets, steps: Ints, units: Ints) -> Floats:
        result = super().costs(tables, targets, steps, units)
        means, precisions = targets.means * LEVELS, targets.precisions / LEVELS**2
        self._loops.sound_costs(tables["sounds"], means, precisions, steps, units, result)
        return result
