"""Times of day, durations, and the other pairs of numbers that a colon joins."""

from synth.text.rules.numerals import cardinal, ordinal, two_digits
from synth.text.rules.rule import Match, follows, precedes, rule, spell

_HALF_DAY = r" ?(?P<half>[AaPp])(?:\. ?[Mm]\b\.?|[Mm]\b)"
_BOOKS = (
    "Genesis|Exodus|Leviticus|Numbers|Deuteronomy|Joshua|Judges|Ruth|Samuel|Kings|Chronicles|Ezra|Nehemiah|Esther|Job"
    "|Psalms?|Proverbs|Ecclesiastes|Isaiah|Jeremiah|Lamentations|Ezekiel|Daniel|Hosea|Joel|Amos|Obadiah|Jonah|Micah"
    "|Nahum|Habakkuk|Zephaniah|Haggai|Zechariah|Malachi|Matthew|Mark|Luke|John|Acts|Romans|Corinthians|Galatians"
    "|Ephesians|Philippians|Colossians|Thessalonians|Timothy|Titus|Philemon|Hebrews|James|Peter|Jude|Revelation"
)


def counted(number: int, unit: str) -> str:
    """A number and a regular noun that agrees with it."""
    return f"{cardinal(number)} {unit}{'' if number == 1 else 's'}"


def duration(hours: int, minutes: int, seconds: int) -> str:
    """A length of time, without its empty parts."""
    parts = [counted(*part) for part in ((hours, "hour"), (minutes, "minute"), (seconds, "second")) if part[0]]
    return f"{' '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0] if parts else "zero seconds"


@rule(rf"(0?[1-9]|1[0-2])(?:[:.]?([0-5]\d)(?::([0-5]\d))?)?{_HALF_DAY}")
def twelve_hour(match: Match) -> str:
    """7:25 AM, 5pm, 7.30 p.m."""
    minutes, seconds = int(match[2] or 0), int(match[3] or 0)
    spoken = f"{cardinal(int(match[1]))} {two_digits(minutes) if minutes else ''}"
    return f"{spoken} {'and ' + counted(seconds, 'second') if seconds else ''} {spell(match['half'] + 'm')}"


@rule(rf"([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?!\d|:\d)(?:{_HALF_DAY}|Z\b)?")
def clock(match: Match) -> str | None:
    """9:05, 7:00, 14:00. With seconds it is a duration, unless the context shows a time of day."""
    hour, minutes, seconds = int(match[1]), int(match[2]), int(match[3] or 0)
    if follows(match, r"(?i:\b(?:ratio|scale|odds)(?: of| is)? )") or precedes(match, " (?:ratio|scale)"):
        return None
    is_time_of_day = follows(match, r"\b(?:at|by|until|is|\d{4},?) |\d\d[T ]") or precedes(match, " ?[A-Z]{3}")
    if match[3] and not is_time_of_day and hour < 10:
        return duration(hour, minutes, seconds)
    if minutes:
        spoken = f"{cardinal(hour)} {two_digits(minutes)}"
    elif hour in (0, 24):
        spoken = "midnight"
    else:
        said = precedes(match, " o'clock| noon| midnight")
        spoken = f"{cardinal(hour)} " + ("hundred" if hour > 12 else "" if said else "o'clock")
    spoken += f" and {counted(seconds, 'second')}" if seconds else ""
    return spoken + (f" {spell(match['half'] + 'm')}" if match["half"] else " U. T. C." * match[0].endswith("Z"))


@rule(r"(?:(\d{1,3})h ?)?(\d\d?)m(?:in)?(?: ?(\d\d?)s)?\b")
def lettered_duration(match: Match) -> str | None:
    """1h30m, 4m 10s."""
    return duration(*(int(part or 0) for part in match.groups())) if match[1] or match[3] else None


@rule(r"(\d{1,3}):(\d{1,3})(?:-(\d{1,3}))?\b")
def verse(match: Match) -> str | None:
    """Genesis 6:14-16."""
    if not follows(match, rf"\b(?:{_BOOKS}) ") or match[2][0] == "0":
        return None
    chapter, first = cardinal(int(match[1])), cardinal(int(match[2]))
    verses = f"verses {first} to {cardinal(int(match[3]))}" if match[3] else f"verse {first}"
    return f"{'' if follows(match, 'Psalms? ') else 'chapter'} {chapter} {verses}"


@rule(r"[123](?= (?:Samuel|Corinthians|Thessalonians|Timothy)\b| (?:Kings|Chronicles|Peter|John) \d)")
def numbered_book(match: Match) -> str:
    """2 Corinthians."""
    return ordinal(int(match[0]))


@rule(r"(?<=\d):(?=\d)|(?<=\b\d): (?=\d\b(?![.,]\d))")
def ratio(match: Match) -> str | None:
    """The colon of 16:9. In 45:07, a time, it is silent."""
    if match[0] != ":":
        return "to" if precedes(match, r"\d ratio") else None
    return "" if precedes(match, r"0\d") or (follows(match, r"\d\d") and precedes(match, r"[1-5]\d\b")) else "to"
