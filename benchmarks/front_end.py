"""How fast the text front end reads, how its time grows with awkward text, and what it adds to start-up.

Without a file its real text is the language reference that comes with Python. Times are CPU seconds. The peer is
Flite's text to phones, t2p, where it is installed, in the same run.
"""

import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from pydoc_data.topics import topics

from benchmarks import run
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.text import FrontEnd
from synth.text.files import read_text

PROSE = (
    "When the ferry came in, the people on the pier were already cold, and nobody wanted to wait for the second boat. "
    "A young man with a dog asked whether the road to the village was still open. It was, but only just.\n\n"
)
FIGURES = "On 9/14/2018 at 7:25 AM, Dr. Lee paid $1,250.50 for 12 kg of No. 5 wire (see Fig. 3), or 15% more.\n"
AWKWARD = {
    "no punctuation": "and the rain came down ",
    "no space": "abracadabra",
    "digits": "1234567890",
    "signs": "<*[(",
}
AWKWARD_LENGTH = 100_000
REPEATS = 5
ALREADY_LOADED = "import dataclasses, pathlib, shutil, synth"  # what any run of the synthesizer imports anyway
FLITE_PIECE = 5000  # characters
TABLE = Table(
    "front_end",
    "text",
    {
        "written words a second, warm": "{warm:,.0f}",
        "at the first reading": "{first:,.0f}",
        "times as fast as Flite's `t2p`": "{over_flite:.0f}",
        "added to start-up": "{start_seconds:.2f} s",
    },
)
GROWTH = Table(
    "front_end",
    "text",
    {f"seconds for {AWKWARD_LENGTH:,} characters": "{once:.2f}", "for twice as many": "{twice:.2f}"},
)


def cpu_seconds(work: Callable[[], object]) -> float:
    """The CPU time of this process and its children."""

    def used() -> float:
        return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = used()
    work()
    return used() - start


def reading_time(text: str) -> float:
    """Of text to utterances."""
    return cpu_seconds(lambda: sum(1 for _ in FrontEnd().read(text)))


def program_time(*command: str) -> float:
    """Of another process."""
    return cpu_seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))


def flite_time(program: str, text: str) -> float:
    """t2p takes its text as an argument, so it gets a piece at a time, and its own start-up is taken off."""
    pieces = [f" {text[start : start + FLITE_PIECE]}" for start in range(0, len(text), FLITE_PIECE)]
    return sum(program_time(program, piece) - program_time(program, "a") for piece in pieces)


def speed(text: str) -> Figures:
    """Written words a second, and the ratio to Flite where that is installed."""
    words, first = len(text.split()), reading_time(text)
    warm = min(reading_time(text) for _ in range(REPEATS))
    figures = {"first": words / first, "warm": words / warm}
    if flite := shutil.which("t2p"):
        figures["over_flite"] = flite_time(flite, text) / warm
    return figures


def growth(unit: str) -> Figures:
    """The time for a long run of one awkward thing, and for one twice as long."""
    text = unit * (AWKWARD_LENGTH // len(unit))
    reading_time(text)  # so that neither run pays for loading the models
    return {"once": reading_time(text), "twice": reading_time(2 * text)}


def start_up(text: str) -> Figures:
    """What the front end and its first sentence add to the start of Python."""
    bare, reading = (
        sum(program_time(sys.executable, "-c", code) for _ in range(REPEATS))
        for code in (ALREADY_LOADED, f"{ALREADY_LOADED}; synth.phonemize({text[:100]!r})")
    )
    return {"start_seconds": (reading - bare) / REPEATS}


def main() -> None:
    parser = run.parser(__doc__, ["speed", "growth", "start-up"])
    parser.add_argument("file", nargs="?", type=Path)
    options = parser.parse_args()
    texts = {"plain prose": PROSE * 500, "dense with figures": FIGURES * 300}
    if options.file:
        real = {options.file.name: read_text(options.file)}
    else:
        real = {"Python's language reference": "\n".join(topics.values())[:200_000]}
    results = run.Run("front_end", options)
    for name, text in (texts | real).items():
        results.measure(name, "speed", partial(speed, text))
    for name, unit in AWKWARD.items():
        results.measure(name, "growth", partial(growth, unit))
    for name, text in texts.items():
        results.measure(name, "start-up", partial(start_up, text))
    results.show(TABLE, GROWTH)


if __name__ == "__main__":
    run.launch(main)
