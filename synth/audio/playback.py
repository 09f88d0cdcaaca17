"""Playing audio: through sounddevice, or else through a player that the system has."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from synth.arrays import Floats
from synth.audio.files import wav_bytes
from synth.errors import SynthError

_PLAYERS = (
    ("afplay",),
    ("pw-play",),
    ("paplay",),
    ("aplay", "-q"),
    ("ffplay", "-nodisp", "-autoexit", "-loglevel", "error"),
    ("play", "-q"),
)


class NoSpeakerError(SynthError):
    """This machine has no way to play sound."""

    def __init__(self) -> None:
        super().__init__(
            "there is no way to play sound here; install PortAudio or a player such as aplay, or save a file"
        )


@contextmanager
def open_speaker(sample_rate: int) -> Iterator[Callable[[Floats], None]]:
    """Yield a function that plays samples, or raises NoSpeakerError. Leaving the block waits for the end."""
    if (stream := _open_device(sample_rate)) is not None:
        with stream:
            yield lambda samples: stream.write(np.ascontiguousarray(samples, np.float32))
        return
    players = [player for player in _PLAYERS if shutil.which(player[0])]
    with TemporaryDirectory() as folder:
        yield lambda samples: _play_file(players, Path(folder) / "speech.wav", wav_bytes(samples, sample_rate))


def _open_device(sample_rate: int) -> Any:
    try:
        import sounddevice
    except (ImportError, OSError):  # OSError: there is no PortAudio
        return None
    try:
        return sounddevice.OutputStream(sample_rate, channels=1, dtype="float32")
    except (sounddevice.PortAudioError, ValueError):
        return None


def _play_file(players: list[Any], path: Path, wav: bytes) -> None:
    """Try the players in turn, and forget those that fail."""
    path.write_bytes(wav)
    if sys.platform == "win32":
        import winsound

        try:
            return winsound.PlaySound(str(path), winsound.SND_FILENAME)
        except RuntimeError:
            pass
    while players:
        if subprocess.run([*players[0], path], stdin=subprocess.DEVNULL, capture_output=True).returncode == 0:
            return None
        del players[0]
    raise NoSpeakerError
