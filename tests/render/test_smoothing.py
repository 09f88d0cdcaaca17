from itertools import combinations, product
from types import SimpleNamespace

import numpy as np
import pytest

import synth
from synth.dsp import ldm
from synth.papers.vepa_king import smoothing
from synth.papers.vepa_king.kalman import SIDE, phone_models
from synth.papers.vepa_king.lsf import lsf_at
from synth.papers.vepa_king.relp import Relp, _near_joins
from synth.render.phrase import Track
from synth.voice.voice import Voice
from tests.factories import VEPA_KING_SENTENCES
from tests.render.phrases import TEXT, phrase_of, render, snr


def track_of(lsf, joins, phone=0):
    return Track(lsf, np.full(len(lsf), phone), np.array(joins), np.arange(len(lsf)) / 200)


@pytest.mark.parametrize(("m_left", "m_right"), [(2, 3), (1, 1), (5, 4)])
def test_linear_smoothing_is_equations_1_and_2(rng, m_left, m_right):
    x = rng.uniform(0, 3, (20, 4))
    expected, left, right = x.copy(), 9, 10
    for i in range(m_left):
        expected[left - i] = x[left - i] + (x[right] - x[left]) * (m_left - i) / (2 * m_left)
    for j in range(m_right):
        expected[right + j] = x[right + j] + (x[left] - x[right]) * (m_right - j) / (2 * m_right)
    assert smoothing.Linear(m_left, m_right).smooth({}, track_of(x, [right])) == pytest.approx(expected)


def test_crowded_joins_all_close(rng):
    joins = np.array([2, 4, 7, 9])
    lsf = smoothing.Linear(4, 4).smooth({}, track_of(rng.uniform(0, 3, (11, 4)), joins))
    assert lsf[joins] == pytest.approx(lsf[joins - 1])


def test_kalman_smoothing_takes_the_path_of_the_phones_model(voice):
    phone = voice.phone_names.index("AH")
    first, second = voice.nearest_marks(voice.cuts[np.flatnonzero(voice.phones == phone)[[1, 21]]])
    x = lsf_at(voice, voice.pitch_marks[np.r_[first - 9 : first + 1, second : second + 10]]).astype(float)
    seen = np.vstack([x[9 - SIDE : 9], x[9:11].mean(axis=0), x[11 : 10 + SIDE]])
    path = ldm.smooth(phone_models(voice)[phone], seen[None])[0]
    smoother = smoothing.Kalman()
    result = smoother.smooth(smoother.prepare(voice), track_of(x, [10], phone))
    assert result[9] == pytest.approx(path[SIDE])
    assert result[10] == pytest.approx(path[SIDE])


@pytest.mark.parametrize("name", ["linear", "kalman"])
def test_smoothing_lowers_the_jump_and_leaves_far_frames_and_the_units_alone(each_voice, name, monkeypatch):
    plain = synth.Synthesizer(each_voice.folder, backend="relp").say(TEXT)
    seen, smoother = [], getattr(smoothing, name.title())
    original = smoother.smooth

    def spy(self, tables, track):
        seen.append((track, original(self, tables, track)))
        return seen[-1][1]

    monkeypatch.setattr(smoother, "smooth", spy)
    smoothed = synth.Synthesizer(each_voice.folder, smoothing=name).say(TEXT)
    assert smoothed.units == plain.units
    assert 5 < snr(plain.samples, smoothed.samples) < 50
    assert seen
    for track, lsf in seen:
        around = track.joins[:, None] + [-1, 0, 1]
        jumps = [np.linalg.norm(x[around] - x[around - 1], axis=2).max(axis=1).mean() for x in (track.lsf, lsf)]
        assert jumps[1] < 0.9 * jumps[0]
        far = np.abs(track.times[:, None] - track.times[track.joins]).min(axis=1) > 0.05
        assert (lsf[far] == track.lsf[far]).all()


def test_smoothing_changes_the_sound_only_near_the_join(voice):
    units = np.r_[voice.firsts[1] + np.arange(2, 13), voice.firsts[2] + np.arange(7, 18)]
    (plain, edges), (smoothed, _) = (
        render(Relp(), voice, phrase_of(voice.cuts[units], voice.cuts[units + 1], units=units, smooth=smooth))
        for smooth in (None, lambda track: smoothing.Linear().smooth({}, track))
    )
    changed = np.flatnonzero(np.abs(plain - smoothed) > 1e-5)
    assert 0 < np.abs(changed - edges[11]).max() < 0.05 * voice.sample_rate


def test_the_papers_sentences_differ_in_all_nine_versions(small_voice):
    versions = product(["lsf", "mca", "kalman"], ["none", "linear", "kalman"])
    speakers = [synth.Synthesizer(small_voice, backend="relp", join=j, smoothing=s) for j, s in versions]
    for sentence in VEPA_KING_SENTENCES:
        sounds = [speaker.say(sentence).samples for speaker in speakers]
        assert all(0.05 < np.abs(sound).max() < 1 for sound in sounds)
        assert all(len(a) != len(b) or snr(a, b) < 50 for a, b in combinations(sounds, 2))


@pytest.mark.parametrize("name", ["linear", "kalman"])
def test_the_frames_within_a_smoothers_reach_are_all_that_it_needs(small_voice, rng, name):
    voice, smoother = Voice(small_voice), smoothing.Linear(4, 2) if name == "linear" else smoothing.Kalman()
    tables = smoother.prepare(voice) if name == "kalman" else {}
    lsf = lsf_at(voice, voice.pitch_marks[300:420]).astype(np.float64)
    for _ in range(50):
        joins = np.cumsum(rng.choice([2, 3, 5, 9, 19], 6))
        near = _near_joins(SimpleNamespace(joins=joins, times=lsf), smoother.reach)
        partly = lsf.copy()
        partly[near] = smoother.smooth(tables, track_of(lsf[near], near.searchsorted(joins)))
        assert len(near) < len(lsf)
        np.testing.assert_allclose(partly, smoother.smooth(tables, track_of(lsf, joins)), atol=1e-6)
