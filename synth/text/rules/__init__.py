"""The reading rules, one module a kind, and the order in which they are tried.

The first character of a token chooses one of the lists. In it, the first rule that matches and answers wins, so a
narrow rule stands before a broad one.
"""

from functools import lru_cache

from synth.text.characters import LETTER
from synth.text.rules import abbreviations, codes, dates, letters, measures, money, numbers, roman, symbols, times, web
from synth.text.rules.rule import Rule
from synth.text.wordlists import regex

_AT_DIGIT = (
    web.address,
    dates.year_first,
    dates.year_last,
    codes.telephone,
    times.twelve_hour,
    times.verse,
    times.numbered_book,
    times.clock,
    times.lettered_duration,
    dates.day_before_month,
    dates.day_after_month,
    dates.without_year_or_day,
    dates.span_of_years,
    codes.grouped_digits,
    codes.version,
    numbers.ordinal,
    numbers.decade,
    numbers.scientific,
    money.sign_last,
    numbers.short_scale,
    measures.measure,
    measures.feet_and_inches,
    measures.prime,
    codes.local_telephone,
    codes.code,
    numbers.fraction,
    codes.beside_letters,
    numbers.number,
)
_AT_LETTER = (
    web.address,
    money.sign_first,
    symbols.times,
    measures.temperature_scale,
    abbreviations.shaped,
    abbreviations.state_code,
    abbreviations.compass,
    abbreviations.single_letter,
    dates.short_name,
    abbreviations.abbreviation,
    roman.roman,
    letters.dotted,
    letters.initial,
    letters.hyphenated,
    letters.word,
)
_AT_POINT = (measures.measure, numbers.number, web.path, symbols.by_context)
_AT_SIGN = (
    money.sign_first,
    codes.telephone,
    codes.international_telephone,
    letters.fragment,
    measures.per,
    web.path,
    times.ratio,
    roman.roman_characters,
    symbols.operator,
    symbols.ornament,
    symbols.dash_before_number,
    symbols.dash_between_days,
    symbols.power,
    symbols.times,
    symbols.slash,
    symbols.by_context,
    symbols.greek,
    symbols.sign,
)


def apply_rules(text: str, place: int) -> tuple[int, str] | None:
    """Where the token that begins at `place` ends, and its words; None if it is punctuation."""
    if text[place] in ".!" and text[place + 1 : place + 2] in ("", " ", '"'):
        return None
    for pattern, read in _rules_for(text[place]):
        if (match := regex(pattern).match(text, place)) and (spoken := read(match)) is not None:
            return match.end(), spoken
    return None


@lru_cache(maxsize=512)
def _rules_for(first: str) -> tuple[Rule, ...]:
    if first in ',;?")[]{}—':
        return ()
    if "0" <= first <= "9":
        return _AT_DIGIT
    if regex(LETTER).match(first):
        return _AT_LETTER
    return _AT_POINT if first == "." else _AT_SIGN
