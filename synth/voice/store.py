"""Derived tables on disk: made once, written aside under a lock, then memory-mapped."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from hashlib import sha256
from pathlib import Path

from synth.arrays import Tables, read_only
from synth.digest import code_digest
from synth.errors import SynthWarning, warn
from synth.progress import notice
from synth.storage import cache_home, is_bundled
from synth.voice import table_folder
from synth.voice.source import DERIVED_FOLDER

_QUIET_SECONDS = 1.0  # of waiting for a lock
_in_memory: dict[Path, Tables] = {}  # those that could not be written, by their place


class NotKeptWarning(SynthWarning):
    """There is nowhere to write tables."""


def homes_of(folder: Path, fingerprint: str) -> tuple[Path, Path]:
    """Where a voice's tables may be: in its own folder, and in the cache."""
    return folder / DERIVED_FOLDER, cache_home() / "voices" / fingerprint


class VoiceTable:
    """A table of the voice in `folder`. Its name holds a hash of `key`, and of the file that defines `make`."""

    def __init__(self, folder: Path, fingerprint: str, name: str, make: Callable[[], Tables], key: object) -> None:
        function = make.func if isinstance(make, partial) else make
        self._name = table_name(name, [key, code_digest(function.__code__.co_filename)])
        self._folder, self._make = folder, make
        own, cached = homes_of(folder, fingerprint)
        self._homes = [own, cached]
        self._writable = [cached] if is_bundled(folder) else [own, cached]

    def find(self) -> Tables | None:
        """The table, if it has been made."""
        found = _find(self._name, self._homes, self._writable)
        return _in_memory.get(self._writable[-1] / self._name) if found is None else found

    def fetch(self) -> Tables:
        """The table, which is made now if need be."""
        if (found := self.find()) is not None:
            return found
        from synth.voice.upkeep import trim

        tables = fetch(self._name, [], self._writable, self._make)
        with suppress(OSError):
            trim(self._folder)  # only now has the store grown
        return tables


def table_name(name: str, key: object) -> str:
    """A folder name that changes whenever the key does."""
    digest = sha256(json.dumps([name, key], sort_keys=True, default=repr).encode()).hexdigest()[:12]
    return "".join(letter if letter.isalnum() else "_" for letter in name) + "-" + digest


def fetch(name: str, search: list[Path], writable: list[Path], make: Callable[[], Tables]) -> Tables:
    """Load a table from the first `search` folder that has it, or make it in the first `writable` one that can."""
    if (found := _find(name, search, writable)) is not None:
        return found
    if (found := _in_memory.get(writable[-1] / name)) is not None:
        return found
    make_once = cache(make)
    refusal: OSError | None = None
    for home in writable:
        with ExitStack() as held:
            try:
                held.enter_context(_locked(home / name))
            except OSError as error:
                refusal = error
                continue
            if (found := table_folder.load(home / name)) is not None:  # another process made it meanwhile
                return found
            if (home / name).exists():
                notice(f"The table {home / name} is damaged, and is being made again.")
            made = make_once()
            try:
                table_folder.save(home / name, made)
            except OSError as error:
                refusal = error
            if (found := table_folder.load(home / name)) is not None:
                return found
    _warn_not_kept(writable[-1], getattr(refusal, "strerror", None) or "the disk is full or faulty")
    made = {key: read_only(array) for key, array in make_once().items()}
    return _in_memory.setdefault(writable[-1] / name, made)


def _find(name: str, search: list[Path], writable: list[Path]) -> Tables | None:
    for home in search:
        if (found := table_folder.load(home / name)) is not None:
            if home in writable:
                with suppress(OSError):
                    os.utime(home / name)  # the folder's time is that of its last use
            return found
    return None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Hold a table's lock, and say so if that takes a wait. Raises OSError where nothing can be written."""
    from filelock import FileLock, Timeout

    path = table_folder.lock_of(folder)
    folder.parent.mkdir(parents=True, exist_ok=True)
    path.touch()  # filelock reports some unwritable places as a lock that is taken
    lock = FileLock(path)
    try:
        lock.acquire(timeout=_QUIET_SECONDS)
    except Timeout:
        notice(f"Waiting for another process, which is making the table {folder}.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@cache  # so that it is said once, and not for each table
def _warn_not_kept(home: Path, cause: str) -> None:
    remedy = "set SYNTH_HOME to a writable folder that has room"
    warn(NotKeptWarning(f"cannot write tables in {home}: {cause}, so every run must make them again; {remedy}"))
