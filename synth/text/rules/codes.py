"""Digits that name rather than count: telephone numbers, postcodes, versions and the like."""

from synth.text.characters import LETTER
from synth.text.rules import numerals
from synth.text.rules.abbreviations import STATE_CODES
from synth.text.rules.mathematics import OPERATOR
from synth.text.rules.numbers import counts_something
from synth.text.rules.rule import Match, follows, in_sentence, precedes, rule, spell
from synth.text.wordlists import regex

_CODE_WORD = (
    r"(?i:\b(?:zip|postcode|code|pin|passcode|password|otp|isbn(?:-1[03])?|issn|id|serial|ext|extension|tel|phone|fax"
    r"|(?:account|order|card|tracking|confirmation|reference|ticket|invoice|booking|your|my) (?:number|no)"
    r"|account|ticket|invoice|order(?= #))\b\.?(?: number)?(?: is| was|:)? #?)"
)
_DIAL_WORD = r"(?i:\b(?:call|called|calling|dial|dialed|text|ring|phone|tel|fax|number)\b[a-z .:]{0,14} )"
_VERSION_WORD = r"(?i:\b(?:v|(?:version|ver\.|release|python|ios|macos|ubuntu|section|chapter|figure|fig\.|table) ))"
_LONGEST_COUNT = 9  # digits that a writer would leave without commas in a quantity


def in_groups(text: str) -> str:
    """Digit by digit, with a pause wherever the writer parted them."""
    groups = regex(r"\d+").findall(text)
    is_toll_free = [group == "800" and place < 2 < len(groups) for place, group in enumerate(groups)]
    spoken = (
        "eight hundred" if free else numerals.digits(group) for group, free in zip(groups, is_toll_free, strict=True)
    )
    return " , ".join(spoken)


@rule(
    r"(?:1[-. ]?)?(?:\(\d{3}\) ?\d{3}[-. ]|\d{3}([-.])\d{3}\1|\d{3} \d{3}-)\d{4}\b|0\d{2,4} \d{3,4} ?\d{3,4}\b",
    signs="-. (",
)
def telephone(match: Match) -> str:
    """(415) 555-0132, 1-800-555-0199, 020 7946 0958."""
    return in_groups(match[0])


@rule(r"(?:1[-. ])?\(?\d{3}\)?[-. ](?:\d{1,3}-)?(?=[A-Z]{2}[-A-Z\d]{2})", signs="-. )")
def lettered_telephone(match: Match) -> str | None:
    """The figures of 1-800-FLOWERS."""
    if not regex(r"1[-. ]\(?[89]|8(\d)\1-").match(match[0]) and not ("-" in match[0] and follows(match, _DIAL_WORD)):
        return None
    return " ".join(
        numerals.cardinal(int(part)) if part.endswith("00") else numerals.digits(part)
        for part in regex(r"\d+").findall(match[0])
    )


@rule(r"\+\d{1,3}(?:[-. ]?\(?\d{1,5}\)?){2,5}\b", signs="+")
def international_telephone(match: Match) -> str | None:
    """+44 20 7946 0958."""
    return f"plus {in_groups(match[0])}" if sum(map(str.isdigit, match[0])) > _LONGEST_COUNT else None


@rule(r"(\d{3})-(\d{4})\b(?!-)", signs="-")
def local_telephone(match: Match) -> str | None:
    """555-0132, unless it is a range."""
    is_range = match[2][0] != "0" and (match[2].endswith("00") or counts_something(match) or int(match[2]) < 1150)
    return None if is_range and not follows(match, _DIAL_WORD) else in_groups(match[0])


@rule(r"\d+(?:-\d+){2,}(?:-X)?\b|\d{4}(?: \d{4}){3}\b|\d{5}-\d{4}\b|0\d+-\d+\b", signs="- ")
def grouped_digits(match: Match) -> str | None:
    """An ISBN, a card number or a long ZIP code. Short groups, as in a 4-4-2 formation, are numbers."""
    groups = regex(r"\d+").findall(match[0])
    if all(len(group) < 3 and group[0] != "0" for group in groups):
        return " ".join(numerals.cardinal(int(group)) for group in groups)
    if all(regex(r"(?:1[5-9]|20)\d\d").fullmatch(group) for group in groups):
        return None  # years
    return in_groups(match[0]) + (" X." if match[0].endswith("X") else "")


@rule(r"\d{1,6}-\d{4,}\b", signs="-")
def reference(match: Match) -> str | None:
    """Ticket 45-7781."""
    is_labelled = follows(match, r"(?i:\b(?:ticket|order|case|part|item|ref|sku|ext|claim|policy)\.?(?: no\.)?:? )#?")
    return in_groups(match[0]) if is_labelled and not counts_something(match) else None


