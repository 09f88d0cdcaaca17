"""The module's voices, which load in the background so that they keep nobody waiting."""

import re
import threading
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from synth.errors import SynthError
from synth.pipeline import Pipeline
from synth.preparing import exercise
from synth.server.catalogue import Catalogue, Setup
from synth.server.gender import gender_of
from synth.speechd.faults import log, logged
from synth.speechd.preferences import Preferences
from synth.voice.library import find_voice
from synth.voice.voice import Voice

_PATIENCE_SECONDS = 1.0  # for another voice to load; meanwhile the module's own speaks
_USUAL_KIND = "male1"  # which Speech Dispatcher sends when nobody has chosen
_KIND = re.compile(r"(female|male)([1-3])")


class _Loading:
    """One voice. It speaks with NumPy while the kernels load."""

    def __init__(self, folder: Path, catalogue: Catalogue) -> None:
        self.pipeline: Pipeline | None = None
        self._settled = threading.Event()  # it can speak, or it has failed
        threading.Thread(target=self._load, args=(folder, catalogue), daemon=True).start()

    def wait(self, seconds: float | None) -> Pipeline | None:
        """The pipeline, if there is one within this time."""
        self._settled.wait(seconds)
        return self.pipeline

    @property
    def has_failed(self) -> bool:
        """Whether it will never speak."""
        return self._settled.is_set() and self.pipeline is None

    def _load(self, folder: Path, catalogue: Catalogue) -> None:
        with logged(f"loading {folder.name}"):
            voice, settings = Voice(folder), catalogue.settings(Setup(folder))
            self.pipeline = Pipeline(voice, replace(settings, engine="numpy"))
            self._settled.set()
            pipeline = Pipeline(voice, settings)
            pipeline.filler.start()
            exercise(pipeline)
            self.pipeline = pipeline
            log(f"{folder.name} is warm")
        self._settled.set()


class Voices:
    """Any voice stands in for one that cannot speak, and the plain settings for ones that have become faulty."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._plain = self._catalogue = Catalogue({})
        with logged("reading the settings"):
            self._catalogue = Catalogue(settings)
        self.style = self._catalogue.style
        self._installed = self._catalogue.voices()
        self._own = _Loading(self._catalogue.default.voice, self._catalogue)
        self._others: dict[Path, _Loading] = {}
        self._last_resort: _Loading | None = None
        self._lock = threading.Lock()

    def names(self) -> list[str]:
        """The voices installed now, with the module's own first."""
        self._installed = self._catalogue.voices()
        return list(self._installed)

    def own(self, seconds: float | None = None) -> Pipeline | None:
        """The module's own voice, or None if it is still loading after this time."""
        if (pipeline := self._own.wait(seconds)) or not self._own.has_failed:
            return pipeline
        with self._lock:
            self._last_resort = self._last_resort or _Loading(find_voice(), self._plain)
        if (pipeline := self._last_resort.wait(seconds)) or not self._last_resort.has_failed:
            return pipeline
        raise SynthError("no voice can be loaded; the module's log says why")

    def choose(self, preferences: Preferences) -> Pipeline:
        """The pipeline for a message."""
        folder, pipeline = self._folder(preferences), None
        if folder and folder != self._catalogue.default.voice:
            with self._lock:
                is_new = folder not in self._others
                if is_new:
                    self._others[folder] = _Loading(folder, self._catalogue)
            pipeline = self._others[folder].wait(_PATIENCE_SECONDS if is_new else 0)
        pipeline = pipeline or self.own()
        assert pipeline is not None
        return pipeline

    def _folder(self, preferences: Preferences) -> Path | None:
        """A voice by its name, or else by its kind: `female2` is the second female voice, or the last."""
        name = preferences.synthesis_voice.lower()
        if name and name not in map(str.lower, self._installed):
            self.names()
        if folder := {each.lower(): at for each, at in self._installed.items()}.get(name):
            return folder
        kind = _KIND.fullmatch(preferences.voice.lower())
        if not kind or kind[0] == _USUAL_KIND:
            return None
        fitting = [folder for folder in self._installed.values() if gender_of(folder) == kind[1]]
        return fitting[: int(kind[2])][-1] if fitting else None
