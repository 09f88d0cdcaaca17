"""A first sentence after installing: its time, and what it leaves on the disk. Each run has an empty cache."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import run, systems
from benchmarks.compare import TEN_WORDS
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.voice.upkeep import size_of

COMMAND = ["-m", "synth", "say", TEN_WORDS, "-o"]
LIBRARY = ["-c", f"import sys, synth; synth.Synthesizer().say({TEN_WORDS!r}).save(sys.argv[1])"]
FILL = ["-m", "synth", "cache", "fill"]
TABLE = Table("first_minute", "with an empty cache", {"seconds": "{seconds:.1f}", "MB left": "{megabytes:.0f}"})


def first_run(arguments: Sequence[str], can_write: bool = True, repeats: int = 3) -> Figures:
    """The quickest of a few runs. Where `arguments` speak, they end by asking for a file."""
    times = []
    for _ in range(repeats):
        with TemporaryDirectory() as folder:
            home, wav = Path(folder, "home"), [] if arguments is FILL else [Path(folder, "spoken.wav")]
            if not can_write:
                home.touch()  # a file is in the way even for root
            environment = os.environ | {"SYNTH_HOME": str(home), "NUMBA_CACHE_DIR": str(home / "kernels")}
            start = time.perf_counter()
            subprocess.run([sys.executable, *arguments, *wav], env=environment, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
            left = size_of(home)
    return {"seconds": min(times), "megabytes": left / 1e6}


def main() -> None:
    results = run.Run("first_minute", run.parser(__doc__).parse_args())
    results.measure("`synth say`", "run", partial(first_run, COMMAND))
    results.measure("the library", "run", partial(first_run, LIBRARY))
    results.measure("`synth say`, with nowhere to write", "run", partial(first_run, COMMAND, can_write=False))
    results.measure("`synth cache fill`", "run", partial(first_run, FILL, repeats=1))
    if (hibari := systems.PEERS["hibari"]()).installed:
        results.measure(hibari.name, "run", lambda: {"seconds": min(hibari.speak(TEN_WORDS).seconds for _ in range(5))})
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
