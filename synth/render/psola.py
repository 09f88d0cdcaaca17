"""Time-domain pitch-synchronous overlap-add (TD-PSOLA)."""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.config import Settings
from synth.engine import loops
from synth.errors import unknown
from synth.render import tempo
from synth.render.frames import Frames, Pitch
from synth.render.guide import Guide
from synth.render.joins import fit_joins, with_audio_of
from synth.render.phrase import Backend, Phrase
from synth.render.short_time import ShortTimeSignals
from synth.target_model.questions import rise
from synth.voice.voice import Voice

# Keep the units' own prosody; smooth their pitch across joins; also guide them towards the prediction; or impose the
# predicted pitch and durations.
_PROSODIES = ("keep", "smooth", "guide", "impose")
_SEMITONES = 12  # in an octave
_MOST_IMPOSED = 0.5  # octaves
_STRICT_SLACK = 0.6  # periods by which a frame may miss its time, where the rate or the pitch is changed


class Psola(Backend):
    """Time-domain PSOLA: moves pitch periods, to fit units to their new place and to change rate and pitch."""

    modifies = True
    variant = "prosody"

    def __init__(self, prosody: str = "guide", engine: str = "numba") -> None:
        self._prosody = str(prosody).lower()
        if self._prosody not in _PROSODIES:
            raise unknown("prosody", prosody, _PROSODIES)
        self._loops = loops("synth.render.kernels", engine)

    def attach(self, voice: Voice, settings: Settings) -> None:
        self._repairs = settings.joins
        glide = settings.joins.glide if self._prosody in ("smooth", "guide") else 0.0
        self._glide, self._fade = glide * voice.sample_rate / 1000, settings.joins.fade / 2 * voice.sample_rate / 1000
        self._guide = Guide(voice, settings.guide, self._loops) if self._prosody == "guide" else None

    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        loops, voice = self._loops, with_audio_of(voice, phrase, self._repairs)
        starts, levels = fit_joins(loops, voice, phrase, self._repairs)
        marks = voice.pitch_marks, voice.f0, voice.voiced
        frames, pitch = loops.analyse(*marks, starts, phrase.ends, levels, self._glide)
        if self._guide:
            share = self._guide.shares(phrase)
            lengths = self._guide.lengths(phrase, frames.edges, share)
        else:
            lengths = np.diff(frames.edges).astype(np.float64)
        if self._prosody == "impose":
            lengths[1:-1] = phrase.durations[1:-1] * voice.sample_rate
        self._retune(phrase, frames, pitch)
        due, slack = self._schedule(voice, phrase, frames, lengths)
        signals, edges = loops.arrange(frames, pitch, due, slack, self._fade)
        samples = self._sound(voice, phrase, frames, signals, edges.item(-1))
        samples, edges = _without_spare_pause(samples, edges, frames.edges)
        if self._guide:
            samples = self._guide.post_filter(phrase, levels, share, samples, edges)
        return samples, edges

    def _sound(self, voice: Voice, phrase: Phrase, frames: Frames, signals: ShortTimeSignals, length: int) -> Floats:
        """The waveform of the signals."""
        return self._loops.add_signals(voice.audio, signals, length)

    def _retune(self, phrase: Phrase, frames: Frames, pitch: Pitch) -> None:
        """Add to the glides in `pitch` whatever else the phrase asks for."""
        voiced, f0, octaves, _ = pitch
        if self._prosody == "impose":
            octaves += np.log2(_predicted(phrase.pitch, frames) / f0).clip(-_MOST_IMPOSED, _MOST_IMPOSED)
        if self._prosody != "keep" and phrase.rise_step is not None:
            rising = np.flatnonzero((frames.steps >= phrase.rise_step) & voiced)
            octaves[rising] += rise(frames.times[rising], f0[rising] * 2 ** octaves[rising])
        if np.count_nonzero(phrase.shifts):
            octaves += phrase.shifts.take(frames.steps) / _SEMITONES

    def _schedule(self, voice: Voice, phrase: Phrase, frames: Frames, lengths: Floats) -> tuple[Floats, Floats]:
        """From the steps' lengths: when each frame is due, in samples, and by how many periods it may miss that."""
        due, slack = self._loops.schedule(frames, lengths)
        if np.count_nonzero(phrase.rates != 1):
            return tempo.retimed(voice, frames, due, phrase.rates), np.full(len(due), _STRICT_SLACK)
        if np.count_nonzero(phrase.shifts):
            return due, np.full(len(due), _STRICT_SLACK)
        return due, slack


def _without_spare_pause(samples: Floats, edges: Ints, recorded_edges: Ints) -> tuple[Floats, Ints]:
    """Whole periods can make the pause at each end longer than the gap has room for."""
    if len(edges) < 4:  # no speech between two pauses
        return samples, edges
    start = max(edges.item(1) - recorded_edges.item(1), 0)
    end = min(edges.item(-1), edges.item(-2) + recorded_edges.item(-1) - recorded_edges.item(-2))
    return samples[start:end], np.maximum(np.minimum(edges, end) - start, 0)


def _predicted(pitch: Floats, frames: Frames) -> Floats:
    """The predicted F0 at each frame: a line through the middles of the steps and the means at their edges."""
    edges = frames.edges
    places = np.c_[edges[:-1], (edges[:-1] + edges[1:]) / 2].ravel()
    meeting = np.concatenate([pitch[:1, 0], (pitch[:-1, 2] + pitch[1:, 0]) / 2])
    return np.interp(frames.times, places, np.c_[meeting, pitch[:, 1]].ravel())
