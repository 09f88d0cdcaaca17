"""The synthesizers that are compared, ours and its peers, each behind the same few questions."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import soundfile

import synth
from benchmarks import score, timing
from synth import SynthError
from synth.storage import cache_home, new_file
from synth.voice.library import find_voice
from synth.voice.source import DERIVED_FOLDER

# A child inherits its parent's peak memory, so a small interpreter stands between the benchmark and the command.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
megabytes = usage.ru_maxrss / 1024 ** (2 if sys.platform == "darwin" else 1)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)
sys.exit(status != 0)
"""
# These two print the processor time and the length of the speech of standard input, warm and on one thread.
_PIPER_WARM = """
import sys, time, onnxruntime, piper
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = 1
voice = piper.PiperVoice.load(sys.argv[1])
voice.session = onnxruntime.InferenceSession(sys.argv[1], options)
list(voice.synthesize("Ready."))
start = time.process_time()
chunks = list(voice.synthesize(sys.stdin.read()))
print(time.process_time() - start, sum(len(c.audio_float_array) / c.sample_rate for c in chunks))
"""
_HIBARI_WARM = """
import sys, time, hibari
tts = hibari.Hibari(threads=1)
tts("Ready.")
start = time.process_time()
samples = sum(len(tts(line, seed=0)) for line in sys.stdin)
print(time.process_time() - start, samples / 24000)
"""
_HIBARI_CLIPS = """
import sys, hibari
tts = hibari.Hibari(threads=1)
for wav, text in zip(sys.argv[1:], sys.stdin):
    tts.save(text.strip(), wav, seed=0)
"""
_HIBARI_COMMAND = "from hibari.cli import main; main()"
_HIBARI_FOLDER = "import importlib.util as u; s = u.find_spec('hibari'); print(s.origin if s else '')"


@dataclass(frozen=True)
class Usage:
    """What one run of a command took and gave."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    spoken_seconds: float


@dataclass(eq=False)
class System:
    """A synthesizer as a command, in which {text} and {wav} stand for the files. The text is also on standard input."""

    name: str
    command: Sequence[str]
    files: Sequence[Path]  # its voice
    remedy: str = ""  # how to install it

    @property
    def installed(self) -> bool:
        return bool(shutil.which(self.command[0]) and self.megabytes)

    @property
    def megabytes(self) -> float:
        """The size of the voice as it is shipped."""
        return sum(path.stat().st_size for path in self.files if path.is_file()) / 1e6

    def speak(self, text: str, wav: Path | None = None) -> Usage:
        """Speak in a new process."""
        with TemporaryDirectory() as folder:
            source, wav = Path(folder, "text.txt"), wav or Path(folder, "spoken.wav")
            source.write_text(text, encoding="utf-8")
            command = [part.replace("{text}", str(source)).replace("{wav}", str(wav)) for part in self.command]
            used = self._output([sys.executable, "-Sc", _LAUNCHER, *command], [text]).split()[-3:]
            return Usage(*map(float, used), soundfile.info(wav).duration)

    def speed(self, sentences: Sequence[str]) -> float:
        """Times real time, warm: what the sentences add to a run that says one word."""
        short, long = (
            min((self.speak(text) for _ in range(2)), key=lambda usage: usage.cpu_seconds)
            for text in ("Ready.", "\n".join(["Ready.", *sentences]))
        )
        if long.cpu_seconds <= short.cpu_seconds:
            raise SynthError(f"{self.name} speaks these sentences too fast to be timed; give more")
        return (long.spoken_seconds - short.spoken_seconds) / (long.cpu_seconds - short.cpu_seconds)

    def first_audio(self, sentence: str, speed: float) -> float:
        """The seconds until a sentence can begin to play, warm. A peer makes all of it first."""
        return self.speak(sentence).spoken_seconds / speed

    @contextmanager
    def clips(self, sentences: Sequence[str]) -> Iterator[list[Path]]:
        """A WAV file for each sentence. A peer's are cached."""
        folder = cache_home() / "benchmarks" / self.name.replace(" ", "-")
        folder.mkdir(parents=True, exist_ok=True)
        wavs = {text: folder / f"{sha256(text.encode()).hexdigest()[:20]}.wav" for text in sentences}
        if missing := {text: wav for text, wav in wavs.items() if not wav.exists()}:
            self._write(missing)
        yield [wavs[text] for text in sentences]

    def _write(self, wavs: dict[str, Path]) -> None:
        for text, wav in wavs.items():
            with new_file(wav) as draft:
                self.speak(text, draft)

    def _output(self, command: Sequence[str | Path], lines: Sequence[str]) -> str:
        done = subprocess.run(command, input="\n".join(lines), capture_output=True, encoding="utf-8")
        if done.returncode:
            cause = done.stderr.strip().rpartition("\n")[2]
            raise SynthError(f"{self.name} failed ({cause}); {self.remedy}")
        return done.stdout


