"""Rate, pitch, volume and pauses, and the choice of a back end."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import synth
from synth.config import load_settings
from synth.pipeline import Pipeline
from synth.render import loudness
from synth.speech import concatenate
from synth.text import FrontEnd
from synth.text.utterance import Style
from tests.render.phrases import RATE, TEXT, praat_pitch, snr, vowel_pitches

SPAN = range(1, 5)  # yellow lorry rolled away


def marked_up(words=SPAN, **changes):
    utterance = next(iter(FrontEnd(None).read(TEXT, False)))
    changed = (replace(word, **changes) if at in words else word for at, word in enumerate(utterance.words))
    return replace(utterance, words=tuple(changed))


def pipeline(voice, **settings):
    return Pipeline(voice, load_settings(overrides=settings))


def part(speech, start, end):
    return speech.samples[round(start * speech.sample_rate) : round(end * speech.sample_rate)]


@pytest.mark.parametrize("backend", ["auto", "relp"])
@pytest.mark.parametrize(("rate", "pitch"), [(0.5, 0), (1.5, 0), (3, 0), (1, -12), (1, 3), (1, 12), (2, -5)])
def test_rate_and_pitch_are_what_was_asked(each_voice, backend, rate, pitch):
    text = " ".join([TEXT, *each_voice.texts[:7]])
    plain = synth.Synthesizer(each_voice.folder, backend=backend).say(text)
    changed = synth.Synthesizer(each_voice.folder, backend=backend, rate=rate, pitch=pitch).say(text)
    assert changed.duration == pytest.approx(plain.duration / rate, rel=0.03)
    assert np.nanmedian(vowel_pitches(changed, pitch) - vowel_pitches(plain)) == pytest.approx(pitch, abs=0.5)
    assert [p.end for p in changed.phones] == pytest.approx([p.end / rate for p in plain.phones], abs=0.25)
    assert 20 * np.log10(changed.samples.std() / plain.samples.std()) == pytest.approx(0, abs=3)


def test_a_span_has_its_own_style_on_top_of_the_settings(voice):
    plain = pipeline(voice).speak(marked_up())
    styled = pipeline(voice, rate=0.8, pitch=-1).speak(marked_up(style=Style(rate=2.0, pitch=5)))
    for first, last, rate in ((1, 4, 1.6), (5, -1, 0.8)):
        old, new = (speech.words[last].end - speech.words[first].start for speech in (plain, styled))
        assert new == pytest.approx(old / rate, abs=0.025)
    (times, old), (new_times, new) = (praat_pitch(speech.samples, speech.sample_rate) for speech in (plain, styled))
    matching = np.interp(times, [phone.end for phone in plain.phones], [phone.end for phone in styled.phones])
    shifts = np.interp(matching, new_times, new) - old
    for first, last, shift in ((1, 4, 4), (5, -1, -1)):
        within = (plain.words[first].start <= times) & (times < plain.words[last].end)
        assert np.median(shifts[within]) == pytest.approx(shift, abs=0.25)


def test_fast_speech_loses_most_from_pauses(tts):
    def seconds(speech):
        inner = [unit for unit in speech.units[2:] if unit.phone == "pau"]
        vowels = [unit for unit in speech.units if unit.phone[0] in "AEIOU"]
        return np.array([sum(unit.end - unit.start for unit in units) for units in (inner, vowels)])

    text = "Take a cup of tea, Peter, and put two cakes on top. Kate can take it to town."
    pauses, vowels = seconds(tts.say(text, rate=2.5)) / seconds(tts.say(text))
    assert pauses < 0.7 * vowels


@pytest.mark.parametrize("rate", [0.5, 1.3, 2, 6])
@pytest.mark.parametrize("text", ["Menu", "One, two, three, four.", f"{TEXT}\n\nThe end."])
def test_the_whole_lasts_as_the_rate_says(tts, text, rate):
    assert tts.say(text, rate=rate).duration == pytest.approx(tts.say(text).duration / rate, rel=0.03, abs=0.015)


def test_a_phrase_without_markup_sounds_as_it_would_have(voice):
    speaker = pipeline(voice)
    plain, styled = speaker.speak(marked_up()), speaker.speak(marked_up(style=Style(pitch=4)))
    assert (part(plain, plain.words[5].start, 99) == part(styled, styled.words[5].start, 99)).all()


def test_volume_scales_the_whole_or_a_span(voice):
    plain = pipeline(voice).speak(marked_up())
    assert not pipeline(voice, volume=0).speak(marked_up()).samples.any()
    quiet = pipeline(voice, volume=0.5).speak(marked_up([2], style=Style(volume=0.2)))
    for word, gain in zip(plain.words[1:4], [0.5, 0.1, 0.5], strict=True):
        inside = word.start + 0.006, word.end - 0.006
        assert part(quiet, *inside) == pytest.approx(gain * part(plain, *inside), abs=1e-6)


def test_a_change_of_volume_is_a_ramp():
    samples = np.ones(3000, np.float32)
    loudness.set_volumes(samples, np.array([0, 1000, 2000, 3000]), np.array([1, 0, 0.5]), RATE)
    assert samples[[500, 1500, 2500]].tolist() == [1, 0, 0.5]
    assert np.abs(np.diff(samples)).max() < 0.01


def test_the_limiter_turns_a_loud_tone_down_without_bending_it():
    tone = np.sin(2 * np.pi * 110 * np.arange(RATE) / RATE)
    samples = (tone * np.repeat([0.5, 4, 0.5, 0.5], RATE // 4)).astype(np.float32)
    loudness.limit(samples, RATE)
    assert np.abs(samples).max() < 1
    assert snr(0.99 * tone[5000:7000], samples[5000:7000]) > 40
    assert samples[9000:] == pytest.approx(0.5 * tone[9000:])


@pytest.mark.parametrize("settings", [{}, {"rate": 3}, {"pitch": -12}, {"smoothing": "linear"}])
def test_nothing_clips_and_every_sentence_runs_from_silence_to_silence(small_voice, settings):
    for speech in synth.Synthesizer(small_voice, volume=10, **settings).stream(f"{TEXT} Oh! Why?"):
        assert speech.samples.dtype == np.float32
        assert 0.5 < np.abs(speech.samples).max() < 1
        assert speech.samples[0] == speech.samples[-1] == 0


@pytest.mark.parametrize("rate", [0.5, 1, 3])
@pytest.mark.parametrize("seconds", [0.001, 0.05, 0.3, 2.0])
def test_a_break_has_its_stated_length_at_any_rate(voice, rate, seconds):
    speaker = pipeline(voice, rate=rate)
    utterance = replace(marked_up([2, 13], pause=seconds), lead=seconds)
    speech = concatenate([speaker.speak(utterance), speaker.speak(marked_up())])
    words = speech.words
    gaps = [words[0].start, words[3].start - words[2].end, words[14].start - words[13].end]
    assert gaps == pytest.approx([seconds] * 3, abs=0.03 if seconds < 0.01 else 0.02)
    assert not part(speech, words[2].end + 0.15, words[3].start - 0.15).any()


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"backend": "ola", "rate": 1.2}, "'ola' cannot change rate or pitch"),
        ({"backend": "ola", "pitch": -1}, "'ola' cannot change rate or pitch"),
        ({"backend": "ola", "smoothing": "kalman"}, "'ola' cannot apply kalman smoothing"),
        ({"backend": "psola", "smoothing": "linear"}, "'psola' cannot apply linear smoothing"),
        ({"backend": "psola:imposed"}, "did you mean 'impose'"),
        ({"psola": {"prosody": 3}, "rate": 2}, "unknown prosody 3"),
        ({"smoothing": "linear", "linear": {"left": 0}}, "1 or more"),
    ],
)
def test_settings_that_cannot_work_are_refused_at_once(small_voice, settings, complaint):
    with pytest.raises(synth.SynthError, match=complaint):
        synth.Synthesizer(small_voice, **settings)


def test_markup_that_the_chosen_back_end_cannot_follow_is_refused(voice):
    speaker = pipeline(voice, backend="ola")
    assert speaker.speak(marked_up(style=Style(volume=0.5))).duration > 1
    with pytest.raises(synth.SynthError, match="'ola' cannot change rate or pitch"):
        speaker.speak(marked_up(style=Style(rate=2)))


def test_threads_can_share_a_back_end(voice):
    speaker = pipeline(voice, smoothing="linear")
    utterances = [marked_up(style=Style(rate=rate)) for rate in (0.7, 1, 1.5, 2)]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(speaker.speak, utterances))
    assert all(
        (speaker.speak(u).samples == speech.samples).all() for u, speech in zip(utterances, results, strict=True)
    )


def test_the_numpy_engine_needs_neither_numba_nor_scipy(small_voice):
    script = (
        "import sys, synth\n"
        "for rate in (1, 1.5): synth.Synthesizer(sys.argv[1], engine='numpy', rate=rate, volume=9).say('Hello.')\n"
        "print(*{'numba', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, small_voice], text=True).strip() == ""
