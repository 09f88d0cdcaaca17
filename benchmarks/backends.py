"""How each back end and smoother scores beside the default, and how long it takes to render."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import synth
from benchmarks import run, score, sentences, timing
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.voice.library import find_voice

DEFAULT = "psola"
ROWS: dict[str, dict[str, Any]] = {
    **{name: {"backend": name} for name in ("ola", DEFAULT, "psola:smooth", "psola:impose", "relp")},
    "relp, linear": {"smoothing": "linear"},
    "relp, kalman": {"smoothing": "kalman"},
    "rate 1.5": {"rate": 1.5},
}
TABLE = Table(
    "backends",
    "voice and back end",
    {
        "rendering, times real time": "{speed:,.0f}",
        "time over ola's": "{over_ola:.1f}",
        "wav2vec2 WER": "{wer_wav2vec2:+z.1f}",
        "MOS": "{mos:+z.2f}",
        "MOS p10": "{mos_p10:+z.2f}",
    },
)


def quality(tts: synth.Synthesizer, default: synth.Synthesizer, texts: Sequence[str]) -> Figures:
    return score.change(*(score.quality_of(map(each.say, texts), texts, whisper=False) for each in (tts, default)))


def speed(tts: synth.Synthesizer, ola: synth.Synthesizer, texts: Sequence[str]) -> Figures:
    """The time to render a second of speech, also as a ratio to `ola`'s."""

    def cost(each: synth.Synthesizer) -> float:
        seconds = timing.stage_times(each, texts)["rendering"] / 1000 * len(texts)
        return seconds / sum(each.say(text).duration for text in texts)

    own = cost(tts)
    return {"speed": 1 / own, "over_ola": 1 if tts is ola else own / cost(ola)}


def main() -> None:
    parser = run.parser(__doc__, ["quality", "speed"])
    parser.add_argument("voice", nargs="?", help="a name or a folder; the bundled voice by default")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS), metavar="ROW", help="; ".join(ROWS))
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    results, voice = run.Run("backends", options, source), find_voice(options.voice)
    speakers = {name: synth.Synthesizer(voice, **ROWS[name]) for name in {"ola", DEFAULT, *options.rows}}
    for name in options.rows:
        row, tts = f"{voice.name}, {name}", speakers[name]
        results.measure(row, "speed", partial(speed, tts, speakers["ola"], texts))
        if name != DEFAULT:
            results.measure(row, "quality", partial(quality, tts, speakers[DEFAULT], texts))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
