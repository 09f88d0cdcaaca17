"""Install a voice under a name, from a pack or built from a CMU ARCTIC speaker, and remove it again."""

import re
import shutil
from contextlib import suppress
from pathlib import Path

from synth.builder import arctic
from synth.builder.install import delete_voice, new_voice
from synth.builder.own_files import REPORT_FILE, users_files
from synth.builder.packing import is_portable, unpack_voice
from synth.errors import SynthError, require, unknown
from synth.storage import voices_home
from synth.voice.library import list_voices
from synth.voice.source import read_info

_NAME = re.compile(r"\w[\w .+()-]{0,99}")


def add_voice(source: str, name: str | None = None, force: bool = False, jobs: int | None = None) -> Path:
    """Install `source` and return its folder. Another voice of the same name is replaced only with `force`."""
    file = Path(source).expanduser()
    if file.is_file():
        if archive := arctic.ARCHIVE_NAME.fullmatch(file.name):
            return _add_arctic(archive[1], file, _home(name or archive[1]), force, jobs)
        return _add_pack(file, _home(name or file.stem), force)
    if (speaker := source.lower()) in arctic.SHA256:
        return _add_arctic(speaker, None, _home(name or speaker), force, jobs)
    if file.is_dir():
        raise SynthError(
            f"{file} is a folder; use a voice's folder with --voice, or make a file with `synth voice pack`"
        )
    raise SynthError(
        f"{source!r} is not a file or a CMU ARCTIC speaker; name a packed voice or one of: {', '.join(arctic.SHA256)}"
    )


def remove_voice(name: str, force: bool = False) -> Path:
    """Delete an installed voice and return where it was. One that holds files of the user's takes `force`."""
    voices = list_voices()
    installed = {own: folder for own, folder in voices.items() if folder.parent == voices_home()}
    folder = installed.get(name) or next((installed[own] for own in installed if own.lower() == name.lower()), None)
    if folder is None:
        if name.lower() in voices:
            raise SynthError(f"{name} comes with synth, and cannot be removed; name a voice that you added")
        if name and Path(name).expanduser().is_dir():
            raise SynthError(f"{name} is a folder, not an installed voice's name; delete it as you would any folder")
        raise unknown("installed voice", name, installed)
    if not (force or folder.is_symlink()) and (files := users_files(folder)):
        more = f" and {len(files) - 1} more" if len(files) > 1 else ""
        raise SynthError(f"{files[0]}{more} may be your own; save what you need, then remove the voice with --force")
    delete_voice(folder)
    return folder


def _add_pack(file: Path, home: Path, force: bool) -> Path:
    from synth.preparing import prepare_voice

    with new_voice(home, resumable=False) as site:
        try:
            unpack_voice(file, site.draft)
            if not force:
                _protect(home, "fingerprint", read_info(site.draft).fingerprint)
            prepare_voice(site.draft)
        except SynthError as error:
            raise SynthError(str(error).replace(str(site.draft), str(file))) from error
    return home


def _add_arctic(speaker: str, archive: Path | None, home: Path, force: bool, jobs: int | None) -> Path:
    from synth.builder.corpus import read_corpus
    from synth.builder.stages import Options, make_voice

    options = Options(f"{speaker} (CMU ARCTIC)", arctic.LICENCE, arctic.ORIGIN, jobs=jobs)
    require("pocketsphinx", "build")
    if not force:
        _protect(home, "speaker", options.speaker)
    with new_voice(home) as site:
        corpus = site.scratch / "corpus"
        shutil.rmtree(corpus, ignore_errors=True)
        arctic.extract(archive or arctic.download(speaker), corpus)
        report = make_voice(read_corpus(corpus), site, options)
    report.warn(home / REPORT_FILE)
    return home


def _home(name: str) -> Path:
    if not (_NAME.fullmatch(name) and is_portable(name)):
        raise SynthError(f"{name!r} cannot be a voice's name; give --name one of letters, digits, - and _")
    return voices_home() / name


def _protect(home: Path, field: str, value: str) -> None:
    """Refuse to replace a sound voice, unless this field of its voice.yaml shows that it is the same one."""
    installed = value
    with suppress(SynthError):
        installed = getattr(read_info(home), field)
    if installed != value:
        raise SynthError(f"another voice named {home.name!r} is installed; choose a --name, or replace it with --force")
