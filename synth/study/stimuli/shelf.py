"""The sounds of a study as they are made: named blindly, measured, and brought to one level."""

import json
from collections.abc import Iterator
from hashlib import sha256

import numpy as np

from synth.arrays import Floats
from synth.audio.files import wav_bytes
from synth.errors import SynthError
from synth.study.definition import Study
from synth.study.manifest import Stimulus
from synth.study.stimuli.measures import active_level, measure
from synth.study.stimuli.speaker import Speaker, Take
from synth.voice.voice import Voice

LEVEL = 10 ** (-26 / 20)  # of active speech, as is usual in listening tests
_HIGHEST_PEAK = 0.98
_NAME_LENGTH = 12


class Shelf:
    """Holds every stimulus until all are made, since the loudest peak among them limits the level of all."""

    def __init__(self, study: Study, voice: Voice, seed: int) -> None:
        self.stimuli: list[Stimulus] = []
        self._study, self._rate = study, voice.sample_rate
        self._salt = [study.name, voice.info.fingerprint, seed]
        self._sounds: dict[str, Floats] = {}

    def add(
        self, take: Take, speaker: Speaker, role: str, item: str, text: str, condition: str, synthesised: bool = True
    ) -> str:
        """Keep a take, and return the name of its file."""
        if not (level := active_level(take.speech.samples, self._rate)):
            raise SynthError(f"{text!r} came out silent in the condition {condition!r}; check its settings")
        key = json.dumps([*self._salt, role, item, text, condition])
        file = f"{sha256(key.encode()).hexdigest()[:_NAME_LENGTH]}.wav"
        self._sounds[file] = take.speech.samples * np.float32(LEVEL / level)
        units, at = take.units.tolist(), take.join
        join, phone = (None, "") if at is None else (units[at - 1 : at + 1], take.speech.units[at - 1].phone)
        settings, measures = dict(self._study.conditions.get(condition, {})), measure(take, speaker)
        self.stimuli.append(
            Stimulus(file, role, item, text, condition, settings, units, measures, join, phone, synthesised)
        )
        return file

    def identical(self, first: str, second: str) -> bool:
        """Whether two files hold the same sound, to within the last bit of a sample."""
        one, other = self._sounds[first], self._sounds[second]
        return len(one) == len(other) and bool(np.abs(one - other).max() < 2.0**-15)

    def files(self) -> Iterator[tuple[str, bytes]]:
        """Each name and its WAV, by name, so that not even the files' times tell the conditions."""
        gain = min(1.0, _HIGHEST_PEAK / max(float(np.abs(sound).max()) for sound in self._sounds.values()))
        return ((file, wav_bytes(self._sounds[file] * gain, self._rate)) for file in sorted(self._sounds))
