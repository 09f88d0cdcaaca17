"""Predicted naturalness, for any system, and how far our own joins stand out. The first needs NISQA_WEIGHTS."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from benchmarks import joins, run, score, sentences, systems
from benchmarks.store import Figures
from benchmarks.systems import Ours, System
from benchmarks.tables import Table

TABLE = Table(
    "naturalness",
    "system",
    {
        "naturalness": "{naturalness:.2f}",
        "p10": "{naturalness_p10:.2f}",
        "jumps": "{jumps:.2f}",
        "leaps": "{leaps:.2f}",
        "spectrum": "{spectrum:.2f}",
    },
)
HEADLINE = replace(TABLE, rows=["synth heart", "synth slt", "hibari"])


def naturalness(system: System, texts: Sequence[str]) -> Figures:
    with system.clips(texts) as clips:
        return score.naturalness(clips)


def main() -> None:
    parser = run.parser(__doc__, ["naturalness", "joins"])
    parser.add_argument("systems", nargs="*", default=["heart"], metavar="SYSTEM", help=systems.HELP)
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    results = run.Run("naturalness", options, source)
    if results.wants("naturalness"):
        score.nisqa_weights()
    for system in [systems.find(name) for name in options.systems]:
        results.measure(system.name, "naturalness", partial(naturalness, system, texts))
        if isinstance(system, Ours):
            results.measure(system.name, "joins", partial(joins.measure, map(system.tts.say, texts)))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
