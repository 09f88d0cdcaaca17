"""A pack can come from anyone: it installs, or is refused in one line that leaves nothing behind."""

import gzip
import io
import json
import shutil
import tracemalloc
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import numpy as np
import pytest

from synth import SynthError
from synth.builder.adding import add_voice
from synth.builder.packing import pack_voice
from synth.voice.voice import Voice


@pytest.fixture
def voices(tmp_path, monkeypatch):
    monkeypatch.setenv("SYNTH_HOME", str(tmp_path / "home"))
    monkeypatch.setattr("synth.preparing.prepare_voice", Voice)  # which reads all of a voice's source
    return tmp_path / "home" / "voices"


@pytest.fixture(scope="module")
def members(toy_voice, tmp_path_factory):
    with ZipFile(pack_voice(toy_voice, tmp_path_factory.mktemp("pack") / "toy.zip")) as pack:
        return {name: pack.read(name) for name in pack.namelist() if not name.startswith("derived")}


def zipped(members, *method):
    with ZipFile(data := io.BytesIO(), "w", *method) as pack:
        for name, content in members.items():
            pack.writestr(name, content)
    return data.getvalue()


def refusal(data, voices):
    """The error with which a pack is refused, or None once it is installed. Either takes little memory."""
    file = voices.parent.with_name("toy.zip")
    file.write_bytes(data)
    tracemalloc.start()
    try:
        shutil.rmtree(add_voice(str(file)))
    except SynthError as error:
        assert "\n" not in str(error)
        assert ".build" not in str(error)
        return str(error)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 40e6
        assert not list(voices.iterdir())
    return None


def with_field(members, field, value):
    lines = [line for line in members["voice.yaml"].decode().splitlines() if not line.startswith(field)]
    return members | {"voice.yaml": "\n".join([*lines, f"{field}: {value}"])}


def with_label(members, key, value):
    first, _, rest = gzip.decompress(members["labels.jsonl.gz"]).partition(b"\n")
    changed = json.dumps(json.loads(first) | {key: value}).encode()
    return members | {"labels.jsonl.gz": gzip.compress(changed + b"\n" + rest, 1)}


def test_a_sound_pack_installs(members, voices):
    assert refusal(zipped(members, ZIP_DEFLATED), voices) is None


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("sample_rate", 1, "sample rate"),
        ("sample_rate", 10**9, "sample rate"),
        ("samples", 10**12, "100 hours"),
        ("samples", 10**9, "audio is missing"),
        ("speaker", "x" * 70_000, "64 kB"),
        ("speaker", "[&a [1, 1], &b [*a, *a]]", "plain fields"),
        ("speaker", "[" * 250 + "]" * 250, "plain fields"),
        ("speaker", "2026-13-45", "not valid YAML"),
        ("fingerprint", "f" * 300, "fingerprint"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_field_beyond_its_limit(members, voices, field, value, cause):
    assert cause in refusal(zipped(with_field(members, field, value)), voices)


def test_labels_that_swell(members, voices):
    one_long_line = gzip.compress(bytes(1 << 20)) * 2000
    for labels in (one_long_line, members["labels.jsonl.gz"] * 500):
        assert "far more" in refusal(zipped(members | {"labels.jsonl.gz": labels}), voices)
    assert "10,000 characters" in refusal(zipped(with_label(members, "text", "x" * 20_000)), voices)


def test_pitch_marks_that_state_a_vast_size(members, voices):
    np.lib.format.write_array_header_1_0(
        header := io.BytesIO(), {"descr": "<u2", "fortran_order": False, "shape": (10**12,)}
    )
    marks = zipped({"steps.npy": header.getvalue(), "voiced.npy": header.getvalue()})
    assert "far more" in refusal(zipped(members | {"marks.npz": marks}), voices)


def test_what_windows_or_a_bounded_reader_cannot_unpack(members, voices):
    assert "no voice has" in refusal(zipped(members | {"derived/prosody-1/nul.npy": ""}), voices)
    assert "compressed by" in refusal(zipped({"voice.yaml": members["voice.yaml"]}, ZIP_BZIP2), voices)


def test_a_fault_of_any_kind_leaves_no_hidden_folder(members, voices, monkeypatch):
    def run_out(_):
        raise MemoryError

    monkeypatch.setattr("synth.preparing.prepare_voice", run_out)
    with pytest.raises(MemoryError):
        refusal(zipped(members), voices)


def mutated(data, rng, within=None):
    array = np.frombuffer(data, np.uint8).copy()
    reach = min(within or len(array), len(array))
    array[rng.integers(-reach, reach, 3)] = rng.integers(256, size=3)
    return array[: rng.choice([len(array), rng.integers(len(array))], p=[0.9, 0.1])].tobytes()


def test_any_bytes_install_or_give_one_clear_error(members, voices, cpu_limit):
    rng = np.random.default_rng(0)
    odd = [None, -1, 1e400, 10**30, "", "x", [], [[]], [None], {}, [["a", "", 0, 0, 1]], [["a", "QQ", 0, 9, 1]]]
    packs = [rng.bytes(100), *(mutated(zipped(members), rng, within=300) for _ in range(8))]
    packs += [zipped(members | {name: mutated(members[name], rng, within=150)}) for name in [*members] * 2]
    for key in ("name", "text", "words", "lengths", "doubts"):
        packs += [zipped(with_label(members, key, odd[place])) for place in rng.choice(len(odd), 2)]
    assert sum(refusal(pack, voices) is not None for pack in packs) > len(packs) / 2


def test_a_pack_holds_only_the_current_model(toy_voice, tmp_path):
    voice = shutil.copytree(toy_voice, tmp_path / "voice")
    (model,) = (voice / "derived").glob("prosody-*")
    for stale in ("prosody-000000000000", "prosody-ffffffffffff"):
        shutil.copytree(model, model.with_name(stale))
    with ZipFile(pack_voice(voice, tmp_path / "toy.zip")) as pack:
        assert {name.split("/")[1] for name in pack.namelist() if name.startswith("derived")} == {model.name}


def test_a_pack_cannot_overwrite_its_voice(toy_voice):
    with pytest.raises(SynthError, match="is being read"):
        pack_voice(toy_voice, toy_voice / "marks.npz")
