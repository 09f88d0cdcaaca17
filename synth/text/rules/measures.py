"""A number with its unit."""

from synth.text.function_words import FUNCTION_WORDS
from synth.text.rules.numerals import FRACTION, NUMBER, amount, cardinal, decimal
from synth.text.rules.rule import Match, follows, precedes, rule, word_after
from synth.text.wordlists import pairs, words

# A star marks where the plural's s goes. An irregular name is singular/plural.
_UNITS = pairs(
    "% percent, ‰ per thousand, ¢ cent*, ° degree*, °C degree* Celsius, °F degree* Fahrenheit, °K kelvin*, deg degree*,"
    "C degree* Celsius, F degree* Fahrenheit, °N degree* north, °S degree* south, °E degree* east, °W degree* west,"
    "nm nanometer*, μm micrometer*, mm millimeter*, cm centimeter*, m meter*, km kilometer*, in inch/inches,"
    "ft foot/feet, yd yard*, mi mile*, ha hectare*, ac acre*, μg microgram*, mcg microgram*, mg milligram*, g gram*,"
    "kg kilogram*, oz ounce*, lb pound*, cwt hundredweight, ml milliliter*, cl centiliter*, dl deciliter*, l liter*,"
    "cc cubic centimeter*, gal gallon*, qt quart*, pt point*, tsp teaspoon*, tbsp tablespoon*, doz dozen,"
    "ns nanosecond*, μs microsecond*, ms millisecond*, s second*, sec second*, min minute*, h hour*, hr hour*,"
    "wk week*, mo month*, yr year*, mph mile* per hour, kph kilometer* per hour, kmh kilometer* per hour, kn knot*,"
    "mpg mile* per gallon, rpm revolution* per minute, bpm beat* per minute, fps frame* per second,"
    "wpm word* per minute, ppm part* per million, dpi dot* per inch, psi pound* per square inch, px pixel*,"
    "Hz hertz, kHz kilohertz, MHz megahertz, GHz gigahertz, dB decibel*, W watt*, mW milliwatt*, kW kilowatt*,"
    "MW megawatt*, GW gigawatt*, Wh watt hour*, kWh kilowatt hour*, MWh megawatt hour*, GWh gigawatt hour*,"
    "hp horsepower, V volt*, mV millivolt*, kV kilovolt*, A amp*, mA milliamp*, mAh milliamp hour*, Ω ohm*,"
    "kΩ kilo ohm*, μF microfarad*, J joule*, kJ kilojoule*, cal calorie*, kcal kilocalorie*, eV electron volt*,"
    "Nm newton meter*, kN kilonewton*, Pa pascal*, hPa hectopascal*, kPa kilopascal*, MPa megapascal*,"
    "mmHg millimeter* of mercury, atm atmosphere*, mol mole*, mmol millimole*, KB kilobyte*, MB megabyte*,"
    "GB gigabyte*, TB terabyte*, PB petabyte*, KiB kibibyte*, MiB mebibyte*, GiB gibibyte*, TiB tebibyte*,"
    "kbps kilobit* per second, Mbps megabit* per second, Gbps gigabit* per second, MP megapixel*, bn billion"
) | {"L": "liter*", "fl oz": "fluid ounce*"}
_ANY_CASE = {unit.lower(): name for unit, name in reversed(_UNITS.items()) if len(unit) > 1} | {"mw": "megawatt*"}
_NEVER_FOLDED = words("In IN MS Ms PA pa ma MA MI Mi MO Mo AC HA Ha NM NS PT Pt EV ev Cal Sec Min HR CC ATM Gal mp")
_WRITTEN_IN_FULL = words("day week month year hour minute second night person head share unit liter gallon mile")
_POWERS = {"2": "square", "3": "cubic", "sq": "square", "cu": "cubic"}
_UNIT = r"(?:(?:sq|cu)\.? ?)?(?:fl\.? oz|° ?[CFKNSEW]\b|[%‰¢°]|[A-Za-zμΩ]{1,6}(?:\^?[23](?![.,]?\d))?(?![\w&]|'[a-z]))"


def is_attributive(match: Match) -> bool:
    """Whether a quantity describes the next noun, as in "a 5 kg bag", and so keeps its unit singular."""
    noun = word_after(match)
    return bool(noun) and noun not in FUNCTION_WORDS and follows(match, r"\b[Aa]n? ") is not None


