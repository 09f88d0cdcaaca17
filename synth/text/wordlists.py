"""Compact ways to write word lists, and patterns that are compiled only when first used."""

import re
from collections.abc import Callable
from functools import cache

regex: Callable[[str], re.Pattern[str]] = cache(re.compile)


def words(text: str) -> frozenset[str]:
    """A set, from words with white space between."""
    return frozenset(text.split())


def pairs(text: str) -> dict[str, str]:
    """A mapping, from entries with commas between. An entry is its key, a space and its value."""
    return dict(entry.strip().split(" ", 1) for entry in text.split(","))
