"""The back ends alone, on units whose sound is known."""

from functools import partial

import numpy as np
import pytest
from scipy.signal import lfilter

from synth.dsp.interpolation import ONE, read_at
from synth.dsp.lpc import lsf_to_lpc
from synth.papers.vepa_king.relp import Relp, refilter
from synth.render import tempo
from synth.render.frames import find_frames
from synth.render.ola import Ola
from synth.render.psola import Psola
from tests.render.phrases import RATE, made_up_voice, phrase_of, praat_pitch, render, snr

Unguided = partial(Psola, "smooth")
BACKENDS = [Ola, Unguided, Relp]


def random_phrase(voice, rng, **changes):
    """Cuts anywhere, with units from one sample long, some contiguous and some at the very ends of the audio."""
    lengths = rng.choice([1, 2, 30, 200, 900], 12)
    starts = rng.integers(0, len(voice.audio) - 2000, 12)
    starts[3], starts[7], starts[10] = 0, len(voice.audio) - lengths[7], starts[9] + lengths[9]
    return phrase_of(starts, starts + lengths, **changes)


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_units_of_one_recording_come_back(each_voice, backend):
    for recording in (0, 7, len(each_voice.names) - 1):
        cuts = each_voice.cuts[each_voice.firsts[recording] : each_voice.firsts[recording + 1] + 1]
        samples, edges = render(backend(), each_voice, phrase_of(cuts[:-1], cuts[1:]))
        assert (edges == cuts - cuts[0]).all()
        assert snr(each_voice.audio[cuts[0] : cuts[-1]] / 32768, samples) > 60


@pytest.mark.parametrize("backend", [Ola, Unguided])
def test_the_engines_agree(voice, rng, backend):
    for _ in range(20):
        phrase = random_phrase(voice, rng, rate=rng.uniform(0.5, 3), shift=rng.uniform(-12, 12))
        (fast, edges), (plain, same) = (render(backend(engine=name), voice, phrase) for name in ("numba", "numpy"))
        assert (edges == same).all()
        assert fast.dtype == plain.dtype == np.float32
        assert fast == pytest.approx(plain, abs=1e-4)


@pytest.mark.parametrize("backend", [Ola(), Psola("impose"), Psola("smooth"), Relp()])
def test_any_cuts_give_sound_samples_and_edges(voice, rng, backend):
    for _ in range(30):
        phrase = random_phrase(voice, rng, rate=rng.uniform(0.5, 3), shift=rng.uniform(-12, 12))
        samples, edges = render(backend, voice, phrase)
        assert (edges[0], edges[-1]) == (0, len(samples))
        assert (np.diff(edges) >= 0).all()
        assert np.abs(samples).max() < 3


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_join_out_of_phase_is_brought_into_phase(backend):
    voice = made_up_voice((100, 0.5))
    samples, _ = render(backend(), voice, phrase_of([1000, 8012], [3000, 10000]))
    assert snr(voice.audio[1000:5000] / 32768, samples) > 40


@pytest.mark.parametrize("backend", BACKENDS)
def test_levels_meet_at_a_join_and_are_kept_away_from_it(backend):
    voice = made_up_voice((100, 0.3), (100, 0.42))
    samples, _ = render(backend(), voice, phrase_of([0, 1000, 17000, 19000], [1000, 3000, 19000, 20000]))
    peaks = samples[::100]
    assert peaks[32] / peaks[28] == pytest.approx(1, abs=0.06)
    assert peaks[[5, -5]] == pytest.approx([0.3, 0.42], abs=1e-3)


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_join_of_opposite_levels_does_not_click(backend):
    voice = made_up_voice((0, 0), (0, 0))
    voice.audio = np.repeat(np.int16([8000, -8000]), RATE)
    samples, _ = render(backend(), voice, phrase_of([800, 20000], [4000, 24000]))
    assert np.abs(np.diff(samples)).max() < 0.05 * np.ptp(samples)


