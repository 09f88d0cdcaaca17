"""Replace the tables that ship with the bundled voice, after their code has changed: python -m tools.retrain_heart."""

import shutil
from pathlib import Path
from unittest.mock import patch

from synth.arrays import Tables
from synth.costs.learned import join_model
from synth.preparing import prepare_voice
from synth.storage import bundled
from synth.voice import table_folder
from synth.voice.library import DEFAULT_VOICE
from synth.voice.source import DERIVED_FOLDER
from synth.voice.voice import Voice

#: These are large, and quick to make without the audio, so the first sentence makes them.
MADE_ON_FIRST_USE = ("index", "join_pitch_join", "marks")


def tables_in_use(folder: Path) -> set[Path]:
    """The folders of the tables that the default settings open, and of the join cost's network."""
    opened, load = set(), table_folder.load

    def noting(place: Path) -> Tables | None:
        if (tables := load(place)) is not None:
            opened.add(place)
        return tables

    with patch.object(table_folder, "load", noting):
        prepare_voice(folder)
        join_model(Voice(folder))
    return opened


def main() -> None:
    folder = (bundled("voices") / DEFAULT_VOICE).resolve()
    shipped = folder / DERIVED_FOLDER
    prepare_voice(folder)  # now, since making a table opens others that speaking does not need
    current = {table for table in tables_in_use(folder) if _kind(table) not in ("audio", *MADE_ON_FIRST_USE)}
    for stale in set(shipped.glob("*")) - current:
        shutil.rmtree(stale)
    for table in current - set(shipped.glob("*")):
        shutil.copytree(table, shipped / table.name)
    print(f"The tables are in {shipped}. If the sound has changed, run python -m tools.renew_sound.")


def _kind(table: Path) -> str:
    return table.name.rpartition("-")[0]


if __name__ == "__main__":
    main()
