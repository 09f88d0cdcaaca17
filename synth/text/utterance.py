"""What the front end hands on: one sentence, as pronounced words."""

from dataclasses import dataclass, fields
from enum import IntEnum
from operator import attrgetter
from typing import Any


class Boundary(IntEnum):
    """What follows a word. Anything but NONE ends a phrase and brings a pause."""

    NONE = 0
    PHRASE = 1  # a place to breathe that no punctuation marks
    COMMA = 2  # also a semicolon, colon, dash, bracket or ellipsis
    STATEMENT = 3
    QUESTION = 4  # one that yes or no answers, so its pitch rises
    OPEN_QUESTION = 5  # who, what, where and the like
    EXCLAMATION = 6


@dataclass(frozen=True, slots=True)
class Style:
    """How a span departs from the voice's own manner."""

    rate: float = 1.0  # a factor
    pitch: float = 0.0  # semitones
    volume: float = 1.0  # a factor of amplitude

    def __reduce__(self) -> str | tuple[Any, ...]:
        """PLAIN stays that very object in another process, where the renderer's short way depends on it."""
        return "PLAIN" if self is PLAIN else (Style, (self.rate, self.pitch, self.volume))


PLAIN = Style()


@dataclass(slots=True, unsafe_hash=True)  # nothing changes one; a frozen one takes five times as long to make
class Word:
    """One spoken word. A written token such as "$85" gives several, which share its span."""

    text: str
    phones: tuple[str, ...]  # ARPAbet with stress digits; never empty
    source: str = "dictionary"  # where the pronunciation came from
    span: tuple[int, int] = (0, 0)  # character offsets into the original text, end excluded
    function: bool = False  # an article, preposition, pronoun, auxiliary or conjunction, which takes no accent
    boundary: Boundary = Boundary.NONE
    pause: float | None = None  # seconds of silence after it, where markup states them; 0 forbids a pause
    style: Style = PLAIN

    def __reduce__(self) -> tuple[Any, ...]:
        """A quick pickle, since every word of a book may go to another process."""
        return Word, _fields_of_word(self)


_fields_of_word = attrgetter(*(field.name for field in fields(Word)))


@dataclass(frozen=True, slots=True)
class Mark:
    """A named place in the text."""

    name: str
    word: int  # how many of the utterance's words come before it
    offset: int  # characters into the original text


@dataclass(frozen=True, slots=True)
class Utterance:
    """One sentence, or a piece of an overlong one. It has no words only if it carries just a pause or marks."""

    words: tuple[Word, ...]
    marks: tuple[Mark, ...] = ()
    lead: float = 0.0  # seconds of silence that markup asks for before the first word
    ends_paragraph: bool = False  # a paragraph, heading or list item ends here, and more text may follow
