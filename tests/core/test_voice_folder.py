import json
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
import soundfile

from synth import SynthError, Synthesizer
from synth.voice import source
from synth.voice.voice import Voice

SLOW_TABLE = """
import sys, time, numpy as np
from pathlib import Path
from synth.voice import store
home = Path(sys.argv[1])
def make():
    with (home / "made").open("a") as log:
        log.write("x")
    time.sleep(float(sys.argv[2]))
    return {"a": np.arange(5)}
print(store.fetch("t", [home], [home], make)["a"].sum())
"""


@pytest.fixture
def bare(small_voice, tmp_path):
    """A copy of a voice's source, with nothing derived."""
    return shutil.copytree(small_voice, tmp_path / "copy", ignore=shutil.ignore_patterns(source.DERIVED_FOLDER))


def test_units_tile_the_stored_audio(voice):
    stored = np.concatenate([soundfile.read(reel, dtype="int16")[0] for reel in source.reel_paths(voice.folder)])
    np.testing.assert_array_equal(voice.audio, stored)
    assert (voice.cuts[0], voice.cuts[-1]) == (0, len(stored))
    assert (np.diff(voice.cuts) > 0).all()
    assert np.isin(voice.cuts, voice.pitch_marks).mean() > 0.9


def test_frames_are_centred_and_padded(voice):
    padded = np.pad(voice.audio / 32768, 4)
    centres = np.array([0, 5000, len(voice.audio)])
    np.testing.assert_allclose(voice.frames(centres, 8), [padded[centre : centre + 8] for centre in centres])


@pytest.mark.parametrize("name", [source.INFO_FILE, source.LABELS_FILE, source.MARKS_FILE, "audio/000.flac"])
@pytest.mark.parametrize("harm", ["truncated", "deleted"])
def test_a_damaged_voice_is_one_clear_error(bare, name, harm):
    data = (bare / name).read_bytes()
    (bare / name).unlink()
    if harm == "truncated":
        (bare / name).write_bytes(data[: len(data) // 2])
    with pytest.raises(SynthError, match=r"is damaged|is not a voice"):
        Synthesizer(bare)


@pytest.mark.parametrize("harm", [lambda matrix: matrix * np.nan, lambda matrix: matrix[1:]], ids=["NaN", "shape"])
def test_a_model_that_is_not_ours_is_refused(small_voice, tmp_path, harm):
    folder = shutil.copytree(small_voice, tmp_path / "copy")
    for matrix in folder.glob("derived/prosody-*/2.npy"):
        np.save(matrix, harm(np.load(matrix)))
        contents = matrix.with_name("contents.json")
        contents.write_text(json.dumps(list(json.loads(contents.read_text()))))  # with no checksums to betray it
    with pytest.raises(SynthError, match="is damaged: its target model"):
        Synthesizer(folder)


def test_a_newer_format_asks_for_an_upgrade(bare):
    info = bare / source.INFO_FILE
    info.write_text(info.read_text().replace("format: 1", "format: 2"))
    with pytest.raises(SynthError, match="upgrade synth"):
        Voice(bare)


def test_damaged_tables_are_made_again(bare):
    cuts = Voice(bare).cuts.copy()
    for table in (bare / source.DERIVED_FOLDER).glob("*/0.npy"):
        table.write_bytes(table.read_bytes()[:200])
    np.testing.assert_array_equal(Voice(bare).cuts, cuts)


def test_a_voice_that_cannot_be_written_uses_the_cache(bare, tmp_path, monkeypatch):
    monkeypatch.setenv("SYNTH_HOME", str(tmp_path / "home"))
    (bare / source.DERIVED_FOLDER).touch()  # in the way even for root, who ignores permissions
    (voice := Voice(bare)).unpack()
    assert list((tmp_path / "home/cache/voices" / voice.info.fingerprint).glob("audio-*"))


def start(home, seconds):
    return subprocess.Popen([sys.executable, "-c", SLOW_TABLE, home, str(seconds)], stdout=subprocess.PIPE, text=True)


def test_two_processes_make_a_table_once(tmp_path):
    assert [process.communicate()[0] for process in [start(tmp_path, 1), start(tmp_path, 1)]] == ["10\n", "10\n"]
    assert (tmp_path / "made").read_text() == "x"


def test_a_killed_process_holds_nobody_up(tmp_path):
    with start(tmp_path, 60) as killed:
        while not (tmp_path / "made").exists() and killed.poll() is None:
            time.sleep(0.05)
        killed.kill()
    (tmp_path / ".t.part").mkdir()  # as if it had died while saving
    assert start(tmp_path, 0).communicate()[0] == "10\n"
