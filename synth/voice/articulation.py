"""How phones are made, and so how alike they are."""

from functools import cache

import numpy as np

from synth.arrays import Floats
from synth.text.phoneset import CLASSES, PHONES, SONORANTS, VOICELESS
from synth.voice.context import PHONE_OF_SYMBOL, SYMBOLS

_TRAITS = {
    **{name: " ".join(members) for name, members in CLASSES.items()},
    "voiceless": " ".join(sorted(VOICELESS)),
    "closed": "P B T D K G CH JH",
    "sonorant": " ".join(sorted(SONORANTS)),
    "sibilant": "S Z SH ZH CH JH",
    "labial": "P B M F V W",
    "dental": "TH DH F V",
    "alveolar": "T D N S Z L TH DH",
    "palatal": "SH ZH CH JH Y",
    "velar": "K G NG",
    "glottal": "HH pau",
    "rhotic": "R ER",
    "lateral": "L",
    "high": "IY IH UW UH Y W",
    "low": "AA AE AO AY AW",
    "front": "IY IH EY EH AE Y",
    "back": "UW UH OW OY AO AA W L",
    "round": "UW UH OW OY AO W",
    "lax": "IH EH AH UH AE",
    "ends front": "IY EY AY OY Y",
    "ends round": "UW OW AW W",
}
_FORMS = "1hhfd"  # aspiration counts twice: it is all that tells "pet" from "bet"


@cache
def traits() -> Floats:
    """1 where a symbol has a trait, (symbols, traits). Each form of a phone, such as stressed, is a trait too."""
    groups = [set(members.split()) for members in _TRAITS.values()]
    rows = [
        [*(PHONES[phone] in group for group in groups), *(symbol.endswith(form) for form in _FORMS)]
        for symbol, phone in zip(SYMBOLS, PHONE_OF_SYMBOL, strict=True)
    ]
    return np.array(rows, np.float32)


@cache
def symbol_distances() -> Floats:
    """How unlike two symbols are, (symbols, symbols): 0 for the same one, and at most 1."""
    differing = np.abs(traits()[:, None] - traits()).sum(axis=2)
    return np.minimum((differing + 2 * (1 - np.eye(len(SYMBOLS), dtype=np.float32))) / 9, 1)


def phone_distances() -> Floats:
    """The same between phones, (phones, phones)."""
    plain = np.searchsorted(PHONE_OF_SYMBOL, np.arange(len(PHONES)))
    return symbol_distances()[np.ix_(plain, plain)]
