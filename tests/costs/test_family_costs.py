"""Kirkpatrick's features and distances, and the join vector, against plain formulas and other libraries."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
import pywt
from scipy import fft, linalg, signal
from scipy.spatial import distance

import synth
from synth.dsp.logarithm import logarithms
from synth.dsp.plp import auditory_spectrum
from synth.dsp.wavelets import wavelet_bank
from synth.papers.catalogue import FAMILY
from synth.papers.kirkpatrick import join_pca
from synth.papers.kirkpatrick.phase import MOTHERS
from synth.plugins import registry
from tests.costs.literal import halves, mark_of, matrix, prepared


def period(voice, place):
    return round(voice.sample_rate / float(voice.f0[np.abs(voice.pitch_marks - place).argmin()]))


def samples(voice, place, length, emphasis=0.95):
    start = place - length // 2
    return signal.lfilter([1, -emphasis], 1, voice.audio[start - 1 : start + length] / 32768)[1:]


def frame(voice, place, length=None, emphasis=0.95, taper=np.hanning):
    length = length or period(voice, place)
    return samples(voice, place, length, emphasis) * taper(length) / np.linalg.norm(taper(length))


def phase_frame(voice, place):
    return frame(voice, place, emphasis=0, taper=np.hamming)


def dft(x):
    return np.fft.fft(x, 512 if len(x) <= 512 else 2048)


def power(x):
    return np.abs(np.split(dft(x), 2)[0]) ** 2 + 1e-10


def fitted(correlations, order):
    """Eq. 4.15: the predictor and its squared gain."""
    a = np.r_[1, -linalg.solve_toeplitz(correlations[:order], correlations[1 : order + 1])]
    return a, a @ correlations[: order + 1]


def predictor(x):
    return fitted(np.correlate(x, x, "full")[len(x) - 1 :], 16)


def perceptual(voice, x):
    loudness = auditory_spectrum(power(x)[None], voice.sample_rate)[0]
    return fitted(np.fft.ifft(np.r_[loudness, loudness[-2:0:-1]]).real, 5)


def envelope(a, gain):
    return gain * np.abs(signal.freqz(1, a, 256)[1]) ** 2 + 1e-10


def cepstrum(a, _):
    return 2 * np.fft.irfft(-np.log(np.abs(np.fft.rfft(a, 1 << 15))))[1:20]


def lsfs(a, _):
    angles = np.concatenate([np.angle(np.roots(np.r_[a, 0] + sign * np.r_[0, a[::-1]])) for sign in (1, -1)])
    return np.sort(angles[(angles > 1e-6) & (angles < np.pi - 1e-6)])


def mel(hertz):
    return 1127 * np.log(1 + hertz / 700)


def mfcc(voice, spectrum):
    edges, mels = np.linspace(0, mel(4000), 22), mel(np.linspace(0, voice.sample_rate / 2, len(spectrum), False))
    bands = [np.average(spectrum, weights=np.interp(mels, edges[n : n + 3], [0, 1, 0])) for n in range(20)]
    return fft.dct(np.log(bands), norm="ortho")[1:]


def harmonics(voice, place):
    length = period(voice, place)
    numbers = np.arange(1, length // 2 + 1)
    waves = np.exp(2j * np.pi * np.outer(np.arange(length), numbers) / length)
    amplitudes = np.linalg.lstsq(waves, samples(voice, place, length))[0]
    hertz = numbers * voice.sample_rate / length
    return np.interp(np.linspace(0, 6000, 256), hertz, length * np.abs(amplitudes) ** 2 + 1e-10)


def unwrapped_delay(spectrum):
    return -np.diff(np.unwrap(np.angle(spectrum[:257]))) * 512 / (2 * np.pi)


def modified_delay(x):
    big_x, big_y, quefrency = dft(x), dft(np.arange(len(x)) * x), np.abs(np.fft.fftfreq(512, 1 / 512))
    smooth = np.exp(np.fft.fft(np.fft.ifft(np.log(np.abs(big_x) ** 2 + 1e-10) / 2) * (quefrency < 8)).real)
    delay = ((big_x.real * big_y.real + big_x.imag * big_y.imag) / smooth ** (2 * 0.9))[:256]
    return delay / np.abs(delay) * np.abs(delay) ** 0.4


def wavelet(voice, place, mother):
    offsets, scales = np.arange(-1000, 1001), np.arange(2, 52) * voice.sample_rate / 16000
    return np.array([samples(voice, place, 2001, 0) @ mother(offsets / a) / np.sqrt(a) for a in scales])


def db3(t):
    _, shape, times = pywt.Wavelet("db3").wavefun(12)
    return np.interp(t + np.average(times, weights=shape**2), times, shape)


def slope(voice, place, static, derivative=1):
    marks = voice.pitch_marks[np.searchsorted(voice.pitch_marks, place) + np.arange(-4, 5)]
    track = [static(frame(voice, mark, round(0.05 * voice.sample_rate))) for mark in marks]
    fits = np.polyfit((marks - place) / voice.sample_rate * 100, track, 4).T
    return np.array([np.polyval(np.polyder(fit, derivative), 0) for fit in fits])


def long_mfcc(voice):
    size = 1 << round(0.05 * voice.sample_rate).bit_length()
    return lambda x: mfcc(voice, np.abs(np.fft.rfft(x, size)[:-1]) ** 2 + 1e-10)


SPECTRA = {
    "power": lambda v, p: power(frame(v, p)),
    "log-power": lambda v, p: np.log(power(frame(v, p))),
    "harmonic": harmonics,
    "log-harmonic": lambda v, p: np.log(harmonics(v, p)),
    "lpc-power": lambda v, p: envelope(*predictor(frame(v, p))),
    "log-lpc-power": lambda v, p: np.log(envelope(*predictor(frame(v, p)))),
    "plp-power": lambda v, p: envelope(*perceptual(v, frame(v, p))),
    "group-delay": lambda v, p: signal.group_delay((phase_frame(v, p), 1), 256)[1],
    "group-delay-dft": lambda v, p: unwrapped_delay(dft(phase_frame(v, p))),
    "group-delay-lpc": lambda v, p: unwrapped_delay(1 / dft(predictor(phase_frame(v, p))[0])),
    "group-delay-modified": lambda v, p: modified_delay(phase_frame(v, p)),
}
LITERAL = SPECTRA | {
    "lpcc": lambda v, p: cepstrum(*predictor(frame(v, p))),
    "lpc-lsf": lambda v, p: lsfs(*predictor(frame(v, p))),
    "mel-lsf": lambda v, p: mel(lsfs(*predictor(frame(v, p))) * v.sample_rate / (2 * np.pi)),
    "mfcc-dft": lambda v, p: mfcc(v, power(frame(v, p))),
    "mfcc-lpc": lambda v, p: mfcc(v, envelope(*predictor(frame(v, p)))),
    "plp": lambda v, p: cepstrum(*perceptual(v, frame(v, p))),
    "plp-lsf": lambda v, p: lsfs(*perceptual(v, frame(v, p))),
    "wavelet": lambda v, p: wavelet(v, p, db3),
    "morlet": lambda v, p: wavelet(v, p, lambda t: np.exp(-(t**2) / 2) * np.cos(5 * t)),
    "dynamics": lambda v, p: slope(v, p, long_mfcc(v)),
    "lsf-dynamics": lambda v, p: slope(v, p, lambda x: lsfs(*predictor(x))),
}


@pytest.fixture(scope="module")
def places(voice):
    return voice.pitch_marks[[mark_of(voice, unit + 1) for phone in ("AE", "N") for unit in halves(voice, phone, 2)[0]]]


def assert_rows_match(found, expected):
    """The typical value to a small share of itself, and every row as a whole."""
    expected = np.array(expected)
    assert np.median(np.abs(found / expected - 1)) < 0.01
    assert (np.linalg.norm(found - expected, axis=1) < 0.02 * np.linalg.norm(expected, axis=1)).all()


@pytest.mark.parametrize("name", FAMILY)
def test_each_feature_equals_its_formula_on_real_frames(voice, places, name):
    feature = registry.find("join", name)(**({"bins": 256} if name in SPECTRA else {}))
    assert_rows_match(feature.measure(voice, places), [LITERAL[name](voice, place) for place in places])


def test_the_window_the_bins_and_the_derivative_are_settings(voice, places):
    length = round(0.01 * voice.sample_rate)
    expected = [power(frame(voice, place, length)).reshape(64, 4).mean(axis=1) for place in places]
    assert_rows_match(registry.find("join", "power")(window=10, bins=64).measure(voice, places), expected)
    expected = [slope(voice, place, long_mfcc(voice), 2) for place in places]
    assert_rows_match(registry.find("join", "dynamics")(derivative=2).measure(voice, places), expected)


@pytest.mark.parametrize(
    ("taper", "known_as"), [("Hamming", "hamming"), ("blackman", "blackman"), ("rectangle", "boxcar")]
)
def test_each_taper_is_scipys_window(voice, places, taper, known_as):
    shape = partial(signal.get_window, known_as, fftbins=False)
    expected = [mfcc(voice, power(frame(voice, place, taper=shape))) for place in places]
    assert_rows_match(registry.find("join", "mfcc-dft")(taper=taper).measure(voice, places), expected)


def test_the_gaussian_and_the_mexican_hat_equal_their_formulas(voice, places):
    mothers = {
        "gaussian": lambda t: -2 * t * np.exp(-(t**2)) * (2 / np.pi) ** 0.25,
        "mexican-hat": lambda t: 2 / np.sqrt(3) / np.pi**0.25 * (1 - t**2) * np.exp(-(t**2) / 2),
    }
    for name, mother in mothers.items():
        expected = [wavelet(voice, place, mother) for place in places]
        assert_rows_match(registry.find("join", "wavelet")(mother=name).measure(voice, places), expected)


def test_every_wavelet_of_the_thesis_has_unit_energy_and_no_mean():
    for name in MOTHERS.values():
        shape = wavelet_bank(name, (100.0,))[:, 0]
        assert shape @ shape == pytest.approx(np.sqrt(np.pi) / 2 if name == "morl" else 1, abs=0.03)
        assert abs(shape.sum()) < 0.02 * np.abs(shape).sum()


@pytest.mark.parametrize("deltas", ["only", "append"])
def test_a_delta_is_the_change_since_the_period_before(voice, deltas):
    def vector(cut):
        before, here = (LITERAL["mfcc-dft"](voice, voice.pitch_marks[mark_of(voice, cut) + n]) for n in (-1, 0))
        return here - before if deltas == "only" else np.append(here, here - before)

    join, (left, right) = prepared(voice, "mfcc-dft", deltas=deltas), halves(voice, "IY", 2)
    expected = matrix(lambda a, b: np.linalg.norm(vector(a) - vector(b)), left, right)
    assert join.plugin.costs(join.tables, left, right) == pytest.approx(expected, rel=0.01)


def test_the_auditory_spectrum_has_a_tone_at_its_bark_and_obeys_the_cube_root():
    tone = np.eye(256)[[32]]  # 1 kHz, which is 7.7 Bark; the bands are 0.985 Bark apart
    loudness = auditory_spectrum(tone, 16000)[0]
    assert loudness.argmax() == 8
    assert loudness[8] ** 3 == pytest.approx(0.1707, rel=0.05)  # Hermansky's equal-loudness curve at 1.03 kHz
    assert loudness[6] < loudness[10]  # masking spreads upwards
    assert auditory_spectrum(8 * tone, 16000)[0] == pytest.approx(2 * loudness)


@pytest.mark.parametrize("name", FAMILY)
def test_digital_silence_and_the_ends_of_the_voice_have_finite_features(voice, name):
    silent = SimpleNamespace(
        **{key: getattr(voice, key) for key in ("sample_rate", "pitch_marks", "f0", "nearest_marks")},
        frames=lambda centres, width: 0 * voice.frames(centres, width),
    )
    feature = registry.find("join", name)()
    for source in (voice, silent):
        features = feature.measure(source, voice.cuts[[0, 1, -2, -1]])
        assert np.isfinite(features).all()
        assert not feature.positive or features.min() > 0


@pytest.mark.parametrize("name", ["l1", "l2", "cosine", "kl", "mahalanobis"])
def test_each_distance_equals_its_formula(voice, name):
    join = prepared(voice, f"lsf:{name}")
    features = join.plugin.at_cuts(voice).astype(float)
    inverse = np.linalg.inv(np.cov(features.T, bias=True))
    formula = {
        "l1": distance.cityblock,
        "l2": distance.euclidean,
        "cosine": lambda x, y: np.sqrt(2 * distance.cosine(x, y)),
        "kl": lambda x, y: np.sqrt((x / x.sum() - y / y.sum()) @ np.log((x / x.sum()) / (y / y.sum()))),
        "mahalanobis": lambda x, y: distance.mahalanobis(x, y, inverse),
    }[name]
    left, right = halves(voice, "IY")
    expected = matrix(lambda a, b: formula(features[a], features[b]), left, right)
    assert join.plugin.costs(join.tables, left, right) == pytest.approx(expected, rel=2e-3)
    assert not join.plugin.costs(join.tables, left, left + 1).diagonal().any()


def test_join_pca_equals_the_length_of_the_transformed_join_vector(voice):
    features = join_pca.features_at(voice, ["morlet", "f0"]).astype(float)
    first, second = join_pca.sample_joins(voice)
    assert (voice.phones[first] == voice.phones[second]).all()
    joins = np.vstack([features[first] - features[second], features[second] - features[first]])
    mean, spread = joins.mean(axis=0), joins.std(axis=0)
    _, strengths, axes = np.linalg.svd((joins - mean) / spread, full_matrices=False)
    axes = axes[strengths**2 / np.sum(strengths**2) > 0.001]
    assert len(axes) < features.shape[1]

    left, right = halves(voice, "IY")
    expected = matrix(lambda a, b: np.linalg.norm(axes @ ((features[a] - features[b] - mean) / spread)), left, right)
    join = prepared(voice, "join-pca", features="morlet+f0")
    assert join.plugin.costs(join.tables, left, right) == pytest.approx(expected, rel=1e-3)
    assert join_pca.features_at(voice, ["morlet", "f0"], right) == pytest.approx(features[right], abs=1e-4)


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ({}, 3),
        ({"components": 7}, 7),
        ({"components": 99}, 19),
        ({"share": 0.001}, 19),
        ({"features": "log-power"}, 32),
    ],
)
def test_join_pca_keeps_the_components_of_table_7_1_unless_told(voice, options, kept):
    assert prepared(voice, "join-pca", **options).tables["vectors"].shape[1] == kept


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"join": "join-pca", "join-pca": {"components": 2.5}}, "components is 2.5; give a whole number"),
        ({"join": "join-pca", "join-pca": {"share": "half"}}, "share is 'half'; give a number"),
        ({"join": "lsm", "lsm": {"absolute": "term"}}, "did you mean 'terms'"),
        ({"join": "plp", "plp": {"taper": "rectangular"}}, "did you mean 'rectangle'"),
        ({"join": "harmonic", "harmonic": {"taper": "hann"}}, "unknown option of harmonic"),
        ({"join": "wavelet", "wavelet": {"mother": "mexican hat"}}, "did you mean 'mexican-hat'"),
        ({"join": "lpc-lsf", "lpc-lsf": {"deltas": "only"}}, "deltas can be negative"),
        ({"join": "plp", "plp": {"deltas": True}}, "choose from: append, none, only"),
        ({"join": "mfcc:kl"}, "compares distributions, but mel cepstra can be negative"),
        ({"join": "log-power:kl"}, "log spectra can be negative"),
        ({"join": "wavelet:kl"}, "wavelet coefficients can be negative"),
        ({"join": "plp:cosin"}, "did you mean 'cosine'"),
        ({"join": "lsm:l2"}, "has no variants"),
        ({"join": "plp", "plp": {"window": 0}}, "milliseconds from 2 to 100, or period"),
        ({"join": "plp", "plp": {"window": "long"}}, "the window is 'long'"),
        ({"join": "wavelet", "wavelet": {"window": 10}}, "unknown option of wavelet"),
        ({"join": "lsm", "lsm": {"k": 1}}, "lsm.k is 1; give a number from 2"),
        ({"cuts": "pca", "pca": {"rank": 0}}, "pca.rank is 0"),
        ({"join": "join-pca", "join-pca": {"features": "morlett"}}, "did you mean 'morlet'"),
        ({"join": "join-pca", "join-pca": {"features": []}}, "name one or more"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(small_voice, settings, message):
    with pytest.raises(synth.SynthError, match=message):
        synth.Synthesizer(small_voice, **settings)


def test_the_kernels_logarithms_are_as_good_as_float32_allows():
    values = np.exp(np.random.default_rng(0).uniform(-80, 80, 5000) * np.logspace(-6, 0, 5000)).astype(np.float32)
    np.testing.assert_allclose(logarithms(values), np.log(values.astype(np.float64)), rtol=4e-7)
