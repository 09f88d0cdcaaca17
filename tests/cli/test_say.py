"""`synth say`: its inputs, its outputs, and one line for each mistake."""

import os
import re
import shutil
import subprocess
import sys
import textwrap
import types
import wave
from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth.cli import main
from tests.cli.running import PATIENCE, SYNTH, as_pcm, decoded, likeness

TEXT = "The café opens at nine. Don’t be late!"
posix = pytest.mark.skipif(os.name != "posix", reason="it needs a POSIX system")


def test_a_wav_file_holds_the_speech(say, twin):
    assert say(*TEXT.split(), "-o", "out.wav") == (0, b"", "")
    with wave.open("out.wav") as file:
        assert (file.getnchannels(), file.getframerate()) == (1, twin.sample_rate)
        assert file.getnframes() == len(twin.say(TEXT).samples)
        assert file.readframes(file.getnframes()) == as_pcm(twin.say(TEXT)).tobytes()


@pytest.mark.parametrize(
    ("name", "subtype"), [("a.flac", "PCM_16"), ("a.OGG", "VORBIS"), ("a.opus", "OPUS"), ("é 1.mp3", "MPEG_LAYER_III")]
)
def test_the_extension_chooses_the_format(say, twin, name, subtype):
    assert say(TEXT, "-o", name)[0] == 0
    info, speech = soundfile.info(name), twin.say(TEXT)
    assert (info.subtype, info.duration) == (subtype, pytest.approx(speech.duration, abs=0.02))
    assert likeness(*decoded(name), speech) > 0.98


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_sounds_like_an_argument(say, twin, encoding):
    Path("in.txt").write_bytes(f"{TEXT}\r\n".encode(encoding))
    status, output, _ = say("-f", "in.txt", "-o", "-")
    assert status == 0
    assert np.array_equal(decoded(output)[0], as_pcm(twin.say(TEXT)))


def test_flags_win_over_set(say, twin):
    assert say(TEXT, "--set", "volume=0.1", "--volume", "0.5", "-o", "a.wav")[0] == 0
    assert decoded("a.wav")[0].std() == pytest.approx(as_pcm(twin.say(TEXT)).std() / 2, rel=0.02)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([""], "nothing to say"),
        (["... !"], "nothing to say"),
        (["Hi", "--voice", "smal"], "did you mean 'small'"),
        (["Hi", "--voice", "damaged"], "damaged"),
        (["Hi", "--set", "baem=3"], "did you mean 'beam'"),
        (["Hi", "--set", "beam"], "KEY=VALUE"),
        (["Hi", "--join", "mfc"], "did you mean 'mfcc'"),
        (["Hi", "--rate", "9"], "0.5 to 6"),
        (["Hi", "--rate", "fast"], "--rate"),
        (["Hi", "--jobs", "0"], "--jobs"),
        (["Hi", "--loud"], "--loud"),
        (["Hi", "-f", "in.json"], "only one"),
        (["-f", "absent.txt"], "does not exist"),
        (["-f", "."], "folder"),
        (["-f", "old.wav"], "is being read"),
        (["-f", "binary"], "not text"),
        (["-f", "in.json", "--marks", "in.json"], "is being read"),
        (["--ssml", "<speak>One. <b>Two.</speak>"], "column"),
        (["--ssml", "--backend", "ola", "One. <prosody rate='slow'>Two.</prosody>"], "cannot change rate"),
        (["Hi", "-o", "a.doc"], ".flac"),
        (["Hi", "-o", "."], "folder"),
        (["Hi", "-o", ""], "empty"),
        (["Hi", "-o", "absent/a.wav"], "cannot write absent"),
        (["Hi", "--marks", "a.txt"], ".TextGrid"),
        (["Hi", "--marks", "absent/a.srt"], "a.srt"),
        (["Hi", "--lines", "-o", "-"], "folder"),
        (["Hi", "--lines", "-o", "a.wma"], ".flac"),
        (["Hi", "--lines", "-o", "binary"], "it is a file"),
    ],
)
def test_a_mistake_is_one_line_and_changes_no_file(say, arguments, cause):
    files = {"old.wav": b"old", "old.srt": b"old", "in.json": b"Hello.", "binary": b"\0\1\2\3" * 9}
    files["damaged/voice.yaml"] = b"format: 1\n"
    Path("damaged").mkdir()
    for name, contents in files.items():
        Path(name).write_bytes(contents)
    status, output, message = say("-o", "old.wav", "--marks", "old.srt", *arguments)
    assert status != 0
    assert (output, message.count("\n")) == (b"", 1)
    assert message.startswith("synth: ")
    assert cause in message
    assert {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if path.is_file()} == files


