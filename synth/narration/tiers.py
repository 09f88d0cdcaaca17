"""Words, phones and marks as JSON or as a Praat TextGrid. Each tier waits in a file of its own until the end."""

import json
import shutil
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from tempfile import TemporaryFile
from typing import TextIO

from synth.speech import Timing

Tiers = Mapping[str, Sequence[Timing]]

FORMAT = 1
_NAMES = ("words", "phones", "marks")
_TICK = 1e-6  # seconds


class _Spool:
    """The entries of one tier so far."""

    def __init__(self, files: ExitStack) -> None:
        self._file = files.enter_context(TemporaryFile("w+", encoding="utf-8", newline="\n"))  # noqa: SIM115
        self.count, self.end = 0, 0.0

    def add(self, entry: str, end: float) -> None:
        self._file.write(entry)
        self.count, self.end = self.count + 1, end

    def copy_to(self, file: TextIO) -> None:
        self._file.seek(0)
        shutil.copyfileobj(self._file, file)


class Json:
    """One object, with a list for each tier, an entry a line."""

    def __init__(self, file: TextIO, files: ExitStack) -> None:
        self._file, self._spools = file, {name: _Spool(files) for name in _NAMES}

    def add(self, tiers: Tiers) -> None:
        """Note a sentence."""
        for name, spool in self._spools.items():
            for each in tiers[name]:
                entry = json.dumps({"text": each.text, "start": each.start, "end": each.end, "span": each.span})
                spool.add(f"{',' if spool.count else ''}\n    {entry}", each.end)

    def finish(self, duration: float) -> None:
        """Write the file."""
        self._file.write(f'{{\n  "format": {FORMAT},\n  "duration": {duration}')
        for name, spool in self._spools.items():
            self._file.write(f',\n  "{name}": [')
            spool.copy_to(self._file)
            self._file.write("\n  ]" if spool.count else "]")
        self._file.write("\n}\n")
        self._file.flush()


class TextGrid:
    """Praat's long text format: interval tiers of words and phones, with pauses empty, and a point tier of marks."""

    def __init__(self, file: TextIO, files: ExitStack) -> None:
        self._file, self._spools = file, {name: _Spool(files) for name in _NAMES}

    def add(self, tiers: Tiers) -> None:
        """Note a sentence."""
        for name in ("words", "phones"):
            for each in tiers[name]:
                self._extend(self._spools[name], each.start, "")
                self._extend(self._spools[name], each.end, each.text)
        points = self._spools["marks"]
        for mark in tiers["marks"]:
            time = max(mark.start, points.end + _TICK * bool(points.count))  # Praat drops a second point at one time
            points.add(_entry("points", points.count + 1, number=f"{time:.6f}", mark=_quoted(mark.text)), time)

    def finish(self, duration: float) -> None:
        """Write the file."""
        duration = max(duration, _TICK, *(spool.end for spool in self._spools.values()))
        self._file.write('File type = "ooTextFile"\nObject class = "TextGrid"\n\n')
        self._file.write(f"xmin = 0\nxmax = {duration:.6f}\ntiers? <exists>\nsize = {len(_NAMES)}\nitem []:\n")
        for number, (name, spool) in enumerate(self._spools.items(), 1):
            kind, entries = ("TextTier", "points") if name == "marks" else ("IntervalTier", "intervals")
            if name != "marks":
                self._extend(spool, duration, "")
            self._file.write(f'    item [{number}]:\n        class = "{kind}"\n        name = "{name}"\n')
            self._file.write(f"        xmin = 0\n        xmax = {duration:.6f}\n")
            self._file.write(f"        {entries}: size = {spool.count}\n")
            spool.copy_to(self._file)
        self._file.flush()

    @staticmethod
    def _extend(spool: _Spool, end: float, text: str) -> None:
        if end > spool.end:
            times = {"xmin": f"{spool.end:.6f}", "xmax": f"{end:.6f}"}
            spool.add(_entry("intervals", spool.count + 1, **times, text=_quoted(text)), end)


def _entry(kind: str, place: int, **fields: str) -> str:
    return f"        {kind} [{place}]:\n" + "".join(f"            {key} = {value}\n" for key, value in fields.items())


def _quoted(text: str) -> str:
    return '"' + " ".join(text.split()).replace('"', '""') + '"'
