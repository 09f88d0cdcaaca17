"""Phrases of chosen units, made-up voices whose sound is known, and measures of a waveform."""

from types import SimpleNamespace

import numpy as np
import pytest

from synth.config import load_settings
from synth.render.phrase import Phrase
from synth.voice.voice import Voice

RATE = 16000
TEXT = "The yellow lorry rolled away, and nobody in the village ever saw it again."


def phrase_of(starts, ends, rate=1.0, shift=0.0, units=None, smooth=None, pitch=100.0, duration=0.1):
    ones = np.ones(len(starts))
    targets = SimpleNamespace(pitch=np.full((len(ones), 3), pitch), durations=duration * ones)
    units = np.zeros(len(ones), np.int64) if units is None else units
    return Phrase(units, np.array(starts), np.array(ends), rate * ones, shift * ones, smooth, targets, slice(None))


def render(backend, voice, phrase, **settings):
    backend.attach(voice, load_settings(overrides=settings))
    return backend.render({}, voice, phrase)


def made_up_voice(*parts):
    """A voice of one second for each (period in samples, amplitude). A period of 0 is white noise."""
    audio, marks, voiced, f0 = [], [], [], []
    for number, (period, amplitude) in enumerate(parts):
        step = period or RATE // 200
        if period:
            since = np.arange(RATE) % period
            audio.append(amplitude * np.exp(-since / 15) * np.cos(2 * np.pi * 700 * since / RATE))
        else:
            audio.append(amplitude * np.random.default_rng(number).normal(size=RATE))
        marks.append(number * RATE + np.arange(0, RATE, step))
        voiced.append(np.full(len(marks[-1]), period > 0))
        f0.append(np.full(len(marks[-1]), RATE / step))
    voice = Voice.__new__(Voice)
    voice.sample_rate, voice.audio = RATE, (np.concatenate(audio) * 32768).astype(np.int16)
    voice.audio.flags.writeable = False
    voice.pitch_marks, voice.voiced, voice.f0 = map(np.concatenate, (marks, voiced, f0))
    return voice


def snr(signal, copy):
    return 10 * np.log10(np.sum(signal**2.0) / max(np.sum((signal - copy) ** 2.0), 1e-20))


def praat_pitch(samples, rate, shift=0):
    """The times of Praat's voiced frames, and their pitch in semitones above 100 Hz; its usual range, shifted."""
    parselmouth = pytest.importorskip("parselmouth")
    track = parselmouth.Sound(samples.astype(float), rate).to_pitch(0.005, *np.array([75, 600]) * 2 ** (shift / 12))
    hertz = track.selected_array["frequency"]
    return track.xs()[hertz > 0], 12 * np.log2(hertz[hertz > 0] / 100)


def vowel_pitches(speech, shift=0):
    """The pitch of each vowel, or NaN. Unlike the median of a whole text, it does not depend on their lengths."""
    times, semitones = praat_pitch(speech.samples, speech.sample_rate, shift)
    inside = [semitones[(times >= p.start) & (times < p.end)] for p in speech.phones if p.text[-1].isdigit()]
    return np.array([np.median(each) if len(each) else np.nan for each in inside])
