"""How a build's time and memory grow with the length of one recording, made as in `long_recordings`."""

import tempfile
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import soundfile

from benchmarks import run
from benchmarks.build_scaling import measure_build
from benchmarks.chapters import write_audiobook
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.builder.corpus import Entry, read_corpus

TABLE = Table("long_file", "one file of", {"CPU time": "{cpu_seconds:.0f} s", "peak memory": "{gigabytes:.1f} GB"})


def scaling(entries: list[Entry], hours: float) -> Figures:
    """The cost of building one file, in which the sentences come round as often as it takes."""
    mean_seconds = np.mean([soundfile.info(entry.audio).duration for entry in entries])
    with tempfile.TemporaryDirectory() as scratch:
        chosen = list(islice(cycle(entries), round(hours * 3600 / mean_seconds)))
        write_audiobook(chosen, Path(scratch, "book"), minutes=np.inf)
        return measure_build(Path(scratch, "book"), Path(scratch, "voice"), jobs=1)


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--hours", type=float, nargs="+", default=[0.5, 3])
    options = parser.parse_args()
    entries = read_corpus(options.corpus).entries
    results = run.Run("long_file", options, f"the corpus {options.corpus.resolve().name}, --jobs 1")
    for hours in options.hours:
        results.measure(f"{hours:g} h", "build", partial(scaling, entries, hours))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
