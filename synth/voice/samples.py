"""A voice's samples: all of them, from a table, or until that is made, just the blocks that are wanted."""

import mmap
import threading

import numpy as np

from synth.arrays import Ints, read_only
from synth.voice.decode import BLOCK, Reels
from synth.voice.store import VoiceTable


class Samples:
    """Threads may share it."""

    def __init__(self, reels: Reels, table: VoiceTable) -> None:
        self._reels, self._table = reels, table
        self._lock = threading.Lock()
        self._whole: Ints | None = None
        self._partial: Ints | None = None
        self._decoded: set[int] = set()  # the blocks that `_partial` holds

    @property
    def are_unpacked(self) -> bool:
        """Whether the table is there. Another process may make it at any time."""
        if self._whole is None and (found := self._table.find()) is not None:
            self._keep(found["samples"])
        return self._whole is not None

    def whole(self) -> Ints:
        """All samples. They are unpacked now if need be."""
        return self._keep(self._table.fetch()["samples"]) if self._whole is None else self._whole

    def within(self, starts: Ints, ends: Ints) -> Ints:
        """An array as long as `whole`'s, and equal to it from each start to its end."""
        firsts = np.maximum(starts // BLOCK, 0).tolist()
        lasts = np.minimum(ends // BLOCK, self._reels.blocks - 1).tolist()
        wanted = {block for first, last in zip(firsts, lasts, strict=True) for block in range(first, last + 1)}
        with self._lock:
            if self._whole is not None:
                return self._whole
            if self._partial is None:
                self._partial = _sparse_zeros(self._reels.samples)
            self._reels.decode(wanted - self._decoded, self._partial)
            self._decoded |= wanted
            return read_only(self._partial)

    def _keep(self, whole: Ints) -> Ints:
        with self._lock:
            self._whole, self._partial = whole, None
        return whole


def _sparse_zeros(count: int) -> Ints:
    """Samples that take memory only where they are written. NumPy's own would take it 2 MB at a time."""
    return np.frombuffer(mmap.mmap(-1, 2 * count, access=mmap.ACCESS_COPY), np.int16)
