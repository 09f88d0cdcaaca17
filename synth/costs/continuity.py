"""The default join streams: steps in spectrum, pitch and energy, and the join itself."""

import numpy as np

from synth.arrays import Tables
from synth.costs.base import EuclideanCost
from synth.text.phoneset import SONORANTS
from synth.voice.acoustics import CEPSTRA, ENERGY
from synth.voice.voice import Voice


class Mfcc(EuclideanCost):
    """The distance between the mel cepstra at the two cuts."""

    def prepare(self, voice: Voice) -> Tables:
        return {"vectors": voice.acoustics["edges"][:, :CEPSTRA]}


class PitchStep(EuclideanCost):
    """The step in log F0, and any change of voicing. Most of all, that between creak and clear voice."""

    _VOICING_STEP, _CREAK_STEP = 0.05, 0.5  # count as much as these steps in log F0

    def prepare(self, voice: Voice) -> Tables:
        marks = voice.nearest_marks(voice.cuts)
        voiced = voice.voiced[marks]
        is_sonorant = np.isin(voice.phone_names, list(SONORANTS))[voice.phones]
        creak = np.r_[False, is_sonorant[:-1] & is_sonorant[1:], False] & ~voiced
        steps = np.log(voice.f0[marks]), voiced * self._VOICING_STEP, creak * self._CREAK_STEP
        return {"vectors": np.column_stack(steps).astype(np.float32)}


class EnergyStep(EuclideanCost):
    """The step in log power."""

    def prepare(self, voice: Voice) -> Tables:
        return {"vectors": voice.acoustics["edges"][:, [ENERGY]]}


class Splice(EuclideanCost):
    """The same cost for every join, which favours long runs."""

    constant = 1.0

    def prepare(self, voice: Voice) -> Tables:
        return {"vectors": np.zeros((len(voice.cuts), 0), np.float32)}


#: The streams that run beside whichever spectral join cost is chosen.
STANDARD_JOINS: dict[str, type[EuclideanCost]] = {"pitch-join": PitchStep, "energy-join": EnergyStep, "splice": Splice}
