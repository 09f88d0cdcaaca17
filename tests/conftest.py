"""Voices for the tests. All work happens under a SYNTH_HOME of its own."""

import os
from itertools import islice
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

import synth
from synth.preparing import fill_cache
from synth.voice.voice import Voice
from tests.factories import SHARED, excerpt


@pytest.fixture(scope="session", autouse=True)
def synth_home(tmp_path_factory):
    """Set SYNTH_TEST_HOME to keep the test voices and their tables from one run to the next."""
    kept = os.environ.get("SYNTH_TEST_HOME")
    home = Path(kept, os.environ.get("PYTEST_XDIST_WORKER", "gw0")) if kept else tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SYNTH_HOME", str(home))
        yield home


@pytest.fixture(scope="session")
def small_voice(synth_home):
    """The folder of an installed voice, `small`: a few minutes of the bundled voice. Tests must not change it."""
    folder = synth_home / "voices" / "small"
    if not folder.exists():
        excerpt(folder)
    fill_cache(folder)  # so that no test depends on whether it is the first to speak
    return folder


@pytest.fixture(scope="session")
def voice(small_voice):
    return Voice(small_voice)


@pytest.fixture(scope="session")
def tts(small_voice):
    return synth.Synthesizer(small_voice)


@pytest.fixture(scope="session")
def arctic_voice(synth_home):
    """Given "slt" or "bdl", the folder of a voice built from that speaker's first 60 recordings."""

    def build(speaker):
        source, folder = SHARED / "data/arctic" / speaker, synth_home / "voices" / f"{speaker}-60"
        if not source.exists():
            pytest.skip("the ARCTIC recordings are absent")
        if not folder.exists():
            corpus = synth_home / f"{speaker}-corpus"
            for part in ("etc", "wav"):
                (corpus / part).mkdir(parents=True, exist_ok=True)
            with (source / "etc/txt.done.data").open() as prompts:
                lines = list(islice(prompts, 60))
            (corpus / "etc/txt.done.data").write_text("".join(lines))
            for name in (f"wav/{line.split()[1]}.flac" for line in lines):
                (corpus / name).write_bytes((source / name).read_bytes())
            synth.build_voice(corpus, folder)
        return folder

    return build
