"""One sentence's waveform: its phrases from the back end, with silence between them."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from synth.arrays import Floats, Ints
from synth.config import Settings
from synth.prepared import Prepared
from synth.prosody.pauses import pause_lengths
from synth.prosody.targets import Targets
from synth.render.phrase import Phrase
from synth.text.utterance import Utterance
from synth.voice.context import Column
from synth.voice.voice import Voice

_LEAD_SECONDS = 0.03  # of recorded pause kept before speech
_TAIL_SECONDS = 0.08  # and after it


@dataclass(frozen=True)
class Rendering:
    """A sentence's samples, and where its steps lie in them."""

    samples: Floats  # float32
    edges: Ints  # (steps + 1,) from 0 to the length; silence belongs to the halves of its pause


class Renderer:
    """The back end, for one voice and one set of settings. Threads may share it."""

    def __init__(self, voice: Voice, settings: Settings, engine: str) -> None:
        self._voice, self._settings = voice, settings
        name = "ola" if settings.backend == "auto" else settings.backend
        self._backend = Prepared.by_name("backend", name, voice.as_labelled, settings.options, engine)

    def render(self, utterance: Utterance, targets: Targets, units: Ints, starts: Ints, ends: Ints) -> Rendering:
        """Render the units, which lie from `starts` to `ends` in the voice's audio."""
        rate = self._voice.sample_rate
        gaps = [round(seconds * rate) for seconds in pause_lengths(utterance, self._settings.rate)]
        pauses = np.flatnonzero(targets.context[:, Column.PHONE] == 0).tolist()
        starts, ends = starts.copy(), ends.copy()
        for number, (pause, gap) in enumerate(zip(pauses, gaps, strict=True)):
            tail, lead = 2 * pause, 2 * pause + 1
            kept = min(round(_LEAD_SECONDS * rate), gap if number == 0 else gap // 2)
            starts[lead] = max(starts[lead], ends[lead] - max(kept, 1))
            ends[tail] = min(ends[tail], starts[tail] + max(min(round(_TAIL_SECONDS * rate), gap // 2), 1))
        pitch, durations, ones = targets.pitch, targets.durations, np.ones(len(units), np.float32)
        pieces, edges, spoken_until = [], np.zeros(len(units) + 1, np.int64), 0
        for (before, after), gap in zip(pairwise(pauses), gaps, strict=False):
            steps = slice(2 * before + 1, 2 * after + 1)
            phrase = Phrase(
                units[steps], starts[steps], ends[steps], ones[steps], 0 * ones[steps], pitch[steps], durations[steps]
            )
            samples, inner = self._backend.call("render", self._backend.tables, self._voice, phrase)
            samples[: inner[1]] *= np.linspace(0, 1, inner[1], dtype=np.float32)
            samples[inner[-2] :] *= np.linspace(1, 0, inner[-1] - inner[-2], dtype=np.float32)
            at = max(spoken_until + gap - inner[1], edges[steps.start])
            edges[steps.start : steps.stop + 1] = at + inner
            pieces.append((at, samples))
            spoken_until = at + inner[-2]
        edges[-1] = max(spoken_until + gaps[-1], edges[-2])
        result = np.zeros(edges[-1], np.float32)
        for at, samples in pieces:
            result[at : at + len(samples)] = samples
        return Rendering(result, edges)

    def silence(self, utterance: Utterance) -> Rendering:
        """Render an utterance that has no words."""
        return Rendering(np.zeros(round(utterance.lead * self._voice.sample_rate), np.float32), np.zeros(1, np.int64))
