"""Build voices from the first recordings of corpora: the time that takes, and their word errors.

The shipped target model has heard slt and bdl. To measure on them fairly, give `--pretrained` a model that has not.
"""

import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import synth
from benchmarks import run, score, sentences
from benchmarks.store import Figures
from benchmarks.tables import Table
from synth.builder.corpus import read_corpus
from synth.target_model import model
from synth.voice.source import read_info

TABLE = Table(
    "short_corpora",
    "built from",
    {
        "minutes": "{minutes:.1f}",
        "CPU time to build": "{seconds:.0f} s",
        "wav2vec2 word errors": "{wer_wav2vec2:.1f} %",
    },
)


def link_first(source: Path, count: int, folder: Path) -> Path:
    """Make a corpus of links to the first recordings of another."""
    folder.mkdir()
    for entry in read_corpus(source).entries[:count]:
        (folder / entry.audio.name).symlink_to(entry.audio.resolve())
        (folder / entry.audio.name).with_suffix(".txt").write_text(entry.text, encoding="utf-8")
    return folder


def measure(source: Path, count: int, texts: list[str]) -> Figures:
    with TemporaryDirectory() as scratch:
        corpus, start = link_first(source, count, Path(scratch, "corpus")), time.process_time()
        voice = synth.build_voice(corpus, Path(scratch, "voice"), jobs=1)
        seconds, info = time.process_time() - start, read_info(voice)
        with score.saved(map(synth.Synthesizer(voice).say, texts)) as clips:
            errors = score.word_error_rate(texts, score.verdicts(clips, ["wav2vec2"])["wav2vec2"])
    return {"minutes": info.samples / info.sample_rate / 60, "seconds": seconds, "wer_wav2vec2": errors}


def main() -> None:
    parser = run.parser(__doc__)
    parser.add_argument("corpora", nargs="+", type=Path, metavar="CORPUS")
    parser.add_argument("--counts", nargs="+", type=int, default=[100, 200], help="of recordings")
    parser.add_argument("--pretrained", type=Path, metavar="FILE", help="a model from tools.pretrain")
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    model.PRETRAINED = options.pretrained or model.PRETRAINED
    results = run.Run("short_corpora", options, source)
    for corpus in options.corpora:
        for count in options.counts:
            row = f"the first {count} of {corpus.resolve().name}"
            results.measure(row, "voice", partial(measure, corpus, count, texts))
    results.show(TABLE)


if __name__ == "__main__":
    run.launch(main)
