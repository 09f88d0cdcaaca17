"""A half-phone's context packed into one integer, so that keys which share their leading bits have like contexts."""

import numpy as np

from synth.arrays import Ints, read_only
from synth.text.phoneset import PHONES
from synth.voice.context import PHONE_OF_SYMBOL, SIZES, SYMBOLS, Column

# The fields of a key, most important first, with their widths in bits. A half's near side is its phone's edge.
_FIELDS = {
    "phone": 6,
    "half": 1,
    "near_phone": 6,
    "form": 2,
    "phrase_final": 1,
    "far_symbol": 6,
    "stressed": 1,
    "in_word": 2,
    "second_near_symbol": 6,
    "ending": 3,
}
_SHIFT = dict(zip(_FIELDS, sum(_FIELDS.values()) - np.cumsum(list(_FIELDS.values())), strict=True))
_LEVELS = ("half", "near_phone", "form", "phrase_final", "far_symbol", "in_word", "ending")
#: Preselection narrows its slice level by level. Each level ends with one field, and these are the bits below it.
SHIFTS = read_only(np.array([_SHIFT[field] for field in _LEVELS]))
_FIRST, _SECOND = 0, 1  # halves
_BATCH = 10_000  # phones
OFFSETS = read_only(np.cumsum([0, *SIZES[:-1]]))  # of each column among the parts of keys


class Keys:
    """Gives a context table's keys, (half-phones,). `phones` maps each phone to the one that is to be looked up."""

    def __init__(self, phones: Ints) -> None:
        # A key is a sum of one part for each column, so this lists the part of every value, for both halves.
        self.parts = np.zeros((sum(SIZES), 2), np.int64)
        part = dict(zip(Column, np.split(self.parts, OFFSETS[1:]), strict=True))
        symbols = np.arange(len(SYMBOLS))
        forms = symbols - np.searchsorted(PHONE_OF_SYMBOL, PHONE_OF_SYMBOL)

        part[Column.PHONE][:] = phones[:, None] << _SHIFT["phone"]
        part[Column.PHONE][:, _SECOND] += 1 << _SHIFT["half"]
        part[Column.SYMBOL][:] = forms[:, None] << _SHIFT["form"]
        part[Column.TO_END][0] = 1 << _SHIFT["phrase_final"]
        part[Column.STRESS][1:] = 1 << _SHIFT["stressed"]
        part[Column.IN_WORD][:] = np.arange(SIZES[Column.IN_WORD])[:, None] << _SHIFT["in_word"]
        part[Column.ENDING][:] = np.arange(SIZES[Column.ENDING])[:, None] << _SHIFT["ending"]
        for half, near, far, second_near in (
            (_FIRST, Column.LEFT, Column.RIGHT, Column.SECOND_LEFT),
            (_SECOND, Column.RIGHT, Column.LEFT, Column.SECOND_RIGHT),
        ):
            part[near][:, half] = PHONE_OF_SYMBOL << _SHIFT["near_phone"]
            part[far][:, half] = symbols << _SHIFT["far_symbol"]
            part[second_near][:, half] = symbols << _SHIFT["second_near_symbol"]

    def __call__(self, context: Ints) -> Ints:
        return sum_parts(self.parts, context, OFFSETS)


def sum_parts(parts: Ints, context: Ints, offsets: Ints) -> Ints:
    """For both halves of each phone, the sum of the parts for its columns' values."""
    return parts.take((context + offsets).T, axis=0).sum(axis=0).ravel()


def sorted_units(context: Ints) -> tuple[Ints, Ints]:
    """The keys of a voice's half-phones in rising order, and the unit of each, int32."""
    key_of = Keys(np.arange(len(PHONES)))
    keys = np.concatenate([key_of(batch) for batch in np.array_split(context, len(context) // _BATCH + 1)])
    order = np.argsort(keys, kind="stable").astype(np.int32)
    return keys[order], order
