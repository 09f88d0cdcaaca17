"""Text to utterances."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from synth.text import dictionary
from synth.text.function_words import FUNCTION_WORDS, QUESTION_WORDS, all_forms, weak_form
from synth.text.utterance import Boundary, Utterance, Word

_ENDS = {".": Boundary.STATEMENT, "?": Boundary.QUESTION, "!": Boundary.EXCLAMATION}
_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


@lru_cache(maxsize=20000)
def _pronounce(word: str) -> tuple[tuple[str, ...], str]:
    if found := dictionary.readings(word):
        return found[0], "dictionary"
    if word.endswith("'s"):
        stem = _pronounce(word[:-2])[0]
        hiss = stem[-1] in ("S", "Z", "SH", "ZH", "CH", "JH")
        return stem + (
            ("IH0", "Z") if hiss else ("S",) if stem[-1] in ("P", "T", "K", "F", "TH") else ("Z",)
        ), "derived"
    from synth.text.g2p import predict

    return predict(word.replace("'", "")) or ("AH0",), "model"


class FrontEnd:
    """Reads text aloud, as phones."""

    def __init__(self, lexicon: str | Path | None = None) -> None:
        self.lexicon = lexicon

    def read(self, text: str | Iterable[str], ssml: bool = False) -> Iterator[Utterance]:
        """One utterance a sentence."""
        text = "".join(text).replace("’", "'")
        found: list[tuple[str, tuple[int, int], Boundary]] = []
        for match in re.finditer(r"([A-Za-z]+(?:'[A-Za-z]+)*|[0-9])([^A-Za-z0-9]*)", text):
            word, after = match.groups()
            boundary = next((kind for mark, kind in _ENDS.items() if mark in after), Boundary.NONE)
            if not boundary and re.search(r"[,;:—–()…]|--| - ", after):
                boundary = Boundary.COMMA
            if boundary < Boundary.STATEMENT and (match.end() == len(text) or len(found) >= 60):
                boundary = Boundary.STATEMENT
            if boundary == Boundary.QUESTION and (found[0][0] if found else word).lower() in QUESTION_WORDS:
                boundary = Boundary.OPEN_QUESTION
            found.append((_DIGITS[int(word)] if word.isdigit() else word, match.span(1), boundary))
            if boundary >= Boundary.STATEMENT:
                words = []
                for place, (word, span, boundary) in enumerate(found):
                    key = word.lower()
                    phones, source = _pronounce(key)
                    if not boundary:
                        phones = weak_form(key, _pronounce(found[place + 1][0].lower())[0]) or phones
                    function = key in FUNCTION_WORDS and not (
                        boundary and key not in ("it", "me", "him", "her", "us", "them", "you")
                    )
                    words.append(Word(word, phones, source, span, function, boundary))
                yield Utterance(tuple(words))
                found = []

    def variants(self, word: Word) -> list[tuple[str, ...]]:
        """Plausible pronunciations for a forced aligner, the word's own first."""
        key = word.text.lower()
        return list(dict.fromkeys([word.phones, *dictionary.readings(key), *all_forms(key)]))


def phonemize(text: str) -> list[Word]:
    """The words of a text, with their phones."""
    return [word for utterance in FrontEnd().read(text) for word in utterance.words]


def normalize(text: str) -> str:
    """The words of a text as they are spoken."""
    return " ".join(word.text for word in phonemize(text))
