"""Overlap-add: recorded samples, untouched except for a short cross-fade at each join."""

from synth.arrays import Floats, Ints, Tables
from synth.engine import loops
from synth.render.phrase import Backend, Phrase
from synth.voice.voice import Voice

_FADE_SECONDS = 0.005  # on each side of a join
_SLIDE_SECONDS = 0.002  # how far the right unit may slide from its pitch mark to fall in phase with the left


class Ola(Backend):
    """Pitch-synchronous overlap-add with aligned cross-fades; it keeps each unit's own pitch and length."""

    def __init__(self, engine: str = "numba") -> None:
        self._overlap_add = loops("synth.render", engine).overlap_add

    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        fade, slide = round(_FADE_SECONDS * voice.sample_rate), round(_SLIDE_SECONDS * voice.sample_rate)
        return self._overlap_add(voice.audio, phrase.starts, phrase.ends, fade, slide)
