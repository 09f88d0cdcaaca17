"""Speaking sentences in several processes, in order. Each sentence is spoken alone, so the audio is the same.

The parent only reads the text and writes the result. Sentences go out in batches, and samples come back through shared
memory, since a pipe would copy them four times.
"""

import gc
import multiprocessing
import os
import signal
import warnings
from collections import deque
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from threading import Thread
from typing import Any, NamedTuple

import numpy as np

from synth.arrays import Floats
from synth.errors import SynthError, warn
from synth.narration.ahead import Ahead
from synth.narration.reading import Reading
from synth.narration.speaking import Spoken, speak
from synth.pipeline import Pipeline, load_pipeline
from synth.text.utterance import Utterance

_BATCH_WORDS = 100
_SLOT_SAMPLES = 1_500_000  # of shared memory for a batch; what does not fit goes by the pipe
_BATCHES_AHEAD = 3  # for each process
_SENTENCES_AHEAD = 50  # likewise
_NO_SAMPLES = np.zeros(0, np.float32)

# A worker's own.
_pipeline: Pipeline | None = None
_slots: Floats = _NO_SAMPLES  # (slots, samples)


class _Result(NamedTuple):
    spoken: Spoken
    shared: slice | None  # where in the batch's slot its samples lie, if they do
    warnings: list[Any]


def speak_in_processes(
    readings: Iterator[Reading], pipeline: Pipeline, settings: Mapping[str, Any], timed: bool, jobs: int
) -> Generator[tuple[Reading, Spoken], None, None]:
    """Each reading with its result, as soon as it and all before it are ready. `settings` are the pipeline's."""
    is_forked = _can_fork()
    # Speaking one sentence loads the compiled loops, which forked workers then need not do.
    first = [(each, speak(pipeline, each.utterance, timed)) for each in islice(readings, is_forked)]
    context = multiprocessing.get_context("fork") if is_forked else multiprocessing.get_context("spawn")
    memory = context.RawArray("f", _BATCHES_AHEAD * jobs * _SLOT_SAMPLES)
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (memory, pipeline if is_forked else None))
    try:
        with _uninterrupted(), _frozen():
            pool.submit(int)  # a fork starts every worker now, before there is another thread
        yield from first
        yield from _in_batches(pool, Ahead(readings, _SENTENCES_AHEAD * jobs), _as_slots(memory), settings, timed)
    except BrokenExecutor as error:
        raise SynthError("a worker process was killed, perhaps for lack of memory; try fewer --jobs") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _in_batches(
    pool: ProcessPoolExecutor, readings: Ahead[Reading], slots: Floats, settings: Mapping[str, Any], timed: bool
) -> Iterator[tuple[Reading, Spoken]]:
    free = list(range(len(slots)))
    pending: deque[tuple[list[Reading], int, Future[list[_Result]]]] = deque()
    while True:
        while free and (batch := _next_batch(readings, may_wait=not pending)):
            slot = free.pop()
            with _uninterrupted():
                task = pool.submit(_work, settings, [each.utterance for each in batch], timed, slot)
            pending.append((batch, slot, task))
        if not pending:
            return
        batch, slot, task = pending.popleft()
        for reading, (spoken, shared, messages) in zip(batch, task.result(), strict=True):
            for message in messages:
                warn(message)
            yield reading, spoken if shared is None else replace(spoken, samples=slots[slot, shared].copy())
        free.append(slot)


def _next_batch(readings: Ahead[Reading], may_wait: bool) -> list[Reading]:
    """The sentences that are ready. A mistake in the text waits until all before it has been spoken."""
    batch = list(islice(readings, may_wait))
    with suppress(SynthError):
        while sum(len(each.utterance.words) + 1 for each in batch) < _BATCH_WORDS and readings.is_ready(0):
            if (reading := next(readings, None)) is None:
                break
            batch.append(reading)
    return batch


def _can_fork() -> bool:
    """It is safe on Linux, while there is no other thread, not even a library's."""
    return len(list(Path("/proc/self/task").glob("*"))) == 1


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back, so that a worker which starts here never hears of it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _frozen() -> Iterator[None]:
    """A worker that is forked here will not search all that it inherits for garbage, which would also copy it."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def _as_slots(memory: Any) -> Floats:
    return np.frombuffer(memory, np.float32).reshape(-1, _SLOT_SAMPLES)


def _start_worker(memory: Any, pipeline: Pipeline | None) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    global _pipeline, _slots
    _pipeline, _slots = pipeline, _as_slots(memory)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=end_with_parent, daemon=True).start()


def _work(settings: Mapping[str, Any], utterances: list[Utterance], timed: bool, slot: int) -> list[_Result]:
    global _pipeline
    if _pipeline is None:
        with warnings.catch_warnings(action="ignore"):  # the parent has given those already
            _pipeline = load_pipeline(**settings)
    results, used = [], 0
    for utterance in utterances:
        with warnings.catch_warnings(record=True) as caught:
            spoken = speak(_pipeline, utterance, timed)
        shared = None
        if used + len(spoken.samples) <= _SLOT_SAMPLES:
            shared = slice(used, used + len(spoken.samples))
            _slots[slot, shared] = spoken.samples
            spoken, used = replace(spoken, samples=_NO_SAMPLES), shared.stop
        results.append(_Result(spoken, shared, [warning.message for warning in caught]))
    return results
