"""What the benchmarks share: the scoring sentences, the scorer, timing and tables.

The sentences and the scorer are not part of the project. They are looked for in `../shared`, and SCORER_PYTHON names
the interpreter that has the scorer's own dependencies.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # every figure is for one core

import synth
from synth.storage import cache_home

SHARED = Path(__file__).resolve().parents[2] / "shared"
WORK = cache_home() / "benchmarks"


def need(path: Path) -> Path:
    """The path, or a quiet exit that says what is absent."""
    if not path.exists():
        print(f"skipped: {path} is absent", file=sys.stderr)
        sys.exit(0)
    return path


def held_out() -> list[str]:
    """The last 100 of the 200 Harvard sentences. Nothing is tuned on them."""
    return need(SHARED / "data/text/harvard.txt").read_text().splitlines()[100:]


def render(synthesizer: synth.Synthesizer, sentences: Sequence[str], name: str) -> Path:
    """Speak each sentence into a folder of that name."""
    return save(map(synthesizer.say, sentences), name)


def save(spoken: Iterable[synth.Speech], name: str) -> Path:
    """Write each speech into a folder of that name."""
    folder = WORK / name.replace(":", "-")
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.wav"):
        old.unlink()
    for number, speech in enumerate(spoken):
        speech.save(folder / f"{number:03}.wav")
    return folder


def score(folder: Path, sentences: Sequence[str], quick: bool = False) -> dict[str, Any]:
    """`wer_whisper` (None if quick), `wer_wav2vec2`, `mos` and `mos_p10`. The same audio is scored only once."""
    digest = sha256("\n".join(sentences).encode())
    for path in sorted(folder.glob("*.wav")):
        digest.update(path.read_bytes())
    full, partial = (WORK / f"{digest.hexdigest()[:16]}{suffix}.json" for suffix in ("", "-quick"))
    result = partial if quick and not full.exists() else full
    if not result.exists():
        listing = folder / "sentences.txt"
        listing.write_text("\n".join(sentences))
        scorer = [os.environ.get("SCORER_PYTHON", sys.executable), need(SHARED / "tools/score_speech.py")]
        output = subprocess.check_output([*scorer, *["--quick"] * quick, listing, folder], text=True)
        result.write_text(output.splitlines()[-1])
    return json.loads(result.read_text())


def cpu_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of several runs, after one to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times[1:])


def speed(synthesizer: synth.Synthesizer, sentences: Sequence[str]) -> float:
    """Seconds of speech made in a second, warm, from text to samples."""
    spoken = sum(synthesizer.say(sentence).duration for sentence in sentences)
    return spoken / cpu_seconds(lambda: [synthesizer.say(sentence).samples[0] for sentence in sentences])


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, a row as soon as it is ready."""
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join("" if cell is None else str(cell) for cell in row) + " |", flush=True)
