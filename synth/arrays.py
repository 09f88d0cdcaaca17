"""Names for the array types in annotations. Docstrings give the shapes and units."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Array = NDArray[Any]
Tables = Mapping[str, Array]


def read_only(array: Array) -> Array:
    """An array like one mapped from disk, so that a kernel compiled for either serves both."""
    view = np.asarray(array, order="C").view()
    view.flags.writeable = False
    return view


def keep_memory() -> None:
    """Spare each sentence some hundreds of page faults.

    glibc hands freed memory back to the system at once, unless the process has been seen to free a larger block.
    """
    np.empty(8 << 20, np.uint8)
