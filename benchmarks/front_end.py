"""How fast the text front end reads, how its time grows with awkward text, and what it adds to start-up.

usage: python benchmarks/front_end.py [TEXT_FILE]

Without a file its real text is the language reference that comes with Python. Times are CPU seconds. The peer is
Flite's text to phones, t2p, where it is installed, in the same run.
"""

import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from pydoc_data.topics import topics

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


def main() -> None:
    """Print the three tables."""
    real = read_text(Path(sys.argv[1])) if len(sys.argv) > 1 else "\n".join(topics.values())[:200_000]
    texts = {"plain prose": PROSE * 500, "dense with figures": FIGURES * 300, "real text": real}
    flite = shutil.which("t2p")
    print("written words a second: first reading, warm")
    for name, text in texts.items():
        count, first, warm = len(text.split()), reading_time(text), reading_time(text)
        peer = f"  {flite_time(flite, text) / warm:.2f} times as fast as Flite" if flite else ""
        print(f"  {name:20}{count / first:9,.0f}{count / warm:9,.0f}{peer}")
    print(f"seconds for {AWKWARD_LENGTH:,} characters, and for twice as many")
    for name, unit in AWKWARD.items():
        once, twice = (reading_time(unit * (times * AWKWARD_LENGTH // len(unit))) for times in (1, 2))
        print(f"  {name:20}{once:9.2f}{twice:9.2f}")
    print("seconds added to the start of Python, with the first sentence")
    bare = sum(program_time(sys.executable, "-c", ALREADY_LOADED) for _ in range(REPEATS))
    for name in ("plain prose", "dense with figures"):
        code = f"{ALREADY_LOADED}; synth.phonemize({texts[name][:100]!r})"
        total = sum(program_time(sys.executable, "-c", code) for _ in range(REPEATS))
        print(f"  {name:20}{(total - bare) / REPEATS:9.3f}")


if __name__ == "__main__":
    main()
