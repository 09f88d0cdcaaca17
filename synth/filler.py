"""Fill the cache in the background, once a pipeline has spoken enough for that to be worth the time and the room."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from synth.engine import has_kernels, use_kernels
from synth.voice.voice import Voice

SENTENCES = 12  # that are spoken first
_PROGRAM = """
import os, sys
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
if hasattr(os, "nice"):
    os.nice(10)
from synth.preparing import fill_cache
fill_cache(sys.argv[2])
"""
_ROOT = Path(__file__).parents[1]  # from which synth is imported
_started: set[Path] = set()  # the folders of voices
_lock = threading.Lock()


class Filler:
    """For one voice. The work is done by a process, since a thread that compiles would starve those that speak."""

    def __init__(self, voice: Voice, engine: str) -> None:
        self._voice = voice
        self._waits_for_kernels = engine == "auto" and not has_kernels()
        self._sentences = 0

    def note_sentence(self) -> None:
        """Count a sentence, and take up the kernels if they have become ready."""
        self._sentences += 1
        if self._sentences == SENTENCES:
            self.start()
        if self._waits_for_kernels:
            self._waits_for_kernels = not has_kernels()

    def start(self) -> None:
        """Begin now, unless there is nothing to do. The process goes on to its end, even if this one stops first."""
        with _lock:
            if self._voice.folder in _started or (self._voice.is_unpacked and not self._waits_for_kernels):
                return
            _started.add(self._voice.folder)
        with suppress(RuntimeError):  # the interpreter is ending
            threading.Thread(target=self._finish, args=[self._spawn()], daemon=True).start()

    def _spawn(self) -> "subprocess.Popen[bytes] | None":
        if not sys.executable or getattr(sys, "frozen", False):  # then that is no interpreter
            return None
        command = [sys.executable, "-P", "-c", _PROGRAM, os.fspath(_ROOT), os.fspath(self._voice.folder)]
        quiet = subprocess.DEVNULL
        with suppress(OSError):
            return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        return None

    def _finish(self, process: "subprocess.Popen[bytes] | None") -> None:
        """If the kernels could not be cached, this process compiles them for itself."""
        if process is not None:
            process.wait()
        if self._waits_for_kernels:
            use_kernels()
