"""The server's state: its workers, its queue, and the few pipelines that it keeps loaded."""

import asyncio
import gc
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from http import HTTPStatus
from typing import Any, TypeVar

from synth.pipeline import Pipeline
from synth.server.catalogue import Catalogue, Setup
from synth.server.limits import Limits, Refusal
from synth.server.reading import Reading
from synth.server.request import SpeechRequest, fulfil
from synth.voice.voice import Voice

T = TypeVar("T")

MOST_LOADED = 4  # pipelines, beside the server's own


class Service:
    """Requests take turns on the workers a sentence at a time, so a long text or a slow reader holds up no other."""

    def __init__(self, settings: Mapping[str, Any], limits: Limits) -> None:
        self.catalogue, self.limits = Catalogue(settings), limits
        self.active = 0  # requests in hand; only the event loop changes it
        default = self.catalogue.default
        self._own = Pipeline(Voice(default.voice), self.catalogue.settings(default))
        self._others: OrderedDict[Setup, Pipeline] = OrderedDict()  # the last used is last
        self._lock = threading.Lock()
        self._workers = ThreadPoolExecutor(limits.workers, "synth-worker")
        self._loader = ThreadPoolExecutor(1, "synth-loader")  # a method's first use can take long
        list(fulfil(SpeechRequest("Ready.", default, self.catalogue.style), self._own, Reading(limits)))  # warm up
        self._own.filler.start()
        gc.freeze()  # so that a collection need not visit all that has been imported

    @property
    def loaded(self) -> int:
        """How many pipelines are kept."""
        return 1 + len(self._others)

    @contextmanager
    def admit(self, request: SpeechRequest) -> Iterator[None]:
        """Hold a place in the queue, or refuse at once."""
        self.limits.check_length(len(request.text))
        if self.active >= self.limits.workers + self.limits.queue:
            raise Refusal(HTTPStatus.TOO_MANY_REQUESTS, "the queue is full; try again in a moment")
        self.active += 1
        try:
            yield
        finally:
            self.active -= 1

    async def pipeline(self, setup: Setup, is_wanted: Callable[[], bool]) -> Pipeline | None:
        """The setup's pipeline; or None, if it is no longer wanted when its turn comes to be loaded."""
        return self._kept(setup) or await _run(self._loader, lambda: self._load(setup) if is_wanted() else None)

    async def work(self, step: Callable[[], T]) -> T:
        """Do one step on a worker."""
        return await _run(self._workers, step)

    def _kept(self, setup: Setup) -> Pipeline | None:
        if setup == self.catalogue.default:
            return self._own
        with self._lock:
            if setup in self._others:
                self._others.move_to_end(setup)
            return self._others.get(setup)

    def _load(self, setup: Setup) -> Pipeline:
        if kept := self._kept(setup):
            return kept
        with self._lock:
            voices = {each.voice: loaded.voice.as_labelled for each, loaded in self._others.items()}
        voices[self.catalogue.default.voice] = self._own.voice.as_labelled
        voice = voices.get(setup.voice) or Voice(setup.voice)
        pipeline = Pipeline(voice, self.catalogue.settings(setup), self._own.front_end)
        with self._lock:
            self._others[setup] = pipeline
            if len(self._others) > MOST_LOADED:
                self._others.popitem(last=False)
        gc.collect()  # a dropped pipeline is large and has cycles, so it would linger
        return pipeline


async def _run(executor: Executor, step: Callable[[], T]) -> T:
    return await asyncio.get_running_loop().run_in_executor(executor, copy_context().run, step)
