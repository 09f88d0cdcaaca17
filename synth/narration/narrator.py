"""Speak a source to wherever it should go."""

import sys
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from synth.arrays import Floats
from synth.audio.files import format_of, named_format, write_file, write_wav
from synth.audio.formats import checked_rate, resampled, stored_rate
from synth.audio.tags import ChapterMark, Tags
from synth.config import load_settings
from synth.errors import SynthError, warn
from synth.narration.naming import chapter_label, labelled, line_label, tags_of
from synth.narration.opening import Input
from synth.narration.overwriting import STANDARD_OUTPUT, File, files_of_settings, refuse_overwriting
from synth.narration.reading import Reading, read_by_line, read_whole
from synth.narration.source import Book, Source
from synth.narration.speaking import Spoken, speak
from synth.pipeline import Pipeline, load_pipeline
from synth.storage import cannot_write
from synth.voice.library import chosen_voice

Results = Iterator[tuple[Reading, Spoken]]

_LONG_TEXT = 20_000  # characters; a shorter text is over before progress could be read


def with_voice(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A Synthesizer's keywords, with the config's voice unless they name another."""
    return {**settings, "voice": chosen_voice(settings.get("voice"), settings.get("config"))}


def with_engine(settings: Mapping[str, Any], source: Source) -> dict[str, Any]:
    """A Synthesizer's keywords, with `auto` settled as NumPy if the text is short."""
    overrides = {key: value for key, value in settings.items() if key not in ("voice", "config")}
    if source.is_short and load_settings(settings.get("config"), overrides).engine == "auto":
        return {**settings, "engine": "numpy"}
    return dict(settings)


@dataclass(frozen=True)
class Options:
    """How to go about a text, apart from how it sounds."""

    timing_files: Sequence[Path] = ()
    cues: str = "phrase"  # what one subtitle holds
    jobs: int = 1
    sample_rate: int | None = None  # of the output, if not the voice's


class Narrator:
    """One source and the pipeline for it. Call one method, once."""

    def __init__(self, wanted: Input, settings: Mapping[str, Any], options: Options) -> None:
        self._options, settings = options, with_voice(settings)
        self._asked_rate = None if options.sample_rate is None else checked_rate(options.sample_rate)
        loaded: list[Pipeline] = []
        self._source = wanted.open(meanwhile=lambda: loaded.append(load_pipeline(**settings)))
        self._settings = settings if loaded else with_engine(settings, self._source)
        self._pipeline = loaded[0] if loaded else load_pipeline(**self._settings)
        self._inputs = [*wanted.files, *files_of_settings(settings)]

    def play(self) -> Path | None:
        """Play. With no way to, write a new file, and return its path."""
        from synth.audio.playback import play_or_save

        self._check(None, self._options.timing_files)
        with closing(self._speak(self._whole(), quiet=True)) as results, ExitStack() as files:
            rate = self._output_rate("wav")
            return play_or_save(self._pieces(results, rate, self._options.timing_files, files), rate)

    def to_standard_output(self) -> None:
        """Write WAV, a sentence at a time."""
        self._check(STANDARD_OUTPUT, self._options.timing_files)
        with closing(self._speak(self._whole())) as results, ExitStack() as files:
            rate = self._output_rate("wav")
            write_wav(sys.stdout.buffer, self._pieces(results, rate, self._options.timing_files, files), rate)

    def to_file(self, path: Path) -> None:
        """Write one file."""
        self._check(path, self._options.timing_files)
        rate, tags = self._output_rate(format_of(path)), tags_of(self._source)
        with closing(self._speak(self._whole())) as results:
            self._write(self._marking_chapters(results, tags), path, rate, self._options.timing_files, tags)

    def to_lines(self, output: Path) -> Iterator[Path]:
        """Write a file a line, and yield each when it is whole. `output` is a folder, or a name to add numbers to."""
        return self._to_parts(output, read_by_line(self._pipeline.front_end, self._source), None)

    def to_chapters(self, output: Path) -> Iterator[Path]:
        """Write a file a chapter, in the same way."""
        if not isinstance(self._source, Book):
            raise SynthError("SSML has no chapters; leave out --split-chapters")
        return self._to_parts(output, self._whole(), self._source)

    def _to_parts(self, output: Path, readings: Iterator[Reading], book: Book | None) -> Iterator[Path]:
        is_folder = output.is_dir() or not named_format(output)
        if is_folder and output.suffix[1:2].isalpha() and not output.is_dir():
            format_of(output)  # a format that there is not, rather than a new folder
        rate = self._output_rate("wav" if is_folder else format_of(output))
        with closing(self._speak(readings)) as results:
            for first in results:
                number = first[0].part
                label, tags = (
                    (chapter_label(book, number), tags_of(book, number)) if book else (line_label(number), None)
                )
                path = output / f"{label}.wav" if is_folder else labelled(output, label)
                timing_files = [labelled(each, label) for each in self._options.timing_files]
                self._check(path, timing_files)
                for folder in {each.parent for each in (path, *timing_files)}:
                    _make_folder(folder)
                self._write(_to_end_of_part(chain([first], results)), path, rate, timing_files, tags)
                yield path

    def _check(self, audio: File | None, timing_files: Sequence[Path]) -> None:
        refuse_overwriting([*([] if audio is None else [audio]), *dict.fromkeys(timing_files)], self._inputs)

    def _whole(self) -> Iterator[Reading]:
        return read_whole(self._pipeline.front_end, self._source, self._pipeline.settings.rate)

    def _output_rate(self, extension: str) -> int:
        """The sample rate that was asked for, or else the voice's, as nearly as the format has it."""
        rate = stored_rate(extension, self._asked_rate or self._pipeline.voice.sample_rate)
        if self._asked_rate not in (None, rate):
            warn(f".{extension} cannot hold {self._asked_rate} samples a second, so it gets {rate}")
        return rate

    def _marking_chapters(self, results: Results, tags: Tags | None) -> Results:
        """Add each chapter to the tags as it begins."""
        samples, last_part = 0, 0
        for reading, spoken in results:
            if tags is not None and isinstance(self._source, Book) and reading.part != last_part:
                title = self._source.document.chapters[reading.part - 1].title
                tags.chapters.append(ChapterMark(title, samples / self._pipeline.voice.sample_rate))
            samples, last_part = samples + len(spoken.samples), reading.part
            yield reading, spoken

    def _write(self, results: Results, path: Path, rate: int, timing_files: Sequence[Path], tags: Tags | None) -> None:
        with ExitStack() as files:
            write_file(path, self._pieces(results, rate, timing_files, files), rate, tags=tags, jobs=self._options.jobs)

    def _pieces(self, results: Results, rate: int, timing_files: Sequence[Path], files: ExitStack) -> Iterator[Floats]:
        """The samples, at `rate`. The timing files are written by the way, and are put in place when `files` closes."""
        voice_rate = self._pipeline.voice.sample_rate
        if timing_files:
            from synth.narration.timing_files import TimingFiles

            timings = TimingFiles(timing_files, files, voice_rate, self._options.cues, self._source.is_ssml)
            pieces = timings.noting(results)
        else:
            pieces = (spoken.samples for _, spoken in results)
        return resampled(pieces, voice_rate, rate)

    def _speak(self, readings: Iterator[Reading], quiet: bool = False) -> Generator[tuple[Reading, Spoken], None, None]:
        timed, jobs = bool(self._options.timing_files), self._options.jobs
        if jobs > 1 and not self._source.is_short:
            from synth.narration.jobs import speak_in_processes
            from synth.preparing import make_ready

            make_ready(self._pipeline.voice.as_labelled, self._pipeline.settings.engine)  # once, not in each process
            results = speak_in_processes(readings, self._pipeline, self._settings, timed, jobs)
        else:
            results = ((each, speak(self._pipeline, each.utterance, timed)) for each in readings)
        with closing(results):
            yield from results if quiet else _with_progress(results, self._source.size)


def _with_progress(results: Results, size: int | None) -> Results:
    """Report progress, in characters, once the text is known to be long."""
    with ExitStack() as stack:
        advance, done = None, 0
        for reading, spoken in results:
            if advance is None and (size or reading.reached) > _LONG_TEXT:
                from synth.progress import progress

                advance = stack.enter_context(progress("Speaking" if size else "Characters spoken", size))
            if advance is not None:
                advance(reading.reached - done)
                done = reading.reached
            yield reading, spoken


def _to_end_of_part(results: Iterable[tuple[Reading, Spoken]]) -> Results:
    """Stop without asking for the next line, which may be long in coming."""
    for reading, spoken in results:
        yield reading, spoken
        if reading.ends_part:
            return


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise SynthError(f"cannot write into {folder}: it is a file; name a folder") from error
    except OSError as error:
        raise cannot_write(folder, error) from error
