"""Measure how a build's time and memory grow with its corpus, on an ARCTIC speaker repeated to each size.

Each build is `synth voice build` in a process of its own. It needs about 0.5 GB of temporary disk for each hour.
"""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import cycle
from pathlib import Path

import soundfile

from benchmarks import run
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.builder.corpus import read_corpus

BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
TABLE = Table(
    "build_scaling",
    "corpus",
    {"time": "{seconds:.0f} s", "CPU time": "{cpu_seconds:.0f} s", "peak memory": "{gigabytes:.1f} GB"},
)


def repeat_corpus(source: Path, folder: Path, hours: float) -> None:
    """Fill `folder` with links to the recordings of `source`, over and over."""
    folder.mkdir()
    seconds = 0.0
    for number, entry in enumerate(cycle(read_corpus(source).entries)):
        if seconds >= hours * 3600:
            return
        (folder / f"{number:06}{entry.audio.suffix}").symlink_to(entry.audio.resolve())
        (folder / f"{number:06}.txt").write_text(entry.text, encoding="utf-8")
        seconds += soundfile.info(entry.audio).duration


def measure(source: Path, hours: float, jobs: int) -> Figures:
    """The cost of building a corpus of this size."""
    with tempfile.TemporaryDirectory() as scratch:
        repeat_corpus(source, Path(scratch, "corpus"), hours)
        return measure_build(Path(scratch, "corpus"), Path(scratch, "voice"), jobs)


def measure_build(corpus: Path, voice: Path, jobs: int) -> Figures:
    """One build's CPU seconds, elapsed seconds and peak resident memory."""
    with tempfile.TemporaryFile("w+") as log:
        command = [sys.executable, "-m", "synth", "voice", "build", str(corpus), "-o", str(voice), "--jobs", str(jobs)]
        start = time.monotonic()
        with subprocess.Popen(command, stderr=log) as build:
            _, status, usage = os.wait4(build.pid, 0)
        cpu, memory = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * BYTES_PER_RSS_UNIT / 1e6
        if status:
            log.seek(0)
            sys.exit(f"{log.read()}The build failed after {cpu:.0f} CPU s, with a peak of {memory:.0f} MB.")
        return {"cpu_seconds": cpu, "seconds": time.monotonic() - start, "gigabytes": memory / 1000}


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--hours", type=float, nargs="+", default=[1, 10])
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    results = run.Run("build_scaling", options, f"the corpus {options.corpus.resolve().name}, --jobs {options.jobs}")
    for hours in options.hours:
        results.measure(f"{hours:g} h", "build", partial(measure, options.corpus, hours, options.jobs))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
