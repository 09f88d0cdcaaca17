"""Overlap-add: recorded samples, with a short cross-fade at each join."""

from synth.arrays import Floats, Ints, Tables
from synth.engine import loops
from synth.render.joins import fit_joins
from synth.render.phrase import Backend, Phrase
from synth.voice.voice import Voice

_FADE_SECONDS = 0.01  # on each side of a join


class Ola(Backend):
    """Pitch-synchronous overlap-add with aligned cross-fades; it keeps each unit's own pitch and length."""

    def __init__(self, engine: str = "numba") -> None:
        self._loops = loops("synth.render", engine)

    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        starts, levels = fit_joins(self._loops, voice, phrase)
        fade = round(_FADE_SECONDS * voice.sample_rate)
        return self._loops.overlap_add(voice.audio, starts, phrase.ends, levels, fade)
