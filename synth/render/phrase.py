"""What a back end is given, and what it must do."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from synth.arrays import Floats, Ints, Tables
from synth.voice.voice import Voice


@dataclass(frozen=True)
class Phrase:
    """The units from one pause to the next. The first is the end of a pause, and the last the start of one."""

    units: Ints  # (steps,) ids
    starts: Ints  # (steps,) samples into the voice's audio; where it equals the end before, there is no join
    ends: Ints  # (steps,)
    rates: Floats  # (steps,) factors of speed
    shifts: Floats  # (steps,) semitones
    pitch: Floats  # (steps, 3) the predicted F0 in Hz at each start, middle and end
    durations: Floats  # (steps,) the predicted seconds


class Backend(ABC):
    """A way to make one waveform of a phrase's units."""

    version = 1

    @abstractmethod
    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        """The samples, float32, and where each step begins and the last ends in them, (steps + 1,)."""
