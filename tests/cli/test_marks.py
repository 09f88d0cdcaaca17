"""`--marks`, read back by other people's parsers."""

import json
import random
import re
from itertools import pairwise
from pathlib import Path

import pytest
import soundfile

TEXT = """# Tickets

Dr. Smith paid $85 on May 3rd, and said "that is far too much for a ticket to the old town hall, isn't it?"
Nobody answered (not even the café's owner).
"""
SSML = (
    '<speak><mark name="a"/><mark name="say &quot;b&quot;"/>Fish &amp; <emphasis>chips</emphasis>.<break time="2s"/> \
Peas <mark name="c"/>too.</speak>'
)


def read_json(name="a.json"):
    return json.loads(Path(name).read_text())


def read_srt(name="a.srt"):
    return list(pytest.importorskip("srt").parse(Path(name).read_text("utf-8")))


@pytest.mark.parametrize(("text", "ssml"), [(TEXT, False), (SSML, True)])
def test_json_has_the_times_and_spans_of_the_library(say, twin, text, ssml):
    assert say(text, *["--ssml"] * ssml, "-o", "a.wav", "--marks", "a.json")[0] == 0
    marks, speech = read_json(), twin.say(text, ssml)
    assert marks["format"] == 1
    assert marks["duration"] == pytest.approx(soundfile.info("a.wav").duration, abs=1e-6)
    for tier in ("words", "phones", "marks"):
        assert marks[tier] == [
            {
                "text": each.text,
                "start": pytest.approx(each.start, abs=1e-6),
                "end": pytest.approx(each.end, abs=1e-6),
                "span": list(each.span),
            }
            for each in getattr(speech, tier)
        ]


def test_spans_count_the_characters_of_a_file(say):
    Path("in.txt").write_text(TEXT, "utf-16", newline="\r\n")
    assert say("-f", "in.txt", "-o", "a.wav", "--marks", "a.json")[0] == 0
    written = {word["text"]: TEXT[slice(*word["span"])] for word in read_json()["words"]}
    assert (written["dollars"], written["owner"]) == ("$85", "owner")


def test_words_hold_the_sound(say):
    assert say("--ssml", SSML, "-o", "a.wav", "--marks", "a.json")[0] == 0
    samples, rate = soundfile.read("a.wav")
    inside = [samples[round(word["start"] * rate) : round(word["end"] * rate)] for word in read_json()["words"]]
    assert sum(part @ part for part in inside) > 0.98 * (samples @ samples)
    assert sum(map(len, inside)) < len(samples) - 1.9 * rate


def test_praat_reads_the_textgrid(say):
    praat = pytest.importorskip("parselmouth").praat
    assert say("--ssml", SSML, "-o", "a.wav", "--marks", "a.TextGrid", "--marks", "a.json")[0] == 0
    grid, marks = praat.call("Read from file", str(Path("a.TextGrid").resolve())), read_json()
    for tier, name in enumerate(("words", "phones"), 1):
        questions = ("Get label of interval", "Get start time of interval", "Get end time of interval")
        count = praat.call(grid, "Get number of intervals", tier)
        found = [tuple(praat.call(grid, ask, tier, at + 1) for ask in questions) for at in range(count)]
        assert [each for each in found if each[0]] == [(e["text"], e["start"], e["end"]) for e in marks[name]]
        assert all(before[2] == after[1] for before, after in pairwise(found))
        assert (found[0][1], found[-1][2]) == (0, marks["duration"])
    assert [praat.call(grid, "Get label of point", 3, at) for at in (1, 2, 3)] == ["a", 'say "b"', "c"]


def test_subtitles_show_the_text_as_written(say):
    assert say(TEXT, "-o", "a.wav", "--marks", "a.srt", "--marks", "a.vtt", "--marks", "a.json")[0] == 0
    cues, words = read_srt(), read_json()["words"]
    assert " ".join(cue.content for cue in cues).split() == TEXT.split()[1:]
    assert cues[0].start.total_seconds() == pytest.approx(words[0]["start"], abs=1e-3)
    assert cues[-1].end.total_seconds() == pytest.approx(words[-1]["end"], abs=1e-3)
    captions = pytest.importorskip("webvtt").read("a.vtt")
    assert [caption.text for caption in captions] == [cue.content for cue in cues]
    assert captions[1].start == f"00:00:{cues[1].start.total_seconds():06.3f}"


@pytest.mark.parametrize("seed", range(3))
def test_cues_are_short_in_order_and_lose_no_word(say, seed):
    vocabulary = ["the", "old", "harbour", "1984", "$3.50", "well-known", "went,", "stopped.", "(quietly)", "it's"]
    text = " ".join(random.Random(seed).choices(vocabulary, [9, 9, 9, 1, 1, 1, 1, 0.5, 1, 1], k=70))
    assert say(text, "-o", "a.wav", "--marks", "a.srt")[0] == 0
    cues = read_srt()
    assert " ".join(cue.content for cue in cues).split() == text.split()
    assert all(before.end <= after.start for before, after in pairwise(cues))
    assert all(len(cue.content) <= 84 and 0 < (cue.end - cue.start).total_seconds() <= 7.001 for cue in cues)


@pytest.mark.parametrize(
    ("kind", "wanted"),
    [
        ("phrase", ["Fish & chips.", "Peas too."]),
        ("word", ["Fish", "&", "chips.", "Peas", "too."]),
        ("phone", ["F", "IH1", "SH"]),
        ("mark", ["a", 'say "b"', "c"]),
    ],
)
def test_each_kind_of_cue(say, kind, wanted):
    assert say("--ssml", SSML, "-o", "a.wav", "--marks", "a.srt", "--cues", kind)[0] == 0
    assert [cue.content for cue in read_srt()][: len(wanted)] == wanted


@pytest.mark.parametrize(
    "arguments",
    [
        ["**Read** the [*whole* manual](https://example.org/manual), WWW!"],
        ["--ssml", '<s>Read the <emphasis>whole</emphasis> manual, <sub alias="the web">WWW</sub>!</s>'],
    ],
)
def test_markup_is_left_out_of_a_cue(say, arguments):
    assert say(*arguments, "-o", "a.wav", "--marks", "a.srt")[0] == 0
    assert [cue.content for cue in read_srt()] == ["Read the whole manual, WWW!"]


def test_text_in_a_cue_is_not_markup(say):
    assert say("Use <i>this</i> --> {\\an8} \udce9 here", "-o", "a.wav", "--marks", "a.srt", "--marks", "a.vtt")[0] == 0
    for name in ("a.srt", "a.vtt"):
        contents = Path(name).read_text("utf-8")
        assert "this" in contents
        assert "<i>" not in contents
        assert contents.count("-->") == len(re.findall(r"\d --> \d", contents))
