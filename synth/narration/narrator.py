"""Speak a source to wherever it should go."""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from synth.arrays import Floats
from synth.audio.files import format_of, named_format, write_file, write_wav
from synth.config import load_settings
from synth.errors import SynthError
from synth.narration.reading import Reading, read_by_line, read_whole
from synth.narration.source import Source
from synth.narration.speaking import Spoken, speak
from synth.storage import cannot_write
from synth.synthesizer import Synthesizer

Results = Iterator[tuple[Reading, Spoken]]

_LONG_TEXT = 20_000  # characters; a shorter text is over before progress could be read


def with_engine(settings: Mapping[str, Any], source: Source) -> dict[str, Any]:
    """A Synthesizer's keywords, with `auto` settled as NumPy if the text is short."""
    overrides = {key: value for key, value in settings.items() if key not in ("voice", "config")}
    if source.is_short and load_settings(settings.get("config"), overrides).engine == "auto":
        return {**settings, "engine": "numpy"}
    return dict(settings)


@dataclass(frozen=True)
class Options:
    """How to go about a text, apart from how it sounds."""

    ssml: bool = False
    marks: Sequence[Path] = ()  # files for the times
    cues: str = "phrase"  # what one subtitle holds
    jobs: int = 1


class Narrator:
    """One source and the synthesizer for it. Call one method, once."""

    def __init__(self, source: Source, settings: Mapping[str, Any], options: Options) -> None:
        self._source, self._options = source, options
        self._settings = with_engine(settings, source)
        self._synthesizer = Synthesizer(**self._settings)

    def play(self) -> Path | None:
        """Play. With no way to, write a new file, and return its path."""
        from synth.audio.playback import play_or_save

        with closing(self._speak(read_whole, quiet=True)) as results, ExitStack() as files:
            return play_or_save(self._pieces(results, self._options.marks, files), self._synthesizer.sample_rate)

    def to_standard_output(self) -> None:
        """Write WAV, a sentence at a time."""
        with closing(self._speak(read_whole)) as results, ExitStack() as files:
            pieces = self._pieces(results, self._options.marks, files)
            write_wav(sys.stdout.buffer, pieces, self._synthesizer.sample_rate)

    def to_file(self, path: Path) -> None:
        """Write one file."""
        format_of(path)
        with closing(self._speak(read_whole)) as results:
            self._write(results, path, self._options.marks)

    def to_files(self, output: Path) -> Iterator[Path]:
        """Write a file a line, and yield each when it is whole. `output` is a folder, or a name to add numbers to."""
        is_folder = output.is_dir() or not named_format(output)
        if is_folder and output.suffix[1:2].isalpha() and not output.is_dir():
            format_of(output)  # a format that there is not, rather than a new folder
        with closing(self._speak(read_by_line)) as results:
            for first in results:
                number = f"{first[0].line:04}"
                path = output / f"{number}.wav" if is_folder else _numbered(output, number)
                marks = [_numbered(each, number) for each in self._options.marks]
                for folder in {each.parent for each in (path, *marks)}:
                    _make_folder(folder)
                self._write(_to_end_of_line(chain([first], results)), path, marks)
                yield path

    def _write(self, results: Results, path: Path, marks: Sequence[Path]) -> None:
        with ExitStack() as files:
            write_file(path, self._pieces(results, marks, files), self._synthesizer.sample_rate)

    def _pieces(self, results: Results, marks: Sequence[Path], files: ExitStack) -> Iterator[Floats]:
        """The samples. The marks are written by the way, and take their places when `files` closes."""
        if not marks:
            return (spoken.samples for _, spoken in results)
        from synth.narration.marks import Marks

        options = self._options
        return Marks(marks, files, self._synthesizer.sample_rate, options.cues, options.ssml).noting(results)

    def _speak(
        self, read: Callable[..., Iterator[Reading]], quiet: bool = False
    ) -> Generator[tuple[Reading, Spoken], None, None]:
        readings = read(self._synthesizer._front_end, self._source, self._options.ssml)
        timed, jobs = bool(self._options.marks), self._options.jobs
        if jobs > 1 and not self._source.is_short:
            from synth.narration.jobs import speak_in_processes

            results = speak_in_processes(readings, self._settings, timed, jobs)
        else:
            results = ((each, speak(self._synthesizer, each.utterance, timed)) for each in readings)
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


def _to_end_of_line(results: Iterable[tuple[Reading, Spoken]]) -> Results:
    """Stop without asking for the next line, which may be long in coming."""
    for reading, spoken in results:
        yield reading, spoken
        if reading.ends_line:
            return


def _numbered(path: Path, number: str) -> Path:
    return path.with_name(f"{path.stem}-{number}{path.suffix}")


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise SynthError(f"cannot write into {folder}: it is a file; name a folder") from error
    except OSError as error:
        raise cannot_write(folder, error) from error
