"""The papers' join costs, weighting, cuts and units beside the default: clarity, quality, joins and speed."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import synth
from benchmarks import run, score, sentences, timing
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.voice.library import find_voice

METHODS: dict[str, dict[str, Any]] = {
    "default": {},
    **{name: {"join": name} for name in ("mfcc", "lsm", "kalman", "plp", "log-power", "plp-power")},
    "eigen": {"weighting": "eigen"},
    "cuts-stable": {"cuts": "stable"},
    "cuts-lsm": {"cuts": "lsm"},
    "cuts-pca": {"cuts": "pca"},
    "diphone": {"units": "diphone"},
    "four-fixed": {"config": "cost-weighting"},
    "four-eigen": {"config": "cost-weighting", "weighting": "eigen"},
}
TIMED_SENTENCES, TURNS = 100, 3
TABLE = Table(
    "methods",
    "method",
    {
        "wav2vec2 WER": "{wer_wav2vec2:+z.1f}",
        "MOS": "{mos:+z.2f}",
        "joins a second": "{joins_a_second:.1f}",
        "speed over the default's": "{over_default:.2f}",
        "the same with heart": "{bundled_over_default:.2f}",
    },
)


def quality(tts: synth.Synthesizer, default: synth.Synthesizer, texts: Sequence[str]) -> Figures:
    return score.change(*(score.quality_of(map(each.say, texts), texts, whisper=False) for each in (tts, default)))


def speed(tts: synth.Synthesizer, default: synth.Synthesizer, texts: Sequence[str]) -> Figures:
    """The two take turns, since a machine's speed drifts."""
    turns = [[timing.speed(each, texts[:TIMED_SENTENCES]) for each in (default, tts)] for _ in range(TURNS)]
    usual, own = map(max, zip(*turns, strict=True))
    return {"over_default": own / usual}


def bundled_speed(settings: dict[str, Any], texts: Sequence[str]) -> Figures:
    return {"bundled_over_default": speed(synth.Synthesizer(**settings), synth.Synthesizer(), texts)["over_default"]}


def joins(tts: synth.Synthesizer, texts: Sequence[str]) -> Figures:
    """How often one unit is followed by another that was not its neighbour."""
    spoken = [tts.say(text) for text in texts]
    count = sum(right.id != left.id + 1 for speech in spoken for left, right in pairwise(speech.units))
    return {"joins_a_second": count / sum(speech.duration for speech in spoken)}


def row_name(settings: dict[str, Any]) -> str:
    flags = " ".join(f"--{key} {value}" for key, value in settings.items())
    return f"`{flags}`" if flags else "the default"


def main() -> None:
    parser = run.parser(__doc__, ["quality", "joins", "speed", "bundled"])
    parser.add_argument("voice", nargs="?", help="a name or a folder; the bundled voice by default")
    parser.add_argument("--rows", nargs="+", choices=METHODS, default=list(METHODS))
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    voice = find_voice(options.voice)
    results, default = run.Run("methods", options, f"the voice {voice.name}, {source}"), synth.Synthesizer(voice)
    for name in options.rows:
        settings = METHODS[name]
        row, tts = row_name(settings), synth.Synthesizer(voice, **settings)
        results.measure(row, "joins", partial(joins, tts, texts))
        if settings:
            results.measure(row, "quality", partial(quality, tts, default, texts))
            results.measure(row, "speed", partial(speed, tts, default, texts))
            results.measure(row, "bundled", partial(bundled_speed, settings, texts))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
