"""Overlap-add: recorded samples, with a short cross-fade at each join."""

from synth.arrays import Floats, Ints, Tables
from synth.config import Settings
from synth.engine import loops
from synth.render.joins import fit_joins, with_audio_of
from synth.render.phrase import Backend, Phrase
from synth.voice.voice import Voice


class Ola(Backend):
    """Pitch-synchronous overlap-add with aligned cross-fades; it keeps each unit's own pitch and length."""

    def __init__(self, engine: str = "numba") -> None:
        self._loops = loops("synth.render.kernels", engine)

    def attach(self, voice: Voice, settings: Settings) -> None:
        self._repairs = settings.joins

    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        voice = with_audio_of(voice, phrase, self._repairs)
        starts, levels = fit_joins(self._loops, voice, phrase, self._repairs)
        fade = round(self._repairs.fade / 2 * voice.sample_rate / 1000)  # on each side
        return self._loops.overlap_add(voice.audio, starts, phrase.ends, levels, fade)
