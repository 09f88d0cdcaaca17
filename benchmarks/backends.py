"""The table of docs/backends.md: how each back end and smoother scores, and how fast it renders.

usage: python benchmarks/backends.py [VOICE] [--speed] [--sentences N] [--only ROW...]
"""

import argparse
from collections.abc import Sequence
from typing import Any

from common import cpu_seconds, held_out, print_table, render, score

import synth
from synth.config import load_settings
from synth.pipeline import Pipeline
from synth.text import FrontEnd
from synth.voice.library import find_voice
from synth.voice.voice import Voice

# Each row's settings, and whether Whisper, the costliest scorer, hears it too.
ROWS: dict[str, tuple[dict[str, Any], bool]] = {
    "ola": ({"backend": "ola"}, True),
    "psola": ({"backend": "psola"}, True),
    "psola:smooth": ({"backend": "psola:smooth"}, True),
    "psola:impose": ({"backend": "psola:impose"}, False),
    "relp": ({"backend": "relp"}, True),
    "relp, linear": ({"smoothing": "linear"}, False),
    "relp, kalman": ({"smoothing": "kalman"}, False),
    "rate 1.5": ({"rate": 1.5}, True),
}


def render_speed(voice: Voice, settings: dict[str, Any], sentences: Sequence[str]) -> float:
    """Seconds of speech rendered in a second, from units that are already chosen."""
    pipeline, jobs = Pipeline(voice, load_settings(overrides=settings)), []
    for utterance in FrontEnd(None).read(" ".join(sentences), False):
        targets = pipeline.predict(utterance)
        units = pipeline.selector.best(pipeline.selector.select(targets)).units
        jobs.append((utterance, targets, units, voice.cuts[units], voice.cuts[units + 1]))

    def work() -> int:
        return sum(len(pipeline.renderer.render(*job).samples) for job in jobs)

    return work() / voice.sample_rate / cpu_seconds(work)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("voice", nargs="?", help="a name or a folder; the bundled voice by default")
    parser.add_argument("--speed", action="store_true", help="measure only the speed")
    parser.add_argument("--sentences", type=int, metavar="N", help="use only the first N sentences")
    parser.add_argument("--only", nargs="+", choices=ROWS, default=list(ROWS), metavar="ROW")
    arguments = parser.parse_args()
    voice, sentences = Voice(find_voice(arguments.voice)), held_out()[: arguments.sentences]
    speeds = {
        name: render_speed(voice, settings, sentences)
        for name, (settings, _) in ROWS.items()
        if name in ("ola", *arguments.only)
    }

    def row(name: str) -> list[object]:
        cells: list[object] = [name, f"{speeds[name]:,.0f}", f"{speeds['ola'] / speeds[name]:.1f}"]
        if arguments.speed:
            return cells
        settings, whisper = ROWS[name]
        label = "-".join(["backends", voice.folder.name, *map(str, settings.values())])
        folder = render(synth.Synthesizer(voice.folder, **settings), sentences, label)
        scores = score(folder, sentences, quick=not whisper)
        return [*cells, scores["wer_whisper"], scores["wer_wav2vec2"], scores["mos"], scores["mos_p10"]]

    quality = [] if arguments.speed else ["Whisper WER", "wav2vec2 WER", "MOS", "MOS p10"]
    print_table(["back end", "speed", "time over ola's", *quality], map(row, arguments.only))


if __name__ == "__main__":
    main()
