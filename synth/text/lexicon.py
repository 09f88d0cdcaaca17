"""A user's own pronunciations, and where they apply in a text."""

from synth.text.dictionary import Phones
from synth.text.function_words import FUNCTION_WORDS, QUESTION_WORDS
from synth.text.morphology import inflect
from synth.text.wordlists import regex

_FIRST_PART = r"[^\W_]+|."


class Lexicon:
    """Entries match whole words in any letter case. An entry in the very case of the text comes first."""

    def __init__(self) -> None:
        self._exact: dict[str, Phones] = {}
        self._any_case: dict[str, Phones] = {}
        self._lengths: dict[str, set[int]] = {}  # of the entries that begin with each word or sign

    def add(self, written: str, phones: Phones, case_matters: bool) -> None:
        """Add an entry, unless it is there. Where case matters, "US" and "IT" leave "us" and "it" alone."""
        key = written.lower()
        self._exact.setdefault(written, phones)
        if written == key:
            self._any_case[key] = self._exact[written]
        elif not (case_matters and written.isupper() and (key in FUNCTION_WORDS or key in QUESTION_WORDS)):
            self._any_case.setdefault(key, phones)
        self._lengths.setdefault(regex(_FIRST_PART).findall(key)[0], set()).add(len(written))

    def match(self, text: str, place: int) -> tuple[int, Phones] | None:
        """The end and the phones of the longest entry that stands at this place."""
        first = regex(_FIRST_PART).match(text, place)
        if first is None:
            return None
        for length in sorted(self._lengths.get(first[0].lower(), ()), reverse=True):
            end = place + length
            written = text[place:end]
            phones = self._exact.get(written) or self._any_case.get(written.lower())
            if phones is None or end > len(text):
                continue
            if not regex(r"(?<=[^\W_])(?:[^\W_]|'(?!s\b)[a-z])|(?<=\d)[.,]\d").match(text, end):
                return end, phones
        return None

    def lookup(self, word: str) -> Phones | None:
        """The phones of a lower-case word that a rule has produced, or of an entry with -s, -ed or -ing."""
        if (phones := self._any_case.get(word)) or not word.endswith(("s", "ed", "ing")):
            return phones
        return inflect(word, self._stem)

    def _stem(self, stem: str) -> Phones | None:
        return self._any_case.get(stem) if len(stem) > 3 else None  # "new" must not change "news"
