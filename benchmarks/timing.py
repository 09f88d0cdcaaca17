"""Processor time: of any work, of a synthesizer, and of each of its stages."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

import synth
from synth.pipeline import Pipeline
from synth.preparing import make_ready
from synth.render.renderer import Renderer
from synth.search.selector import Selector
from synth.text import FrontEnd

_STAGES = {
    "targets": (Pipeline, "predict"),
    "preselection": (Selector, "preselect"),
    "search": (Selector, "search"),
    "rendering": (Renderer, "render"),
}


def cpu_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of several runs, after one to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times[1:])


def ready(tts: synth.Synthesizer) -> synth.Synthesizer:
    """The same, with the cache filled."""
    make_ready(tts._pipeline.voice.as_labelled, "auto")
    return tts


def speed(tts: synth.Synthesizer, sentences: Sequence[str]) -> float:
    """Seconds of speech made in a second, warm, from text to samples."""
    spoken = sum(ready(tts).say(sentence).duration for sentence in sentences)
    return spoken / cpu_seconds(lambda: [tts.say(sentence).samples[0] for sentence in sentences])


def stage_times(tts: synth.Synthesizer, sentences: Sequence[str], repeats: int = 3) -> dict[str, float]:
    """Milliseconds a sentence in each stage: the least of several runs."""
    runs = [_stage_seconds(ready(tts), sentences) for _ in range(repeats)]
    seconds = {stage: min(run[stage] for run in runs) for stage in _STAGES}
    front_end = FrontEnd()
    seconds["front_end"] = cpu_seconds(lambda: [list(front_end.read(sentence)) for sentence in sentences])
    return {stage: 1000 * total / len(sentences) for stage, total in seconds.items()}


def _stage_seconds(tts: synth.Synthesizer, sentences: Sequence[str]) -> dict[str, float]:
    """Speak with a stopwatch around the method that does each stage."""
    totals = dict.fromkeys(_STAGES, 0.0)

    def timed(stage: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            start = time.thread_time()
            result = method(*arguments, **keywords)
            totals[stage] += time.thread_time() - start
            return result

        return call

    with ExitStack() as stack:
        for stage, (owner, name) in _STAGES.items():
            stack.enter_context(patch.object(owner, name, timed(stage, getattr(owner, name))))
        for sentence in sentences:
            tts.say(sentence)
    return totals
