"""Studies made once; each test gets a copy with no answers."""

import warnings
from functools import cache

import pytest
import yaml

from synth.errors import SynthWarning
from synth.study.stimuli.make import make_study
from tests.study.listeners import PAIRS, copied


@pytest.fixture(scope="session")
def made(small_voice, tmp_path_factory):
    """Given a shipped study's name, or "own", its folder. Tests must not change it."""
    home = tmp_path_factory.mktemp("studies")
    (home / "own.yaml").write_text(yaml.safe_dump(PAIRS, sort_keys=False))

    @cache
    def make(name):
        with warnings.catch_warnings(action="ignore", category=SynthWarning):
            make_study(home / "own.yaml" if name == "own" else name, home / name, small_voice)
        return home / name

    return make


@pytest.fixture
def fresh(made, tmp_path):
    return lambda name: copied(made(name), tmp_path)