@posix
@pytest.mark.parametrize("name", ["old.wav", "old.flac", "old.opus"])
def test_a_full_disk_leaves_the_old_file(small_voice, twin, tmp_path, name):
    import resource

    (tmp_path / name).write_bytes(b"old")
    result = subprocess.run(
        [*SYNTH, "say", TEXT, "--voice", small_voice, "-o", tmp_path / name],
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000)),
    )
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "cannot write" in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_an_unknown_command_gets_the_nearest(capsys):
    assert main(["sya"]) == 1
    assert "did you mean 'say'" in capsys.readouterr().err


def test_what_cannot_be_read_is_a_warning(say):
    status, _, message = say("Hello 世界.", "-o", "a.wav")
    assert (status, message.count("\n")) == (0, 1)
    assert "warning" in message
    assert "世界" in message


def test_it_plays_through_sounddevice(say, twin, monkeypatch):
    played = []

    class Stream:
        def __init__(self, rate, **_):
            assert rate == twin.sample_rate

        write = played.append
        __enter__ = __exit__ = lambda *_: None

    monkeypatch.setitem(sys.modules, "sounddevice", types.SimpleNamespace(OutputStream=Stream))
    assert say(TEXT) == (0, b"", "")
    assert np.array_equal(np.concatenate(played), twin.say(TEXT).samples)
    assert not list(Path().iterdir())


@posix
def test_it_plays_through_the_first_player_that_works(say, twin, monkeypatch, tmp_path):
    for name, script in {"paplay": "exit 1", "aplay": f'{shutil.which("cp")} "$2" heard.wav'}.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    monkeypatch.setitem(sys.modules, "sounddevice", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert say("Hello.") == (0, b"", "")
    assert np.array_equal(decoded("heard.wav")[0], as_pcm(twin.say("Hello.")))


@posix
def test_ffplay_with_no_device_does_not_count_as_having_played(say, monkeypatch, tmp_path):
    Path("ffplay").write_text("#!/bin/sh\necho 'No more combinations to try, audio open failed' >&2\n")
    Path("ffplay").chmod(0o755)
    monkeypatch.setitem(sys.modules, "sounddevice", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "speech.wav" in say("Hello.")[2]
    assert Path("speech.wav").exists()


@posix
def test_with_no_way_to_play_it_writes_a_new_file(say, twin, monkeypatch):
    monkeypatch.setitem(sys.modules, "sounddevice", None)
    monkeypatch.setenv("PATH", "")
    Path("speech.wav").write_bytes(b"mine")
    status, _, message = say(TEXT)
    assert status == 0
    assert "speech-2.wav" in message
    assert Path("speech.wav").read_bytes() == b"mine"
    assert np.array_equal(decoded("speech-2.wav")[0], as_pcm(twin.say(TEXT)))


def _imported(*arguments, **options):
    command = [sys.executable, "-X", "importtime", *SYNTH[1:], *arguments]
    result = subprocess.run(command, capture_output=True, check=True, timeout=PATIENCE, **options)
    return {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}


@pytest.mark.parametrize("command", [[], ["say"], ["serve"], ["explain"]])
def test_help_imports_nothing_slow(command):
    modules = _imported(*command, "--help")
    assert "click" in modules
    assert not modules & {"numpy", "numba", "fastapi", "matplotlib"}


@pytest.mark.parametrize("way", ["argument", "file", "pipe", "redirection"])
def test_a_short_text_imports_nothing_slow(small_voice, twin, tmp_path, way):
    (text := tmp_path / "in.txt").write_text(TEXT, "utf-8")
    with text.open("rb") as file:
        arguments = {"argument": [TEXT], "file": ["-f", text]}.get(way, [])
        options = {"input": TEXT.encode()} if way == "pipe" else {"stdin": file}
        modules = _imported("say", *arguments, "--voice", small_voice, "-j", "2", "-o", tmp_path / "a.wav", **options)
    assert not modules & {"numba", "scipy", "soundfile", "rich", "multiprocessing"}
    assert np.array_equal(decoded(tmp_path / "a.wav")[0], as_pcm(twin.say(TEXT)))


def test_the_manuals_example_of_phones_is_what_the_command_prints(capsys):
    page = (Path(__file__).parents[2] / "docs/text.md").read_text("utf-8")
    text, shown = re.search(r'\$ synth phones "(.+)"\n((?:    .+\n)+)', page).groups()
    assert main(["phones", text]) == 0
    assert capsys.readouterr().out == textwrap.dedent(shown)


def test_a_voice_that_hides_a_folder_is_warned_of_once(small_voice, tmp_path, monkeypatch):
    for folder in (tmp_path / "home/voices/me", tmp_path / "me"):
        shutil.copytree(small_voice, folder)
    monkeypatch.setenv("SYNTH_HOME", str(tmp_path / "home"))
    command = [sys.executable, "-m", "synth", "say", "Hello.", "--voice", "me", "--join", "plp", "-o", "a.wav"]
    messages = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    assert messages.count("write ./me") == 1
