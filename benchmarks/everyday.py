"""Long sentences, questions, numbers and single words, each kind scored apart. No voice holds these lines.

usage: python benchmarks/everyday.py [VOICE...]
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import common

import synth

LINES = [line.split("\t") for line in Path(__file__).with_suffix(".tsv").read_text().splitlines()]


def rows(voice: str) -> Iterator[list[object]]:
    """Whisper writes numbers as digits, which would count as errors, so only wav2vec2 hears those."""
    tts = synth.Synthesizer(voice)
    for kind in dict(LINES):
        texts = [text for of, text in LINES if of == kind]
        folder = common.render(tts, texts, f"{voice}-{kind}")
        scores = common.score(folder, [synth.normalize(text) for text in texts], quick=kind == "number")
        yield [voice, kind, len(texts), *(scores[key] for key in ("wer_whisper", "wer_wav2vec2", "mos"))]


if __name__ == "__main__":
    header = ["voice", "kind", "lines", "Whisper WER", "wav2vec2 WER", "MOS"]
    common.print_table(header, (row for voice in sys.argv[1:] or ["heart"] for row in rows(voice)))
