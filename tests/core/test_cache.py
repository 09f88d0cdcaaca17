"""Derived tables: damage, durability, and which are dropped. Each test has a home of its own."""

import gc
import json
import os
import shutil
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from filelock import FileLock

from synth.cli import main
from synth.storage import bundled
from synth.voice import store, table_folder, upkeep

DAY = 24 * 3600
ARRAYS = {"large": np.arange(1, 100_001), "small": np.float32([1, 2]), "none": np.zeros((0, 3)), "one": np.array(7.0)}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("SYNTH_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def cached(home):
    return home / "cache/voices/abc"


@pytest.fixture
def own(home):
    """The folder of tables of an installed voice."""
    (home / "voices/mine").mkdir(parents=True)
    shutil.copy(bundled("voices") / "heart/voice.yaml", home / "voices/mine")
    return home / "voices/mine/derived"


def stored(home, kind, days_ago=0.0, arrays=ARRAYS):
    folder = home / store.table_name(kind, days_ago)
    store.fetch(folder.name, [], [home], lambda: arrays)
    os.utime(folder, (time.time() - days_ago * DAY,) * 2)
    return folder


def fetched(folder):
    """The table, and whether it had to be made."""
    made = []
    tables = store.fetch(folder.name, [folder.parent], [folder.parent], lambda: made.append(1) or ARRAYS)
    assert tables.keys() == ARRAYS.keys()
    for name, array in ARRAYS.items():
        np.testing.assert_array_equal(tables[name], array, strict=True)
    return bool(made)


def zero(file, start, end=None):
    data = bytearray(file.read_bytes())
    data[start:end] = bytes(len(data[start:end]))
    file.write_bytes(data)


def without_checksums(folder):
    (folder / "contents.json").write_text(json.dumps(list(ARRAYS)))


def grow(tmp_path):
    """Make some table, which is when others are dropped."""
    store.VoiceTable(tmp_path / "other", "f", "new", lambda: ARRAYS, None).fetch()


HARMS = {
    "all data zeroed": lambda folder: zero(folder / "0.npy", 128),
    "the last page zeroed": lambda folder: zero(folder / "0.npy", -4096),
    "a tenth zeroed": lambda folder: zero(folder / "0.npy", 300_000, 380_000),
    "one number zeroed": lambda folder: zero(folder / "1.npy", -4),
    "a header zeroed": lambda folder: zero(folder / "1.npy", 0, 64),
    "truncated": lambda folder: os.truncate(folder / "0.npy", 800_000),
    "emptied": lambda folder: os.truncate(folder / "0.npy", 0),
    "missing": lambda folder: (folder / "3.npy").unlink(),
    "contents zeroed": lambda folder: zero(folder / "contents.json", 0),
}


@pytest.mark.parametrize("harm", HARMS)
def test_damage_is_noticed_and_mended(cached, capsys, harm):
    folder = stored(cached, "t")
    assert not fetched(folder)
    HARMS[harm](folder)
    assert fetched(folder)
    assert "is damaged" in capsys.readouterr().err
    assert not fetched(folder)


@pytest.mark.parametrize("harm", ["all data zeroed", "a header zeroed", "truncated"])
def test_a_table_without_checksums_opens_unless_it_is_plainly_damaged(cached, harm):
    without_checksums(folder := stored(cached, "t"))
    assert not fetched(folder)
    HARMS[harm](folder)
    assert fetched(folder)


def test_pointers_from_a_pack_are_never_mapped(cached):
    without_checksums(folder := stored(cached, "t"))
    np.save(folder / "1.npy", np.array([{}, {}]), allow_pickle=True)
    assert table_folder.load(folder) is None


def test_every_file_is_on_the_disk_before_the_table_has_its_name(cached, monkeypatch):
    folder, synced = cached / store.table_name("t", 0.0), {}

    def fsync(descriptor):
        if not folder.exists():
            synced[os.fstat(descriptor).st_ino] = os.fstat(descriptor).st_size

    monkeypatch.setattr(os, "fsync", fsync)
    stored(cached, "t")
    assert {file.stat().st_ino: file.stat().st_size for file in folder.iterdir()}.items() <= synced.items()


def test_a_zeroed_kernel_is_compiled_again_and_kept(tmp_path):
    program = "from synth.dsp.jit import kernel\n@kernel\ndef f(x):\n    return x + 1\n"
    (script := tmp_path / "one.py").write_text(program + "print(f(1), len(f.stats.cache_hits))")
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(bundled("voices").parent)}

    def run():
        return subprocess.check_output([sys.executable, script], env=environment, text=True).split()

    assert run() == ["2", "0"]
    for file in tmp_path.rglob("*.nb[ic]"):
        zero(file, 0)
    assert (run(), run()) == (["2", "0"], ["2", "1"])


def test_nowhere_to_write_is_said_once_and_before_the_work(tmp_path):
    (tmp_path / "file").touch()
    with pytest.warns(store.NotKeptWarning, match="every run must make them again; set SYNTH_HOME") as warned:
        for name in "ab":
            tables = store.fetch(name, [], [tmp_path / "file"], lambda: {"warnings": np.array([len(warned)])})
            assert tables["warnings"] == [1]
    assert store.fetch("b", [], [tmp_path / "file"], lambda: pytest.fail("it was made twice in one run")) is tables


