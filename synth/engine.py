"""The two engines: compiled kernels, and their NumPy twins, which spare a short run the wait for numba."""

from importlib import import_module
from typing import Any


def loops(package: str, engine: str) -> Any:
    """A package's hot loops: its `kernels` module, or `twins`, which has the same functions in NumPy."""
    return import_module(f"{package}.{'twins' if engine == 'numpy' else 'kernels'}")
