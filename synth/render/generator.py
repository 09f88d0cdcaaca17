"""Waveform generation: the back end and the smoother that the settings ask for."""

from collections.abc import Callable
from functools import partial

import numpy as np

from synth.arrays import Floats, Ints
from synth.config import Settings
from synth.errors import SynthError
from synth.plugins import checks, registry
from synth.plugins.prepared import Prepared
from synth.render.phrase import Phrase, Track
from synth.voice.voice import Voice

_LEAST_GAP_HERTZ = 20.0  # between smoothed LSFs; closer ones would whistle


class WaveformGenerator:
    """The back end and the smoother of one set of settings. Threads may share it."""

    def __init__(self, voice: Voice, settings: Settings, engine: str) -> None:
        smoothed, name = settings.smoothing != "none", settings.backend
        if name == "auto":
            name = "relp" if smoothed else "psola"
        self._voice = voice
        self._backend = Prepared("backend", name, voice.as_labelled, settings, engine)
        self._modifies = getattr(self._backend.plugin, "modifies", False)
        if not self._modifies and (settings.rate != 1 or settings.pitch != 0):
            raise self._cannot_modify()
        self.smooth: Callable[[Track], Floats] | None = None
        self.smoothing_reach: int | None = None
        if smoothed:
            if not getattr(self._backend.plugin, "smooths", False):
                raise SynthError(
                    f"the back end {self._backend.name!r} cannot apply {registry.short_name(settings.smoothing)} "
                    "smoothing; use the back end relp or auto, or set smoothing to none"
                )
            smoother = Prepared("smoothing", settings.smoothing, voice.as_labelled, settings, engine)
            self.smooth = partial(self._smooth, smoother)
            if registry.is_built_in(smoother.plugin):  # any other is promised the whole phrase
                self.smoothing_reach = smoother.plugin.reach

    def render(self, phrase: Phrase) -> tuple[Floats, Ints]:
        """A phrase's samples, which the caller may change, and its edges."""
        if not self._modifies and ((phrase.rates != 1).any() or phrase.shifts.any()):
            raise self._cannot_modify()
        check = partial(checks.waveform, steps=len(phrase.units))
        return self._backend.call("render", self._backend.tables, self._voice, phrase, check=check)

    def _cannot_modify(self) -> SynthError:
        return SynthError(
            f"the back end {self._backend.name!r} cannot change rate or pitch; use the back end psola, relp or auto"
        )

    def _smooth(self, smoother: Prepared, track: Track) -> Floats:
        from synth.dsp.lpc import in_order

        lsf = smoother.call("smooth", smoother.tables, track, check=partial(checks.lsfs, shape=track.lsf.shape))
        return in_order(lsf, 2 * np.pi * _LEAST_GAP_HERTZ / self._voice.sample_rate)
