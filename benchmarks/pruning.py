"""What preselection and the beam lose against a full search, and how speed depends on the size of the voice."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import synth
from benchmarks import run, sentences, timing
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.voice.excerpt import write_excerpt
from synth.voice.library import find_voice
from synth.voice.voice import Voice

EVERY = 100_000  # more than any voice has of one half-phone
TURNS = 8
SEARCHES = {
    "full": {"pool": EVERY, "candidates": EVERY, "beam": 10_000},
    "index only": {"candidates": EVERY, "beam": 10_000},
    "default": {},
    "fast": {"config": "fast"},
}
LOSSES = Table(
    "pruning",
    "voice and search",
    {
        "sentences that differ": "{other_sentences:.0%}",
        "units that differ": "{other_units:.0%}",
        "excess cost": "{excess_cost:.1%}",
    },
)
SCALING = Table("pruning", "voice", {"time over that of a tenth of it": "{slowdown:.1f}"})


@cache
def spoken(voice: Path, search: str, texts: tuple[str, ...]) -> list[synth.Speech]:
    return list(map(synth.Synthesizer(voice, **SEARCHES[search]).say, texts))


def total_cost(sentences: Sequence[synth.Speech]) -> float:
    units = [unit for speech in sentences for unit in speech.units]
    return sum(cost * unit.weights[stream] for unit in units for stream, cost in unit.costs.items())


def paths(voice: Path, search: str, texts: tuple[str, ...]) -> Figures:
    """How the units and their cost differ from the full search's."""
    pruned, full = spoken(voice, search, texts), spoken(voice, "full", texts)
    differs = [
        [ours.id != best.id for ours, best in zip(speech.units, ideal.units, strict=True)]
        for speech, ideal in zip(pruned, full, strict=True)
    ]
    return {
        "other_sentences": np.mean([any(units) for units in differs]),
        "other_units": np.concatenate(differs).mean(),
        "excess_cost": total_cost(pruned) / total_cost(full) - 1,
    }


def scaling(voice: Path, texts: Sequence[str]) -> Figures:
    """How many times slower the voice is than a tenth of it. The two take turns, since a machine's speed drifts."""
    whole = Voice(voice)
    with TemporaryDirectory() as folder:
        write_excerpt(whole, range(0, len(whole.names), 10), Path(folder))
        pair = synth.Synthesizer(folder), synth.Synthesizer(voice)
        small, large = np.max([[timing.speed(tts, texts) for tts in pair] for _ in range(TURNS)], axis=0)
    return {"slowdown": small / large}


def main() -> None:
    parser = run.parser(__doc__, ["paths", "speed"])
    parser.add_argument("voice", nargs="?", help="a name or a folder; the bundled voice by default")
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    results, voice = run.Run("pruning", options, source), find_voice(options.voice)
    for search in list(SEARCHES)[1:]:
        row = f"{voice.name}, {search}"
        results.measure(row, "paths", partial(paths, voice, search, tuple(texts)))
    results.measure(voice.name, "speed", partial(scaling, voice, texts))
    results.show(LOSSES, SCALING)


if __name__ == "__main__":
    run.launch(main)
