"""Keys that are equal only where two phones stand in the same long stretch of speech."""

import numpy as np

from synth.arrays import Ints
from synth.voice.context import Column

_STRETCH = 9  # phones: two or three words
_PHONE_BITS = 6
_POWERS = 1 << _PHONE_BITS * np.arange(_STRETCH)
_BEFORE = np.array([_STRETCH - 2, 1])  # one stretch mostly behind the phone, and one mostly ahead


def stretch_keys(context: Ints, firsts: Ints | int, ends: Ints | int) -> Ints:
    """Two keys for each phone, (phones, 2) int64, given where its sentence begins and ends, as columns or numbers.

    A key packs a stretch's phones, the phone's place among them, and whether its syllable ends a phrase. A stretch
    never leaves its sentence, so that of a short sentence is all of it.
    """
    places = np.arange(len(context))[:, None]
    starts = np.maximum(np.minimum(places - _BEFORE, ends - _STRETCH), firsts)
    padded = np.zeros(len(context) + _STRETCH - 1, np.int64)
    padded[: len(context)] = context[:, Column.PHONE]
    packed = np.correlate(padded, _POWERS)[starts] & ((1 << _PHONE_BITS * np.minimum(ends - starts, _STRETCH)) - 1)
    return 2 * (packed * _STRETCH + places - starts) + (context[:, Column.TO_END, None] == 0)
