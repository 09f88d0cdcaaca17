"""The papers' studies test what they claim to test."""

import json
import warnings
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile

from synth.errors import SynthWarning
from synth.study.definition import list_studies, load_study
from synth.study.manifest import read_manifest
from synth.study.results.analyse import analyse
from synth.study.stimuli.make import make_study
from synth.voice.library import find_voice
from synth.voice.voice import Voice
from tests.study.listeners import rows

STEPS = ("spectral step (dB)", "pitch step (semitones)", "energy step (dB)")


@pytest.fixture(scope="module")
def heart():
    return Voice(find_voice("heart"))


def on_heart(text, tmp_path):
    (tmp_path / "s.yaml").write_text(text)
    return make_study(tmp_path / "s.yaml", tmp_path / "out")


def heard(manifest):
    return [manifest.by_file[file] for trial in manifest.trials for file in trial.files]


@pytest.mark.parametrize("name", sorted(list_studies().keys() - {"naturalness"}))
def test_no_paper_repairs_its_joins_and_the_manifest_says_so(made, name):
    for settings in json.loads((made(name) / "manifest.json").read_text())["conditions"].values():
        repairs = settings["joins"]
        assert repairs["slide"] == repairs["match"] == repairs["glide"] == 0 and repairs["fade"] <= 5
    for stated in load_study(name).conditions.values():
        assert {"backend", "joins.fade"} <= stated.keys() and ("join" in stated or "config" in stated)


def test_a_forced_join_is_the_two_recordings_and_nothing_else(made, voice):
    folder, reach = made("lsm-vs-mfcc"), 120
    for stimulus in heard(read_manifest(folder)):
        end, start = voice.cuts[stimulus.join[0] + 1], voice.cuts[stimulus.join[1]]
        splice = np.concatenate([voice.audio[end - reach : end], voice.audio[start : start + reach]]).astype(float)
        windows = np.lib.stride_tricks.sliding_window_view(
            soundfile.read(folder / "stimuli" / stimulus.file)[0], 2 * reach
        )
        likeness = windows @ splice / (np.sqrt(np.einsum("ij,ij->i", windows, windows) * (splice @ splice)) + 1e-12)
        assert likeness.max() > 0.9999


def test_steps_lie_between_the_recordings_at_their_cuts(made, voice):
    manifest = read_manifest(made("rhyme-joins"))
    words = [(trial.control, manifest.by_file[trial.files[0]]) for trial in manifest.trials]
    assert {word.measures[step] or 0 for control, word in words if control for step in STEPS} == {0}
    joined = [word for control, word in words if not control]
    left, right = np.array([word.join for word in joined]).T
    window = np.hanning(voice.sample_rate // 100)
    before, after = (
        np.square(voice.frames(voice.cuts[cuts], len(window)) * window).sum(1) for cuts in (left + 1, right)
    )
    errors = [word.measures["energy step (dB)"] for word in joined] - np.abs(10 * np.log10(before / after))
    assert np.median(np.abs(errors)) < 0.25


def test_lsms_picks_lie_in_the_best_third_of_the_candidates(tmp_path):
    manifest = make_study("lsm-vs-mfcc", tmp_path)
    analyse(tmp_path)
    means = {row["condition"]: row for row in rows(tmp_path / "report/measurements.csv")}
    for step in ("spectral", "pitch", "energy"):
        assert float(means["LSM"][f"{step} percentile"]) < 100 / 3  # chance is 50
    assert float(means["MFCC"]["spectral percentile"]) < 1
    assert all(stimulus.measures["pitch percentile"] is not None for stimulus in heard(manifest))


def test_trained_boundaries_meet_the_most_stable_point(made):
    conditions = read_manifest(made("boundary-training")).conditions
    assert {name: settings["cuts"] for name, settings in conditions.items()} == {"trained": "lsm", "stable": "stable"}


def test_gamboas_score_chooses_the_units_on_both_sides(made):
    assert [settings["join"] for settings in read_manifest(made("pca-cuts")).conditions.values()] == [["pca"]] * 2


def test_nothing_is_drawn_over_a_spectrogram(made):
    panels = [g for path in (made("pca-cuts") / "figures").iterdir() for g in ElementTree.parse(path).findall("{*}g")]
    assert len(panels) == 5 * 2
    for panel in panels:
        image = panel.find("{*}image")
        top, bottom = float(image.get("y")), float(image.get("y")) + float(image.get("height"))
        marks = list(panel)[list(panel).index(image) + 1 :]
        assert marks
        for mark in marks:
            heights = [float(point.split(",")[1]) for point in mark.get("points").split()]
            assert max(heights) <= top or min(heights) >= bottom


def test_the_case_study_says_that_a_voice_without_the_recording_has_no_contrast(fresh):
    findings, _ = analyse(fresh("cost-weighting"))
    assert any("has no such contrast" in finding and "never recorded" in finding for finding in findings)


@pytest.mark.parametrize("order", [1, -1])
def test_the_case_study_tells_a_contrast_from_none(voice, small_voice, tmp_path, order):
    text = next(text for text in voice.texts if text.replace(" ", "").rstrip(".").isalpha())
    conditions = [("barred", {"exclude": [voice.names[voice.texts.index(text)]]}), ("free", {})][::order]
    stated = {"conditions": dict(conditions), "items": [{"text": text, "recorded": text}]}
    (tmp_path / "s.yaml").write_text(json.dumps(stated))
    finding = make_study(tmp_path / "s.yaml", tmp_path / "out", small_voice).findings[0]
    assert ("shows the paper's contrast" in finding) == (order == 1) != ("no such contrast" in finding)
    assert "barred, 0 (none)" in finding and f"free, {len(text.split())} (" in finding


def test_a_stated_pronunciation_beats_a_recording_with_another_vowel(heart, tmp_path):
    sets = "sets: [team tear teal, law raw paw]\nsettings: {join: mfcc, backend: ola}\n"
    with pytest.warns(SynthWarning, match="2 of 6 words were synthesised"):
        manifest = on_heart(sets + "pronunciations: {tear: T IY R, raw: R AO, team: T IY M}", tmp_path)
    assert all(len(set(heart.phones[stimulus.join])) == 1 for stimulus in heard(manifest))
    assert not any(trial.identical for trial in manifest.trials)
    with pytest.warns(SynthWarning, match="set 1 joins different vowels, IY in 'team' and IH in 'tear'"):
        on_heart("sets: [team tear]\nsettings: {join: mfcc, backend: ola}", tmp_path)


def test_other_repairs_make_other_stimuli_so_answers_cannot_be_mixed(small_voice, tmp_path):
    prints = set()
    for fade in (0, 20):
        (tmp_path / "s.yaml").write_text(f"settings: {{joins: {{fade: {fade}}}}}\nsets: [went sent]")
        with warnings.catch_warnings(action="ignore", category=SynthWarning):
            prints.add(make_study(tmp_path / "s.yaml", tmp_path / "out", small_voice).fingerprint)
    assert len(prints) == 2
