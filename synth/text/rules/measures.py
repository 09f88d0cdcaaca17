"""A number with its unit."""

from synth.text.function_words import FUNCTION_WORDS
from synth.text.rules.mathematics import OPERATOR
from synth.text.rules.modifiers import is_attributive
from synth.text.rules.numerals import FRACTION, NUMBER, amount, cardinal, decimal
from synth.text.rules.rule import Match, follows, in_sentence, precedes, rule, word_after
from synth.text.rules.units import UNIT, unit_name
from synth.text.wordlists import pairs, words

_WRITTEN_IN_FULL = words("day week month year hour minute second night person head share unit liter gallon mile")
_NEVER_BULK = words("mm cm in gb tb mah v w kw")  # no recipe measures by these, so a plural after one is described
_IN_RECIPES = pairs("c cup*, C cup*, T tablespoon*, t teaspoon*, Tb tablespoon*, pt pint*, pts pints, env envelope*")
_FOOD = (
    r"(?i:\b(?:flour|sugar|butter|milk|water|cream|oil|salt|pepper|rice|oats|broth|stock|juice|vanilla|cheese|honey"
    r"|vinegar|sauce|soda|powder|yeast|cinnamon|cocoa|nuts|beer|[a-z]*berries|tomatoes|chopped|diced|grated|sliced"
    r"|minced|shredded|melted|add|stir|mix|whisk|pour|fold|combine|sift|beat)\b)"
)
# These are units only near a word of their field.
_ONLY_NEAR = {
    "A": r"(?i:fuse|current|circuit|breaker|charg|draw|output|supply|\d ?V\b|volt)",
    "N": r"(?i:force|weigh|load|thrust|tension|friction|mass|push|pull| = )",
    "K": r"(?i:temperature|heat|cool|warm|boil|melt|gas\b|colou?r|bulb|light|white|°| = )",
    "t": r"(?i:weigh|load|mass|cargo|carr[iy]|emi[st]|lift|capacity|CO2)",
    "st": r"(?i:weigh|\dlb|\d lb|lost)",
}
# A number after one of these is a name, and a letter after it is a part of that.
_LABEL = (
    r"(?i:\b(?:fig|figure|table|section|room|seat|row|gate|apartment|apt|flat|unit|suite|platform|exit|route|form|rule"
    r"|plan|scene|question|step|part|page|class|grade|size|model|version|terminal|level|chapter|exercise|clause|iphone|pixel"
    r"|galaxy|redmi|oneplus|boeing|channel|windows)\.? )"
)


@rule(
    rf"(?P<amount>{FRACTION}|{NUMBER})(?P<scale> (?:thousand|[mb]illion))?(?P<gap>[ -]?)(?P<unit>{UNIT})"
    r"(?P<stop>\.(?= [a-z\d(+]|[,;)])|(?<=sp|bs|oz|lb|qt|pt|kg| [cCTt])\.(?= [A-Z]))?"
)
def measure(match: Match) -> str | None:
    """5 kg, 190°C, 38 km², 1/2 tsp."""
    text, unit = match["amount"], match["unit"]
    is_part = ("/" in text or "⁄" in text) and " " not in text and "-" not in text
    is_one = (text == "1" or is_part) and not match["scale"] and not follows(match, r"\d ?- ?")
    if unit not in _IN_RECIPES and unit != "mb" and unit_name(unit, plural=False) is None:
        return None
    is_modifier = match["gap"] == "-" or is_attributive(match, may_be_bulk=unit.lower() not in _NEVER_BULK)
    name = _name_here(match, plural=not (is_one or is_modifier))
    is_in_a_name = follows(match, r"[A-Za-z]|\b[A-Z]{1,2}-", 3) and not follows(match, r"\dx|ft")
    if name is None or is_in_a_name or not _is_unit_here(match):
        return None
    article = ("of an" if name[0] in "aeio" else "of a") if is_part and unit[0].isalpha() else ""
    spoken = f"{amount(text)} {match['scale'] or ''} {'' if text[0] == '1' else article} {name}"
    return spoken + (" ," if match["stop"] and not unit[0].isalpha() else "")


def _name_here(match: Match, plural: bool) -> str | None:
    """Some symbols mean one thing in a recipe or a forecast, and another elsewhere."""
    unit = match["unit"]
    if _is_in_recipe(match):
        return _IN_RECIPES[unit].replace("*", "s" * plural)
    if unit == "ct" and in_sentence(match, "(?i:gold|diamond|ring|stone|gem)"):
        return "carat"
    if unit == "mb" and in_sentence(match, "(?i:pressure|storm|hurricane|baromet)"):
        unit = "mbar"
    if unit in ("Kb", "Mb", "Gb") and precedes(match, "/s"):
        unit += "it"
    return unit_name(unit, plural)