def test_a_wait_for_a_lock_is_explained(cached, monkeypatch):
    cached.mkdir(parents=True)
    notices, lock = [], FileLock(cached / ".t.lock", thread_local=False)
    monkeypatch.setattr(store, "_QUIET_SECONDS", 0.01)
    monkeypatch.setattr(store, "notice", lambda message: (notices.append(message), lock.release()))
    holder = threading.Thread(target=lock.acquire)
    holder.start()
    holder.join()
    assert fetched(cached / "t")
    assert len(notices) == 1 and "Waiting for another process" in notices[0]


def test_tables_long_unused_go_when_another_is_made(cached, own, tmp_path):
    staying = [stored(cached, "a", 29), stored(own, "a", 0), stored(own, "b", 20), stored(own, "prosody", 50)]
    going = [stored(cached, "b", 31), stored(own, "a", 31), stored(own, "prosody", 60)]
    (notes := own / "my-notes").mkdir()
    os.utime(notes, (0, 0))
    grow(tmp_path)
    assert all(folder.exists() for folder in [*staying, notes])
    assert not any(folder.exists() or table_folder.lock_of(folder).exists() for folder in going)


def test_a_voice_that_is_left_alone_stays_ready(own, tmp_path):
    last, stale = stored(own, "a", 200), stored(own, "a", 240)
    grow(tmp_path)
    assert (last.exists(), stale.exists()) == (True, False)


def test_use_keeps_a_table(cached, tmp_path):
    assert not fetched(folder := stored(cached, "a", 40))
    grow(tmp_path)
    assert folder.exists()


@pytest.mark.parametrize(("budget", "kept"), [(0, 2), (2.5, 3), (9, 5)])
def test_spare_tables_keep_to_the_budget_but_todays_stay(cached, tmp_path, monkeypatch, budget, kept):
    folders = [stored(cached, "a", days) for days in (0, 0.5, 2, 3, 4)]
    monkeypatch.setattr(upkeep, "BUDGET_BYTES", budget * upkeep.size_of(folders[0]))
    grow(tmp_path)
    assert [folder for folder in folders if folder.exists()] == folders[:kept]


def test_a_table_in_use_is_never_dropped(cached, capsys):
    array = table_folder.load(folder := stored(cached, "a", 40))["small"]
    assert main(["cache", "clean", "--all"]) == 0
    assert folder.exists() and "in use" in capsys.readouterr().err
    del array
    gc.collect()
    assert main(["cache", "clean"]) == 0
    assert not folder.exists()


def test_the_bundled_tables_are_out_of_reach(home):
    (home / "voices").mkdir(parents=True)
    (home / "voices/linked").symlink_to(bundled("voices") / "heart")
    assert upkeep.homes([bundled("voices") / "heart"]) == []


def test_clean_reads_every_byte_and_drops_the_spare(cached, own, capsys):
    staying = [stored(cached, "a"), stored(own, "prosody", 3)]
    spare, harmed = stored(cached, "a", 0.1), stored(own, "b")
    (draft := table_folder.draft_of(cached / store.table_name("killed", 0))).mkdir()
    zero(harmed / "0.npy", 2048, 2056)
    assert table_folder.load(harmed) is not None  # the probes miss it
    assert main(["cache", "clean"]) == 0
    assert f"Damaged: {harmed}\nTables checked: 3. Damaged: 1. Dropped: 2.\nFreed 1.6 MB." in capsys.readouterr().out
    assert [path for path in (*staying, spare, harmed, draft) if path.exists()] == staying
    assert main(["cache", "clean", "--all"]) == 0
    assert [path.exists() for path in staying] == [False, True]


def test_info_adds_up(cached, own, capsys):
    for folder, days in ((cached, 0), (own, 0), (own, 1)):
        stored(folder, "a", days)
    assert main(["cache", "info"]) == 0
    rows = {line.split()[0]: line.split()[1:6] for line in capsys.readouterr().out.splitlines() if line}
    assert (rows["mine"], rows["all"]) == (["2", "1.6", "MB", "0.8", "MB"], ["2.4", "MB"])


@pytest.mark.parametrize("command", ["info", "clean"])
def test_an_empty_home_is_no_fault(command):
    assert main(["cache", command]) == 0


def test_after_fill_and_clean_nothing_is_left_to_make(small_voice, tmp_path, monkeypatch):
    folder = shutil.copytree(small_voice, tmp_path / "copy", ignore=shutil.ignore_patterns("index-*", "units-*"))
    assert main(["cache", "fill", "--voice", str(folder), "--engine", "numpy"]) == 0
    gc.collect()  # which closes the tables
    assert main(["cache", "clean", "--voice", str(folder)]) == 0
    monkeypatch.setattr(table_folder, "save", lambda folder, _: pytest.fail(f"{folder.name} was not there"))
    assert main(["say", "Is it 9:30?", "--voice", str(folder), "--rate", "1.3", "-o", str(tmp_path / "a.wav")]) == 0


def test_fill_fails_where_nothing_can_be_kept(home, capsys):
    home.touch()
    assert main(["cache", "fill"]) == 1
    assert "set SYNTH_HOME" in capsys.readouterr().err
