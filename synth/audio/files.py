"""Writing audio to files and streams, a piece at a time."""

import struct
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import numpy as np

from synth.arrays import Floats
from synth.errors import SynthError
from synth.storage import new_file

#: libsndfile's container and encoding for each extension but .wav, which needs no library.
ENCODINGS = {
    "flac": ("FLAC", "PCM_16"),
    "ogg": ("OGG", "VORBIS"),
    "opus": ("OGG", "OPUS"),
    "mp3": ("MP3", "MPEG_LAYER_III"),
}
_ALLOWED_RATES = {
    "opus": (8000, 12000, 16000, 24000, 48000),
    "mp3": (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000),
}
_UNKNOWN_SIZE = 0xFFFFFFFF  # in a WAV header; readers then go on to the end
_BLOCK = 1 << 15  # samples; the Vorbis encoder overflows its stack on a very long piece


def format_of(path: Path) -> str:
    """The format that a file's extension asks for. A device or a pipe gets WAV."""
    extension = path.suffix.lower().removeprefix(".")
    if path.is_dir():
        raise SynthError(f"cannot write {path}: it is a folder; name a file")
    if extension == "wav" or extension in ENCODINGS:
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
            try:
                write_encoded(draft, extension, pieces, sample_rate)
            except RuntimeError as error:  # libsndfile's own
                raise SynthError(f"cannot write {path}: {error}; check that there is room, or write .wav") from error


def write_wav(file: BinaryIO, pieces: Iterable[Floats], sample_rate: int) -> None:
    """Write 16-bit WAV, flushing each piece. On a pipe the header cannot state the length."""
    start, size = file.tell() if file.seekable() else None, 0
    header = wav_header(sample_rate)
    for piece in pieces:
        file.write(header + pcm_bytes(piece))
        file.flush()
        header, size = b"", size + 2 * len(piece)
    if start is not None and "a" not in getattr(file, "mode", ""):
        file.seek(start)
        file.write(wav_header(sample_rate, size))
        file.seek(0, 2)


def write_encoded(target: Path | BinaryIO, extension: str, pieces: Iterable[Floats], sample_rate: int) -> None:
    """Write one of the ENCODINGS, at the next higher rate if it does not have this one."""
    import soundfile

    rate = next((rate for rate in _ALLOWED_RATES.get(extension, ()) if rate >= sample_rate), sample_rate)
    container, encoding = ENCODINGS[extension]
    with soundfile.SoundFile(target, "w", rate, 1, encoding, format=container) as file:
        for piece in resampled(pieces, sample_rate, rate):
            for at in range(0, len(piece), _BLOCK):
                file.write(_to_pcm(piece[at : at + _BLOCK]))


def resampled(pieces: Iterable[Floats], sample_rate: int, rate: int) -> Iterable[Floats]:
    """The same audio at another rate."""
    if rate == sample_rate:
        yield from pieces
        return
    import soxr

    resampler = soxr.ResampleStream(sample_rate, rate, 1)
    yield from map(resampler.resample_chunk, pieces)
    yield resampler.resample_chunk(np.zeros(0, np.float32), last=True)


def wav_header(sample_rate: int, size: int = _UNKNOWN_SIZE) -> bytes:
    """The header of a mono 16-bit WAV file with `size` bytes of samples."""
    whole, data = min(size + 36, _UNKNOWN_SIZE), min(size, _UNKNOWN_SIZE)
    fields = (b"RIFF", whole, b"WAVEfmt ", 16, 1, 1, sample_rate, 2 * sample_rate, 2, 16, b"data", data)
    return struct.pack("<4sI8sIHHIIHH4sI", *fields)


def pcm_bytes(samples: Floats) -> bytes:
    """Samples as little-endian 16-bit integers."""
    return _to_pcm(samples).tobytes()


def wav_bytes(samples: Floats, sample_rate: int) -> bytes:
    """A whole WAV file."""
    return wav_header(sample_rate, 2 * len(samples)) + pcm_bytes(samples)


def _to_pcm(samples: Floats) -> Floats:
    return np.rint(samples * 32768).clip(-32768, 32767).astype("<i2")
