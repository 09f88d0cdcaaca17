import os
import subprocess
import sys
from hashlib import sha256
from string import ascii_uppercase, digits

import pytest

import synth
from synth.costs import learned
from synth.voice.library import find_voice
from synth.voice.samples import Samples
from synth.voice.upkeep import size_of
from synth.voice.voice import Voice
from tools.heart.script import SECOND_SCRIPT, read_script
from tools.retrain_heart import MADE_ON_FIRST_USE


@pytest.fixture(scope="module")
def heart():
    return Voice(find_voice())


def test_it_is_long_and_small_and_says_what_it_is(heart):
    assert heart.info.samples / heart.sample_rate > 90 * 60
    assert size_of(heart.folder) - size_of(heart.folder / "derived") < 60e6
    assert "Model-rendered" in heart.info.origin
    assert heart.info.licence == "Apache-2.0"


def test_it_holds_its_script_with_every_rhyme_word(heart):
    script = read_script() + read_script(SECOND_SCRIPT)
    written = "\n".join(line.text for line in script).replace(",", "")
    assert all(text.replace(",", "") in written for text in heart.texts)  # the builder may keep only a line's words
    assert {line.text for line in script if line.kind in ("word", "papers")} <= set(heart.texts)


def test_its_tables_are_shipped_and_only_quick_ones_are_made_on_first_use(heart, tmp_path, monkeypatch):
    def refuse(*_):
        pytest.fail("run python -m tools.retrain_heart")

    monkeypatch.setenv("SYNTH_HOME", str(tmp_path))
    monkeypatch.setattr(Samples, "whole", refuse)
    synth.Synthesizer(engine="numpy").say("Is it ready?", rate=1.2)
    assert learned.join_model(Voice(heart.folder))
    assert sorted(path.name.partition("-")[0] for path in tmp_path.glob("cache/voices/*/[!.]*")) == [*MADE_ON_FIRST_USE]
    assert size_of(tmp_path) < 40e6


def test_the_units_of_its_first_release_keep_their_ids(heart):
    first_part = heart.firsts[3171]
    units = heart.cuts[: first_part + 1].tobytes() + heart.phones[:first_part].tobytes()
    assert sha256(units).hexdigest().startswith("789fa6cbc184")
    assert heart.info.extends == "845eed463678766b"


def test_it_is_the_default_and_says_a_recorded_sentence_as_recorded(heart):
    text = "Bottom lines are much shorter."
    spoken = [unit for unit in synth.Synthesizer().say(text).units if unit.phone != "pau"]
    own = heart.names[heart.texts.index(text)]
    assert sum(unit.recording == own for unit in spoken) > 0.9 * len(spoken)


def test_letters_digits_and_interface_words_are_whole_recordings(heart):
    tts = synth.Synthesizer()
    for text in [*ascii_uppercase, *digits, "Enter", "Tab", "Escape", "button", "link", "heading", "checked"]:
        ids = [unit.id for unit in tts.say(text).units if unit.phone != "pau"]
        assert ids == list(range(ids[0], ids[-1] + 1)), text
        assert {heart.phone_names[heart.phones[unit]] for unit in (ids[0] - 1, ids[-1] + 1)} == {"pau"}, text


def test_a_short_text_needs_neither_numba_nor_scipy(heart, tmp_path):
    program = "import sys; from synth.cli import main; main(sys.argv[1:]); print({'numba', 'scipy'} & set(sys.modules))"
    command = [sys.executable, "-c", program, "say", "A snorfleby costs $5.", "-o", os.fspath(tmp_path / "out.wav")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "set()\n"
    assert (tmp_path / "out.wav").stat().st_size > heart.sample_rate
