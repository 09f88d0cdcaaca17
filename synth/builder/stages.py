"""The steps of a build, from a corpus to a voice."""

import shutil
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from synth.builder import audio
from synth.builder.corpus import Corpus, Entry, Unusable, read_corpus
from synth.builder.install import Site, new_voice
from synth.builder.labelling import label_takes
from synth.builder.long_recordings import Divider, clock, is_long
from synth.builder.own_files import LICENCE_FILE, REPORT_FILE
from synth.builder.reels import write_voice
from synth.builder.report import Report
from synth.builder.script import Script, read_scripts
from synth.builder.takes import Take, make_take, median_pitch, typical_pitch
from synth.builder.workers import Workers, spread
from synth.errors import SynthError, require
from synth.narration.overwriting import refuse_overwriting
from synth.text import FrontEnd
from synth.voice.source import Info

StrPath = str | PathLike[str]

_PITCH_SAMPLE = 24  # recordings from which the speaker's range is judged


@dataclass(frozen=True)
class Options:
    """How to build a voice; see `build_voice`."""

    speaker: str
    licence: str | None = None
    origin: str | None = None
    lexicon: Path | None = None
    opus: bool = False
    jobs: int | None = None


def build_voice(
    corpus: StrPath,
    out: StrPath,
    *,
    speaker: str | None = None,
    licence: str | None = None,
    origin: str | None = None,
    lexicon: StrPath | None = None,
    transcripts: StrPath | None = None,
    alignments: StrPath | None = None,
    opus: bool = False,
    jobs: int | None = None,
) -> Path:
    """Build a voice in the folder `out` from `corpus`, a folder of recordings or a single one, and return `out`.

    `speaker`, `licence` and `origin` describe the voice; `speaker` also picks one of several in a list. `transcripts`
    is a list of transcripts, or a document that the recordings read. `lexicon` is a file of pronunciations, and
    `alignments` a folder of TextGrid or .lab files to use as they are. `opus` makes the audio a quarter of the size,
    and `jobs` limits the cores used. A recording that cannot be used is skipped with a SynthWarning. A voice already in
    `out` is replaced only on success, and an interrupted build goes on from where it stopped.
    """
    source, folder = Path(corpus).expanduser(), Path(out).expanduser()
    refuse_overwriting([folder / REPORT_FILE], filter(None, map(_optional_path, (lexicon, transcripts))))
    found = read_corpus(source, _optional_path(alignments), _optional_path(transcripts), speaker)
    if source.resolve().is_relative_to(folder.resolve()):
        raise SynthError(f"the voice {folder} would replace its own corpus; name a new folder for it")
    name = source.stem if source.is_file() else source.resolve().name
    options = Options(speaker or name, licence, origin, _optional_path(lexicon), opus, jobs)
    with new_voice(folder) as site:
        report = make_voice(found, site, options)
    report.warn(folder / REPORT_FILE)
    return folder


def _optional_path(path: StrPath | None) -> Path | None:
    return Path(path).expanduser() if path else None


def make_voice(corpus: Corpus, site: Site, options: Options) -> Report:
    """Fill a site's draft with a voice that is ready to speak."""
    from synth.preparing import prepare_voice

    report = _write_source(corpus, site, options)
    if corpus.licence_file:
        shutil.copyfile(corpus.licence_file, site.draft / LICENCE_FILE)
    report.write(site.draft)
    prepare_voice(site.draft)
    return report


def _write_source(corpus: Corpus, site: Site, options: Options) -> Report:
    workers, report = Workers(options.jobs), Report(dict(corpus.skipped))
    scripts = read_scripts(corpus.entries, FrontEnd(options.lexicon), report.skipped)
    if not scripts:
        raise report.nothing_usable()
    if not any(entry.alignment for entry in scripts):
        require("pocketsphinx", "build")  # before the long work rather than after it
    rate = audio.voice_rate((audio.stated_rate(entry.audio) for entry in scripts), options.opus)
    scripts = _divide(scripts, Divider(site.scratch, rate), report)
    takes = _make_takes(scripts, site.scratch, rate, workers, report)
    kept = label_takes(takes, site.scratch, workers, report)
    licence = options.licence or (f"see {LICENCE_FILE} in the voice's folder" if corpus.licence_file else "not stated")
    info = Info(options.speaker, licence, options.origin or "not stated", rate)
    write_voice(site.draft, info, kept, options.opus, workers)
    return report


def _divide(scripts: dict[Entry, Script], divider: Divider, report: Report) -> dict[Entry, Script]:
    """The same recordings, with each long one's sentences in its place."""
    divided = {}
    for entry, script in scripts.items():
        if not is_long(entry, script):
            divided[entry] = script
            continue
        require("pocketsphinx", "build")
        try:
            division = divider.divide(entry, script)
        except Unusable as error:
            report.skipped[entry.name] = str(error)
            continue
        divided |= division.sentences
        for start, end in division.unmatched:
            report.leave_out(entry.name, f"{entry.name}@{clock(start)}", end - start, "not found in the text")
    if not divided:
        raise report.nothing_usable()
    return divided


def _make_takes(scripts: dict[Entry, Script], folder: Path, rate: int, workers: Workers, report: Report) -> list[Take]:
    typical = typical_pitch(list(workers.each(median_pitch, spread(list(scripts), _PITCH_SAMPLE))))

    def attempt(entry: Entry) -> Take | None:
        try:
            return make_take(entry, scripts[entry], folder, rate, typical)
        except Unusable as error:
            report.skipped[entry.name] = str(error)
            return None

    if takes := [take for take in workers.run("Analysing recordings", attempt, list(scripts)) if take]:
        return takes
    raise report.nothing_usable()
