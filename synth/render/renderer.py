"""One sentence's waveform: its phrases from the back end, with silence between them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from synth.arrays import Floats, Ints
from synth.config import Settings
from synth.engine import loops
from synth.render import loudness, tempo
from synth.render.generator import WaveformGenerator
from synth.render.phrase import Phrase
from synth.style import overall
from synth.target_model.pauses import pause_lengths, pauses_after
from synth.target_model.questions import rise_start
from synth.target_model.targets import Targets
from synth.text.phoneset import PAUSE_ID
from synth.text.utterance import PLAIN, Style, Utterance
from synth.voice.context import Column
from synth.voice.voice import Voice

_LEAD_SECONDS = 0.03  # of recorded pause kept before speech
_TAIL_SECONDS = 0.08  # and after it
_LEAST_FADE_SECONDS = 0.004  # where less pause than this is kept, the fade reaches into the speech


@dataclass(frozen=True)
class Rendering:
    """A sentence's or a phrase's samples, and where its steps lie in them."""

    samples: Floats  # float32
    edges: Ints  # (steps + 1,) from 0 to the length; silence belongs to the halves of its pause


class _StepStyles(NamedTuple):
    """The style of each step, (steps,) each."""

    rates: Floats
    shifts: Floats  # semitones
    volumes: Floats


class Renderer:
    """The back end, for one voice and one set of settings. Threads may share it."""

    def __init__(self, voice: Voice, settings: Settings, engine: str) -> None:
        self._rate = voice.sample_rate
        self._generator = WaveformGenerator(voice, settings, engine)
        self._loops = loops("synth.render.kernels", engine)

    def render(
        self, utterance: Utterance, targets: Targets, units: Ints, starts: Ints, ends: Ints, style: Style
    ) -> Rendering:
        """Render the units, which lie from `starts` to `ends` in the voice's audio."""
        pauses = (targets.context[:, Column.PHONE] == PAUSE_ID).nonzero()[0].tolist()  # places among the phones
        is_plain = style == PLAIN and all(word.style is PLAIN for word in utterance.words)
        styles = _plain_styles(len(units)) if is_plain else _step_styles(utterance, style, len(units))
        pause_seconds = pause_lengths(utterance, targets.phone_durations[::2][pauses], style)
        handed = 0.0
        if style.rate > 1:
            is_speech = targets.phones != PAUSE_ID
            speech_seconds = ((ends - starts) / styles.rates)[is_speech].sum() / self._rate
            handed = tempo.time_from_pauses(speech_seconds, sum(pause_seconds.free), style.rate)
            styles.rates[is_speech] *= speech_seconds / (speech_seconds + handed)
        gaps = [round(seconds * self._rate) for seconds in pause_seconds.less(handed)]  # samples, one a pause
        starts, ends = self._trim(starts, ends, pauses, gaps)
        phrases = []
        for pause_before, pause_after in pairwise(pauses):
            steps = _steps_between(pause_before, pause_after)
            phrase = Phrase(
                units=units[steps],
                starts=starts[steps],
                ends=ends[steps],
                rates=styles.rates[steps],
                shifts=styles.shifts[steps],
                smooth=self._generator.smooth,
                targets=targets,
                steps=steps,
                rise_step=_first_step_of_rise(targets, steps),
                smoothing_reach=self._generator.smoothing_reach,
            )
            phrases.append(self._speak(phrase, None if is_plain else styles.volumes[steps]))
        return _laid_out(phrases, gaps, len(units))

    def silence(self, utterance: Utterance) -> Floats:
        """The samples of an utterance that has no words."""
        return np.zeros(round(utterance.lead * self._rate), np.float32)

    def _speak(self, phrase: Phrase, volumes: Floats | None) -> Rendering:
        """One phrase, from silence to silence."""
        samples, edges = self._generator.render(phrase)
        least = round(_LEAST_FADE_SECONDS * self._rate)
        fade_in = max(edges.item(1), least)
        fade_out = max(len(samples) - edges.item(-2), least)
        self._loops.fade_ends(samples, fade_in, fade_out)
        if volumes is not None:
            loudness.set_volumes(samples, edges, volumes, self._rate)
        if self._loops.is_too_loud(samples):
            loudness.limit(samples, self._rate)
        return Rendering(samples, edges)

    def _trim(self, starts: Ints, ends: Ints, pauses: list[int], gaps: list[int]) -> tuple[Ints, Ints]:
        """Keep only the part of each recorded pause that is next to speech, and that its gap has room for."""
        starts, ends = starts.astype(np.int64), ends.astype(np.int64)
        most_lead, most_tail = round(_LEAD_SECONDS * self._rate), round(_TAIL_SECONDS * self._rate)
        for pause, gap in zip(pauses, gaps, strict=True):
            tail, lead = 2 * pause, 2 * pause + 1
            is_opening = pause == 0  # which has speech on one side only
            room = max(gap if is_opening else gap // 2, 1)
            starts[lead] = max(starts.item(lead), ends.item(lead) - min(most_lead, room))
            ends[tail] = min(ends.item(tail), starts.item(tail) + min(most_tail, room))
        return starts, ends


def _steps_between(pause_before: int, pause_after: int) -> slice:
    """A phrase's steps: from the second half of one pause to the first half of the next."""
    return slice(2 * pause_before + 1, 2 * pause_after + 1)


def _first_step_of_rise(targets: Targets, steps: slice) -> int | None:
    """Where the pitch starts to rise, counted within the phrase. None unless this is a yes/no question."""
    pause_after = steps.stop // 2
    phone = rise_start(targets.context[: pause_after + 1])
    return None if phone is None else 2 * phone - steps.start


def _laid_out(phrases: list[Rendering], gaps: list[int], steps: int) -> Rendering:
    """The phrases in order, with a gap before the speech of each and after the last.

    A phrase's first and last steps are recorded pause, which lies within the gaps.
    """
    edges = np.zeros(steps + 1, np.int64)
    offsets = []
    first_step = 1
    speech_end = 0
    for phrase, gap in zip(phrases, gaps[:-1], strict=True):
        lead = phrase.edges.item(1)
        previous_end = edges.item(first_step)
        offset = max(speech_end + gap - lead, previous_end)
        edges[first_step : first_step + len(phrase.edges)] = offset + phrase.edges
        offsets.append(offset)
        speech_end = offset + phrase.edges.item(-2)
        first_step += len(phrase.edges) - 1
    edges[-1] = max(speech_end + gaps[-1], edges.item(-2))
    samples = np.zeros(edges.item(-1), np.float32)
    for offset, phrase in zip(offsets, phrases, strict=True):
        samples[offset : offset + len(phrase.samples)] = phrase.samples
    return Rendering(samples, edges)


def _plain_styles(steps: int) -> _StepStyles:
    return _StepStyles(rates=np.ones(steps), shifts=np.zeros(steps), volumes=np.ones(steps))


def _step_styles(utterance: Utterance, base: Style, steps: int) -> _StepStyles:
    """A half of a pause has the pitch and volume of the word beside it, and is already cut to its length."""
    styles = _plain_styles(steps)
    start = 2  # after the opening pause
    pause_before = True
    for word, pause_after in zip(utterance.words, pauses_after(utterance), strict=True):
        style = overall(base, word.style)
        end = start + 2 * len(word.phones)
        with_pauses = slice(start - 1 if pause_before else start, end + 1 if pause_after else end)
        styles.rates[start:end] = style.rate
        styles.shifts[with_pauses] = style.pitch
        styles.volumes[with_pauses] = style.volume
        start = end + 2 if pause_after else end
        pause_before = pause_after
    return styles
