"""The other synthesizers, each behind the same few questions. One that is not installed is left out.

Debian's packages are flite, espeak-ng, festival and festvox-us-slt-hts. For Piper, install piper-tts and set
PIPER_PYTHON to its interpreter and PIPER_MODEL to en_US-ljspeech-medium.onnx, from rhasspy/piper-voices.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import soundfile
from common import WORK

_PIPER_WARM = """
import json, sys, time, onnxruntime, piper
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = 1
voice = piper.PiperVoice.load(sys.argv[1])
voice.session = onnxruntime.InferenceSession(sys.argv[1], options)
list(voice.synthesize("Ready."))
start = time.process_time()
chunks = list(voice.synthesize(sys.stdin.read()))
print(time.process_time() - start, sum(len(c.audio_float_array) / c.sample_rate for c in chunks))
"""
# A child inherits its parent's peak memory, so a small interpreter stands between the benchmark and the command.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(status != 0)
"""


@dataclass(frozen=True)
class Run:
    """One run of a command."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    spoken_seconds: float


@dataclass(frozen=True)
class Command:
    """A synthesizer's command line, in which {text} and {wav} stand for the files."""

    name: str
    arguments: tuple[str, ...]
    files: tuple[Path, ...]  # its voice

    def run(self, text: str, wav: Path | None = None) -> Run:
        """Speak in a new process."""
        WORK.mkdir(parents=True, exist_ok=True)
        source, wav = WORK / "text.txt", wav or WORK / "spoken.wav"
        source.write_text(text)
        arguments = [argument.format(text=source, wav=wav) for argument in self.arguments]
        done = subprocess.run([sys.executable, "-Sc", _LAUNCHER, *arguments], capture_output=True, check=True)
        return Run(*map(float, done.stdout.split()[-3:]), soundfile.info(wav).duration)

    def cold(self, sentence: str) -> Run:
        """The quickest of five runs."""
        return min((self.run(sentence) for _ in range(5)), key=lambda run: run.seconds)

    def speed(self, sentences: Sequence[str]) -> float:
        """Times real time, warm: what the sentences add to a run of the first alone."""
        short, long = (
            min((self.run(text) for _ in range(2)), key=lambda run: run.cpu_seconds)
            for text in (sentences[0], "\n".join(sentences))
        )
        return (long.spoken_seconds - short.spoken_seconds) / (long.cpu_seconds - short.cpu_seconds)

    def render(self, sentences: Sequence[str]) -> Path:
        """Speak each sentence into a folder, unless an earlier run has."""
        folder = WORK / self.name.replace(" ", "-")
        folder.mkdir(parents=True, exist_ok=True)
        for number, sentence in enumerate(sentences):
            if not (wav := folder / f"{number:03}.wav").exists():
                self.run(sentence, draft := WORK / f"draft-{time.time_ns()}.wav")
                draft.rename(wav)
        return folder

    @property
    def megabytes(self) -> float:
        """The size of the voice as it is shipped."""
        return sum(path.stat().st_size for path in self.files if path.is_file()) / 1e6


class Piper(Command):
    """Piper's command uses every core, so its warm speed is measured through its library, on one."""

    def speed(self, sentences: Sequence[str]) -> float:
        program = [self.arguments[0], "-c", _PIPER_WARM, self.files[0]]
        cpu_seconds, spoken = map(float, subprocess.check_output(program, input=" ".join(sentences), text=True).split())
        return spoken / cpu_seconds


def installed() -> list[Command]:
    """The peers on this machine."""

    def system(pattern: str) -> tuple[Path, ...]:
        return tuple(Path("/usr").glob(pattern))

    def flite(voice: str) -> Command:
        arguments = ("flite", "-voice", voice, "-f", "{text}", "-o", "{wav}")
        return Command(f"Flite {voice}", arguments, system(f"lib/*/libflite_cmu_us_{voice}.so.1"))

    festival = ("text2wave", "-eval", "(voice_cmu_us_slt_arctic_hts)", "{text}", "-o", "{wav}")
    model, python = Path(os.environ.get("PIPER_MODEL", "absent")), os.environ.get("PIPER_PYTHON", sys.executable)
    peers = [
        Command(
            "eSpeak NG",
            ("espeak-ng", "-v", "en-us", "-f", "{text}", "-w", "{wav}"),
            system("lib/*/espeak-ng-data/phon*"),
        ),
        flite("kal16"),
        flite("slt"),
        Command("Festival HTS slt", festival, system("share/festival/voices/us/cmu_us_slt_arctic_hts/hts/*")),
        Piper(
            "Piper ljspeech-medium", (python, "-m", "piper", "-m", str(model), "-i", "{text}", "-f", "{wav}"), (model,)
        ),
    ]
    present = [peer for peer in peers if shutil.which(peer.arguments[0]) and peer.megabytes]
    for peer in peers:
        if peer not in present:
            print(f"skipped: {peer.name} is not installed", file=sys.stderr)
    return present
