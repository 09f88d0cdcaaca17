"""Warnings go to the request that caused them, and not to the log."""

import warnings
from contextvars import ContextVar
from typing import Any

from synth.errors import SynthWarning

#: Where the running request keeps its warnings.
cautions: ContextVar[list[str]] = ContextVar("cautions")
_LONGEST_HEADER = 600


def collect_warnings() -> None:
    """Divert this process's SynthWarnings. Any filter but "always" would remember each text, for ever."""
    show = warnings.showwarning

    def note(message: Warning | str, category: type[Warning], *details: Any) -> None:
        if issubclass(category, SynthWarning) and (own := cautions.get(None)) is not None:
            own.append(str(message))
        else:
            show(message, category, *details)

    warnings.simplefilter("always", SynthWarning)
    warnings.showwarning = note  # type: ignore[assignment]


def as_header(notes: list[str]) -> bytes:
    """One line of printable ASCII, whatever the client's text held."""
    return "; ".join(dict.fromkeys(notes)).encode("unicode_escape")[:_LONGEST_HEADER].strip()
