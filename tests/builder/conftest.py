"""Corpora for the builder's tests: a toy language whose boundaries are known, and sentences of heart and ARCTIC."""

import re
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest
import soundfile
import soxr
from scipy.signal import lfilter

from synth.builder import build_voice
from synth.builder.workers import spread
from synth.voice.library import find_voice
from synth.voice.source import read_recordings
from synth.voice.voice import Voice

ARCTIC = Path(__file__).parents[3] / "shared" / "data" / "arctic" / "slt"
RATE = 16000
SENTENCES = 40
WORDS = {"see": "S IY1", "she": "SH IY1", "ma": "M AA1", "sue": "S UW1", "moose": "M UW1 S", "me": "M IY1"}
RESONANCES = {
    "IY1": (300, 2400),
    "AA1": (750, 1150),
    "UW1": (330, 900),
    "M": (220,),
    "S": (6500,),
    "SH": (3000,),
}


def toy_sentence(rng):
    """Five words of buzzes and hisses: the text, the samples, and each phone with its end in seconds."""
    words = [str(word) for word in rng.permutation(list(WORDS))[:5]]
    phones = ["pau", *" ".join(WORDS[word] for word in words).split(), "pau"]
    lengths = [RATE // 10, *rng.integers(0.07 * RATE, 0.16 * RATE, len(phones) - 2), RATE // 10]
    buzz = np.diff(np.floor(np.cumsum(np.linspace(150, 110, sum(lengths))) / RATE), prepend=0)
    pieces = []
    for phone, piece in zip(phones, np.split(buzz, np.cumsum(lengths)[:-1]), strict=True):
        sound = rng.normal(size=len(piece)) if phone[0] == "S" else piece - piece.mean()
        for hertz in RESONANCES.get(phone, ()):
            sound = lfilter([1], [1, -1.9 * np.cos(2 * np.pi * hertz / RATE), 0.95**2], sound)
        pieces.append(sound / sound.std() * {"pau": 0, "M": 0.04, "S": 0.03, "SH": 0.03}.get(phone, 0.08))
    samples = np.concatenate(pieces) + rng.normal(0, 1e-4, sum(lengths))
    return " ".join(words) + ".", samples, list(zip(phones, np.cumsum(lengths) / RATE, strict=True))


@pytest.fixture(scope="session")
def toy_sentences():
    rng = np.random.default_rng(0)
    return {f"toy{number:02}": toy_sentence(rng) for number in range(24)}


@pytest.fixture(scope="session")
def toy_master(tmp_path_factory, toy_sentences):
    """Every recording has a .txt and a .lab file."""
    folder = tmp_path_factory.mktemp("toy")
    for name, (text, samples, ends) in toy_sentences.items():
        soundfile.write(folder / f"{name}.wav", samples, RATE)
        (folder / f"{name}.txt").write_text(text)
        (folder / f"{name}.lab").write_text("#\n" + "".join(f"{end:.5f} 125 {phone}\n" for phone, end in ends))
    return folder


@pytest.fixture
def toy_corpus(tmp_path, toy_master):
    return Path(shutil.copytree(toy_master, tmp_path / "corpus"))


@pytest.fixture(scope="session")
def toy_voice(tmp_path_factory, toy_master):
    """A whole voice, with its trained model."""
    return build_voice(toy_master, tmp_path_factory.mktemp("voices") / "toy", licence="CC0", origin="buzzes", jobs=1)


@pytest.fixture
def source_only(monkeypatch):
    """Leave out the training of the target model, which other tests cover."""
    monkeypatch.setattr("synth.preparing.prepare_voice", lambda folder: None)


@pytest.fixture(scope="session")
def heart_sentences():
    """The name, text and 16 kHz samples of sentences spread over the bundled voice."""
    heart = Voice(find_voice("heart"))
    recordings = list(read_recordings(heart.folder))[:3171]  # its first part, so that additions leave these the same
    numbers = [number for number, recording in enumerate(recordings) if 8 <= len(recording.words) <= 12]
    with_two = next(number for number in numbers if " two " in recordings[number].text)  # for a test of digits
    sentences = []
    for number in [with_two, *spread(numbers, SENTENCES)[1:]]:
        start, end = heart.cuts[heart.firsts[number : number + 2]]
        samples = soxr.resample(heart.audio[start:end] / 32768, heart.sample_rate, RATE)
        sentences.append((f"heart_{number:04}", recordings[number].text, samples))
    return sentences


@pytest.fixture(scope="session")
def arctic_sentences():
    """The same of slt's first recordings, which are a person's."""
    if not ARCTIC.is_dir():
        pytest.skip("the CMU ARCTIC recordings are not in ../shared")
    listed = re.findall(r'\( (\w+) "(.*)" \)', (ARCTIC / "etc" / "txt.done.data").read_text())[:SENTENCES]
    return [(name, text, soundfile.read(ARCTIC / "wav" / f"{name}.flac")[0]) for name, text in listed]


@pytest.fixture(scope="session", params=["heart", "arctic"])
def sentences(request):
    """Speech that is always there, and then speech that may not be."""
    return request.getfixturevalue(f"{request.param}_sentences")


@pytest.fixture
def cpu_limit():
    """Fail a test that hangs. The limit is far above any sound run, and the machine's load does not count."""
    if not hasattr(signal, "setitimer"):
        yield
        return
    handler = signal.signal(signal.SIGVTALRM, lambda *_: pytest.fail("it took over 30 s of CPU time"))
    signal.setitimer(signal.ITIMER_VIRTUAL, 30)
    yield
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, handler)
