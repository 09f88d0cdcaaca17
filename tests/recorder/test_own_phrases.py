"""Own phrases and names come back as they were recorded."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import correlate

import synth
from synth.preparing import prepare_voice
from synth.voice import source
from synth.voice.excerpt import write_excerpt
from synth.voice.library import find_voice
from synth.voice.voice import Voice

# Recordings of heart, by their text, and the name and words that each has in the test's voice.
OWN = {
    "My coffee went cold while I was out fishing.": ("own-phrase-coffee", None),
    "Did the storm do much damage?": ("own-phrase-question", None),
    "You're not leaving already, are you?": ("own-phrase-leaving", None),
    "April.": ("own-name-aoibhe", "Aoibhe"),  # said in a way that no rule would guess
    "June.": ("own-name-bill", "Bill"),
}


@pytest.fixture(scope="module")
def own_voice(tmp_path_factory):
    heart, folder = Voice(find_voice("heart")), tmp_path_factory.mktemp("own") / "voice"
    others = [number for number, text in enumerate(heart.texts) if 30 < len(text) < 50 and text not in OWN]
    write_excerpt(heart, [*map(heart.texts.index, OWN), *others[::40]], folder)
    marks, labelled, start = source.read_pitch_marks(folder), [], 0
    for recording in source.read_recordings(folder):
        name, spelling = OWN.get(recording.text, (recording.name, None))
        words = (replace(recording.words[0], text=spelling),) if spelling else recording.words
        inside = (marks.places >= start) & (marks.places < start + recording.bounds[-1])
        own_marks = source.PitchMarks(marks.places[inside] - start, marks.voiced[inside])
        labelled.append((replace(recording, name=name, words=words), own_marks))
        start += recording.bounds[-1]
    source.write_source(folder, heart.info, labelled, "own")
    prepare_voice(folder)
    return Voice(folder)


@pytest.fixture(scope="module")
def speaker(own_voice):
    return synth.Synthesizer(own_voice.folder, engine="numpy")


def speech_units(voice, name):
    number = voice.names.index(name)
    return list(range(voice.firsts[number] + 2, voice.firsts[number + 1] - 2))


def holds_whole(speech, voice, name):
    wanted, chosen = speech_units(voice, name), [unit.id for unit in speech.units]
    return any(chosen[start : start + len(wanted)] == wanted for start in range(len(chosen)))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("My coffee went cold while I was out fishing.", "own-phrase-coffee"),
        ("Hello. My coffee went cold while I was out fishing. Never mind.", "own-phrase-coffee"),
        ("my coffee went cold, while i was out fishing", "own-phrase-coffee"),
        ("Sorry, my coffee went cold while I was out fishing, you see.", "own-phrase-coffee"),
        ("You're not leaving already are you", "own-phrase-leaving"),
        ("Aoibhe", "own-name-aoibhe"),
        ("Come in. Aoibhe. Sit down.", "own-name-aoibhe"),
        ("Tell aoibhe that I called.", "own-name-aoibhe"),
        ("Is that Aoibhe?", "own-name-aoibhe"),
        ("Ask Bill about it.", "own-name-bill"),
    ],
)
def test_the_whole_recording_is_chosen(speaker, own_voice, text, name):
    speech = speaker.say(text)
    assert holds_whole(speech, own_voice, name)
    assert [word.text for word in speech.words] == synth.normalize(text).split()


@pytest.mark.parametrize("settings", [{"engine": "numba"}, {"units": "diphone"}, {"rate": 1.5, "pool": 1, "beam": 1}])
def test_other_settings_choose_it_too(own_voice, settings):
    speech = synth.Synthesizer(own_voice.folder, **{"engine": "numpy", **settings}).say("Bill met Aoibhe Bill, today.")
    assert holds_whole(speech, own_voice, "own-name-aoibhe") and holds_whole(speech, own_voice, "own-name-bill")


@pytest.mark.parametrize("text", list(OWN)[:3])
def test_the_waveform_is_the_recording_with_its_own_pauses_and_tune(speaker, own_voice, text):
    units = speech_units(own_voice, OWN[text][0])
    recorded = own_voice.audio[own_voice.cuts[units[0]] : own_voice.cuts[units[-1] + 1]] / 32768
    spoken = speaker.say(f"Hello. {text} Goodbye.").samples
    start = correlate(spoken, recorded, "valid").argmax()
    assert np.corrcoef(spoken[start : start + len(recorded)], recorded)[0, 1] > 0.99


def test_a_name_within_a_sentence_keeps_its_timing(speaker, own_voice):
    units = speech_units(own_voice, "own-name-aoibhe")
    chosen = [unit for unit in speaker.say("Tell Aoibhe that I called.").units if unit.id in units[1:]]
    recorded = np.diff(own_voice.cuts[units[1] : units[-1] + 2]) / own_voice.sample_rate
    assert [unit.end - unit.start for unit in chosen] == pytest.approx(recorded, abs=0.001)


def test_everyday_words_markup_and_exclusions_are_left_to_the_search(speaker, own_voice):
    assert not holds_whole(speaker.say("Pay the bill today."), own_voice, "own-name-bill")
    marked = speaker.say('<speak><phoneme alphabet="ipa" ph="iːvə">Aoibhe</phoneme></speak>', ssml=True)
    assert [phone.text.rstrip("012") for phone in marked.phones] == ["IY", "V", "AH"]
    without = synth.Synthesizer(own_voice.folder, engine="numpy", exclude=["own-name-bill"])
    assert "own-name-bill" not in {unit.recording for unit in without.say("Bill.").units}
