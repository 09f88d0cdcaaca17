"""`synth cache`: show, clean and fill the store of derived tables."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from synth.cli.settings import keywords, settings_options
from synth.errors import SynthError, warn
from synth.storage import cache_home

if TYPE_CHECKING:
    from synth.voice.upkeep import Table

_OTHER_FOLDERS = ("downloads", "kernels")
_OBSOLETE = "cmudict-*.txt"  # the dictionary's index, which synth 0.1 keeps

_voice = click.option("--voice", metavar="NAME|PATH", help="Only this voice, which need not be installed.")


@click.group("cache")
def command() -> None:
    """Show, clean and fill the tables that synth derives from voices."""


@command.command()
@_voice
def info(voice: str | None) -> None:
    """Show where the tables are, and the room that they take."""
    from synth.voice import upkeep

    click.echo(f"The cache is {cache_home()}\n")
    rows = [("voice", "tables", "size", "spare", "folder")]
    total = 0
    for home, name in _homes(voice).items():
        tables = upkeep.tables_in(home)
        spare = (table for table in tables if table.is_spare)
        rows.append((name, str(len(tables)), _megabytes(_size(tables)), _megabytes(_size(spare)), str(home)))
        total += _size(tables)
    for name in _OTHER_FOLDERS if voice is None else ():
        if size := upkeep.size_of(cache_home() / name):
            rows.append((f"({name})", "", _megabytes(size), "", str(cache_home() / name)))
            total += size
    width = max(len(row[0]) for row in rows)
    for row in [*rows, ("all", "", _megabytes(total), "", "")]:
        click.echo(f"{row[0]:{width}}  {row[1]:>6}  {row[2]:>10}  {row[3]:>10}  {row[4]}".rstrip())
    click.echo(
        f"\nA table is spare once another of its kind is used. Spare tables have a budget of "
        f"{upkeep.BUDGET_BYTES / 1e9:g} GB, and `synth cache clean`\ndrops them all. "
        f"Any table goes after {upkeep.UNUSED_DAYS} days without use."
    )


@command.command()
@_voice
@click.option("--all", "everything", is_flag=True, help="Drop all but the voices' trained models, and downloads too.")
def clean(voice: str | None, everything: bool) -> None:
    """Check every table in full, and drop the damaged, spare and long unused."""
    from synth.voice import upkeep

    homes = _homes(voice)
    tables = [table for home in homes for table in upkeep.tables_in(home)]
    unwanted = [table for table in tables if (everything or table.is_spare or table.is_unused) and not table.is_model]
    freed, staying = _drop(unwanted)
    checked = [table for table in tables if table.folder.exists()]
    damaged = list(filter(upkeep.is_damaged, checked))
    for table in damaged:
        click.echo(f"Damaged: {table.folder}")
    freed_of_damaged, still_damaged = _drop(damaged)
    freed += freed_of_damaged + sum(map(upkeep.sweep, homes))
    if voice is None:
        others = [cache_home() / name for name in _OTHER_FOLDERS if everything]
        freed += sum(map(upkeep.delete, [*others, *cache_home().glob(_OBSOLETE)]))
    dropped = sum(not table.folder.exists() for table in tables)
    click.echo(f"Tables checked: {len(checked)}. Damaged: {len(damaged)}. Dropped: {dropped}.")
    click.echo(f"Freed {_megabytes(freed)}.")
    if staying:
        warn(f"tables that stay, since they are in use or read-only: {len(staying)}")
    if still_damaged:
        raise SynthError(
            f"{still_damaged[0].folder} is damaged, but is in use or read-only; stop what uses it, and clean again"
        )


@command.command()
@settings_options
def fill(**flags: Any) -> None:
    """Prepare a voice's tables and compile the kernels, so that it speaks at once."""
    from synth.config import load_settings
    from synth.preparing import fill_cache
    from synth.voice.library import chosen_voice, find_voice
    from synth.voice.store import NotKeptWarning

    overrides = keywords(flags)
    config = overrides.pop("config", None)
    folder = find_voice(chosen_voice(overrides.pop("voice", None), config))
    settings = load_settings(config, overrides)
    try:
        fill_cache(folder, settings)
    except NotKeptWarning as error:
        raise SynthError(str(error)) from error
    click.echo(f"The voice {folder.resolve().name} is ready.", err=True)


def _homes(voice: str | None) -> dict[Path, str]:
    """The folders of tables, of one voice or of all, each with its voice's name."""
    from synth.voice import store, upkeep
    from synth.voice.library import find_voice, list_voices
    from synth.voice.source import read_info

    folders = list(list_voices().values()) if voice is None else [find_voice(voice)]
    names: dict[Path, str] = {}
    for folder in map(Path.resolve, folders):
        with suppress(*([SynthError] if voice is None else [])):  # a damaged voice has only its own folder
            names |= dict.fromkeys(store.homes_of(folder, read_info(folder).fingerprint), folder.name)
    return {home: names.get(home, "(another)") for home in upkeep.homes(folders) if voice is None or home in names}


def _drop(tables: list["Table"]) -> tuple[int, list["Table"]]:
    """The bytes freed, and the tables that stay."""
    from synth.voice.upkeep import drop

    size = _size(tables)
    staying = [table for table in tables if not drop(table)]
    return size - _size(staying), staying


def _size(tables: Iterable["Table"]) -> int:
    return sum(table.size for table in tables)


def _megabytes(size: int) -> str:
    return f"{size / 1e6:,.1f} MB"
