"""What back ends and smoothers are given, and what they must do. A user's class needs the methods, not these bases."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from synth.arrays import Floats, Ints, Tables
from synth.target_model.targets import Targets
from synth.voice.voice import Voice


@dataclass(frozen=True)
class Track:
    """The spectra of a phrase's units, a frame to each pitch mark."""

    lsf: Floats  # (frames, order) radians
    phones: Ints  # (frames,) indices into the voice's `phone_names`
    joins: Ints  # (joins,) the first frame on the right of each; it and the frame before lie exactly at the join
    times: Floats  # (frames,) seconds, at the recorded pace


@dataclass(slots=True)
class Phrase:
    """The units from one pause to the next. The first is the end of a pause, and the last the start of one."""

    units: Ints  # (steps,) ids
    starts: Ints  # (steps,) samples into the voice's audio; where it equals the end before, there is no join
    ends: Ints  # (steps,)
    rates: Floats  # (steps,) factors of speed
    shifts: Floats  # (steps,) semitones
    smooth: Callable[[Track], Floats] | None  # the chosen smoother, which gives new LSFs in order
    targets: Targets  # of the whole sentence,
    steps: slice  # and which of its steps these are
    rise_step: int | None = None  # from which the pitch must rise, in a yes/no question
    smoothing_reach: int | None = None  # the frames on each side of a join that `smooth` needs, if not all

    @property
    def pitch(self) -> Floats:
        """The predicted F0 in Hz at the start, middle and end of each step, (steps, 3)."""
        return self.targets.pitch[self.steps]

    @property
    def durations(self) -> Floats:
        """The predicted seconds of each step, (steps,)."""
        return self.targets.durations[self.steps]


class Backend(ABC):
    """A way to make one waveform of a phrase's units."""

    modifies = False  # whether it follows the phrase's `rates` and `shifts`
    smooths = False  # whether it calls the phrase's `smooth`

    @abstractmethod
    def render(self, tables: Tables, voice: Voice, phrase: Phrase) -> tuple[Floats, Ints]:
        """The samples, float32, and where each step begins and the last ends in them, (steps + 1,)."""


class Smoother(ABC):
    """A way to hide the step in the spectrum at each join."""

    @abstractmethod
    def smooth(self, tables: Tables, track: Track) -> Floats:
        """New LSFs, (frames, order). They are put in order afterwards, so that the filter is stable."""
