"""Keys that are equal only where two phones stand in the same long stretch of speech."""

import numpy as np

from synth.arrays import Ints
from synth.voice.context import Column

_STRETCH = 9  # phones: two or three words
_PHONE_BITS = 6
_PHONES_BEFORE = (_STRETCH - 2, 1)  # one stretch lies mostly behind the phone, and one mostly ahead
_PHONE, _TO_END = int(Column.PHONE), int(Column.TO_END)


def stretch_keys(context: Ints) -> Ints:
    """Two keys for each phone of a sentence, (phones, 2) int64. It is a plain loop, which `kernels` compiles.

    A key packs a stretch's phones, the phone's place among them, and whether its syllable ends a phrase. The stretch
    of a short sentence is all of it.
    """
    count = len(context)
    stretches = np.zeros(count + 1, np.int64)  # from each phone on, with the first in the lowest bits
    for phone in range(count - 1, -1, -1):
        packed = stretches[phone + 1] << _PHONE_BITS | np.int64(context[phone, _PHONE])
        stretches[phone] = packed & (1 << _PHONE_BITS * _STRETCH) - 1
    keys = np.empty((count, 2), np.int64)
    for phone in range(count):
        for side, before in enumerate(_PHONES_BEFORE):
            start = max(min(phone - before, count - _STRETCH), 0)
            keys[phone, side] = (stretches[start] * _STRETCH + phone - start) * 2 + (context[phone, _TO_END] == 0)
    return keys
