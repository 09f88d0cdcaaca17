"""How exposed a join is: the same mismatch is plain inside a vowel and lost in a stop's closure."""

import numpy as np

from synth.arrays import Floats
from synth.prosody.targets import Targets
from synth.text.phoneset import CLASS_OF, PHONES, VOICELESS
from synth.voice.context import Column

_BY_CLASS = {
    "pause": 0.0,
    "stop": 0.7,
    "affricate": 0.7,
    "fricative": 0.8,
    "nasal": 0.9,
    "approximant": 1.2,
    "vowel": 1.2,
}
_VOICELESS = 0.7
_BETWEEN_PHONES = 1.3
_INSIDE = np.array([_BY_CLASS[CLASS_OF[phone]] * (_VOICELESS if phone in VOICELESS else 1) for phone in PHONES])
_BOTH = np.column_stack([np.full(len(PHONES), _BETWEEN_PHONES), _INSIDE]).astype(np.float32)


def exposure(targets: Targets) -> Floats:
    """The factor on the cost of a join into each step, (steps,). It is 0 inside a pause."""
    return _BOTH[targets.context[:, Column.PHONE]].ravel()
