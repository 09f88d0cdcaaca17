"""What preselection and the beam lose against a full search, and how speed depends on the size of the voice.

usage: python benchmarks/pruning.py [--score] [VOICE]
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import common
import numpy as np

import synth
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


def losses(voice: str, sentences: Sequence[str], scored: bool) -> Iterator[list[object]]:
    """Each search beside the first, which tries every unit after every other."""
    best = None
    for name, settings in SEARCHES.items():
        spoken = list(map(synth.Synthesizer(voice, **settings).say, sentences))
        paths = [speech._sentences[0].path for speech in spoken]
        best = best or paths
        same = [ours.units == full.units for ours, full in zip(paths, best, strict=True)]
        excess = sum(path.cost for path in paths) / sum(path.cost for path in best) - 1
        scores = {}
        if scored:
            folder = common.save(spoken, f"{voice}-{name}")
            scores = common.score(folder, sentences, quick=True)
        shares = (1 - np.mean([units.all() for units in same]), 1 - np.concatenate(same).mean())
        yield [
            name,
            *(f"{share:.0%}" for share in shares),
            f"{excess:.1%}",
            scores.get("wer_wav2vec2"),
            scores.get("mos"),
        ]


def slowdown(voice: str, sentences: Sequence[str]) -> float:
    """How many times slower the voice is than a tenth of it. The two take turns, since a machine's speed drifts."""
    whole = Voice(find_voice(voice))
    with TemporaryDirectory() as folder:
        write_excerpt(whole, range(0, len(whole.names), 10), Path(folder))
        pair = synth.Synthesizer(folder), synth.Synthesizer(voice)
        small, large = np.max([[common.speed(tts, sentences) for tts in pair] for _ in range(TURNS)], axis=0)
    return small / large


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", nargs="?", default="heart")
    parser.add_argument("--score", action="store_true")
    options = parser.parse_args()
    header = ["search", "sentences that differ", "units that differ", "excess cost", "wav2vec2 WER", "MOS"]
    common.print_table(header, losses(options.voice, common.held_out(), options.score))
    print(f"\nThe voice is {slowdown(options.voice, common.held_out()):.2f} times slower than a tenth of it.")
