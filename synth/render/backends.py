"""Choose the back end for each phrase, and check what a user's plug-ins answer."""

import threading
from typing import Any

import numpy as np

from synth import plugins
from synth.arrays import Floats, Ints
from synth.config import Settings
from synth.errors import SynthError
from synth.prepared import Prepared
from synth.render.phrase import Phrase, Track
from synth.voice.voice import Voice

_PLAIN, _MODIFYING, _SMOOTHING = "ola", "psola", "relp"  # what `auto` means
_LEAST_GAP_HERTZ = 20.0  # between smoothed LSFs; closer ones would whistle


class Backends:
    """The back ends and the smoother that one set of settings can call on. Threads may share it."""

    def __init__(self, voice: Voice, settings: Settings, engine: str) -> None:
        self._voice, self._settings, self._engine = voice, settings, engine
        self._made: dict[str, Prepared] = {}
        self._lock = threading.Lock()
        self._choose(settings.rate != 1 or settings.pitch != 0)
        self._smoother = None if settings.smoothing == "none" else self._prepare("smoothing", settings.smoothing)
        self.smooth = None if self._smoother is None else self._smooth

    def render(self, phrase: Phrase, modified: bool) -> tuple[Floats, Ints]:
        """A phrase's samples, which the caller may change, and its edges. `modified` is whether rate or pitch is."""
        backend = self._choose(modified)
        answer = backend.call("render", backend.tables, self._voice, phrase)
        return answer if backend.trusted else _checked(backend, answer, len(phrase.units))

    def _choose(self, modified: bool) -> Prepared:
        name, smoothing = self._settings.backend, self._settings.smoothing
        if name == "auto":
            name = _SMOOTHING if smoothing != "none" else _MODIFYING if modified else _PLAIN
        if name not in self._made:
            with self._lock:
                if name not in self._made:
                    self._made[name] = self._prepare("backend", name)
        backend = self._made[name]
        if smoothing != "none" and not getattr(backend.plugin, "smooths", False):
            raise SynthError(
                f"the back end {backend.name!r} cannot apply {plugins.short_name(smoothing)} smoothing; "
                f"use the back end {_SMOOTHING} or auto, or set smoothing to none"
            )
        if modified and not getattr(backend.plugin, "modifies", False):
            raise SynthError(
                f"the back end {backend.name!r} cannot change rate or pitch; "
                f"use the back end {_MODIFYING}, {_SMOOTHING} or auto"
            )
        return backend

    def _prepare(self, kind: str, name: str) -> Prepared:
        return Prepared.by_name(kind, name, self._voice.as_labelled, self._settings.options, self._engine)

    def _smooth(self, track: Track) -> Floats:
        from synth.dsp.lpc import in_order

        smoother = self._smoother
        assert smoother is not None
        lsf: Floats
        if smoother.trusted:
            lsf = smoother.call("smooth", smoother.tables, track)
        else:
            lsf = smoother.numbers("smooth", track.lsf.shape, smoother.tables, track)
            if lsf.max() > np.pi:
                raise plugins.failure(smoother.kind, smoother.name, f"returned an LSF above pi ({lsf.max():.4g})")
        return in_order(lsf, 2 * np.pi * _LEAST_GAP_HERTZ / self._voice.sample_rate)


def _checked(backend: Prepared, answer: Any, steps: int) -> tuple[Floats, Ints]:
    """Copies of a back end's samples and edges, or an error that names its fault."""
    try:
        samples, edges = map(np.asarray, answer)
    except (TypeError, ValueError):
        fault = f"{type(answer).__name__}, not a pair of samples and edges,"
    else:
        if samples.ndim != 1 or samples.dtype.kind != "f":
            fault = f"samples of {samples.dtype} with the shape {samples.shape}, not one row of floats,"
        elif not (np.abs(samples) <= np.finfo(np.float32).max).all():
            fault = "a sample that is NaN or infinite"
        elif edges.shape != (steps + 1,) or edges.dtype.kind not in "iu":
            fault = f"edges of {edges.dtype} with the shape {edges.shape}, not {steps + 1} integers,"
        elif edges[0] != 0 or edges[-1] != len(samples) or (edges[1:] < edges[:-1]).any():
            fault = "edges that do not rise from 0 to the number of samples"
        else:
            return samples.astype(np.float32), edges.astype(np.int64)
    raise plugins.failure(backend.kind, backend.name, f"returned {fault} from render")
