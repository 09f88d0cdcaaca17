"""Guiding units towards the prediction, and the equaliser that does it."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.signal import freqz

import synth
from synth.config import load_settings
from synth.dsp.equaliser import LAGS, REACH, band_taps
from synth.dsp.mel import BANDS, hertz_to_mel, mel_cepstra
from synth.engine import loops
from synth.render.guide import Guide
from tests.render.phrases import phrase_of, snr

ENGINES = ["numba", "numpy"]


def whole(taps):
    """The impulse response, by plain convolution."""
    half_band, smoothing, response = np.array([-1, 0, 9, 16, 9, 0, -1]) / 32, np.ones(1), np.zeros(2 * REACH + 1)
    response[REACH] = taps[0]
    for spacing, lags, group in zip((1, 2, 4), LAGS, taps[1:].reshape(LAGS.shape), strict=True):
        sparse, spread = np.zeros_like(response), np.zeros(6 * spacing + 1)
        sparse[REACH - lags] = sparse[REACH + lags] = group
        response += np.convolve(sparse, smoothing, "same")
        spread[::spacing] = half_band
        smoothing = np.convolve(smoothing, spread)
    return response


@pytest.mark.parametrize("engine", ENGINES)
def test_the_equaliser_cross_fades_between_plain_convolutions(rng, engine):
    samples, places = rng.normal(size=700).astype(np.float32), np.array([0, 1, 90, 90, 333, 700])
    taps = rng.normal(size=(len(places), 1 + LAGS.size)).astype(np.float32)
    filtered = [np.convolve(samples, whole(row), "same") for row in taps]
    expected = np.empty(len(samples))
    for at, (start, end) in enumerate(pairwise(places)):
        fade = np.linspace(0, 1, end - start, endpoint=False)
        expected[start:end] = (1 - fade) * filtered[at][start:end] + fade * filtered[at + 1][start:end]
    assert loops("synth.render.kernels", engine).equalise(samples, places, taps) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("rate", [16000, 22050, 24000])
def test_gains_by_band_become_the_filters_response(rate):
    taps, gains = band_taps(rate), np.linspace(0.5, 2, BANDS)
    assert taps.sum(axis=0) == pytest.approx(np.eye(taps.shape[1])[0], abs=1e-6)
    hertz, response = freqz(whole(gains @ taps), fs=rate)
    peaks = np.linspace(hertz_to_mel(60), hertz_to_mel(rate / 2), BANDS + 2)[1:-1]
    assert np.abs(response) == pytest.approx(np.interp(hertz_to_mel(hertz), peaks, gains), abs=0.06)


def test_only_steps_near_a_join_are_guided(voice):
    shares = Guide(voice, load_settings().guide, loops("synth.render.kernels", "numpy")).shares
    starts = np.arange(40) * 100
    assert not shares(phrase_of(starts, starts + 100)).any()
    starts[10:] += 5000
    share = shares(phrase_of(starts, starts + 100))
    assert (share[4:16] == 1).all()
    assert (np.diff(share[15:23]) < 0).all()
    assert share[0] == share[22:].max() == 0


def test_a_sentence_that_is_one_recording_is_not_guided(each_voice):
    guided, plain = (synth.Synthesizer(each_voice.folder, backend=name) for name in ("psola:guide", "psola:smooth"))
    speeches = {text: plain.say(text) for text in each_voice.texts[:20]}
    unjoined = [text for text, speech in speeches.items() if (np.diff([u.id for u in speech.units][1:-1]) == 1).all()]
    assert unjoined
    for text in unjoined:
        assert snr(speeches[text].samples, guided.say(text).samples) > 60


def sounds(speech):
    """The cepstra in the middle of each phone."""
    middles = np.array([(phone.start + phone.end) / 2 * speech.sample_rate for phone in speech.phones], int)
    return mel_cepstra(speech.samples[middles[:, None] + np.arange(-200, 200)], speech.sample_rate, 12)[0]


def test_guiding_brings_speech_nearer_to_recordings_that_the_search_may_not_use(each_voice):
    text, hidden = " ".join(each_voice.texts[:12]), each_voice.names[:12]
    recorded = synth.Synthesizer(each_voice.folder, backend="ola").say(text)
    errors = {}
    for prosody in ("smooth", "guide"):
        speech = synth.Synthesizer(each_voice.folder, backend=f"psola:{prosody}", exclude=hidden).say(text)
        lengths = np.log([[phone.end - phone.start for phone in each.phones] for each in (speech, recorded)])
        errors[prosody] = np.array([np.std(sounds(speech) - sounds(recorded)), np.std(lengths[0] - lengths[1])])
    assert (errors["guide"] < 0.95 * errors["smooth"]).all()
    assert speech.duration == pytest.approx(recorded.duration, rel=0.06)
    assert sounds(speech).std(axis=0) == pytest.approx(sounds(recorded).std(axis=0), rel=0.25)