def _is_in_recipe(match: Match) -> bool:
    """Whether this is a cook's short form, such as c for cups."""
    unit, after = match["unit"], word_after(match)
    is_small = len(match["amount"]) == 1 or not match["amount"].replace(".", "").isdigit() or match["amount"][1] == "."
    if unit not in _IN_RECIPES or not is_small or after.lower() in FUNCTION_WORDS - {"of"}:
        return False
    is_listed = match["gap"] and after and (unit == "c" or (unit == "T" and after.islower()))
    return bool(is_listed) or in_sentence(match, _FOOD)


def _is_unit_here(match: Match) -> bool:
    """Tell the units that are also words or mere letters."""
    unit, gap, text = match["unit"], match["gap"], match["amount"]
    if unit.isalpha() and (len(unit) == 1 or unit in ("ac", "ha", "mo")):
        is_term = precedes(match, rf" ?{OPERATOR}") or follows(match, rf"\b[a-z](?:\^2)? ?{OPERATOR} ?")
        if follows(match, _LABEL) or (is_term and unit.islower() and not gap and unit != "m"):
            return False
    if unit == "in":
        is_size = follows(match, r"(?:ft\.?|\d[x×]|[x×] ) ?") or precedes(match, r" [x×] |\)")
        return bool(match["stop"] or not gap or is_size)
    if unit == "F" or (unit == "C" and not _is_in_recipe(match)):
        return _is_temperature(match)
    if unit in _ONLY_NEAR and not _is_in_recipe(match):
        is_spaced = gap == " " or unit in ("A", "t") or len(text) == 4
        return (is_spaced and in_sentence(match, _ONLY_NEAR[unit])) or (unit == "A" and "." in text)
    if unit in ("W", "V", "L", "J"):
        return gap != "-" and not precedes(match, r"\.? [A-Z\d]|-\d")
    is_network = unit == "g" and text in ("3", "4", "5") and not gap
    return not (is_network and in_sentence(match, r"(?i:network|phone|signal|coverage|lte|wi-?fi|data)"))


def _is_temperature(match: Match) -> bool:
    """Whether C or F without a degree sign is one."""
    is_cued = follows(match, r"\b(?:to|at|is|of|was|about|around|below|above|reached|hit) |(?<!\w)[-−]")
    is_oven = len(match["amount"]) == 3 and in_sentence(match, r"(?i:oven|bake|roast|heat|\d ?[CF]\b)")
    is_other = precedes(match, r"\.? [A-Z][a-z]+ (?:St|Ave|Road)|[-+#]")
    return bool(is_cued or is_oven or "." in match["amount"]) and not is_other


@rule(r"(?<=\d )(lg|lge|lrg|med|sm)\b\.?(?= [A-Za-z])")
def size(match: Match) -> str | None:
    """2 lg. eggs."""
    is_medicine = match[1] == "med" and word_after(match) in ("school", "students", "student")
    return None if is_medicine else {"l": "large", "m": "medium", "s": "small"}[match[1][0]]


@rule(r"(?<=degrees )[CF]\b")
def temperature_scale(match: Match) -> str:
    """20 degrees C."""
    return "Celsius" if match[0] == "C" else "Fahrenheit"


@rule(rf" ?/ ?(100 ?(?=km|g\b|m[lL]))?({UNIT})", signs="/")
def per(match: Match) -> str | None:
    """The slash of km/h, $9/month and L/100 km."""
    if not follows(match, r"\d[¢€]|\d ?(?:[A-Za-zμ]{1,7}(?:\^?[23])?)?|\b(?:km|mg|kg|m|ft)"):
        return None
    name = match[2] if match[2] in _WRITTEN_IN_FULL else unit_name(match[2], plural=bool(match[1]))
    return name and f"per {'one hundred' if match[1] else ''} {name}"


@rule(r"(\d{1,2})' ?(\d{1,2}(?:\.\d)?)(?:\"|''|(?![\w']))", signs="'")
def feet_and_inches(match: Match) -> str | None:
    """5'11", or the minutes and seconds of an angle."""
    if follows(match, "° ?"):
        return f"{cardinal(int(match[1]))} minutes {decimal(match[2])} seconds"
    feet = "foot" if match[1] == "1" or is_attributive(match) else "feet"
    inches = "inch" if match[2] == "1" or is_attributive(match) else "inches"
    return f"{cardinal(int(match[1]))} {feet} {decimal(match[2])} {inches}"


@rule(rf"({FRACTION}|{NUMBER})([\"'])(?!(?![NSEW]\b)\w)")
def prime(match: Match) -> str | None:
    """A 27" screen, 6' tall, 30' of arc: only where no quotation is open."""
    opening = match.string.rfind(match[2], 0, match.start())
    if opening == 0 or (opening > 0 and match.string[opening - 1] in " (["):
        return None
    if follows(match, "° ?"):
        return f"{amount(match[1])} minutes"
    if len(match[1]) == len("1999") and match[1].isdigit():
        return None
    name = unit_name("in" if match[2] == '"' else "ft", plural=match[1] != "1" and not is_attributive(match))
    return f"{amount(match[1])} {name}"
