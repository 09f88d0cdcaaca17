"""Build a voice from an audiobook with faults in it, and compare it with that from the same sentences, ready cut."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import synth
from benchmarks import run, score, sentences
from benchmarks.chapters import write_audiobook
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.builder.alignment import phone_sequence
from synth.builder.corpus import read_corpus
from synth.text.phoneset import PAUSE
from synth.voice.source import read_info, read_recordings

QUALITY = Table(
    "long_recordings",
    "built from",
    {"speech": "{speech_minutes:.1f} min", "kept": "{kept:.1%}", "wav2vec2 word errors": "{wer_wav2vec2:.1f} %"},
)


def speech_minutes(voice: Path) -> float:
    """The length of a voice's phones without its pauses. A text that it holds twice counts once."""
    samples = {}
    for recording in read_recordings(voice):
        spoken = np.array(phone_sequence(recording.words, recording.pauses)) != PAUSE
        samples[recording.text] = np.diff(recording.bounds[::2])[spoken].sum()
    return sum(samples.values()) / read_info(voice).sample_rate / 60


def quality(voice: Path, usual: Path, texts: list[str]) -> Figures:
    """How much of the usual voice's speech a voice has, and its word errors."""
    with score.saved(map(synth.Synthesizer(voice).say, texts)) as clips:
        heard = score.verdicts(clips, ["wav2vec2"])["wav2vec2"]
    minutes, errors = speech_minutes(voice), score.word_error_rate(texts, heard)
    return {"speech_minutes": minutes, "kept": minutes / speech_minutes(usual), "wer_wav2vec2": errors}


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--minutes", type=float, default=20, help="the length of a chapter")
    parser.add_argument("--usual", type=Path, metavar="VOICE", help="the corpus's voice, if it is built already")
    sentences.add_options(parser)
    options = parser.parse_args()
    entries, corpus = read_corpus(options.corpus).entries, f"the corpus {options.corpus.resolve().name}"
    texts, source = sentences.chosen(options)
    results = run.Run("long_recordings", options, f"{corpus}; {source}")
    with tempfile.TemporaryDirectory() as scratch:
        write_audiobook(entries, Path(scratch, "book"), options.minutes)
        voice = synth.build_voice(Path(scratch, "book"), Path(scratch, "voice"))
        usual = options.usual or synth.build_voice(options.corpus, Path(scratch, "usual"))
        results.measure("a file for each sentence", "quality", partial(quality, usual, usual, texts))
        chapters = f"chapters of {options.minutes:g} minutes, with faults"
        results.measure(chapters, "quality", partial(quality, voice, usual, texts))
    results.show(QUALITY)


if __name__ == "__main__":
    run.launch(main)