@pytest.mark.parametrize("backend", [Unguided, Relp])
@pytest.mark.parametrize("rate", [0.5, 0.7])
def test_stretched_noise_does_not_buzz(backend, rate):
    samples, _ = render(backend(), made_up_voice((0, 0.1)), phrase_of([800], [15200], rate))
    lags = slice(RATE // 500, RATE // 50)
    for signal in (samples, samples**2 - np.mean(samples**2)):  # a buzz repeats in the wave or in its envelope
        likeness = np.fft.irfft(np.abs(np.fft.rfft(signal)) ** 2)
        assert likeness[lags].max() < 0.12 * likeness[0]
    assert samples.std() == pytest.approx(0.1, rel=0.06)


def test_smooth_prosody_turns_a_step_in_pitch_into_a_glide():
    voice, phrase = made_up_voice((100, 0.5), (80, 0.5)), phrase_of([1000, 17600], [5000, 21600])
    steps = {}
    for prosody in ("keep", "smooth"):
        samples, _ = render(Psola(prosody), voice, phrase)
        periods = np.diff(np.flatnonzero((samples[1:] > 0.35) & (samples[:-1] <= 0.35)))
        assert periods[[2, -2]] == pytest.approx([100, 80], abs=1)
        steps[prosody] = np.abs(np.diff(periods)).max()
    assert steps["smooth"] <= 5 < 10 <= steps["keep"]


def test_a_glide_neither_drops_nor_repeats_a_period():
    voice = made_up_voice((100, 0.5), (90, 0.5))
    voice.audio = (voice.audio * (1 - np.arange(2 * RATE) % RATE / RATE / 2)).astype(np.int16)  # each pulse is fainter
    samples, _ = render(Unguided(), voice, phrase_of([1000, 17800], [5000, 21400]))
    assert np.sum((samples[1:] > 0.3) & (samples[:-1] <= 0.3)) + 1 == 40 + 40


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("fade", [0, 25, 50])
def test_a_join_is_faded_over_the_stated_time(backend, fade):
    voice, phrase = made_up_voice((100, 0.5), (100, 0.25)), phrase_of([1000, 17000], [3000, 19000])
    samples, _ = render(backend(), voice, phrase, joins={"fade": fade, "match": 0})
    mixed = np.sum(np.abs(samples[::100] - 0.375) < 0.124)  # pulses, each 6.25 ms after the last
    assert mixed == (fade / 6.25 - 1 if fade else 0)


def test_a_burst_keeps_more_of_its_length_than_what_is_steady():
    voice, cuts = made_up_voice((0, 0.001), (0, 0.1)), RATE + np.array([-2400, 1600, 3200])
    frames = find_frames(voice.pitch_marks, cuts[:-1], cuts[1:], np.ones((2, 2)))
    times = tempo.retimed(voice, frames, frames.times.astype(float), np.full(2, 3.0))
    shares = np.diff(times) / np.diff(frames.times)
    assert times[-1] == pytest.approx(5600 / 3)
    assert shares[frames.places[:-1] == RATE] > 0.75 > 2 * np.median(shares)


@pytest.mark.parametrize("speed", [1 + 1311 / ONE, 1 - 5000 / ONE, -1 - 300 / ONE])
@pytest.mark.parametrize("cycles", [0.02, 0.2])
def test_reading_at_another_speed_follows_a_sine(speed, cycles):
    tone, counts = (10_000 * np.sin(2 * np.pi * cycles * np.arange(1000))).astype(np.int16), np.arange(-400, 400)
    read = read_at(tone, np.full(800, 500), np.full(800, speed), counts)
    assert snr(10_000 * np.sin(2 * np.pi * cycles * (500 + speed * counts)), read) > 50


@pytest.mark.parametrize("backend", [Psola, Relp])
def test_imposed_prosody_is_the_predicted_one(backend):
    voice = made_up_voice((100, 0.5), (80, 0.5))
    phrase = phrase_of([900, 1000, 17600, 19200], [1000, 5000, 19200, 19280], pitch=180.0, duration=0.2)
    samples, edges = render(backend("impose"), voice, phrase)
    assert np.diff(edges)[1:3] == pytest.approx(0.2 * RATE, abs=300)  # to the nearest periods
    assert np.percentile(praat_pitch(samples, RATE)[1], [10, 90]) == pytest.approx(12 * np.log2(1.8), abs=0.2)


def test_the_residual_excites_the_new_filter(rng):
    old, new = lsf_to_lpc(np.array([[0.4, 0.7, 1.5, 2.2], [0.6, 0.9, 1.3, 2.4]]))
    wave = np.r_[rng.normal(size=100) * np.hanning(100), np.zeros(200)].astype(np.float32)
    expected = lfilter([1], new, lfilter(old, [1], wave))
    expected *= np.linalg.norm(wave) / np.linalg.norm(expected)
    refilter(wave, np.array([0]), np.array([300]), old[None], new[None], 50)
    assert wave == pytest.approx(expected, abs=1e-4)
