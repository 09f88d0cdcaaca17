"""The front end: from written text to pronounced words, a sentence at a time.

Its names are imported on first use, so that a module which needs only `utterance` or `files` does not load the rules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from synth.text.front_end import FrontEnd, normalize, phonemize

__all__ = ["FrontEnd", "normalize", "phonemize"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'synth.text' has no attribute {name!r}")
    return getattr(import_module("synth.text.front_end"), name)