class Piper(System):
    """Its command uses every core, so its warm speed is measured through its library, on one."""

    def speed(self, sentences: Sequence[str]) -> float:
        timed = self._output([self.command[0], "-c", _PIPER_WARM, self.files[0]], [" ".join(sentences)])
        cpu_seconds, spoken_seconds = map(float, timed.split())
        return spoken_seconds / cpu_seconds


class Hibari(System):
    """It is slow to start, so one process speaks all the sentences."""

    def speed(self, sentences: Sequence[str]) -> float:
        cpu_seconds, spoken_seconds = map(float, self._output([self.command[0], "-c", _HIBARI_WARM], sentences).split())
        return spoken_seconds / cpu_seconds

    def _write(self, wavs: dict[str, Path]) -> None:
        drafts = {wav.with_suffix(".part.wav"): wav for wav in wavs.values()}
        self._output([self.command[0], "-c", _HIBARI_CLIPS, *drafts], list(wavs))
        for draft, wav in drafts.items():
            draft.replace(wav)


class Ours(System):
    """One of our voices with one config. Its size is that of its source and trained model, as in a pack."""

    def __init__(self, voice: str, config: str | None = None) -> None:
        self._folder, self._config = find_voice(voice), config
        name = " ".join(filter(None, ["synth", self._folder.name, config]))
        say = ["say", "-f", "{text}", "-o", "{wav}", "--voice", str(self._folder), "--config", config or "default"]
        paths = self._folder.rglob("*")
        files = [path for path in paths if DERIVED_FOLDER not in path.parts or "prosody-" in path.parent.name]
        super().__init__(name, [sys.executable, "-m", "synth", *say], files, "try it with `synth say`")

    @cached_property
    def tts(self) -> synth.Synthesizer:
        return timing.ready(synth.Synthesizer(self._folder, self._config))

    def speed(self, sentences: Sequence[str]) -> float:
        return timing.speed(self.tts, sentences)

    def first_audio(self, sentence: str, speed: float) -> float:
        return timing.cpu_seconds(lambda: next(self.tts.stream(f"{sentence} {sentence}")), repeats=20)

    @contextmanager
    def clips(self, sentences: Sequence[str]) -> Iterator[list[Path]]:
        with score.saved(map(self.tts.say, sentences)) as clips:
            yield clips


def _system_files(pattern: str) -> list[Path]:
    return list(Path("/usr").glob(pattern))


def _espeak() -> System:
    command = ["espeak-ng", "-v", "en-us", "-f", "{text}", "-w", "{wav}"]
    return System("eSpeak NG", command, _system_files("lib/*/espeak-ng-data/phon*"), "install Debian's espeak-ng")


@cache
def _flite(voice: str) -> System:
    command = ["flite", "-voice", voice, "-f", "{text}", "-o", "{wav}"]
    files = _system_files(f"lib/*/libflite_cmu_us_{voice}.so.1")
    return System(f"Flite {voice}", command, files, "install Debian's flite")


def _festival() -> System:
    command = ["text2wave", "-eval", "(voice_cmu_us_slt_arctic_hts)", "{text}", "-o", "{wav}"]
    files = _system_files("share/festival/voices/us/cmu_us_slt_arctic_hts/hts/*")
    return System("Festival HTS slt", command, files, "install Debian's festival and festvox-us-slt-hts")


def _piper() -> System:
    python, model = os.environ.get("PIPER_PYTHON", sys.executable), Path(os.environ.get("PIPER_MODEL", ""))
    command = [python, "-m", "piper", "-m", str(model), "-i", "{text}", "-f", "{wav}"]
    remedy = "install piper-tts, and set PIPER_MODEL to en_US-ljspeech-medium.onnx"
    return Piper("Piper ljspeech-medium", command, [model], remedy)


@cache
def _hibari() -> System:
    python = os.environ.get("SCORER_PYTHON", sys.executable)
    found = subprocess.check_output([python, "-c", _HIBARI_FOLDER], text=True).strip() if shutil.which(python) else ""
    files = [Path(found).with_name("assets") / "hibari.onnx"] if found else []
    command = [python, "-c", _HIBARI_COMMAND, "--seed", "0", "-o", "{wav}"]
    return Hibari("hibari", command, files, "install hibari-tts beside the scorer")


PEERS = {
    "espeak": _espeak,
    "flite-kal16": lambda: _flite("kal16"),
    "flite-slt": lambda: _flite("slt"),
    "festival": _festival,
    "piper": _piper,
    "hibari": _hibari,
}
HELP = f"VOICE, VOICE:CONFIG, or one of {', '.join(PEERS)}"


def find(name: str) -> System:
    """A peer by its name, or else ours with VOICE or VOICE:CONFIG."""
    if name not in PEERS:
        return Ours(*name.split(":", 1))
    peer = PEERS[name]()
    if not peer.installed:
        raise SynthError(f"{peer.name} is not installed; {peer.remedy}")
    return peer
