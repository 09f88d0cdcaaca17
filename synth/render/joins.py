"""Fit the two sides of each join to each other, in phase and in level. Every built-in back end starts here."""

from typing import Any

from synth.arrays import Floats, Ints
from synth.render.phrase import Phrase
from synth.voice.voice import Voice

_COMPARED_SECONDS = 0.005  # on each side of a join
_SLIDE_SECONDS = 0.002  # how far the right unit may slide from its pitch mark to fall in phase with the left
_MOST_GAIN = 1.2  # by which one side may be turned up or down


def fit_joins(loops: Any, voice: Voice, phrase: Phrase) -> tuple[Ints, Floats]:
    """Each step's new start, (steps,), and its gain at its start and at its end, (steps, 2)."""
    half, slide = round(_COMPARED_SECONDS * voice.sample_rate), round(_SLIDE_SECONDS * voice.sample_rate)
    return loops.fit_joins(voice.audio, phrase.starts, phrase.ends, half, slide, _MOST_GAIN)
