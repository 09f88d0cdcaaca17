"""A voice's audio files as one array of samples, decoded a block at a time.

What Opus gives after a seek differs a little from what it gives when it reads on. So the blocks are fixed and each is
decoded afresh, and a sample is the same whether one block is decoded or all.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from synth.arrays import Ints, Tables
from synth.progress import progress
from synth.voice import source

BLOCK = 1 << 16  # samples; a seek costs about a quarter as much as a block of this size
_FULL_SCALE = 32768


class Reels:
    """The audio files, end to end."""

    def __init__(self, folder: Path, info: source.Info) -> None:
        self._folder = folder
        self.samples = info.samples
        self.blocks = -(-info.samples // BLOCK)

    def decode(self, blocks: Iterable[int], samples: Ints, advance: Callable[[], None] = lambda: None) -> None:
        """Decode these blocks, side by side, into their places among all the voice's `samples`."""

        def decode_block(block: int) -> None:
            for reel, first, last in spans:
                start, end = max(block * BLOCK, first), min((block + 1) * BLOCK, last)
                if start < end:
                    samples[start:end] = self._read(reel, start - first, end - start)
            advance()

        spans = self._spans
        _side_by_side(decode_block, list(blocks))

    @cached_property
    def _spans(self) -> list[tuple[Path, int, int]]:
        """Each file, with the samples at which it starts and ends."""
        spans, start = [], 0
        for reel in source.reel_paths(self._folder):
            with self._opened(reel) as file:
                spans.append((reel, start, start + file.frames))
                start += file.frames
        if start != self.samples:
            raise source.damaged(self._folder, "some of its audio is missing")
        return spans

    def _read(self, reel: Path, start: int, count: int) -> Ints:
        with self._opened(reel) as file:
            file.seek(start)
            samples = file.read(count, dtype="float32") * _FULL_SCALE
            if samples.shape != (count,):
                raise ValueError("the reel ends early")
        return np.clip(samples.round(), -_FULL_SCALE, _FULL_SCALE - 1).astype(np.int16)

    @contextmanager
    def _opened(self, reel: Path) -> Iterator[Any]:
        import soundfile

        try:
            with soundfile.SoundFile(reel if os.name == "nt" else os.fsencode(reel)) as file:
                yield file
        except (OSError, ValueError, soundfile.SoundFileError) as error:
            raise source.damaged(self._folder, "its audio cannot be decoded") from error


def _side_by_side(work: Callable[[int], None], items: list[int]) -> None:
    """On all cores. A thread that outlives the main one may start no others, and does the work itself."""
    with ExitStack() as stack:
        try:
            from concurrent.futures import ThreadPoolExecutor

            pool = ThreadPoolExecutor(os.cpu_count())
            stack.callback(pool.shutdown, cancel_futures=True)
            results: Iterable[None] = pool.map(work, items)
        except RuntimeError:
            results = map(work, items)
        list(results)


def decode_audio(reels: Reels) -> Tables:
    """All `samples`, as int16."""
    samples = np.empty(reels.samples, np.int16)
    with progress("Unpacking the voice", reels.blocks) as advance:
        reels.decode(range(reels.blocks), samples, advance)
    return {"samples": samples}
