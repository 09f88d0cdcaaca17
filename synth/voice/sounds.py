"""The cepstra and level of every unit in a byte each, which is a quarter of their size in `Voice.acoustics`."""

from typing import NamedTuple

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.voice.acoustics import CEPSTRA, ENERGY
from synth.voice.voice import Voice

COLUMNS = np.array([*range(CEPSTRA), ENERGY])  # of the features: a sound is its cepstra and then its log power
_STEPS = 255


class Sounds(NamedTuple):
    """Those of one voice. A sound is `codes * step + lowest`."""

    codes: Ints  # (2 * units + 1, COLUMNS) uint8; edges and middles take turns, so a unit's three rows lie together
    step: Floats  # (COLUMNS,) float64
    lowest: Floats  # (COLUMNS,) float64

    def of(self, units: Ints) -> Floats:
        """The sound at each unit's start, middle and end: (units, 3, COLUMNS)."""
        return self.codes[2 * units[:, None] + np.arange(3)] * self.step + self.lowest


def sounds_of(voice: Voice) -> Sounds:
    """A voice's sounds, which are kept with it."""
    return Sounds(**voice.table("sounds", lambda: _quantised(voice)))


def _quantised(voice: Voice) -> Tables:
    sounds = np.empty((2 * len(voice) + 1, len(COLUMNS)), np.float32)
    sounds[::2] = voice.acoustics["edges"][:, COLUMNS]
    sounds[1::2] = voice.acoustics["middles"][:, COLUMNS]
    lowest = sounds.min(axis=0)
    step = np.maximum(sounds.max(axis=0) - lowest, 1e-3) / _STEPS
    codes = np.rint((sounds - lowest) / step).astype(np.uint8)
    return {"codes": codes, "lowest": lowest.astype(np.float64), "step": step.astype(np.float64)}
