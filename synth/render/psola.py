"""Time-domain pitch-synchronous overlap-add (TD-PSOLA)."""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.engine import loops
from synth.errors import unknown
from synth.render.contour import PROSODIES, new_edges, pitch_factors
from synth.render.frames import Frames, find_frames
from synth.render.grains import Grains, plan_grains
from synth.render.joins import fit_joins
from synth.render.phrase import Backend, Phrase
from synth.voice.voice import Voice


class Psola(Backend):
    """Time-domain PSOLA: moves, repeats and drops pitch periods, so it can change rate and pitch."""

    modifies = True
    variant = "prosody"

    def __init__(self, prosody: str = "smooth", engine: str = "numba") -> None:
        self._prosody = str(prosody).lower()
        if self._prosody not in PROSODIES:
            raise unknown("prosody", prosody, PROSODIES)
        self._loops = loops("synth.render", engine)

    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        starts, levels = fit_joins(self._loops, voice, phrase)
        frames = find_frames(voice, starts, phrase.ends)
        edges = new_edges(voice, phrase, frames, self._prosody)
        factors = pitch_factors(voice, phrase, frames, self._prosody)
        along = (frames.times - frames.edges[frames.steps]) / np.diff(frames.edges)[frames.steps]
        gains = levels[frames.steps, 0] * (1 - along) + levels[frames.steps, 1] * along
        grains = plan_grains(self._loops, voice, frames, edges, factors, gains, self._tail(voice, phrase))
        places = frames.places[grains.frames]
        waves = self._loops.cut_grains(
            voice.audio, places, grains.reaches, grains.loose, grains.directions, grains.gains, grains.offsets
        )
        waves = self._reshape(voice, phrase, frames, grains, waves)
        return self._loops.add_grains(waves, grains.offsets, grains.centres - grains.reaches[:, 0], edges[-1]), edges

    def _tail(self, voice: Voice, phrase: Phrase) -> int:
        """The samples of room that `_reshape` needs after each grain."""
        return 0

    def _reshape(self, voice: Voice, phrase: Phrase, frames: Frames, grains: Grains, waves: Floats) -> Floats:
        """The grains' samples as they are to be added up."""
        return waves
