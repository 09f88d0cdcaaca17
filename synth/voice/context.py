"""The linguistic context of each phone, in the same columns for recorded and for wanted speech."""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

import numpy as np

from synth.arrays import Ints
from synth.text.phoneset import PHONE_IDS, PHONES, VOWELS, bare, syllables
from synth.text.utterance import Boundary, Word

# A symbol is a phone in one of its main forms: a vowel unstressed (0) or stressed (1); a stop aspirated (h), as in
# "pin" but not "spin"; T flapped (f), as in "city"; L or R after its vowel (d). Like symbols stand side by side.
_FORMS = {
    **dict.fromkeys(VOWELS, ("0", "1")),
    "P": ("h", ""),
    "K": ("h", ""),
    "T": ("h", "", "f"),
    "L": ("", "d"),
    "R": ("", "d"),
}
SYMBOLS = tuple(phone + form for phone in PHONES for form in _FORMS.get(phone, ("",)))
PHONE_OF_SYMBOL = np.array([PHONE_IDS[phone] for phone in PHONES for _ in _FORMS.get(phone, ("",))])
_SYMBOL_IDS = {symbol: number for number, symbol in enumerate(SYMBOLS)}
_FAR = 9  # syllables; longer distances count as this
_MANY = 3  # words or syllables; more count as this


class Column(IntEnum):
    """The columns of a context table."""

    PHONE = 0  # an index into PHONES
    SYMBOL = 1  # an index into SYMBOLS
    STRESS = 2  # of the syllable: 0, 1 or 2
    IN_SYLLABLE = 3  # onset, nucleus, coda
    IN_WORD = 4  # 1 if first, plus 2 if last
    SYLLABLE_IN_WORD = 5  # the same, for the syllable
    WORD_LENGTH = 6  # syllables after the first
    FUNCTION = 7  # 1 in a function word
    NEAR_FUNCTION = 8  # 1 if the word before is a function word, plus 2 if the next is
    NEAR_STRESS = 9  # 1 if the syllable before is accented, plus 2 if the next is
    FROM_START = 10  # syllables since the phrase began
    TO_END = 11  # syllables until it ends
    ACCENTS_LEFT = 12  # content words after this one in the phrase
    ENDING = 13  # the Boundary that ends the phrase
    FIRST_PHRASE = 14  # 1 in a sentence's first phrase
    PUNCTUATED = 15  # 1 in a word that punctuation follows
    LEFT = 16  # the neighbours' symbols
    RIGHT = 17
    SECOND_LEFT = 18
    SECOND_RIGHT = 19


#: How many values each column takes.
SIZES = (len(PHONES), len(SYMBOLS), 3, 3, 4, 4, _MANY + 1, 2, 4, 4, _FAR + 1, _FAR + 1, _MANY + 1, len(Boundary), 2, 2)
SIZES += (len(SYMBOLS),) * 4  # type: ignore[assignment]
_NO_NEIGHBOURS = bytes(4)


def describe(words: Sequence[Word], pauses: Sequence[bool]) -> Ints:
    """The context, (phones, columns) uint8, of a pause and then the words, with a pause after each flagged word."""
    rows, start = [_pause_row(Boundary.NONE)], 0
    for end, pause in enumerate(pauses, 1):
        if pause:
            ending = words[end - 1].boundary or Boundary.PHRASE
            first = start == 0 or words[start - 1].boundary >= Boundary.STATEMENT
            rows += _phrase_rows(words[start:end], ending, first)
            rows.append(_pause_row(ending))
            start = end
    context = np.frombuffer(bytearray().join(rows), np.uint8).reshape(-1, len(Column))
    symbols = context[:, Column.SYMBOL]
    context[1:, Column.LEFT], context[:-1, Column.RIGHT] = symbols[:-1], symbols[1:]
    context[2:, Column.SECOND_LEFT], context[:-2, Column.SECOND_RIGHT] = symbols[:-2], symbols[2:]
    return context


def _pause_row(ending: Boundary) -> bytes:
    return bytes(Column.ENDING) + bytes([ending]) + bytes(len(Column) - Column.ENDING - 1)


def _phrase_rows(words: Sequence[Word], ending: Boundary, first: bool) -> list[bytes]:
    shapes = [_word_rows(word.phones) for word in words]
    function = [False, *(word.function for word in words), False]
    accented = [False]
    for word, shape in zip(words, shapes, strict=True):
        accented += [stress == 1 and not word.function for stress, _ in shape]
    count = len(accented) - 1
    accented.append(False)
    rows, place, accents_left = [], 0, function.count(False) - 2
    for number, (word, shape) in enumerate(zip(words, shapes, strict=True)):
        accents_left -= not word.function
        for _, phones in shape:
            shared = (
                word.function,
                function[number] + 2 * function[number + 2],
                accented[place] + 2 * accented[place + 2],
                min(place, _FAR),
                min(count - 1 - place, _FAR),
                min(accents_left, _MANY),
                ending,
                first,
                word.boundary > Boundary.PHRASE,
            )
            tail = bytes(shared) + _NO_NEIGHBOURS
            rows.append(tail.join(phones) + tail)
            place += 1
    return rows


@lru_cache(maxsize=8192)
def _word_rows(phones: tuple[str, ...]) -> tuple[tuple[int, tuple[bytes, ...]], ...]:
    """For each syllable, its stress and its phones' columns up to WORD_LENGTH."""
    parts, result, place = syllables(phones), [], 0
    for number, part in enumerate(parts):
        nucleus = next((at for at, phone in enumerate(part) if phone[-1].isdigit()), len(part))
        stress = int(part[nucleus][-1]) if nucleus < len(part) else 0
        rows = []
        for at, phone in enumerate(part):
            row = (
                PHONE_IDS[bare(phone)],
                _SYMBOL_IDS[_symbol(phones, place, at, nucleus, stress)],
                stress,
                (at >= nucleus) + (at > nucleus),
                (place == 0) + 2 * (place == len(phones) - 1),
                (number == 0) + 2 * (number == len(parts) - 1),
                min(len(parts) - 1, _MANY),
            )
            rows.append(bytes(row))
            place += 1
        result.append((stress, tuple(rows)))
    return tuple(result)


def _symbol(phones: tuple[str, ...], place: int, at: int, nucleus: int, stress: int) -> str:
    """The form of `phones[place]`, which is number `at` in a syllable with this nucleus and stress."""
    phone = phones[place]
    if phone in ("P", "T", "K") and at == 0 < nucleus:
        after_vowel = place > 0 and (phones[place - 1][-1].isdigit() or phones[place - 1] == "R")
        if phone == "T" and after_vowel and nucleus == 1 and not stress:
            return "Tf"
        return phone + "h" * (place == 0 or stress > 0 or phone == "T")
    if phone in ("L", "R") and at > nucleus:
        return phone + "d"
    return phone.replace("2", "1")
