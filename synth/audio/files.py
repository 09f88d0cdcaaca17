"""Writing audio to files and pipes, a piece at a time."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from synth.arrays import Floats
from synth.audio.formats import ENCODINGS, encode, pcm_bytes, wav_header
from synth.errors import SynthError
from synth.storage import new_file


def named_format(path: Path) -> str | None:
    """The format that a name's extension stands for, if any."""
    extension = path.suffix.lower().removeprefix(".")
    return extension if extension == "wav" or extension in ENCODINGS else None


def format_of(path: Path) -> str:
    """The format in which to write a file. A device or a pipe gets WAV unless its name says otherwise."""
    if path.is_dir():
        raise SynthError(f"cannot write {path}: it is a folder; name a file")
    if extension := named_format(path):
        return extension
    if path.exists() and not path.is_file():
        return "wav"
    raise SynthError(f"cannot tell which format to write to {path}; end its name with .wav, .flac, .ogg, .opus or .mp3")


def write_file(path: Path, pieces: Iterable[Floats], sample_rate: int) -> None:
    """Write pieces of audio as they come. A failure leaves an existing file as it was."""
    extension = format_of(path)
    with new_file(path) as draft:
        if extension == "wav":
            with draft.open("wb") as file:
                write_wav(file, pieces, sample_rate)
        else:
            _write_encoded(path, draft, extension, pieces, sample_rate)


def write_wav(file: BinaryIO, pieces: Iterable[Floats], sample_rate: int) -> None:
    """Write 16-bit WAV, flushing each piece. On a pipe the header cannot state the length."""
    start, size = file.tell() if _can_rewrite(file) else None, 0
    header = wav_header(sample_rate)  # held back, so that a text that fails at once leaves a pipe empty
    for piece in pieces:
        file.write(header + pcm_bytes(piece))
        file.flush()
        header, size = b"", size + 2 * len(piece)
    if start is not None:
        file.seek(start)
        file.write(wav_header(sample_rate, size))
        file.seek(0, os.SEEK_END)


def wav_bytes(samples: Floats, sample_rate: int) -> bytes:
    """A whole WAV file."""
    return wav_header(sample_rate, 2 * len(samples)) + pcm_bytes(samples)


def _write_encoded(path: Path, draft: Path, extension: str, pieces: Iterable[Floats], sample_rate: int) -> None:
    import soundfile

    try:
        for _ in encode(draft, extension, pieces, sample_rate):
            pass
    except (soundfile.SoundFileError, AssertionError) as error:  # soundfile asserts that a write was whole
        cause = getattr(error, "error_string", "the write was cut short").rstrip(".")
        raise SynthError(f"cannot write {path}: {cause}; check that there is room, or write .wav") from error


def _can_rewrite(file: BinaryIO) -> bool:
    """Whether the header can be written again. After a shell's `>>`, every write goes to the end."""
    if not file.seekable() or sys.platform == "win32":
        return file.seekable()
    import fcntl

    try:
        return not fcntl.fcntl(file.fileno(), fcntl.F_GETFL) & os.O_APPEND
    except OSError:  # a file in memory
        return True
