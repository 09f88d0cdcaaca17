"""Turn a clean passage into tokens: plain words at once, punctuation into boundaries, the rest through the rules."""

import re

from synth.text.characters import LETTER
from synth.text.function_words import OPENERS
from synth.text.lexicon import Lexicon
from synth.text.morphology import with_s
from synth.text.passage import Passage, Token
from synth.text.rules import apply_rules
from synth.text.rules.abbreviations import ABBREVIATIONS, LEADING
from synth.text.utterance import Boundary
from synth.text.wordlists import regex, words

# An ordinary word with a vowel, and nothing after it that could make it part of something else.
_PLAIN = (
    r"(?=[B-DF-HJ-NP-TV-XZb-df-hj-np-tv-xz]{0,4}[aeiouyAEIOUY])"
    r"([A-Za-z][a-z]{1,40}(?:'[a-z]{1,2})?|a(?= (?!or |and |is |to )[a-z]{2})"
    r"|I'[a-z]{1,2}|(?:^|(?<=\")|(?<=[,;] ))I(?= [a-z]))"
    r"(?: |(?<=[a-z]{4})-(?=[a-z]+[ ,])|(?=[,;!?\")—]|--|[.:](?:[ \"]|$)|$))"
)
_NOT_PLAIN = ABBREVIATIONS | words("ii iii iv vi vii viii ix xi xii xiii xiv xv xvi xvii xviii xix")
_PUNCTUATION = r"""[.?!](?: ?[.?!])*["')\]]*|--+|."""
_PAUSING = frozenset(",;:()[]{}—•|")
_LONGEST_WORD = 64  # letters; a longer run is cut into several words


def scan(passage: Passage, lexicon: Lexicon | None = None) -> list[Token]:
    """The words to be spoken, each with the boundary that the punctuation after it gives."""
    text, starts, ends = passage
    plain = regex(_PLAIN).match
    tokens: list[Token] = []
    place = 0
    while place < len(text):
        if text[place] == " ":
            place += 1
        elif lexicon and (entry := lexicon.match(text, place)):
            end, phones = entry
            tokens.append(Token(text[place:end], starts[place], ends[end - 1], phones=phones, source="lexicon"))
            place = end
        elif (match := plain(text, place)) and (word := match[1]).lower() not in _NOT_PLAIN:
            tokens.append(Token(word, starts[place], ends[place + len(word) - 1]))
            place = match.end()
        elif found := apply_rules(text, place):
            end, spoken = found
            add_spoken(tokens, spoken, starts[place], ends[end - 1])
            if tokens and text[end - 1] == "." and spoken not in LEADING and _opens_sentence(text, end):
                tokens[-1].boundary = Boundary.STATEMENT  # one full stop ends both an abbreviation and its sentence
            place = end
        elif match := regex(_PUNCTUATION).match(text, place):
            if tokens:
                tokens[-1].boundary = _stronger(tokens[-1].boundary, _boundary(match))
            place = match.end()
    return tokens


def add_spoken(tokens: list[Token], spoken: str, start: int, end: int) -> None:
    """Append the words of a rule's answer, in the notation that rules/rule.py describes."""
    for word in spoken.split():
        if word == ",":
            if tokens:
                tokens[-1].boundary = max(tokens[-1].boundary, Boundary.COMMA)
        elif word == "'s" and tokens:
            last = tokens[-1]
            last.text, last.end, last.phones = last.text + word, end, last.phones and with_s(last.phones)
        elif word[1:2] == ".":
            tokens.append(Token(word.replace(".", ""), start, end, letter=True))
        else:
            tokens += (Token(word[at : at + _LONGEST_WORD], start, end) for at in range(0, len(word), _LONGEST_WORD))


def _stronger(old: Boundary, new: Boundary) -> Boundary:
    return old if old is Boundary.QUESTION else max(old, new)


def _opens_sentence(text: str, place: int) -> bool:
    match = regex(r"""["')\]]* ["'(]*([A-Z][a-z']*)(?![.\w])""").match(text, place)
    return match is not None and match[1].lower() in OPENERS


def _boundary(match: re.Match[str]) -> Boundary:
    """What a run of punctuation does to the word before it."""
    marks, text = match[0], match.string
    before, after = text[match.start() - 1 : match.start()], text[match.end() : match.end() + 4]
    if marks[0] not in ".?!":
        is_hyphen = marks == "-" and (before.isalnum() or (before != " " and after[:1].islower()))
        is_dash = marks[0] == "-" and not is_hyphen
        return Boundary.COMMA if marks in _PAUSING or is_dash else Boundary.NONE
    if "?" in marks:
        return Boundary.QUESTION
    upcoming = after.lstrip(" \"'(")
    goes_on = upcoming[:1].islower()
    if after[:1] in (",", ";", ":") or (goes_on and marks[-1] in "\"')]"):
        return Boundary.COMMA
    if marks == "." and goes_on and regex(r" [a-z]\.").fullmatch(text, max(0, match.start() - 2), match.end()):
        return Boundary.NONE  # an abbreviation of one letter
    if "!" in marks:
        return Boundary.EXCLAMATION
    if marks.count(".") > 1:
        return Boundary.STATEMENT if regex(r"$|[A-HJ-Z]|I[a-z]").match(upcoming) else Boundary.COMMA
    if regex(rf"(?:\d{{1,3}}|[IVX]+|{LETTER})\.").fullmatch(text, 0, match.end()):
        return Boundary.COMMA  # the number of a list item or a heading
    return Boundary.STATEMENT
