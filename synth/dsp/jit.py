"""Compile hot loops with numba, with the same options everywhere.

Importing this module imports numba, which takes most of a second, so the path of a short `synth say` avoids it.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache

from synth.digest import code_digest
from synth.engine import kernel_home

F = TypeVar("F", bound=Callable[..., Any])

# Reordering sums lets loops use vector instructions. Infinities and NaN keep their meaning.
_FAST_MATH = {"reassoc", "contract", "nsz", "arcp"}

if not numba.config.CACHE_DIR and kernel_home():
    numba.config.CACHE_DIR = str(kernel_home())


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's cache, but a damaged file or a full disk costs only the time to compile."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling may raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):  # it unpickles the index too
            super().save_overload(signature, result)


def kernel(function: F) -> F:
    """Compile `function` on first use. The result is cached on disk, where there is room, and releases the GIL."""
    return _compiled(function, _FAST_MATH)


def exact_kernel(function: F) -> F:
    """The same, but every operation is rounded as written, so that NumPy can give the very same result."""
    return _compiled(function, False)


def brief_kernel(function: F) -> F:
    """An exact kernel that keeps the GIL, since it ends sooner than another thread could wake."""
    return _compiled(function, False, releases_gil=False)


def _compiled(function: F, fast_math: set[str] | bool, releases_gil: bool = True) -> F:
    # numba notices a change only in the kernel's own file. It names its cache by this, so it then notices any.
    digest = code_digest(function.__code__.co_filename)[:8]
    function.__qualname__ = f"{function.__name__}_{digest}{'' if releases_gil else '_brief'}"
    options = {"nogil": releases_gil, "fastmath": fast_math, "error_model": "numpy"}
    compiled = numba.njit(**options)(function)
    with suppress(RuntimeError):  # nowhere to write the cache
        compiled._cache = _Cache(function)  # as `cache=True` does
    return compiled
