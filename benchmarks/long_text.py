"""Ten hours of speech against one: the peak memory and the time of `synth say -f BOOK -o OUT --marks OUT.json`.

It fails if the long book takes over 1.2 times the memory of the short one, or 1.1 times its time for each hour.
With a voice as large as heart, the short book leaves much of it unread, and that alone can fail the first check.
It needs a Unix, and 2 GB of room for temporary files.
"""

import os
import random
import subprocess
import sys
import time
import wave
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks import ROOT, run
from benchmarks.tables import Table

_POOL = ROOT / "tools/heart/pool/plain.txt"
_TRIAL_CHARACTERS = 4000
_MOST_MEMORY, _MOST_TIME = 1.2, 1.1
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024  # bytes
TABLE = Table(
    "long_text",
    "book",
    {"hours of speech": "{hours:.1f}", "peak memory": "{megabytes:.0f} MB", "CPU time": "{cpu:.1f} s"},
)


class Usage(NamedTuple):
    hours: float
    megabytes: float  # of the largest process, with the pages of the voice that it has mapped
    cpu: float
    wall: float


def write_book(path: Path, characters: int) -> None:
    """New sentences all the way, so that no cache is flattered: spliced halves, with numbers and made-up names."""
    draw = random.Random(0)
    sentences = [line.split() for line in _POOL.read_text("utf-8").splitlines() if line[:1].isalpha()]
    with path.open("w", encoding="utf-8") as book:
        while characters > 0:
            first, second = draw.sample(sentences, 2)
            name = "".join(draw.choice("bdgklmnrstv") + draw.choice("aeiou") for _ in range(3)).title()
            extra = draw.choices([[], [name], [str(draw.randrange(3000))]], [8, 1, 1])[0]
            words = [*first[: len(first) // 2], *extra, *second[len(second) // 2 :]]
            characters -= book.write(" ".join(words) + draw.choices([" ", "\n\n"], [5, 1])[0])


def speak(folder: Path, characters: int, flags: list[str]) -> Usage:
    book, audio = folder / "book.txt", folder / "book.wav"
    write_book(book, characters)
    usage = say(["-f", book, "-o", audio, "--marks", folder / "book.json", *flags])
    with wave.open(str(audio)) as file:
        hours = file.getnframes() / file.getframerate() / 3600
    audio.unlink()
    return usage._replace(hours=hours)


def say(arguments: list[str | Path]) -> Usage:
    """What one run of the command takes. The hours are left to the caller."""
    command = [sys.executable, "-m", "synth", "say", *arguments]
    start = time.perf_counter()
    with subprocess.Popen(command) as process:
        _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if status:
        sys.exit("synth say failed")
    return Usage(0, usage.ru_maxrss * _RSS_UNIT / 1e6, usage.ru_utime + usage.ru_stime, wall)


def main() -> int:
    parser = run.parser(__doc__)
    parser.add_argument("voice", nargs="?", default="heart")
    parser.add_argument("--hours", type=float, default=10)
    parser.add_argument("--jobs", default="1")
    arguments = parser.parse_args()
    results = run.Run("long_text", arguments, f"the voice {Path(arguments.voice).name}, --jobs {arguments.jobs}")
    flags = ["--voice", arguments.voice, "--jobs", arguments.jobs]
    with TemporaryDirectory() as folder:
        an_hour = _TRIAL_CHARACTERS / speak(Path(folder), _TRIAL_CHARACTERS, flags).hours  # this also warms the caches
        short, long = (speak(Path(folder), round(an_hour * arguments.hours / part), flags) for part in (10, 1))
    ratio = Usage(*(more / less for more, less in zip(long, short, strict=True)))
    results.measure("short", "usage", short._asdict)
    results.measure("long", "usage", long._asdict)
    results.show(TABLE)
    return int(ratio.megabytes > _MOST_MEMORY or ratio.cpu > _MOST_TIME * ratio.hours)


if __name__ == "__main__":
    run.launch(main)
