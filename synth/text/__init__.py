"""The front end: from written text to pronounced words, a sentence at a time."""

from synth.text.front_end import FrontEnd, normalize, phonemize

__all__ = ["FrontEnd", "normalize", "phonemize"]
