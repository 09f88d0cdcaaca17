"""Signs that are said as words. Most depend on what stands beside them; where none applies, a sign is silent."""

import unicodedata

from synth.text.characters import GREEK, SYMBOLS
from synth.text.rules.calendar import MONTHS, SHORT_DAYS, SHORT_MONTHS
from synth.text.rules.rule import Match, follows, precedes, rule
from synth.text.wordlists import pairs

_ALWAYS = SYMBOLS | pairs("& and, + plus, = equals, % percent, @ at, − minus, $ dollars, \\ backslash, ⁄ over")
_OPERATORS = pairs(
    "<= less than or equal to, >= greater than or equal to, != not equal to, == equals, -> to, => to, && and, || or,"
    "+/- plus or minus, §§ sections, &c et cetera, &c. et cetera"
)
_IN_A_SUM = r"[\d. ()+*×/-]{1,24}="


@rule(r"[<>!=]=(?!=)|[-=]>|&&|\|\||\+/-|§§|&c\b\.?")
def operator(match: Match) -> str:
    """Signs of two or three characters."""
    return _OPERATORS[match[0]]


@rule(r"([=+#*~^\\])\1{2,}|[®™]")
def ornament(match: Match) -> str:
    """A row of signs only decorates, and a reader passes over ® and ™."""
    return ""


@rule(r"-(?= ?[$£€]?\.?\d)")
def dash_before_number(match: Match) -> str | None:
    """A range, a score, a subtraction or a negative number."""
    if follows(match, r"(?:[\d%°]|\d(?:s|st|nd|rd|th)|\d ?(?i:[ap]\.?m\.?|b\.?c\.?)) ?"):
        return "minus" if precedes(match, _IN_A_SUM) else "to"
    if precedes(match, " "):
        return "minus" if follows(match, r"\b[a-z] ") else None
    return "minus" if follows(match, r"^|[\s(\[=:,^/×*+~<>]") else None


@rule(r"(?<=[a-z])-(?=[A-Z][a-z])")
def dash_between_days(match: Match) -> str | None:
    """Monday-Friday, May-June."""
    name = rf"\b(?i:{'|'.join([*MONTHS, *SHORT_MONTHS, *SHORT_DAYS, *SHORT_DAYS.values()])})\b"
    return "to" if follows(match, name) and precedes(match, name) else None


@rule(r"(?<=\d) ?[x*](?= ?\d)|(?<=\d)x\b|(?<=[\d\"'] )x(?= \d)|(?<=[a-z] )x(?= \d)")
def times(match: Match) -> str | None:
    """3 x 4 = 12, a 4x4, 10x faster."""
    if follows(match, r"\b0") or not follows(match, r"[\d\"'] ?|\d ?[a-z]{1,2} "):
        return None
    is_size = (
        "x" in match[0] and precedes(match, r" ?\d") and not precedes(match, rf"{_IN_A_SUM}|[\d ]+(?:is|equals|\?|\^)")
    )
    return "by" if is_size else "times"


@rule("/")
def slash(match: Match) -> str:
    """Divided by, out of or slash between numbers; silent between words."""
    if not (follows(match, r"\d ?") and precedes(match, r" ?\d")):
        return "slash" if follows(match, "<") else ""
    if precedes(match, _IN_A_SUM):
        return "divided by"
    around = match.string[max(0, match.start() - 2) : match.end() + 2]
    if around.strip(" .,(") in ("24/7", "9/11", "50/50", "20/20") or follows(match, r"\b\d{4} ?"):
        return ""
    score, best = follows(match, r"(?<![\d.])\d{1,3}(?:\.\d+)?"), precedes(match, r"(?:5|10|20|50|100)\b(?![/,]\d)")
    if score and best and float(score[0]) <= int(best[0]):
        return "out of"
    return "over" if follows(match, r"\b\d{2,3}") and precedes(match, r"\d\d\b(?!/)") else "slash"


@rule(r"\^([-−]?)(?:([23])(?!\d))?|\*\*(?= ?\d)")
def power(match: Match) -> str | None:
    """x², 10^-6. After a word, a raised number is a footnote's."""
    if not follows(match, r"(?:\d|\b[A-Za-z]{1,2}|\)) ?") or not (match[2] or precedes(match, r" ?[\w(]")):
        return None
    name = {"2": "two", "3": "three"}.get(match[2], "")
    if match[1] or not name:
        return f"to the power of {'minus' if match[1] else ''} {name}"
    return "squared" if name == "two" else "cubed"


@rule("[#~<>*_.]")
def by_context(match: Match) -> str | None:
    """#1, C#, ~5, a < b, snake_case, os.path."""
    sign = match[0]
    if sign == "#":
        if follows(match, r"\b[A-G]"):
            return "sharp"
        if precedes(match, r" ?\d"):
            return "" if follows(match, r"(?i:number|no\.) ") else "number"
        return "hashtag" if precedes(match, "[A-Za-z]") else "hash"
    if sign == "~":
        return None if not precedes(match, r" ?[$£€]?\d") else "to" if follows(match, r"\d ?") else "about"
    if sign in "<>":
        is_comparison = precedes(match, r" ?[-$£€.]?\d") or (follows(match, r"\w ") and precedes(match, r" \w"))
        return ("less than" if sign == "<" else "greater than") if is_comparison else None
    if sign == "*":
        return "times" if follows(match, r"(?:\d|\b\w|\)) ?") and precedes(match, r" ?[\w(]") else "asterisk"
    if sign == ".":
        return "dot" if follows(match, r"\w\w") and precedes(match, "[a-z]{2}") else None
    return None


@rule(GREEK)
def greek(match: Match) -> str:
    """A Greek letter, by name."""
    return unicodedata.name(match[0]).split()[-1].lower().replace("lamda", "lambda")


@rule(".")
def sign(match: Match) -> str | None:
    """Signs that are always said the same way."""
    return _ALWAYS.get(match[0])