@rule(r"\d{3,}(?:-\d+| \d{3,4}\b)?(?!\w|[.,]\d)")
def code(match: Match) -> str | None:
    """Digits after a word such as "code" or "PIN", a ZIP code after its state, or a very long run."""
    text = match[0]
    if counts_something(match):
        return None
    state = follows(match, r"[a-z], ([A-Z]{2}|[A-Z][a-z]+(?: [A-Z][a-z]+)?) ") if len(text) == 5 else None
    is_zip = state is not None and (state[1] in STATE_CODES or state[1] in STATE_CODES.values())
    is_dialled = (len(text) > 4 or text in ("911", "999", "112", "411", "311")) and follows(match, _DIAL_WORD)
    is_long = len(text) > _LONGEST_COUNT and text.isdigit() and not text.endswith("000") and follows(match, "[#:] ?")
    return in_groups(text) if is_zip or is_dialled or is_long or follows(match, _CODE_WORD) else None


@rule(r"\d+(?:\.\d+){2,}|\d+\.\d+(?:\.x\b)?|\d+\.x\b", signs=".")
def version(match: Match) -> str | None:
    """3.11.2, Python 3.11 and 192.168.0.1: each part is a number of its own."""
    parts = match[0].split(".")
    if len(parts) == 2 and parts[1] != "x" and not follows(match, _VERSION_WORD):
        return None
    is_address = len(parts[0]) > 1 or len(set(parts)) < 3 or precedes(match, r":\d")
    if len(parts) == 4 and all(len(part) < 4 for part in parts) and is_address and not follows(match, _VERSION_WORD):
        return " dot ".join(numerals.digits(part) if len(part) == 3 else numerals.decimal(part) for part in parts)
    if all(len(part) == 3 for part in parts[1:]) and len(parts[0]) < 4 < len(match[0]) - 3 and parts[0] != "0":
        return numerals.decimal("".join(parts))  # grouped by points, as on the Continent
    return " point ".join("X." if part == "x" else numerals.decimal(part) for part in parts)


@rule(r"(?<=[\da-z\]]):(\d{2,5})\b(?![:.]\d)", signs=":")
def port(match: Match) -> str | None:
    """10.0.0.5:80, localhost:8080."""
    number = match[1]
    is_host = follows(match, r"localhost|(?:\d{1,3}\.){3}\d{1,3}|::\w*\]")
    if not is_host and not (len(number) > 3 and follows(match, r"\b[a-z]+") and number[:2] not in ("19", "20")):
        return None
    return f"colon {numerals.in_pairs(number) if len(number) in (2, 4) else numerals.digits(number)}"


@rule(r"802\.(\d\d?)([A-Za-z]{0,2}(?:/[a-z]{1,2})*)\b", signs=".")
def network_standard(match: Match) -> str | None:
    """802.11ac."""
    if not match[2] and match[1] != "11":
        return None
    return f"eight oh two point {numerals.cardinal(int(match[1]))} {spell(match[2])}"


@rule(r"[\dA-Fa-f]{2}(?::[\dA-Fa-f]{2}){5}\b|[\da-f]{1,4}(?::[\da-f]{0,4}){3,7}(?<!:)\b", signs=":a0")
def hardware_address(match: Match) -> str | None:
    """00:1A:2B:3C:4D:5E, 2001:db8::1."""
    if match[0].count(":") < 5 and "::" not in match[0]:
        return None
    return " ".join("colon" if each == ":" else numerals.digits(each) or spell(each) for each in match[0])


@rule(r"\d+(?![.,]?\d)")
def beside_letters(match: Match) -> str | None:
    """The digits of A380, 221B and 1080p."""
    if len(match[0]) < 3 and match[0][0] != "0":
        return None  # it is said the same either way
    if follows(match, r"\d{3} ?[x×] ?") or (len(match[0]) == 4 and precedes(match, r" ?[x×] ?\d{3}")):
        return None if in_sentence(match, "=") else numerals.in_pairs(match[0])  # a screen
    is_attached = follows(match, rf"{LETTER}|\b[A-Z]{{1,3}}-|\b[HX]\.") or precedes(match, LETTER)
    is_term = precedes(match, rf"[a-z]{{1,2}} ?{OPERATOR}") or follows(match, rf"{OPERATOR} ?")
    is_factor = is_term or (len(match[0]) < 4 and (follows(match, r"\d ?x") or precedes(match, r"x\b|x\d")))
    return numerals.in_pairs(match[0]) if is_attached and not is_factor else None
