"""How phones are made, and so how alike they are."""

from functools import cache

import numpy as np

from synth.arrays import Floats
from synth.text.phoneset import CLASSES, PHONES, VOICELESS, bare
from synth.voice.context import SYMBOLS

_TRAITS = {
    **{name: " ".join(members) for name, members in CLASSES.items()},
    "voiceless": " ".join(sorted(VOICELESS)),
    "closed": "P B T D K G CH JH",
    "sonorant": " ".join(CLASSES["vowel"] + CLASSES["approximant"] + CLASSES["nasal"]),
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


@cache
def traits() -> Floats:
    """1 where a symbol has a trait, (symbols, traits). The last trait is stress."""
    groups = [set(members.split()) for members in _TRAITS.values()]
    return np.array([[*(bare(s) in group for group in groups), s.endswith("1")] for s in SYMBOLS], np.float32)


@cache
def symbol_distances() -> Floats:
    """How unlike two symbols are, (symbols, symbols): 0 for the same one, and at most 1."""
    differing = np.abs(traits()[:, None] - traits()).sum(axis=2)
    return np.minimum((differing + 2 * (1 - np.eye(len(SYMBOLS), dtype=np.float32))) / 9, 1)


def phone_distances() -> Floats:
    """The same between phones, (phones, phones)."""
    plain = [next(n for n, symbol in enumerate(SYMBOLS) if bare(symbol) == phone) for phone in PHONES]
    return symbol_distances()[np.ix_(plain, plain)]
