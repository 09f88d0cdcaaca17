"""The synthesizer: load a voice once, then speak any text."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from synth.errors import SynthError
from synth.pipeline import load_pipeline
from synth.speech import Speech, concatenate
from synth.style import restyled
from synth.voice.library import chosen_voice


class Synthesizer:
    """A voice with its settings, ready to speak. Threads may share one.

    `voice` is a name or a folder, and `config` a name or a YAML file. The other settings have the names of the
    command's flags, as in `Synthesizer("heart", join="lsm", rate=1.2)`; a plug-in's options are a dict under its name.
    A `rate`, `pitch` or `volume` given to a method replaces the setting for that call.
    """

    def __init__(self, voice: str | Path | None = None, config: str | Path | None = None, **settings: Any) -> None:
        self._pipeline = load_pipeline(chosen_voice(voice, config), config, **settings)

    @property
    def sample_rate(self) -> int:
        """The samples a second of all that it speaks."""
        return self._pipeline.voice.sample_rate

    def say(
        self,
        text: str,
        ssml: bool = False,
        *,
        rate: float | None = None,
        pitch: float | None = None,
        volume: float | None = None,
    ) -> Speech:
        """Speak a whole text."""
        return concatenate(list(self.stream(text, ssml, rate=rate, pitch=pitch, volume=volume)))

    def stream(
        self,
        text: str | Iterable[str],
        ssml: bool = False,
        *,
        rate: float | None = None,
        pitch: float | None = None,
        volume: float | None = None,
    ) -> Iterator[Speech]:
        """Speak a sentence at a time. The text may come in pieces, such as the lines of a file."""
        style = restyled(self._pipeline.style, rate=rate, pitch=pitch, volume=volume)
        return map(partial(self._pipeline.speak, style=style), self._pipeline.read(text, ssml))

    def n_best(
        self,
        text: str,
        count: int,
        ssml: bool = False,
        *,
        rate: float | None = None,
        pitch: float | None = None,
        volume: float | None = None,
    ) -> list[Speech]:
        """Speak one sentence with each of its `count` best sequences of units, best first."""
        style = restyled(self._pipeline.style, rate=rate, pitch=pitch, volume=volume)
        utterances = list(self._pipeline.read(text, ssml))
        if len(utterances) > 1 or not utterances[0].words:
            raise SynthError("n_best takes exactly one sentence; call it once for each")
        if not isinstance(count, int) or count < 1:
            raise SynthError(f"count is {count!r}; give a whole number, 1 or more")
        return self._pipeline.speak_best(utterances[0], count, style)
