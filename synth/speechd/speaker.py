"""One message's sound, with its marks in their places."""

from collections.abc import Iterator

import numpy as np

from synth.arrays import Floats
from synth.errors import SynthError
from synth.pipeline import Pipeline
from synth.render.loudness import fade_ends
from synth.speechd.capitals import tone, with_capitals_said
from synth.speechd.faults import logged
from synth.speechd.markup import GIVEN, Document, documents
from synth.speechd.pieces import pieces
from synth.speechd.preferences import Preferences
from synth.speechd.wording import CAPITAL
from synth.text.utterance import Style, Utterance

_AUDIBLE = 0.005  # of a piece's highest sample
_ONSET_SECONDS = 0.002  # kept before the first audible sample, and faded in

Sound = Iterator[Floats | str]  # samples, and the names of marks


class Speaker:
    """Speaks one message, a piece at a time. A piece that fails is left out, but for its marks."""

    def __init__(self, pipeline: Pipeline, preferences: Preferences, base: Style) -> None:
        self._pipeline, self._preferences = pipeline, preferences
        self._style = preferences.style(base)
        self._rate = pipeline.voice.sample_rate
        self._has_begun = False
        self._owed = 0  # samples of the last pause, which are sent only if more follows

    def speak(self, command: str, message: str) -> Sound:
        """No silence comes before the message. A pause follows it only if it ends as a sentence does."""
        keeps_pause = False
        for document in documents(command, message, self._preferences, self._ends_sentence):
            for utterance in self._read(document):
                for piece in pieces(utterance, is_first=not self._has_begun):
                    yield from self._speak(piece)
                keeps_pause = _states_its_pause(utterance, document)
            yield np.zeros(0, np.float32)  # a chance to stop, even in a long stretch that has nothing to read
        if keeps_pause:
            yield np.zeros(self._owed, np.float32)

    def _ends_sentence(self, word: str, following: str) -> bool:
        with logged("reading"):
            return len(list(self._pipeline.read(f"It is {word} {following} so", allow_empty=True))) > 1
        return False

    def _read(self, document: Document) -> Iterator[Utterance]:
        with logged("reading"):
            try:
                utterances = self._pipeline.read(document.ssml, ssml=True, allow_empty=True)
                utterance = next(utterances, None)
            except SynthError:
                utterances = self._pipeline.read(document.bare, ssml=True, allow_empty=True)
                utterance = next(utterances, None)
            while utterance:
                yield with_capitals_said(utterance) if self._preferences.cap_let_recogn == "spell" else utterance
                utterance = next(utterances, None)

    def _speak(self, piece: Utterance) -> Sound:
        samples, places = np.zeros(0, np.float32), [0] * len(piece.marks)
        with logged("speaking"):
            speech = self._pipeline.speak(piece, self._style)
            samples, places = speech.samples, [round(mark.start * self._rate) for mark in speech.marks]
        yield np.zeros(self._owed, np.float32)
        is_opening = not self._has_begun and not piece.lead
        done = self._onset(samples) if is_opening else 0
        end = len(np.trim_zeros(samples, "b")) or len(samples)
        self._has_begun |= len(samples) > 0
        self._owed = len(samples) - end
        for mark, place in zip(piece.marks, places, strict=True):
            place = done if is_opening and mark.word == 0 else min(max(place, done), end)
            yield samples[done:place]
            done = place
            if mark.name != CAPITAL:
                yield mark.name.removeprefix(GIVEN)
            elif mark.word == 0:
                yield tone(self._rate, self._style.volume)
            else:  # to stop for it would cut the speech in mid-sound
                beep = tone(self._rate, self._style.volume)[: end - place]
                samples[place : place + len(beep)] += beep
        yield samples[done:end]

    def _onset(self, samples: Floats) -> int:
        """Where the sound begins, which is after the silent closure of a first P or T. It is faded in from there."""
        if not samples.any():
            return 0
        levels, ramp = np.abs(samples), round(_ONSET_SECONDS * self._rate)
        onset = max(int(np.argmax(levels > _AUDIBLE * levels.max())) - ramp, 0)
        fade_ends(samples[onset:], ramp, 0)
        return onset


def _states_its_pause(utterance: Utterance, document: Document) -> bool:
    """Whether a break or a stop follows the last word. Labels and letters have neither, and run on at once."""
    return document.ends_with_stop or any(word.pause is not None for word in utterance.words[-1:])
