"""Group tokens into sentences, tell the two kinds of question apart, and find places to breathe."""

from collections.abc import Iterable, Iterator

from synth.text.function_words import AUXILIARIES, FUNCTION_WORDS, PREPOSITIONS, QUESTION_WORDS, SUBJECTS, UNFINISHED
from synth.text.passage import Ending, Token
from synth.text.utterance import Boundary
from synth.text.wordlists import words

MOST_WORDS = 60  # in one utterance
_MOST_LETTERS = 600  # the same limit for text whose words are absurdly long
_LONGEST_PHRASE = 16  # words between pauses; a longer stretch is divided
_SHORTEST_PHRASE = 4
_LOOK_AHEAD = 2  # tokens needed beyond a place to judge a break there

# How good a break is before each word. Being off centre by the whole stretch costs _OFF_CENTRE.
_BREAK_BEFORE = (
    dict.fromkeys(words("in on at by for from with to into as than about over under through"), 2.0)
    | dict.fromkeys(words("that if after before since during without between despite including like"), 3.0)
    | dict.fromkeys(words("and or nor so when where who whose which until"), 4.0)
    | dict.fromkeys(words("but because although though while whereas unless whenever however"), 5.0)
    | dict.fromkeys(words("is are was were has have had will would can could"), 1.5)
    | dict.fromkeys(words("the a an i he she we they"), 1.0)
)
_CLAUSE_BONUS, _PUNCTUATION_BONUS, _OFF_CENTRE, _SPLITS_A_UNIT = 1.5, 12.0, 6.0, -8.0
_LEAD_INS = words("and but so or well then now oh okay ok just exactly") | PREPOSITIONS


def sentences(passages: Iterable[tuple[list[Token], Ending]]) -> Iterator[tuple[list[Token], bool]]:
    """Each utterance's tokens, and whether a paragraph ends with it."""
    held: list[Token] = []
    letters = 0
    for tokens, ending in passages:
        last = tokens[-1] if tokens else None
        for token in tokens:
            held.append(token)
            letters += len(token.text)
            if len(held) > MOST_WORDS or (letters > _MOST_LETTERS and len(held) > 2 * _SHORTEST_PHRASE):
                cut = _best_break(held, len(held) // 3, len(held) - _LOOK_AHEAD)
                yield _finished(held[:cut], Boundary.PHRASE), False
                held = held[cut:]
                letters = sum(len(each.text) for each in held)
            if token.boundary >= Boundary.STATEMENT and not (token is last and ending):
                yield _finished(held, Boundary.STATEMENT), False
                held, letters = [], 0
        if ending and held:
            held[-1].boundary = max(held[-1].boundary, Boundary.STATEMENT)
            yield _finished(held, Boundary.STATEMENT), ending is Ending.PARAGRAPH
            held, letters = [], 0
    if held:
        yield _finished(held, Boundary.STATEMENT), False


def _finished(tokens: list[Token], default: Boundary) -> list[Token]:
    last = tokens[-1]
    last.boundary = last.boundary or default
    if last.boundary is Boundary.QUESTION and _is_open_question(tokens):
        last.boundary = Boundary.OPEN_QUESTION
    if len(tokens) > _LONGEST_PHRASE:
        start = 0
        for end in [place + 1 for place, token in enumerate(tokens) if token.boundary]:
            _divide(tokens, start, end)
            start = end
    return tokens


def _is_open_question(tokens: list[Token]) -> bool:
    """Judge by the last clause that begins as a question does: "When you arrive, will you call?" rises."""
    starts = [0] + [place + 1 for place, token in enumerate(tokens[:-1]) if token.boundary]
    for start in reversed(starts):
        clause = [word for token in tokens[start:] if (word := token.text.lower()) not in _LEAD_INS]
        if clause and clause[0] in AUXILIARIES:
            return False
        is_relative = start > 0 and tokens[0].text.lower() in AUXILIARIES
        if clause and clause[0] in QUESTION_WORDS and not is_relative:
            return True
    return False


def _divide(tokens: list[Token], start: int, end: int) -> None:
    """Put phrase breaks into a long stretch that has no punctuation."""
    if end - start > _LONGEST_PHRASE:
        cut = _best_break(tokens, start + _SHORTEST_PHRASE, end - _SHORTEST_PHRASE)
        is_needed = end - start > 1.5 * _LONGEST_PHRASE
        if tokens[cut - 1].pause is None and (is_needed or _break_quality(tokens, cut) > 1):
            tokens[cut - 1].boundary = Boundary.PHRASE
            _divide(tokens, start, cut)
            _divide(tokens, cut, end)


def _best_break(tokens: list[Token], first: int, last: int) -> int:
    """The index, from first to last, of the token before which a break is best."""
    centre, width = (first + last) / 2, last - first + 2 * _SHORTEST_PHRASE
    return max(
        range(first, last + 1), key=lambda at: _break_quality(tokens, at) - _OFF_CENTRE * abs(at - centre) / width
    )


def _break_quality(tokens: list[Token], at: int) -> float:
    before, after = tokens[at - 1], tokens[at]
    if before.boundary:
        return _PUNCTUATION_BONUS
    word, previous = after.text.lower(), before.text.lower()
    if after.start <= before.end:
        return _SPLITS_A_UNIT
    if previous in UNFINISHED or previous in SUBJECTS or word == "of" or before.pause is not None:
        return _SPLITS_A_UNIT / 2
    opens_clause = word in _BREAK_BEFORE and word not in PREPOSITIONS and tokens[at + 1].text.lower() in FUNCTION_WORDS
    return _BREAK_BEFORE.get(word, 0.0) + _CLAUSE_BONUS * (opens_clause and word not in AUXILIARIES)
