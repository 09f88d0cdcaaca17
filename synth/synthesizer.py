"""The synthesizer: load a voice once, then speak any text."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from synth.config import load_settings
from synth.errors import NOTHING_TO_SAY, SynthError
from synth.pipeline import Pipeline
from synth.speech import Speech, concatenate
from synth.text import FrontEnd
from synth.text.utterance import Utterance
from synth.voice.library import find_voice
from synth.voice.voice import Voice


class Synthesizer:
    """A voice with its settings, ready to speak. Threads may share one.

    `voice` is a name or a folder, and `config` a name or a YAML file. The other settings have the names of the
    command's flags, as in `Synthesizer("heart", join="lsm", rate=1.2)`; a plug-in's options are a dict under its name.
    """

    def __init__(self, voice: str | Path | None = None, config: str | Path | None = None, **settings: Any) -> None:
        checked = load_settings(config, settings)
        self._front_end = FrontEnd(checked.lexicon)
        self._pipeline = Pipeline(Voice(find_voice(voice)), checked)

    @property
    def sample_rate(self) -> int:
        """The samples a second of all that it speaks."""
        return self._pipeline.voice.sample_rate

    def say(self, text: str, ssml: bool = False) -> Speech:
        """Speak a whole text."""
        return concatenate(list(self.stream(text, ssml)))

    def stream(self, text: str | Iterable[str], ssml: bool = False) -> Iterator[Speech]:
        """Speak a sentence at a time. The text may come in pieces, such as the lines of a file."""
        return map(self._pipeline.speak, self._read(text, ssml))

    def n_best(self, text: str, count: int, ssml: bool = False) -> list[Speech]:
        """Speak one sentence with each of its `count` best sequences of units, best first."""
        utterances = list(self._read(text, ssml))
        if len(utterances) > 1 or not utterances[0].words:
            raise SynthError("n_best takes exactly one sentence; call it once for each")
        if not isinstance(count, int) or count < 1:
            raise SynthError(f"count is {count!r}; give a whole number, 1 or more")
        return self._pipeline.speak_best(utterances[0], count)

    def _read(self, text: str | Iterable[str], ssml: bool) -> Iterator[Utterance]:
        utterance = None
        for utterance in self._front_end.read(text, ssml):
            yield utterance
        if utterance is None:
            raise SynthError(NOTHING_TO_SAY)


def prepare_voice(folder: Path) -> None:
    """Train a new voice's model and derive the tables of the default settings, so that it speaks at once."""
    Pipeline(Voice(folder), load_settings(overrides={"engine": "numpy"}))
