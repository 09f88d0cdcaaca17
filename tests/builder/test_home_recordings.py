"""A build from speech, spoiled in the ways that home recordings are."""

import warnings
from itertools import pairwise

import numpy as np
import pytest
import soundfile
import soxr

from synth import SynthError
from synth.builder import build_voice
from synth.builder.check import check_corpus
from synth.voice.source import read_info, read_recordings

WRONG, WRONG_WORD, RETAKE, PAUSED, CLIPPED, OTHER_RATE, NOISY = 3, 5, 7, 9, 11, 13, 15


def name_of(number):
    return f"take {number:02} (é & #1)"


def with_a_wrong_word(text):
    words = text.split()
    words[len(words) // 2] = "insist"
    return " ".join(words)


def with_two(sentences):
    """The number of the first sentence that has the word."""
    return next(number for number, (_, text, _) in enumerate(sentences) if " two " in text)


@pytest.fixture(scope="module")
def home(tmp_path_factory, sentences):
    folder, rng = tmp_path_factory.mktemp("home"), np.random.default_rng(0)
    for number, (_, text, samples) in enumerate(sentences):
        samples, second = samples / np.abs(samples).max() * rng.uniform(0.1, 0.8), np.zeros(16000)
        if number == WRONG:
            text = "Bring your problems to the old wizard by the lake."
        elif number == WRONG_WORD:
            text = with_a_wrong_word(text)
        elif number == with_two(sentences):
            text = text.replace(" two ", " 2 ")
        elif number == RETAKE:
            samples = np.r_[samples[: len(samples) // 2], second, samples]
        elif number == PAUSED:
            text, samples = f"{text} {text}", np.r_[samples, second, second, second, samples]
        sound = np.r_[second, samples, second] + 0.01
        sound += rng.normal(0, samples.std() * 10 ** ((-20 if number == NOISY else -38) / 20), len(sound))
        rate = 44100 if number == OTHER_RATE else 48000
        sound = soxr.resample(sound, 16000, rate)
        if number == CLIPPED:
            sound = np.clip(sound * 2 / sound.max(), -1, 1)
        soundfile.write(folder / f"{name_of(number)}.WAV", np.column_stack([sound * 0, sound]), rate, "PCM_24")
        encoding = ("utf-8", "utf-16", "utf-8-sig", "cp1252")[number % 4]
        (folder / f"{name_of(number)}.txt").write_text(f"“{text}”\r\n", encoding=encoding)
    return folder


@pytest.fixture(scope="module")
def built(home, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        patch.setattr("synth.preparing.prepare_voice", lambda folder: None)
        voice = build_voice(home, tmp_path_factory.mktemp("out") / "voice")
    return voice, {one.name: one for one in read_recordings(voice)}, [str(warning.message) for warning in caught]


def test_only_the_wrong_transcript_and_the_wrong_words_phrase_are_lost(built, sentences):
    voice, recordings, messages = built
    lost = {name_of(number) for number in range(len(sentences))} - set(recordings)
    assert lost - {name_of(WRONG_WORD)} == {name_of(WRONG)}
    assert not any(word.text == "insist" for one in recordings.values() for word in one.words)
    assert messages[0].startswith(f"skipped {name_of(WRONG)}: it does not match")
    assert any(name_of(WRONG_WORD) in message and "near 'insist'" in message for message in messages)
    assert read_info(voice).sample_rate == 24000


def test_a_false_start_is_cut_off(built, sentences):
    _, recordings, messages = built
    assert recordings[name_of(RETAKE)].bounds[-1] / 24000 < len(sentences[RETAKE][2]) / 16000 + 0.4
    assert any(message.startswith(name_of(RETAKE)) and "cut off" in message for message in messages)


def test_pauses_are_found_and_short(built):
    recordings = built[1]
    twice = recordings[name_of(PAUSED)]
    assert twice.pauses[len(twice.words) // 2 - 1]
    assert np.diff(twice.bounds[::2]).max() < 0.6 * 24000
    ends = np.array([np.diff(one.bounds[::2])[[0, -1]] for one in recordings.values()]) / 24000
    assert ends.min() >= 0.02
    assert np.median(ends) < 0.15


def test_digits_are_read(built, sentences):
    recording = built[1][name_of(with_two(sentences))]
    assert " 2 " in recording.text
    assert "two" in [word.text for word in recording.words]


def test_transcripts_that_belong_to_the_next_file_stop_the_build(sentences, tmp_path):
    (corpus := tmp_path / "corpus").mkdir()
    for (name, _, samples), (_, text, _) in pairwise(sentences[:11]):
        soundfile.write(corpus / f"{name}.wav", samples, 16000)
        (corpus / f"{name}.txt").write_text(text)
    with pytest.raises(SynthError, match="of 10 recordings match"):
        build_voice(corpus, tmp_path / "voice")
    assert not (tmp_path / "voice").exists()


def test_the_check_names_each_fault(home):
    sections = {part.split("\n")[0]: part for part in "\n".join(check_corpus(home).lines).split("\n\n")}
    for start, number in (("Clipped", CLIPPED), ("Noisy", NOISY), ("Mixed", OTHER_RATE)):
        (section,) = (text for heading, text in sections.items() if heading.startswith(start))
        assert "(1):" in section
        assert name_of(number) in section
