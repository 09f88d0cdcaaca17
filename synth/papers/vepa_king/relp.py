"""Residual-excited linear prediction (RELP): Vepa and King, section III-A.

Each windowed frame goes through its own inverse filter, which leaves its residual. That excites the filter of the
frame's smoothed LSFs, and the results are overlapped and added. The residual is never changed. The paper leaves two
things open: here a new filter may ring on for a few milliseconds, and each frame keeps the energy that it had.
"""

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.jit import kernel
from synth.dsp.lpc import lpc_to_lsf, lsf_to_lpc
from synth.papers.vepa_king.lsf import predictors_at
from synth.render.frames import Frames
from synth.render.phrase import Phrase, Track
from synth.render.psola import Psola
from synth.render.short_time import ShortTimeSignals
from synth.voice.voice import Voice

_RING_SECONDS = 0.004
_LANES, _TAPS = 32, 8  # grains that are filtered side by side, and taps in one pass over them


class Relp(Psola):
    """Residual-excited linear prediction (Vepa and King): can smooth LSFs at joins, and change rate and pitch."""

    smooths = True

    def __init__(self, prosody: str = "keep") -> None:
        super().__init__(prosody)

    def _sound(self, voice: Voice, phrase: Phrase, frames: Frames, signals: ShortTimeSignals, length: int) -> Floats:
        if phrase.smooth is None or not len(frames.joins):  # a filter and its own inverse change nothing
            return super()._sound(voice, phrase, frames, signals, length)
        near = _near_joins(frames, phrase.smoothing_reach)
        analysed, phones = predictors_at(voice, frames.marks[near]), voice.phones[phrase.units[frames.steps[near]]]
        lsf, times = lpc_to_lsf(analysed), frames.times[near] / voice.sample_rate
        smoothed = phrase.smooth(Track(lsf.copy(), phones, near.searchsorted(frames.joins), times))
        is_changed, wanted = (smoothed != lsf).any(axis=1), analysed.copy()
        wanted[is_changed] = lsf_to_lpc(smoothed[is_changed])
        # Lay the signals end to end, each with room to ring, so that each can have filters of its own.
        ring, before = round(_RING_SECONDS * voice.sample_rate), signals.reaches[:, 0]
        lengths = signals.reaches.sum(axis=1) + ring
        offsets = np.concatenate([[0], np.cumsum(lengths)])
        waves = self._loops.add_signals(voice.audio, signals._replace(centres=offsets[:-1] + before), offsets.item(-1))
        rows = np.full(len(frames.times), -1)  # of each changed frame, in the predictors
        rows[near[is_changed]] = np.flatnonzero(is_changed)
        grains = np.flatnonzero(rows[signals.frames] >= 0)
        grains = grains[np.argsort(lengths[grains])]
        own = rows[signals.frames[grains]]
        refilter(waves, offsets[grains], lengths[grains], analysed[own], wanted[own], ring)
        return _overlap(waves, offsets, signals.centres - before, length)


def _near_joins(frames: Frames, reach: int | None) -> Ints:
    """So many frames on each side of every join, in order; all, if there is no such limit."""
    if reach is None:
        return np.arange(len(frames.times))
    return np.unique((frames.joins[:, None] + np.arange(-reach, reach)).clip(0, len(frames.times) - 1))


@kernel
def refilter(waves: Floats, starts: Ints, lengths: Ints, analysed: Floats, wanted: Floats, tail: int) -> None:
    """Pass each grain through A(z) of `analysed` and 1/A(z) of `wanted`, fade its `tail`, and restore its energy.

    A recursive filter must go sample by sample, so grains go through theirs side by side. They come shortest first.
    """
    order = (analysed.shape[1] + _TAPS - 2) // _TAPS * _TAPS
    for first in range(0, len(starts), _LANES):
        lanes = min(_LANES, len(starts) - first)
        sound = np.zeros((order + lengths[first + lanes - 1], _LANES))  # after as many zeros as the filters look back
        inverse, feedback = np.zeros((order, _LANES)), np.zeros((order, _LANES))  # oldest tap first
        for lane in range(lanes):
            wave = waves[starts[first + lane] :]
            for n in range(lengths[first + lane]):
                sound[order + n, lane] = wave[n]
            for lag in range(1, analysed.shape[1]):
                inverse[order - lag, lane] = analysed[first + lane, lag]
                feedback[order - lag, lane] = -wanted[first + lane, lag]
        for n in range(len(sound) - order - 1, -1, -1):  # the residual, eq. 4; from the end, so that it can be in place
            _add_past(sound, n, inverse)
        for n in range(len(sound) - order):
            _add_past(sound, n, feedback)
        for lane in range(lanes):
            _replace(waves[starts[first + lane] :][: lengths[first + lane]], sound[order:, lane], tail)


@kernel
def _add_past(sound: Floats, oldest: int, taps: Floats) -> None:
    """Add to a row of samples those from row `oldest` up to it, each times its tap."""
    now = sound[oldest + len(taps)]
    for first in range(0, len(taps), _TAPS):
        past, some = sound[oldest + first :], taps[first:]
        for lane in range(len(now)):
            total = now[lane]
            for k in range(_TAPS):
                total += some[k, lane] * past[k, lane]
            now[lane] = total


@kernel
def _replace(wave: Floats, filtered: Floats, tail: int) -> None:
    """Put the filtered grain in the place of the old, with its tail faded and with the same energy."""
    before = after = 0.0
    for n in range(len(wave)):
        before += np.float64(wave[n]) ** 2
    for n in range(len(wave)):
        wave[n] = filtered[n]
    for n in range(tail):
        wave[len(wave) - 1 - n] *= n / tail
    for n in range(len(wave)):
        after += np.float64(wave[n]) ** 2
    gain = np.float32(np.sqrt(before / after) if 0 < after < np.inf else 0)
    for n in range(len(wave)):
        wave[n] = gain * wave[n] if gain else 0


@kernel
def _overlap(waves: Floats, offsets: Ints, starts: Ints, length: int) -> Floats:
    """Add up the signals, each from its start, into `length` samples."""
    samples = np.zeros(length, np.float32)
    for frame in range(len(starts)):
        source = waves[offsets[frame] + max(-starts[frame], 0) : offsets[frame + 1]]
        target = samples[max(starts[frame], 0) :]
        for n in range(min(len(source), len(target))):
            target[n] += source[n]
    return samples
