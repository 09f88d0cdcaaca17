"""`synth say`."""

import sys
from collections.abc import Iterable, Iterator
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from synth.cli.settings import keywords, settings_options
from synth.errors import SynthError

if TYPE_CHECKING:
    from synth.arrays import Floats

_SHORT_TEXT = 1500  # characters; up to here the NumPy twins finish before numba would have loaded


@click.command("say")
@click.argument("text", nargs=-1)
@click.option("-f", "--file", type=click.Path(path_type=Path), metavar="FILE", help="Read the text from a file.")
@click.option(
    "-o", "--output", metavar="OUT", help="Write .wav, .flac, .ogg, .opus or .mp3; - is WAV on standard output."
)
@click.option("--ssml", is_flag=True, help="The text is SSML.")
@settings_options
def command(text: tuple[str, ...], file: Path | None, output: str | None, ssml: bool, **flags: Any) -> None:
    """Speak TEXT, a file or standard input, aloud or into a file."""
    from synth.audio import files
    from synth.config import load_settings
    from synth.synthesizer import Synthesizer
    from synth.text.files import read_lines

    if text and file:
        raise SynthError("there is both a text and a file to read; give only one")
    if output and output != "-":
        files.format_of(Path(output))
    settings = keywords(flags)
    voice, config = settings.pop("voice", None), settings.pop("config", None)
    if text and sum(map(len, text)) <= _SHORT_TEXT and load_settings(config, settings).engine == "auto":
        settings["engine"] = "numpy"
    synthesizer = Synthesizer(voice, config, **settings)
    source = " ".join(text) if text else read_lines(file or sys.stdin.buffer)
    pieces = (speech.samples for speech in synthesizer.stream(source, ssml))
    if output is None:
        _play(pieces, synthesizer.sample_rate)
    elif output == "-":
        files.write_wav(sys.stdout.buffer, pieces, synthesizer.sample_rate)
    else:
        files.write_file(Path(output), pieces, synthesizer.sample_rate)


def _play(pieces: "Iterator[Floats]", sample_rate: int) -> None:
    """Play, or else write what is left to a new file and say so."""
    from synth.audio.files import write_file
    from synth.audio.playback import NoSpeakerError, open_speaker

    try:
        with open_speaker(sample_rate) as play:
            for piece in pieces:
                play(piece)
    except NoSpeakerError:
        names: Iterable[str] = chain(["speech.wav"], (f"speech-{number}.wav" for number in count(2)))
        path = next(path for path in map(Path, names) if not path.exists() and not path.is_symlink())
        write_file(path, chain([piece], pieces), sample_rate)
        click.echo(f"synth: there is no way to play sound here, so the speech is in {path}", err=True)
