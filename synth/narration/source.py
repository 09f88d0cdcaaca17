"""Where a text comes from, whether it is short, and where a live writer has paused."""

import os
import stat
import sys
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from synth.errors import SynthError
from synth.text.files import read_lines

SHORT_TEXT = 2000  # characters; up to here the NumPy twins finish before numba would have loaded
_IDLE_SECONDS = 0.25  # a writer that is silent for this long after a line has finished its thought
_LINES_AHEAD = 64


class Source:
    """A text, to be read once. `size` is its length in characters, where that is known beforehand."""

    def __init__(self, lines: Iterator[str], size: int | None = None) -> None:
        self._lines, self.size = lines, size

    @staticmethod
    def of_text(text: str) -> "Source":
        """A text that is at hand."""
        *ended, last = text.split("\n")
        return Source(iter([*(line + "\n" for line in ended), last]), len(text))

    @staticmethod
    def of_file(path: Path | None) -> "Source":
        """A file or a named pipe; or standard input, for None or `-`."""
        if path is None or path == Path("-"):
            return _standard_input()
        if path.exists() and not path.is_file():
            return _Live(read_lines(path))
        size = sum(map(len, read_lines(path)))  # which also finds a fault before any of the work is done
        return Source(read_lines(path), size)

    @property
    def is_short(self) -> bool:
        """Whether all of the text is there, and it is quicker to speak than numba is to load."""
        return self.size is not None and self.size <= SHORT_TEXT

    def pieces(self) -> Iterator[str]:
        """The lines with their ends. A very long line comes in several pieces."""
        return self._lines

    def bursts(self) -> Iterator[Iterator[str]]:
        """The pieces, in runs that no sentence may cross."""
        yield self._lines

    def lines(self) -> Iterator[str]:
        """Whole lines."""
        held: list[str] = []
        for piece in self.pieces():
            held.append(piece)
            if piece.endswith("\n"):
                yield "".join(held)
                held.clear()
        yield "".join(held)


class _Live(Source):
    """A pipe or a terminal. A thread reads it, so that a pause of the writer can be told from the end."""

    def __init__(self, lines: Iterator[str]) -> None:
        from synth.narration.ahead import Ahead

        self._ahead = Ahead(lines, _LINES_AHEAD)
        self._seen: deque[str] = deque()
        self.size, size = None, 0
        while size <= SHORT_TEXT and self._ahead.is_ready(_IDLE_SECONDS):
            if (line := next(self._ahead, None)) is None:
                self.size = size
                break
            self._seen.append(line)
            size += len(line)

    def pieces(self) -> Iterator[str]:
        while line := self._seen.popleft() if self._seen else next(self._ahead, None):
            yield line

    def bursts(self) -> Iterator[Iterator[str]]:
        pieces = self.pieces()

        def burst(line: str | None) -> Iterator[str]:
            while line:
                yield line
                if line.endswith("\n") and not self._seen and not self._ahead.is_ready(_IDLE_SECONDS):
                    return
                line = next(pieces, None)

        return map(burst, pieces)


def _standard_input() -> Source:
    if sys.stdin is None:
        raise SynthError("there is nothing to say: standard input is closed; give a text or a file")
    # Unbuffered, since Python cannot exit while a thread waits in a buffered read.
    stream: BinaryIO = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
    if not stream.seekable() or not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
        return _Live(read_lines(stream))
    start, size = stream.tell(), sum(map(len, read_lines(stream)))
    stream.seek(start)
    return Source(read_lines(stream), size)
