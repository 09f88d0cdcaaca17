"""Speaking before the cache is filled: the same samples as afterwards, with no wait for numba or the whole voice."""

import os
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest
import soundfile

import synth
from synth import engine, filler
from synth.dsp import prefetch
from synth.voice import decode
from synth.voice.library import find_voice
from synth.voice.samples import Samples
from synth.voice.source import DERIVED_FOLDER, read_info, reel_paths
from synth.voice.voice import Voice
from tests.cli.running import wait_until

TEXT = "The harbour, which froze in 1963, is open again. Could you really sail there? Oh!"
SETTINGS = [
    {},
    {"config": "fast"},
    {"rate": 2.5, "pitch": 3},
    {"rate": 0.5, "pitch": -12},
    {"backend": "ola"},
    {"backend": "psola:impose"},
    {"joins": {"fade": 100, "slide": 10}},
    {"units": "diphone", "target": "linguistic", "join": "mfcc"},
]


@pytest.fixture
def packed(small_voice, tmp_path):
    """A voice with all its tables but the audio."""
    folder = shutil.copytree(small_voice, tmp_path / "packed", ignore=shutil.ignore_patterns("audio-*"))
    assert not Voice(folder).is_unpacked
    return folder


IN_TURNS = [{"join": "lsm"}, {"weighting": "eigen"}, {"join": "mfcc,lsm", "weighting": "eigen", "units": "diphone"}]


@pytest.mark.parametrize("settings", SETTINGS + IN_TURNS, ids=str)
def test_the_engines_give_the_same_samples(small_voice, settings):
    compiled, twin = (synth.Synthesizer(small_voice, engine=name, **settings).say(TEXT) for name in ("numba", "numpy"))
    np.testing.assert_array_equal(compiled.samples, twin.samples)


@pytest.mark.parametrize("settings", [*SETTINGS[:-1], {"smoothing": "linear"}], ids=str)
def test_the_samples_do_not_depend_on_what_is_unpacked(small_voice, packed, settings, monkeypatch):
    expected = synth.Synthesizer(small_voice, **settings).say(TEXT)
    monkeypatch.setattr(Samples, "whole", lambda _: pytest.fail("it unpacked the whole voice"))
    for module in (decode, sys.modules[Samples.__module__]):
        monkeypatch.setattr(module, "BLOCK", 1024)  # so that a read beyond the stated reach would find silence
    np.testing.assert_array_equal(synth.Synthesizer(packed, **settings).say(TEXT).samples, expected.samples)


def test_a_block_of_opus_is_the_same_alone_as_in_the_whole_and_close_to_a_plain_reading():
    folder = find_voice()
    first, second = reel_paths(folder)[:2]
    seam = soundfile.info(first).frames
    blocks = [0, 1, 2, seam // decode.BLOCK]
    reels = decode.Reels(folder, read_info(folder))
    together, alone = np.zeros((2, seam + decode.BLOCK), np.int16)
    reels.decode(blocks, together)
    for block in reversed(blocks):
        reels.decode([block], alone)
    np.testing.assert_array_equal(alone, together)
    for reel, start, count in ((first, 0, 3 * decode.BLOCK), (second, seam, -seam % decode.BLOCK)):
        plain = soundfile.read(reel, count)[0] * 32768
        assert np.abs(together[start : start + count] - plain).max() < 100 < plain.std()


@pytest.mark.parametrize("can_write", [True, False])
def test_the_librarys_first_sentence_needs_no_numba(tmp_path, can_write):
    program = "import sys, synth; print(synth.Synthesizer().say('Hello there.').duration > 0.5, 'numba' in sys.modules)"
    if not can_write:
        (tmp_path / "empty").touch()
    places = dict.fromkeys(("SYNTH_HOME", "NUMBA_CACHE_DIR"), os.fspath(tmp_path / "empty"))
    done = subprocess.run([sys.executable, "-c", program], env=os.environ | places, capture_output=True, text=True)
    assert done.stdout == "True False\n"
    assert ("cannot write tables" in done.stderr) != can_write


def test_a_thread_that_outlives_the_main_one_can_speak(packed):
    program = """if True:
        import sys, threading, synth
        tts = synth.Synthesizer(sys.argv[1], engine="numpy")
        threading.Thread(target=lambda: threading.main_thread().join() or print(tts.say("Late.").duration > 0)).start()
    """
    assert subprocess.run([sys.executable, "-c", program, packed], capture_output=True, text=True).stdout == "True\n"


def test_a_long_job_fills_the_cache_as_it_goes(packed, tts, monkeypatch):
    speaker, started = synth.Synthesizer(packed), []
    spawn = filler.Filler._spawn
    monkeypatch.setattr(filler.Filler, "_spawn", lambda self: started.append(self) or spawn(self))
    speaker.say("Go on. " * (filler.SENTENCES - 1))
    assert not started
    speaker.say("Go on. Go on.")
    assert len(started) == 1
    wait_until(lambda: list((packed / DERIVED_FOLDER).glob("audio-*")))
    monkeypatch.setattr(decode.Reels, "decode", lambda *_: pytest.fail("it did not take up the table"))
    np.testing.assert_array_equal(speaker.say(TEXT).samples, tts.say(TEXT).samples)


def test_a_pipeline_takes_up_the_kernels_once_they_are_compiled(small_voice, tmp_path, monkeypatch):
    monkeypatch.setattr(engine, "_uses_kernels", False)
    monkeypatch.setattr(engine, "_receipt", lambda: tmp_path / "kernels/compiled")
    speaker = synth.Synthesizer(small_voice)
    speaker.say("One.")
    assert engine._Either("synth.search.kernels").search.__module__ == "synth.search.twins"
    engine.note_compiled()
    speaker.say("Two.")
    assert engine._Either("synth.search.kernels").search.__module__ == "synth.search.kernels"


@pytest.mark.parametrize("is_broken", [False, True])
def test_a_kernel_does_without_the_prefetch_if_numbas_internals_change(monkeypatch, is_broken):
    if is_broken:
        monkeypatch.setattr(prefetch, "_emit", lambda context, *_: context.a_method_that_is_gone())
    hint = prefetch.prefetch

    @numba.njit
    def last(values):
        hint(values, 2)
        return values[2]

    assert last(np.arange(3)) == 2
    assert ("llvm.prefetch" in last.inspect_llvm(last.signatures[0])) != is_broken
