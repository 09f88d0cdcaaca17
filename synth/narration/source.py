"""Where a text comes from, whether it is short, and where a live writer has paused."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from synth.documents.document import Chapter, Document

SHORT_TEXT = 1000  # characters; up to here the NumPy twins finish before numba would have loaded
IDLE_SECONDS = 0.25  # a writer that is silent for this long after a line has finished its thought
_LINES_AHEAD = 64


class Source:
    """A text, to be read once. `size` is its length in characters, where that is known beforehand."""

    is_ssml = False
    is_literal = False  # nothing in it is to be taken for markup

    def __init__(self, lines: Iterator[str], size: int | None = None) -> None:
        self._lines, self.size = lines, size

    @staticmethod
    def of_text(text: str) -> "Source":
        """A text that is at hand."""
        *ended, last = text.split("\n")
        return Source(iter([*(line + "\n" for line in ended), last]), len(text))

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


class Live(Source):
    """A pipe or a terminal. A thread reads it, so that a pause of the writer can be told from the end."""

    def __init__(self, lines: Iterator[str]) -> None:
        from synth.narration.ahead import Ahead

        self._ahead = Ahead(lines, _LINES_AHEAD)
        self._seen: deque[str] = deque()
        self.size, size = None, 0
        while size <= SHORT_TEXT and self._ahead.is_ready(IDLE_SECONDS):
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
                if line.endswith("\n") and not self._seen and not self._ahead.is_ready(IDLE_SECONDS):
                    return
                line = next(pieces, None)

        return map(burst, pieces)


class Book(Source):
    """Some or all chapters of a document."""

    def __init__(self, document: "Document", chapters: Sequence["Chapter"], is_literal: bool) -> None:
        is_whole = len(chapters) == len(document.chapters)
        spans = [(0, len(document.text))] if is_whole else [(chapter.start, chapter.end) for chapter in chapters]
        lines = (line for start, end in spans for line in document.text[start:end].splitlines(keepends=True))
        super().__init__(lines, sum(chapter.end - chapter.start for chapter in chapters))
        self.document, self.chapters, self.is_literal = document, chapters, is_literal
