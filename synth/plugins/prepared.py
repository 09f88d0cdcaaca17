"""A plug-in, ready for one voice. Built-in or not, each is made, attached, prepared and called in the same way."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from synth.arrays import Floats, Tables
from synth.plugins import checks, registry

if TYPE_CHECKING:
    from synth.config import Settings
    from synth.voice.voice import Voice

Order = Literal["C", "F"]


class Prepared:
    """One plug-in with its tables."""

    def __init__(
        self, kind: str, spec: str, voice: "Voice", settings: "Settings", engine: str = "numba", plugin: Any = None
    ) -> None:
        """`spec` names the plug-in, as the settings do. It is found and made, unless `plugin` is given."""
        self.kind = kind
        self.name = registry.short_name(spec) if registry.is_file(spec) else spec
        self.plugin = plugin or registry.create(kind, spec, settings.options, engine)
        self._voice = voice
        self._is_checked = not registry.is_built_in(self.plugin)  # ours are tested, and checks take time
        if hasattr(self.plugin, "attach"):
            self.call("attach", voice, settings)
        self._key = {
            "code": registry.class_digest(self.plugin.__class__),
            "options": {} if plugin else registry.options_for(kind, spec, settings.options),
            "version": getattr(self.plugin, "version", None),
        }
        self.tables = self.kept("", self._prepare) if hasattr(self.plugin, "prepare") else {}

    def kept(self, suffix: str, make: Callable[[], Tables]) -> Tables:
        """Tables that last as long as the plug-in's code and options do. Code with no file is never cached."""
        if self._key["code"] is None:
            return make()
        return self._voice.table(f"{self.kind}-{self.name}{suffix}", make, self._key)

    def call(self, method: str, *arguments: object, check: Callable[[Any], Any] | None = None) -> Any:
        """Call the plug-in. If it raises, or `check` finds fault with its answer, the error names it."""
        if not self._is_checked:
            return getattr(self.plugin, method)(*arguments)
        copies = (each.copy() if isinstance(each, np.ndarray) else each for each in arguments)  # it may work in place
        try:
            answer = getattr(self.plugin, method)(*copies)
        except Exception as error:
            raise registry.failure(self.kind, self.name, f"failed in {method}", error) from error
        try:
            return check(answer) if check else answer
        except checks.Fault as fault:
            raise registry.failure(self.kind, self.name, f"{fault} from {method}") from None

    def numbers(self, method: str, shape: tuple[int, ...], *arguments: object, order: Order = "C") -> Floats:
        """Call the plug-in for a float32 array of this shape, finite and never negative."""
        if not self._is_checked:  # this is called at every step of a search, so it goes the shortest way
            return np.asarray(getattr(self.plugin, method)(*arguments), np.float32, order)
        check = checks.target_costs if self.kind == "target" else checks.numbers
        return np.asarray(self.call(method, *arguments, check=partial(check, shape=shape)), np.float32, order)

    def _prepare(self) -> Tables:
        if getattr(self.plugin, "is_distance", False):
            check = partial(checks.vectors, cuts=len(self._voice.cuts), constant=self.plugin.constant)
            return self.call("prepare", self._voice, check=check)
        return self.call("prepare", self._voice, check=checks.tables)
