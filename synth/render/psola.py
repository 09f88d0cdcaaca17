"""Time-domain pitch-synchronous overlap-add (TD-PSOLA)."""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.engine import loops
from synth.errors import unknown
from synth.prosody.questions import rise
from synth.render.frames import MOST_OCTAVES, Frames
from synth.render.grains import Grains
from synth.render.joins import fit_joins
from synth.render.phrase import Backend, Phrase
from synth.voice.voice import Voice

# Keep the units' own prosody; smooth their pitch across joins; or impose the predicted pitch and durations.
_PROSODIES = ("keep", "smooth", "impose")
_SEMITONES = 12  # in an octave
_GLIDE_SECONDS = 0.025  # on each side of a join


class Psola(Backend):
    """Time-domain PSOLA: moves pitch periods, to smooth the pitch at joins and to change rate and pitch."""

    modifies = True
    variant = "prosody"

    def __init__(self, prosody: str = "smooth", engine: str = "numba") -> None:
        self._prosody = str(prosody).lower()
        if self._prosody not in _PROSODIES:
            raise unknown("prosody", prosody, _PROSODIES)
        self._loops = loops("synth.render", engine)

    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        _, grains, edges = self._plan(voice, phrase)
        return self._loops.add_grains(voice.audio, grains, edges.item(-1)), edges

    def _plan(self, voice: Voice, phrase: Phrase) -> tuple[Frames, Grains, Ints]:
        """The phrase's frames, the grains to make of them, and the steps' edges in the output."""
        starts, levels = fit_joins(self._loops, voice, phrase)
        frames = self._loops.find_frames(voice.marks, starts, phrase.ends, levels)
        edges, octaves = self._new_edges(voice, phrase, starts), self._octaves(voice, phrase, frames)
        beats = self._loops.find_beats(frames, np.interp(frames.times, frames.edges, edges), octaves, voice.voiced)
        return frames, self._loops.shape_grains(frames, beats, octaves, voice.voiced), edges

    def _new_edges(self, voice: Voice, phrase: Phrase, starts: Ints) -> Ints:
        """Where each step will begin and the last end, (steps + 1,) samples."""
        lengths, edges = phrase.ends - starts, np.zeros(len(starts) + 1, np.int64)
        if self._prosody == "impose":
            lengths[1:-1] = phrase.durations[1:-1] * voice.sample_rate
        edges[1:] = np.maximum(lengths / phrase.rates, 1).cumsum() + 0.5
        return edges

    def _octaves(self, voice: Voice, phrase: Phrase, frames: Frames) -> Floats:
        """How far each frame's pitch is to rise, (frames,)."""
        octaves = phrase.shifts.take(frames.steps) / _SEMITONES
        if self._prosody == "smooth":
            self._loops.add_glides(octaves, frames, voice.f0, voice.voiced, _GLIDE_SECONDS * voice.sample_rate)
        elif self._prosody == "impose":
            octaves += np.log2(_predicted(phrase.pitch, frames) / voice.f0[frames.marks]).clip(
                -MOST_OCTAVES, MOST_OCTAVES
            )
        if self._prosody != "keep" and (step := phrase._rise_step) is not None:
            rising = np.flatnonzero((frames.steps >= step) & voice.voiced[frames.marks])
            f0 = voice.f0[frames.marks[rising]] * 2 ** (octaves - phrase.shifts[frames.steps] / _SEMITONES)[rising]
            octaves[rising] += rise(frames.times[rising], f0)
        return octaves


def _predicted(pitch: Floats, frames: Frames) -> Floats:
    """The predicted F0 at each frame: a line through the middles of the steps and the means at their edges."""
    edges = frames.edges
    places = np.c_[edges[:-1], (edges[:-1] + edges[1:]) / 2].ravel()
    meeting = np.concatenate([pitch[:1, 0], (pitch[:-1, 2] + pitch[1:, 0]) / 2])
    return np.interp(frames.times, places, np.c_[meeting, pitch[:, 1]].ravel())
