"""Move the chosen units part of the way to their predicted lengths, spectra and levels.

A unit was recorded in another word, and still sounds a little like that word. The prediction suits the wanted word,
but it is an average and has no detail. A blend of the two is clearer than either.
"""

from typing import Any

import numpy as np

from synth.arrays import Floats, Ints
from synth.dsp.equaliser import band_taps
from synth.dsp.mel import BANDS, cosine_basis
from synth.render.guiding import Pulls
from synth.render.phrase import Phrase
from synth.target_model.targets import DURATION_PART
from synth.tuning import Guiding
from synth.voice.acoustics import CEPSTRA
from synth.voice.own_phrases import NAME_PREFIX
from synth.voice.sounds import COLUMNS, sounds_of
from synth.voice.voice import Voice

_TILT_CEPSTRA = 3
# The highest cepstra follow single harmonics of the voice, not its formants, so they are left alone.
_LIFTER = np.r_[np.linspace(CEPSTRA / 6, 1 / 6, CEPSTRA).clip(max=1), 1]
_EDGE_SECONDS = 0.003  # one half-phone's last filter becomes the next one's first over twice this
_PHONE_DURATION = DURATION_PART.stop - 1


class Guide:
    """Guiding, for one voice."""

    def __init__(self, voice: Voice, amounts: Guiding, loops: Any) -> None:
        self._voice, self._amounts, self._loops = voice, amounts, loops
        self._sounds, self._pulls = tuple(sounds_of(voice)), tuple(_pulls(amounts))  # numba takes these sooner
        self._equalises = any(pull.any() for pull in self._pulls)
        self._own_names = [number for number, name in enumerate(voice.names) if name.startswith(NAME_PREFIX)]
        self._to_bands = np.zeros((len(COLUMNS), BANDS + 1), np.float32)  # the level passes into a last column
        self._to_bands[:-1, :-1], self._to_bands[-1, -1] = cosine_basis(BANDS, CEPSTRA).T, 1
        self._taps = band_taps(voice.sample_rate)
        self._length_bias = amounts.length_bias + float(np.log(voice.sample_rate))

    def shares(self, phrase: Phrase) -> Floats:
        """How much each step is guided, from 0 to 1, (steps,). A pause is not, nor is a long run of one recording."""
        full, fading = self._amounts.full_steps, self._amounts.fading_steps
        result = self._loops.find_shares(phrase.starts, phrase.ends, full, fading)
        if self._own_names:  # their phones are guesses, so the prediction would only spoil them
            result[np.isin(self._voice.recording_of(phrase.units), self._own_names)] = 0
        return result

    def lengths(self, phrase: Phrase, edges: Ints, shares: Floats) -> Floats:
        """New lengths in samples for the steps between these edges. The two halves of a phone keep their proportion."""
        amounts, targets = self._amounts, phrase.targets
        spread, centre = targets.spread.item(_PHONE_DURATION), targets.centre.item(_PHONE_DURATION)
        wanted = targets.means[phrase.steps, _PHONE_DURATION].astype(np.float64) * spread + (centre + self._length_bias)
        return self._loops.guide_lengths(edges, wanted, shares, amounts.length, amounts.most_stretch)

    def post_filter(self, phrase: Phrase, levels: Floats, shares: Floats, samples: Floats, edges: Ints) -> Floats:
        """Equalise a phrase's samples, with a filter at the start, middle and end of each step."""
        if not self._equalises:
            return samples
        targets = phrase.targets
        wanted = self._loops.wanted_features(targets.means[phrase.steps], targets.spread, targets.centre)
        sounds_and_changes = self._loops.find_changes(
            self._sounds, self._voice.phones, phrase.units, levels, wanted, targets.average, shares, self._pulls
        )
        places = self._loops.place_filters(edges, round(_EDGE_SECONDS * self._voice.sample_rate))
        return self._loops.equalise(samples, places, self._band_gains(sounds_and_changes).dot(self._taps))

    def _band_gains(self, sounds_and_changes: Floats) -> Floats:
        """The factors on the amplitude of each mel band that make the changes, (points, BANDS)."""
        logs = sounds_and_changes.reshape(-1, len(COLUMNS)).dot(self._to_bands).reshape(2, -1, BANDS + 1)
        self._loops.hold_within(logs[1].ravel(), np.float32(self._amounts.most_change))
        np.exp(logs, out=logs)
        return self._loops.level_gains(logs[0], logs[1])


def _pulls(amounts: Guiding) -> Pulls:
    error = np.array([amounts.spectrum] * CEPSTRA + [amounts.level])
    foreign = error * (1 + amounts.foreign)
    contrast = np.array([amounts.tilt_contrast] * _TILT_CEPSTRA + [amounts.contrast] * (CEPSTRA - _TILT_CEPSTRA) + [0])
    meeting = _LIFTER * amounts.meeting
    return Pulls(
        error=_LIFTER * error,
        foreign=_LIFTER * foreign.clip(max=1),
        contrast=_LIFTER * contrast,
        meeting=meeting,
        meeting_middle=meeting * amounts.meeting_middle,
    )
