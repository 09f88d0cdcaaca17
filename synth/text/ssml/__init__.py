"""SSML: parse the markup, read its text by the ordinary rules, then lay the markup over the words."""

from synth.text.ssml.overlay import read_ssml

__all__ = ["read_ssml"]
