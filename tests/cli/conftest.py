import pytest

import synth
from synth.cli import main


@pytest.fixture
def say(small_voice, tmp_path, monkeypatch, capfdbinary):
    """Run `synth say` in an empty folder. Returns its status, its output as bytes, and its messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(["say", "--voice", str(small_voice), *map(str, arguments)])
        output, messages = capfdbinary.readouterr()
        return status, output, messages.decode()

    return run


@pytest.fixture(scope="session")
def twin(small_voice):
    """What the command uses for a short text."""
    return synth.Synthesizer(small_voice, engine="numpy")
