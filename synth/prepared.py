"""A plug-in together with its tables for one voice, and the checks on a user's plug-in."""

import sys
from collections.abc import Callable, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np

from synth import plugins
from synth.arrays import Floats, Tables
from synth.errors import SynthError
from synth.voice.voice import Voice


class Prepared:
    """One plug-in, ready for one voice. `key` holds whatever else than its code decides its tables."""

    def __init__(self, kind: str, name: str, plugin: Any, voice: Voice, key: Mapping[str, object]) -> None:
        self.kind, self.name, self.plugin = kind, name, plugin
        self.trusted = plugins.is_built_in(plugin)
        self._voice = voice
        code = "" if self.trusted else _code_digest(type(plugin))
        self.key = None if code is None else {**key, "version": getattr(plugin, "version", 1), "code": code}
        if self.trusted and hasattr(plugin, "attach"):  # for one that reads the recordings while it speaks
            plugin.attach(voice)
        self.tables = self.kept("", self._prepare) if hasattr(plugin, "prepare") else {}

    @classmethod
    def by_name(
        cls,
        kind: str,
        spec: str,
        voice: Voice,
        options: Mapping[str, Mapping[str, Any]],
        engine: str = "numba",
        key: Mapping[str, object] | None = None,
    ) -> "Prepared":
        """Find, make and prepare a plug-in. One with a `table_key` says itself what its tables depend on."""
        plugin = plugins.create(kind, spec, options, engine)
        own = getattr(plugin, "table_key", plugins.options_for(kind, spec, options))
        name = plugins.short_name(spec) if plugins.is_file(spec) else spec
        return cls(kind, name, plugin, voice, {**(key or {}), "options": own})

    def kept(self, suffix: str, make: Callable[[], Tables]) -> Tables:
        """Tables that last as long as the plug-in's code and options do. Code with no file is never cached."""
        if self.key is None:
            return make()
        return self._voice.table(f"{self.kind}-{self.name}{suffix}", self.key, make)

    def call(self, method: str, *arguments: object) -> Any:
        """Call the plug-in, and name it if it raises."""
        if self.trusted:
            return getattr(self.plugin, method)(*arguments)
        try:
            return getattr(self.plugin, method)(*arguments)
        except SynthError:
            raise
        except Exception as error:
            raise plugins.failure(self.kind, self.name, f"failed in {method}", error) from error

    def numbers(self, method: str, shape: tuple[int, ...], *arguments: object) -> Floats:
        """Call the plug-in for a float32 array of this shape, finite and never negative."""
        answer = self.call(method, *arguments)
        if self.trusted:
            return np.asarray(answer, np.float32, order="C")
        array = np.asarray(answer if isinstance(answer, np.ndarray) else _as_array(answer))
        if array.shape == shape[:-1] and shape[-1] == 1 and self.kind == "target":
            array = array[:, None]
        if array.dtype.kind not in "biuf":
            fault = f"{type(answer).__name__}, not an array of real numbers,"
        elif array.shape != shape:
            fault = f"the shape {array.shape}, not {shape},"
        elif np.isnan(array).any():
            fault = "NaN"
        elif (array < 0).any():
            fault = f"a negative value ({array.min():.3g})"
        elif (array > np.finfo(np.float32).max).any():
            fault = "an infinite value"
        else:
            return np.array(array, np.float32, order="C")
        raise plugins.failure(self.kind, self.name, f"returned {fault} from {method}")

    def _prepare(self) -> Tables:
        tables = self.call("prepare", self._voice)
        if isinstance(tables, Mapping):
            arrays = {name: _as_array(array) for name, array in tables.items()}
            if all(isinstance(name, str) and not array.dtype.hasobject for name, array in arrays.items()):
                return arrays
        raise plugins.failure(self.kind, self.name, "did not return a dict of arrays, by name, from prepare")


def _as_array(value: object) -> Any:
    try:
        return np.asarray(value)
    except ValueError:  # ragged
        return np.empty(0, object)


def _code_digest(plugin: type) -> str | None:
    """A hash of the files that define a class and its bases, so that an edit makes its tables anew."""
    digest = sha256(plugin.__qualname__.encode())
    for base in plugin.__mro__[:-1]:
        try:
            digest.update(Path(sys.modules[base.__module__].__file__ or "").read_bytes())
        except (AttributeError, KeyError, OSError):
            return None
    return None if "<locals>" in plugin.__qualname__ else digest.hexdigest()
