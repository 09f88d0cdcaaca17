"""The two engines: compiled kernels, and their NumPy twins, which spare a short run the wait for numba.

Both give the same samples, so `auto` may change from one to the other at any time. It uses the twins until the kernels
have been compiled, by this process or an earlier one.
"""

import os
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from synth.digest import code_digest
from synth.storage import cache_home

_PACKAGE = Path(__file__).parent
_STAGES = ("target_model", "costs", "search", "render")  # the packages that have both kernels and twins
_uses_kernels = False


@cache
def loops(kernels: str, engine: str) -> Any:
    """A package's hot loops: the named module of kernels, or the `twins` beside it, which are the same in NumPy."""
    if engine == "auto":
        return _Either(kernels)
    return import_module(kernels.replace(".kernels", ".twins") if engine == "numpy" else kernels)


class _Either:
    """The loops of whichever engine `auto` means at the moment."""

    def __init__(self, kernels: str) -> None:
        self._kernels = kernels

    def __getattr__(self, name: str) -> Any:
        if not _uses_kernels:
            return getattr(loops(self._kernels, "numpy"), name)
        vars(self)[name] = compiled = getattr(loops(self._kernels, "numba"), name)
        return compiled


def has_kernels() -> bool:
    """Whether `auto` means the kernels. From now on it does, if they are found in numba's cache."""
    if not _uses_kernels and os.path.exists(_receipt()):  # noqa: PTH110 (a Path raises if it may not look)
        use_kernels()
    return _uses_kernels


def use_kernels() -> None:
    """Let `auto` mean the kernels, even if they must be compiled first."""
    global _uses_kernels
    _uses_kernels = True


def note_compiled() -> None:
    """Tell later processes that the kernels are in the cache."""
    with suppress(OSError):
        _receipt().parent.mkdir(parents=True, exist_ok=True)
        _receipt().touch()


@cache
def kernel_home() -> Path | None:
    """The folder for numba's cache, or None for its usual place, beside the code."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen)
    return None if os.access(_PACKAGE, os.W_OK) else cache_home() / "kernels"


@cache
def _receipt() -> Path:
    """A file that lies with the compiled kernels, and is named for all that they depend on but the processor."""
    code = code_digest(*(_PACKAGE / stage / "kernels.py" for stage in _STAGES))
    numba = find_spec("numba")
    installed = Path(numba.origin).stat().st_mtime if numba and numba.origin else None
    written = [file.stat().st_mtime for stage in _STAGES for file in (_PACKAGE / stage).glob("*.py")]
    key = repr((code, installed, sorted(written), sys.version_info[:2], str(_PACKAGE)))
    return (kernel_home() or _PACKAGE / "__pycache__") / f"compiled-{sha256(key.encode()).hexdigest()[:12]}.nbi"
