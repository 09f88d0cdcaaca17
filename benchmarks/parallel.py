"""What a second core gains: for `--jobs 2` on a book, and for two threads that share a Synthesizer.

One core and two take turns, since a machine's speed drifts, and the gain is the median of the turns' ratios.
"""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import synth
from benchmarks import long_text, run, sentences, timing
from benchmarks.store import Figures
from benchmarks.tables import Table

BOOK_CHARACTERS = 400_000
TURNS, THREAD_TURNS = 5, 30
TABLE = Table("parallel", "on two cores", {"times as fast as one": "{gain:.2f}"})


def jobs(voice: str) -> Figures:
    """By the clock, from the command's start to its end."""

    def seconds(count: int) -> float:
        with TemporaryDirectory() as folder:  # a new one, since to replace so large a file takes seconds
            long_text.write_book(book := Path(folder, "book.txt"), BOOK_CHARACTERS)
            return long_text.say(["-f", book, "-o", Path(folder, "book.wav"), "--voice", voice, "-j", str(count)]).wall

    return {"gain": median(seconds(1) / seconds(2) for _ in range(TURNS))}


def threads(tts: synth.Synthesizer, texts: Sequence[str]) -> Figures:
    """Each thread speaks all the sentences."""

    def seconds(count: int) -> float:
        start = time.perf_counter()
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(lambda _: [tts.say(text).duration for text in texts], range(count)))
        return (time.perf_counter() - start) / count

    return {"gain": median(seconds(1) / seconds(2) for _ in range(THREAD_TURNS))}


def main() -> None:
    parser = run.parser(__doc__, ["jobs", "threads"])
    parser.add_argument("voice", nargs="?", default="heart")
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    results = run.Run("parallel", options, f"the voice {Path(options.voice).name}, {source}")
    tts = timing.ready(synth.Synthesizer(options.voice))
    results.measure("`--jobs 2`", "jobs", partial(jobs, options.voice))
    results.measure("two threads", "threads", partial(threads, tts, texts))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
