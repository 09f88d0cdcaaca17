"""How the settings, a call and the markup together shape a word."""

from dataclasses import replace

from synth.config import RANGES, number_within
from synth.text.utterance import PLAIN, Style


def restyled(base: Style, **asked: object) -> Style:
    """A style with another `rate`, `pitch` or `volume`, each checked like its setting. None leaves one as it is."""
    given = {name: value for name, value in asked.items() if value is not None}
    if not given:
        return base
    return replace(base, **{name: number_within(name, value, *RANGES[name]) for name, value in given.items()})


def overall(base: Style, span: Style) -> Style:
    """A span's style on top of the whole text's, held within the ranges that the settings have."""
    if span is PLAIN:
        return base
    wanted = {"rate": base.rate * span.rate, "pitch": base.pitch + span.pitch, "volume": base.volume * span.volume}
    return Style(**{name: min(max(value, RANGES[name][0]), RANGES[name][1]) for name, value in wanted.items()})
