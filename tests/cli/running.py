"""The command as users run it: in this process where that is enough, in one of its own, and in a browser."""

import io
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile

SYNTH = [sys.executable, "-m", "synth"]
PATIENCE = 180  # seconds; a first run may have to compile, on a busy machine
_QUIET_CHROMIUM = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"


@contextmanager
def started(*arguments, **options):
    """A running `synth`, with pipes for all three streams, which is killed if it outlives the block."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*SYNTH, *map(str, arguments)], **{**pipes, **options}) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.02)


def decoded(audio):
    """The 16-bit samples and the rate of a file or of its bytes."""
    return soundfile.read(io.BytesIO(audio) if isinstance(audio, bytes) else audio, dtype="int16")


def as_pcm(speech):
    return np.rint(speech.samples * 32768).clip(-32768, 32767).astype(np.int16)


def likeness(samples, rate, speech):
    """How the loudness, every 50 ms, correlates with a speech's. A lossy codec or a new rate leaves it near 1."""

    def loudness(signal, step):
        return np.abs(signal[: len(signal) // step * step].astype(float)).reshape(-1, step).mean(axis=1)

    wanted = loudness(speech.samples, speech.sample_rate // 20)
    delays = range(0, rate // 8, rate // 200)  # a streamed MP3 cannot state its encoder's delay
    found = (loudness(samples[delay:], rate // 20)[: len(wanted)] for delay in delays)
    return max(np.corrcoef(each, wanted[: len(each)])[0, 1] for each in found)


@contextmanager
def browser():
    """Real Chromium."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=path, args=_QUIET_CHROMIUM.split())
        yield chromium
        chromium.close()
