"""What a reading rule is, and how it looks around.

A rule is a pattern and a function from its match to the words to say, or to None if the context shows that it does not
apply. In those words, "B." is the name of a letter, "B.'s" is its plural or possessive, a lone "'s" joins the word
before, and a lone "," is a pause.
"""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

from synth.text.characters import unaccented
from synth.text.wordlists import regex

Match = re.Match[str]
Reader = Callable[[Match], str | None]
_SIGHT = 48  # how many characters a rule can look back
_SENTENCE_END = r"""[.?!]["')]* (?=[A-Z])"""


class Rule(NamedTuple):
    """A pattern, tried where a token begins, and what reads its match."""

    pattern: str
    read: Reader
    signs: str = ""


def rule(pattern: str, signs: str = "") -> Callable[[Reader], Rule]:
    """Make a function into a rule. It takes effect once rules/__init__.py lists it.

    `signs` saves time: if it is given, the pattern is compiled and tried only where `sign_of` the token is among them.
    """
    return lambda read: Rule(pattern, read, signs)


def sign_of(text: str, place: int) -> str:
    """What follows a token's first digits or letters, or else its first character. "0" is any digit, "a" any letter."""
    run = regex(r"[0-9]+|[A-Za-z]+").match(text, place)
    end = run.end() if run else place
    sign = text[end : end + 1] or " "
    return "0" if sign.isdigit() else "a" if sign.isalpha() else sign


def follows(match: Match, pattern: str, sight: int = _SIGHT) -> Match | None:
    """Match a pattern against the text that ends where `match` begins. A shorter `sight` saves time."""
    start = match.start()
    return _at_end(pattern).search(match.string, max(0, start - sight), start)


@cache
def _at_end(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern})\Z")


def precedes(match: Match, pattern: str) -> Match | None:
    """Match a pattern against the text that begins where `match` ends."""
    return regex(pattern).match(match.string, match.end())


def in_sentence(match: Match, pattern: str) -> bool:
    """Whether a pattern is found nearby, on either side, within the same sentence."""
    text, start, end = match.string, match.start(), match.end()
    before = regex(_SENTENCE_END).split(text[max(0, start - _SIGHT) : start])[-1]
    after = regex(_SENTENCE_END).split(text[end : end + _SIGHT])[0]
    return bool(regex(pattern).search(before) or regex(pattern).search(after))


def word_before(match: Match) -> str:
    """The word before, as written, if no more than a full stop, a colon and a space lie between."""
    found = follows(match, r"(?<![^\W\d_])([^\W\d_]+)\.?:? ?")
    return found[1] if found else ""


def word_after(match: Match) -> str:
    """The word after, as written, if just a space lies between."""
    found = precedes(match, r" ([^\W\d_]+)")
    return found[1] if found else ""


@lru_cache(maxsize=512)
def spell(letters: str) -> str:
    """Letters by name."""
    return " ".join(f"{letter}." for letter in unaccented(letters).upper() if letter.isalpha())
