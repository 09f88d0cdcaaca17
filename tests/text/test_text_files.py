"""Files as people save them."""

import io
import os

import pytest

from synth import SynthError
from synth.text.files import decode, read_lines, read_text

TEXT = "“Café” costs €5 – really.\n\nNaïve end\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_usual_form_reads_alike(tmp_path, encoding, line_end):
    path = tmp_path / "text.txt"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == decode(path.read_bytes(), "it") == TEXT
    assert list(read_lines(path)) == TEXT.splitlines(keepends=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_character_may_straddle_two_reads(encoding):
    class Trickle(io.BytesIO):
        def read1(self, size):
            return super().read1(1)

    assert "".join(read_lines(Trickle(TEXT.replace("\n", "\r\n").encode(encoding)))) == TEXT


def test_a_line_comes_while_its_pipe_is_open():
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as source, os.fdopen(writing, "wb", buffering=0) as sink:
        sink.write(b"First line.\nSec")
        assert next(read_lines(source)) == "First line.\n"


def test_an_endless_line_comes_in_pieces():
    pieces = list(read_lines(io.BytesIO(b"word " * 100_000)))
    assert "".join(pieces) == "word " * 100_000
    assert max(map(len, pieces)) < 140_000


@pytest.mark.parametrize(
    "data",
    [
        b"RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0",
        b"%PDF-1.7\nwords",
        bytes(range(1, 256)),
        bytes(64),
        b"\x05\0\x02\0" * 50,
    ],
)
def test_binary_is_refused(data):
    with pytest.raises(SynthError, match=r"a\.bin is a binary file"):
        decode(data, "a.bin")


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(SynthError, match=r"the lexicon .*gone\.txt does not exist"):
        read_text(tmp_path / "gone.txt", "lexicon")
    with pytest.raises(SynthError, match="folder"):
        list(read_lines(tmp_path))
