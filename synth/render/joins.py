"""Fit the two sides of each join to each other, in phase and in level. Every built-in back end starts here."""

from typing import Any

from synth.arrays import Floats, Ints
from synth.render.phrase import Phrase
from synth.tuning import Repairs
from synth.voice.voice import Voice

_COMPARED_SECONDS = 0.005  # on each side of a join
_LEVEL_SECONDS = 0.015  # on each side of a cut
_READ_SECONDS = 0.1  # beyond its units, that a back end may read for windows and repairs,
_READ_FADES = 5  # and so many cross-fades more, since the other side of one runs on at its own pitch


def with_audio_of(voice: Voice, phrase: Phrase, repairs: Repairs) -> Voice:
    """The voice, with all of its audio that a built-in back end reads for this phrase."""
    return voice.with_audio_near(phrase.starts, phrase.ends, _READ_SECONDS + _READ_FADES * repairs.fade / 1000)


def fit_joins(loops: Any, voice: Voice, phrase: Phrase, repairs: Repairs) -> tuple[Ints, Floats]:
    """Each step's new start, (steps,), and its gain at its start and at its end, (steps, 2)."""
    rate = voice.sample_rate
    slide, most_gain = round(repairs.slide * rate / 1000), 10 ** (repairs.match / 20)
    starts = loops.match_phases(voice.audio, phrase.starts, phrase.ends, round(_COMPARED_SECONDS * rate), slide)
    return starts, loops.match_levels(voice.audio, starts, phrase.ends, round(_LEVEL_SECONDS * rate), most_gain)
