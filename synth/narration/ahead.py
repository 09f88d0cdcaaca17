"""An iterator that a thread runs ahead of its reader."""

import signal
from collections import deque
from collections.abc import Iterable, Iterator
from queue import Empty, Queue
from threading import Thread
from typing import TypeVar

T = TypeVar("T")

_WAKE_SECONDS = 0.5  # on Windows, Ctrl-C does not interrupt a wait


class Ahead(Iterator[T]):
    """The items, at most `most` of them made before they are asked for. An error is raised in its place among them."""

    def __init__(self, items: Iterable[T], most: int) -> None:
        self._queue: Queue[tuple[T] | BaseException] = Queue(most)
        self._taken: deque[tuple[T] | BaseException] = deque()
        Thread(target=self._fill, args=(items,), daemon=True).start()

    def is_ready(self, seconds: float) -> bool:
        """Whether the next item, or the end, comes within this time."""
        try:
            if not self._taken:
                self._taken.append(self._queue.get(timeout=seconds))
        except Empty:
            return False
        return True

    def __next__(self) -> T:
        while not self.is_ready(_WAKE_SECONDS):
            pass
        if isinstance(entry := self._taken[0], BaseException):
            raise entry
        self._taken.clear()
        return entry[0]

    def _fill(self, items: Iterable[T]) -> None:
        if hasattr(signal, "pthread_sigmask"):  # Ctrl-C is for the main thread, and not for processes started here
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            for item in items:
                self._queue.put((item,))
        except BaseException as error:
            self._queue.put(error)
        else:
            self._queue.put(StopIteration())
