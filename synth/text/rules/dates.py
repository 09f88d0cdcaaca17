"""Dates, in figures or beside the name of a month."""

from synth.text.rules.calendar import MONTHS, SHORT_DAYS, SHORT_MONTHS
from synth.text.rules.numbers import counts_something
from synth.text.rules.numerals import cardinal, in_pairs, ordinal, two_digits
from synth.text.rules.rule import Match, follows, precedes, rule

_ALSO_WORDS = ("may", "march", "mar")  # months only when they have a capital
_NAMES = "|".join(sorted({*map(str.lower, MONTHS), *SHORT_MONTHS} - {*_ALSO_WORDS}))
_MONTH = rf"\b(?:(?i:{_NAMES})|M(?i:ay|arch|ar))\b"
_DAY = r"(0?[1-9]|[12]\d|3[01])(?i:st|nd|rd|th|(?<=[23])d)?\b"
_LONGEST_MONTH = 31


def date(month: int, day: int | None, year: str = "") -> str | None:
    """Month first, as Americans say it; None if there is no such date."""
    if not 1 <= month <= len(MONTHS) or not (day is None or 1 <= day <= _LONGEST_MONTH):
        return None
    return f"{MONTHS[month - 1]} {ordinal(day) if day else ''} {in_pairs(year) if year else ''}"


@rule(r"([12]\d{3})([-/.])(\d\d?)\2(\d\d?)(?:T(?=\d\d:)|\b(?![-/.]\d))", signs="-/.")
def year_first(match: Match) -> str | None:
    """2018-09-14."""
    spoken = date(int(match[3]), int(match[4]), match[1])
    return f"{spoken} at" if spoken and match[0].endswith("T") else spoken


@rule(r"([12]\d{3})(\d\d)(\d\d)T([0-2]\d)([0-5]\d)(?:00)?(Z?)\b", signs="a")
def compact_timestamp(match: Match) -> str | None:
    """20180914T072500Z."""
    day, minutes = date(int(match[2]), int(match[3]), match[1]), int(match[5])
    time = f"{cardinal(int(match[4]))} {two_digits(minutes) if minutes else 'hundred'}"
    return day and f"{day} at {time} {'U. T. C.' if match[6] else ''}"


@rule(r"(\d\d?)([-/.])(\d\d?)\2([12]\d{3}|(?<=/)\d\d|(?<=\d\d-\d\d-)\d\d)\b(?![-/.]\d)", signs="-/.")
def year_last(match: Match) -> str | None:
    """9/14/2018. The month comes first, unless that is impossible or points part the figures."""
    first, second, year = int(match[1]), int(match[3]), match[4]
    if match[2] == ".":
        first, second = second, first
    return date(first, second, year) or date(second, first, year)


@rule(r"(\d\d?)/(\d\d?|[12]\d{3})\b(?!/)", signs="/")
def without_year_or_day(match: Match) -> str | None:
    """On 9/14, since 03/2020."""
    if len(match[2]) == 4:
        return date(int(match[1]), None, match[2]) if not match[2].startswith("10") else None
    is_cued = follows(match, r"(?i:\b(?:on|due|until|since|dated?|[a-z]{3,6}day|mon|tue|wed|thu|fri)[.,:]? )")
    if not is_cued or match[0] == "9/11" or precedes(match, r" (?:of|cup|inch|mile|acre)"):
        return None
    return date(int(match[1]), int(match[2]))


@rule(rf"{_DAY}(?:(?: ?- ?| to | and ){_DAY})?(?:(?: of)? (?=[A-Za-z]{{3}})|-(?=[A-Za-z]+-\d))", signs=" -a")
def day_before_month(match: Match) -> str | None:
    """24 February, 5-7 May, 14-Sep-2018."""
    if not precedes(match, rf"{_MONTH}(?!\.? \d\d?\b(?!:))") or follows(match, rf"\w|{_MONTH}\.? "):
        return None
    article = "" if follows(match, r"(?i:\b(?:the|this|a|an|his|her|its|their) )") else "the "
    link = "and" if " and " in match[0] else "to"
    last = f" {link} the {ordinal(int(match[2]))}" if match[2] else ""
    return f"{article}{ordinal(int(match[1]))}{last} of"


@rule(rf"{_DAY}(?![:.,/]\d(?!\d{{3}}\b(?<=[12]\d{{3}})))(?:(?: ?- ?){_DAY}(?![:.]\d))?(?:,(?= ?[12]\d{{3}}\b))?")
def day_after_month(match: Match) -> str | None:
    """March 5, May 5-7. The comma before a year is no pause."""
    if not follows(match, rf"{_MONTH}\.? ", len("September. ")):
        return None
    if follows(match, rf"\d {_MONTH}\.? ") or precedes(match, " ?%"):
        return None
    if counts_something(match) and follows(match, r"(?i:\b(?:in|last|this|during) )\w+ "):
        return None
    return ordinal(int(match[1])) + (f" to {ordinal(int(match[2]))}" if match[2] else "")


@rule(r"([A-Za-z]{3,5})\b(\.?)")
def short_name(match: Match) -> str | None:
    """Jan. and Tue, where a date is near. Most are also words or names."""
    key = match[1].lower()
    if key not in SHORT_MONTHS and key not in SHORT_DAYS:
        return None
    if match[1].islower() and key in ("mar", "sat", "sun", "wed"):
        return None
    is_unmistakable = key in ("feb", "sept", "oct", "nov", "aug", "apr", "tue", "tues", "thurs", "fri")
    if is_unmistakable and match[1].istitle():
        return SHORT_MONTHS.get(key) or SHORT_DAYS[key]
    if key in SHORT_MONTHS:
        others = rf"(?i:{'|'.join(SHORT_MONTHS)})\b"
        is_near = precedes(match, rf"[ -]'?\d| ?- ?{others}") or follows(match, rf"\d(?:st|nd|rd|th)?[ -]|{others}-")
        return SHORT_MONTHS[key] if is_near else None
    others = rf"\b(?i:{'|'.join(SHORT_DAYS)})\b"
    link = r"(?: ?[-/&] ?|, | to | and | through )"
    is_near = precedes(match, rf",? (?:\d\d?(?:[:/]|\w* {_MONTH}| ?[ap]m)|{_MONTH}\.? \d)|{link}{others}")
    is_after_the = follows(match, r"(?i:\bthe )")
    return SHORT_DAYS[key] if (is_near and not is_after_the) or follows(match, rf"{others}\.?{link}") else None


@rule(r"(1[1-9]\d\d|20\d\d)[-/](\d\d)\b(?![-/.,]\d)", signs="-/")
def span_of_years(match: Match) -> str | None:
    """1914-18. With a smaller second figure it is a year and a month: 2020-03."""
    first, second = int(match[1]), int(match[2])
    if second > first % 100 or (second == 0 and first % 100 == 99):
        last = cardinal(second) if second >= 10 else in_pairs(str(first + (second - first) % 100))
        return f"{in_pairs(match[1])} to {last}"
    return date(second, None, match[1])
