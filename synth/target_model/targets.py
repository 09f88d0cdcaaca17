"""What a sentence should sound like, half-phone by half-phone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from synth.arrays import Floats, Ints
from synth.voice.acoustics import CEPSTRA, ENERGY, PITCH, VOICING, WIDTH
from synth.voice.context import Column

# A phone is described at five points (its edges, its middle, and the middle of each half), then by three log
# durations: of each half and of the whole.
POINTS = 5
DURATIONS = POINTS * WIDTH
PHONE_WIDTH = DURATIONS + 3
LOG_VARIANCES = (-4.0, 2.0)  # the range that may be predicted, of standardised features

# A half-phone's description is drawn from its phone's, stream by stream.
SPECTRUM_PART = slice(0, 3 * CEPSTRA)
PITCH_PART, ENERGY_PART, VOICING_PART = (slice(3 * column, 3 * column + 3) for column in (PITCH, ENERGY, VOICING))
DURATION_PART = slice(3 * WIDTH, 3 * WIDTH + 2)
UNIT_WIDTH = DURATION_PART.stop


def _half_columns(half: int) -> list[int]:
    points = [WIDTH * point for point in range(2 * half, 2 * half + 3)]
    spectrum = [point + column for point in points for column in range(CEPSTRA)]
    others = [point + column for column in (PITCH, ENERGY, VOICING) for point in points]
    return [*spectrum, *others, DURATIONS + half, DURATIONS + 2]


HALF_COLUMNS = np.array(_half_columns(0) + _half_columns(1))
BY_POINT = np.argsort(HALF_COLUMNS[: 3 * WIDTH]).reshape(3, WIDTH)  # a half-phone's columns, a row for each point


def by_half(phones: Floats) -> Floats:
    """From (phones, PHONE_WIDTH) to (half-phones, UNIT_WIDTH)."""
    return phones.take(HALF_COLUMNS, axis=1).reshape(-1, UNIT_WIDTH)


@dataclass(frozen=True)
class Targets:
    """One step a half-phone. docs/plugins.md lists what plug-ins may rely on."""

    context: Ints  # (steps / 2, Column)
    means: Floats  # (steps, UNIT_WIDTH), in standard deviations from the voice's mean
    precisions: Floats  # (steps, UNIT_WIDTH), one over the predicted variance
    centre: Floats  # (UNIT_WIDTH,) the voice's mean
    spread: Floats  # (UNIT_WIDTH,) its standard deviation

    def __len__(self) -> int:
        return len(self.means)

    @property
    def phones(self) -> Ints:
        """Each step's phone, (steps,), as an index into the voice's `phone_names`."""
        return self.context[:, Column.PHONE].repeat(2)

    @property
    def pitch(self) -> Floats:
        """F0 in Hz at the start, middle and end of each step, (steps, 3); unbroken through voiceless sounds."""
        return np.exp(self.natural(PITCH_PART))

    @property
    def durations(self) -> Floats:
        """The length of each step in seconds, (steps,)."""
        return np.exp(self.natural(DURATION_PART)[:, 0])

    @property
    def phone_durations(self) -> Floats:
        """The length in seconds of each step's whole phone, (steps,)."""
        return np.exp(self.natural(DURATION_PART)[:, 1])

    @cached_property
    def features(self) -> Floats:
        """The sound wanted at the start, middle and end of each step, (steps, 3, WIDTH), as in `Voice.features`."""
        return (self.means * self.spread + self.centre).take(BY_POINT, axis=1)

    @property
    def average(self) -> Floats:
        """The voice's mean of each feature, (WIDTH,)."""
        return self.centre[BY_POINT[0]]

    def natural(self, part: slice) -> Floats:
        """Some columns of the means, in the units in which they were measured."""
        return self.means[:, part] * self.spread[part] + self.centre[part]
