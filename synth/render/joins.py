"""Fit the two sides of each join to each other, in phase and in level. Every built-in back end starts here."""

from typing import Any

from synth.arrays import Floats, Ints
from synth.render.phrase import Phrase
from synth.voice.voice import Voice

_COMPARED_SECONDS = 0.005  # on each side of a join
_SLIDE_SECONDS = 0.002  # how far the right unit may slide from its pitch mark to fall in phase with the left
_LEVEL_SECONDS = 0.015  # on each side of a cut
_MOST_GAIN = 1.4  # by which one side may be turned up or down


def fit_joins(loops: Any, voice: Voice, phrase: Phrase) -> tuple[Ints, Floats]:
    """Each step's new start, (steps,), and its gain at its start and at its end, (steps, 2)."""
    audio, rate, ends = voice.audio, voice.sample_rate, phrase.ends
    starts = loops.match_phases(
        audio, phrase.starts, ends, round(_COMPARED_SECONDS * rate), round(_SLIDE_SECONDS * rate)
    )
    return starts, loops.match_levels(audio, starts, ends, round(_LEVEL_SECONDS * rate), _MOST_GAIN)