def unit_name(written: str, plural: bool) -> str | None:
    """What a unit's symbol stands for, with any power; None if it is no unit."""
    unit, power = written.replace(".", "").replace("° ", "°"), ""
    if unit[:2] in _POWERS:
        unit, power = unit[2:].strip(), _POWERS[unit[:2]]
    elif unit[-1] in _POWERS:
        unit, power = unit[:-1].rstrip("^"), _POWERS[unit[-1]]
    name = _UNITS.get(unit)
    if name is None and unit not in _NEVER_FOLDED:
        name = _ANY_CASE.get(unit.lower())
        if name is None and unit[:-1].lower() in ("lb", "hr", "min", "sec", "yr", "wk", "yd", "kg", "km", "pt", "mo"):
            name = _ANY_CASE[unit[:-1].lower()] if unit[-1] in "sS" else None
    if name is None:
        return None
    name = name.split("/")[-plural].replace("*", "s" * plural)
    return f"{name} squared" if (unit, power) == ("s", "square") else f"{power} {name}".strip()


@rule(
    rf"(?P<amount>{FRACTION}|{NUMBER})(?P<scale> (?:thousand|[mb]illion))?(?P<gap>[ -]?)(?P<unit>{_UNIT})"
    r"(?P<stop>\.(?= [a-z\d(]|[,;)]))?"
)
def measure(match: Match) -> str | None:
    """5 kg, 190°C, 38 km², 1/2 tsp."""
    text, unit = match["amount"], match["unit"]
    is_part = ("/" in text or "⁄" in text) and " " not in text and "-" not in text
    is_one = (text == "1" or is_part) and not match["scale"] and not follows(match, r"\d ?- ?")
    name = unit_name(unit, plural=not (is_one or match["gap"] == "-" or is_attributive(match)))
    is_in_a_name = follows(match, r"[A-Za-z]|\b[A-Z]{1,2}-") and not follows(match, r"\dx|ft")
    if name is None or is_in_a_name or not _is_unit_here(match):
        return None
    article = ("of an" if name[0] in "aeio" else "of a") if is_part and unit[0].isalpha() else ""
    spoken = f"{amount(text)} {match['scale'] or ''} {'' if text[0] == '1' else article} {name}"
    return spoken + (" ," if match["stop"] and not unit[0].isalpha() else "")


def _is_unit_here(match: Match) -> bool:
    """Tell the units that are also words or mere letters."""
    unit, gap, text = match["unit"], match["gap"], match["amount"]
    if unit == "in":
        return bool(match["stop"] or not gap or follows(match, r"(?:ft\.?|\dx|x ) ?") or precedes(match, r" x |\)"))
    if unit in ("C", "F"):
        is_cued = follows(match, r"(?:\b(?:to|at|is|of|was|about|around|below|above|reached|hit) |(?<!\w)[-−])")
        return (bool(is_cued) or "." in text) and not precedes(match, r"\.? [A-Z][a-z]+ (?:St|Ave|Road)|[-+#]")
    if unit == "A":
        return not text.isdigit() or precedes(match, " (?:fuse|current|circuit|breaker|charger)") is not None
    if unit in ("W", "V", "L", "J"):
        return gap != "-" and not precedes(match, r"\.? (?:[A-Z\d])") and not follows(match, r"(?i:seat|row|gate) ")
    if unit in ("m", "g", "l", "s", "h", "ac", "ha", "mo"):
        return not follows(match, r"(?i:\b(?:fig|figure|table|section|room|seat|apartment)\.? )")
    return True


@rule(r"(?<=degrees )[CF]\b")
def temperature_scale(match: Match) -> str:
    """20 degrees C."""
    return "Celsius" if match[0] == "C" else "Fahrenheit"


@rule(rf" ?/ ?({_UNIT})")
def per(match: Match) -> str | None:
    """The slash of km/h and $9/month."""
    if not follows(match, r"\d[¢€]|\d ?(?:[A-Za-zμ]{1,7}(?:\^?[23])?)?|\b(?:km|mg|kg|m|ft)"):
        return None
    name = match[1] if match[1] in _WRITTEN_IN_FULL else unit_name(match[1], plural=False)
    return name and f"per {name}"


@rule(r"(\d{1,2})' ?(\d{1,2}(?:\.\d)?)(?:\"|''|(?![\w']))")
def feet_and_inches(match: Match) -> str | None:
    """5'11", or the minutes and seconds of an angle."""
    if follows(match, "° ?"):
        return f"{cardinal(int(match[1]))} minutes {decimal(match[2])} seconds"
    feet, inches = "foot" if match[1] == "1" else "feet", "inch" if match[2] == "1" else "inches"
    return f"{cardinal(int(match[1]))} {feet} {decimal(match[2])} {inches}"


@rule(rf"({FRACTION}|{NUMBER})([\"'])(?!\w)")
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
